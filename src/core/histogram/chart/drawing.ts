/** An SVG element as plain data, which becomes text in Node and DOM in a browser. */
export interface Shape {
  tag: 'svg' | 'title' | 'g' | 'path' | 'rect' | 'text';
  attributes: Readonly<Record<string, string | number>>;
  content: string | readonly Shape[];
}

export const FONT_SIZE = 12;
export const LINE_HEIGHT = 15;

export function shape(
  tag: Shape['tag'],
  attributes: Shape['attributes'],
  content: Shape['content'] = []
): Shape {
  return { tag, attributes, content };
}

export function text(x: number, y: number, words: string, more: Shape['attributes'] = {}): Shape {
  return shape('text', { x: round(x), y: round(y), ...more }, words);
}

/** Path data for a rectangle between two corners. */
export function box(x0: number, y0: number, x1: number, y1: number): string {
  return `M${round(x0)} ${round(y0)}H${round(x1)}V${round(y1)}H${round(x0)}Z`;
}

export function round(pixels: number): number {
  return Math.round(pixels * 100) / 100;
}

/** A generous estimate, since the font is not known where a drawing is made. */
export function textWidth(words: string): number {
  let ems = 0;
  for (const character of words) {
    ems += character > '\u2e7f' ? 1 : /[A-Zmw]/.test(character) ? 0.74 : 0.58;
  }
  return ems * FONT_SIZE;
}

/** As much of `words` as fits in `pixels`, with an ellipsis where some was cut. */
export function shorten(words: string, pixels: number): string {
  const characters = [...words.slice(0, 1000)];
  let used = 0;
  const fitting = characters.findIndex(character => (used += textWidth(character)) > pixels + 0.01);
  return fitting < 0 ? words : `${characters.slice(0, Math.max(1, fitting - 1)).join('')}…`;
}

/** Cuts the middle instead, since names that begin alike often differ at the end. */
export function shortenMiddle(words: string, pixels: number): string {
  const fitting = [...shorten(words, pixels)];
  if (fitting.join('') === words) {
    return words;
  }
  const end = Math.floor((fitting.length - 1) / 2);
  const tail = end ? [...words.slice(-1000)].slice(-end) : [];
  return `${fitting.slice(0, fitting.length - 1 - end).join('')}…${tail.join('')}`;
}

/** Lines that each fit in `pixels`. A word that is longer than a line goes on in the next. */
export function wrap(words: string, pixels: number): string[] {
  const lines: string[] = [];
  for (const word of words.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && textWidth(longer) <= pixels) {
      lines[lines.length - 1] = longer;
    } else {
      lines.push('');
      for (const character of word.slice(0, 1000)) {
        const line = lines.pop()!;
        const full = line && textWidth(line + character) > pixels;
        lines.push(...(full ? [line, character] : [line + character]));
      }
    }
  }
  return lines;
}

/** Text that is safe in XML and HTML, as content or inside either kind of quotes. */
export function escapeMarkup(words: string): string {
  return (
    words
      .replace(/[&<>"']/g, character => `&#${character.charCodeAt(0)};`)
      // XML has no way to write these.
      .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
  );
}

export function toMarkup({ tag, attributes, content }: Shape): string {
  const written = Object.entries(attributes).map(
    ([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`
  );
  const inside =
    typeof content === 'string' ? escapeMarkup(content) : content.map(toMarkup).join('');
  return `<${tag}${written.join('')}>${inside}</${tag}>`;
}
