/** The last guard: searches a finished export for what it was meant to leave out. */
import { embeddedTexts } from '../download/contents.js';
import { COLOUR } from '../notebook/quotes.js';
import { joinText } from '../notebook/types.js';
import { fromBase64 } from '../text/binary.js';
import { escapePattern, searchFor, SHORTEST_NEEDLE } from '../text/search.js';
import { leftOutLines } from './left-out.js';
import type { ReportWarning } from './options.js';
import type { Publication } from './publication.js';
import { secretsOf, type Secret } from './secrets.js';

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };
const ENTITY = /&(?:amp;)*(?:(lt|gt|quot|apos|nbsp)|#(\d{1,5})|#x([\da-f]{1,4}));|&(?:amp;)+/gi;
const SVG = /data:image\/svg\+xml;base64,([\w+/]*)/g;
const TAG = /<\/?[a-z][^<>]*>/gi;

/** The same for a line however often JSON, a `repr` or HTML has escaped it. */
function unescaped(text: string): string {
  return text
    .replace(/\\(?:u([\da-f]{4})|x([\da-f]{2}))/gi, (_, long, short) =>
      String.fromCharCode(parseInt(long ?? short, 16))
    )
    .replace(COLOUR, '')
    .replace(ENTITY, (_, name, decimal, hex) =>
      decimal || hex
        ? String.fromCharCode(decimal ? Number(decimal) : parseInt(hex, 16))
        : (ENTITIES[name?.toLowerCase()] ?? '&')
    )
    .replaceAll('\\t', ' ')
    .replaceAll('\\', '')
    .replace(/\s{2,}|[^\S ]/g, ' ');
}

function svgText(base64: string): string {
  // A last group of one digit holds no byte, and `atob` refuses it.
  const bytes = fromBase64(base64.slice(0, base64.length - Number(base64.length % 4 === 1)));
  return new TextDecoder().decode(bytes);
}

/** A highlighter puts tags within a line, and an attribute holds a line within a tag. */
function readingsOf(text: string): string {
  const readable = text
    .replace(SVG, (_, base64) => svgText(base64.replaceAll('_', '')))
    .replace(/base64,[A-Za-z0-9+/]+/g, '');
  return [readable, readable.replace(TAG, ''), ...embeddedTexts(text)].map(unescaped).join('\n');
}

/** A short value counts only as a word of its own, and not where it is part of a longer one. */
function standsIn(text: string, value: string): boolean {
  const word = `(?<![\\p{L}\\p{N}])${escapePattern(value)}(?![\\p{L}\\p{N}])`;
  return value.length >= 8 || new RegExp(word, 'u').test(text);
}

/** As it is, and as an address has it. One that is too short to look for is known by its name. */
function spellingsOf({ name, value }: Secret): string[] {
  const inAddress = encodeURIComponent(value.replace(/\p{Cs}/gu, ''));
  const spellings =
    value.length < SHORTEST_NEEDLE
      ? ['"', "'"].map(quote => `${name} = ${quote}${value}${quote}`)
      : [value, inAddress, inAddress.replaceAll('%20', '+')];
  return spellings.map(unescaped).filter(({ length }) => length >= SHORTEST_NEEDLE);
}

/** Gives where in the export each of these texts first stands. */
function placesOf(texts: Set<string>, { notebook, selection }: Publication): Map<string, number> {
  const search = searchFor(texts);
  const places = new Map<string, number>();
  for (const [index, cell] of texts.size ? notebook.cells.entries() : []) {
    const held = readingsOf(JSON.stringify(cell));
    for (const text of search(held)) {
      if (!places.has(text) && standsIn(held, text)) {
        places.set(text, selection.kept[index].position);
      }
    }
  }
  return places;
}

/**
 * Tells of each cell with a line that is left out and yet stands in `text`, and of each secret that
 * does. No message quotes them, since logs are passed on too.
 */
export async function guardExport(text: string, publication: Publication): Promise<void> {
  const { original, notebook, options } = publication;
  if (!options.onWarning) {
    return;
  }
  const lines = leftOutLines(publication)
    .map(line => ({ ...line, text: unescaped(line.text) }))
    .filter(line => line.text.length >= SHORTEST_NEEDLE);
  const secrets = await secretsOf(original, options.variables);
  const needles = [...lines.map(line => line.text), ...secrets.flatMap(spellingsOf)];
  if (!needles.length) {
    return;
  }
  const readings = readingsOf(text);
  const hits = searchFor(needles)(readings);
  const sources = notebook.cells.map(cell => joinText(cell.source)).join('\n');
  const published = searchFor(hits)(unescaped(sources));
  // A Coda often repeats a line of the report's own code.
  const ordinary = new Set(lines.filter(line => !line.isPrivate).map(line => line.text));
  const leaks = lines.filter(line => hits.has(line.text) && !published.has(line.text));
  const exposed = new Map<string, string | undefined>();
  for (const secret of secrets) {
    const found = spellingsOf(secret).find(each => hits.has(each) && standsIn(readings, each));
    if (found && !exposed.has(found)) {
      exposed.set(found, secret.name);
    }
  }
  const places = placesOf(
    new Set([...leaks.map(line => line.text), ...exposed.keys()]),
    publication
  );
  const placeOf = (found: string): string =>
    places.has(found) ? `cell ${places.get(found)} of the export` : 'the export';

  const byCell = new Map<number, ReportWarning>();
  for (const { position: cell, line, text: found, isPrivate } of leaks) {
    const message = `Line ${line} is left out, but its text is in ${placeOf(found)}. Check that before you send it.`;
    const code = isPrivate && !ordinary.has(found) && ({ code: 'private' } as const);
    if (!byCell.has(cell) || (code && !byCell.get(cell)!.code)) {
      byCell.set(cell, { cell, message, ...code });
    }
  }
  byCell.forEach(warning => options.onWarning!(warning));
  for (const [found, name] of exposed) {
    const subject = name ? `The value of ${name}` : 'What was typed into a Password widget';
    const advice = published.has(found)
      ? "Read it from the environment, or leave that cell's source out."
      : 'Keep it out of the outputs.';
    const message = `${subject} is in the export. ${advice}`;
    options.onWarning({ cell: places.get(found) ?? 0, message, code: 'private' });
  }
}
