/** Text as a Python string literal, and text inside a literal of any kind. */
import { isEscaped, Refusal, replace, runStart, type Span, type Writing } from '../text/edits.js';
import type { Enclosure, StringContext } from './contexts.js';

/** What Python's `str.isprintable` rejects. */
const UNPRINTABLE = /(?! )[\p{C}\p{Z}]/gu;

// What a magic would change as it expands its line, splits it into arguments and joins them.
const MAGIC_HAZARD = /['"{}$]|^ | (?![^ '"-])/g;

// What would end a code span or a table's cell, or pair up as a formula.
const INLINE_HAZARD = /[`|$]/g;

// At the start of a line IPython strips prompts and blanks, and jupytext looks for markers.
const LINE_HAZARD = /^(?:\s|[#%!]|>>>|\.\.\.|In \[|\[(?:nav|ins)\])/;

const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** One character as an escape sequence. */
export function escapeCharacter(char: string): string {
  const code = char.codePointAt(0)!;
  const [letter, width] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
  return NAMED[char] ?? `\\${letter}${code.toString(16).padStart(width, '0')}`;
}

/** Escapes all but quotes, which depend on the delimiter. */
export function escapeText(text: string, enclosure: Enclosure): string {
  const escaped = text.replaceAll('\\', '\\\\').replace(UNPRINTABLE, escapeCharacter);
  const hazard = enclosure.magic ? MAGIC_HAZARD : enclosure.inline ? INLINE_HAZARD : undefined;
  return hazard ? escaped.replace(hazard, escapeCharacter) : escaped;
}

const fitsField = (code: string, { quotes }: Enclosure) =>
  quotes.length === 0 || !(code.includes('\\') || quotes.some(quote => code.includes(quote)));

/** An expression for `text`: its `repr`, unless the enclosure forbids that. */
export function stringLiteral(text: string, enclosure: Enclosure): string {
  const preferred = text.includes("'") && !text.includes('"') ? ['"', "'"] : ["'", '"'];
  for (const quote of preferred) {
    const literal = quote + escapeText(text, enclosure).replaceAll(quote, `\\${quote}`) + quote;
    if (fitsField(literal, enclosure)) {
      return literal;
    }
  }
  const quote = preferred.find(each => !enclosure.quotes.includes(each));
  return `${quote ? quote + quote : 'str()'}.join([${pieces(text, quote, enclosure)}])`;
}

/** Expressions that add up to `text` and use no backslash, and no quote but `quote`. */
function pieces(text: string, quote: string | undefined, enclosure: Enclosure): string {
  const code = (char: string) => `chr(${char.codePointAt(0)})`;
  const plain =
    enclosure.magic || enclosure.inline ? /^[\p{L}\p{N}]/u : /^(?: |[^'"\\\p{C}\p{Z}])/u;
  const runs = text.match(/[\p{L}\p{N}]+|[^]/gu) ?? [];
  return runs
    .flatMap(run => (quote && plain.test(run) ? quote + run + quote : Array.from(run, code)))
    .join(', ')
    .replaceAll(`${quote}, ${quote}`, '');
}

/** Writes `text` in place of `word`, so that the string reads back with exactly that text. */
export function writeInString(
  source: string,
  word: Span,
  context: StringContext,
  text: string
): Writing {
  const { prefix, quote, enclosure, literal } = context;
  const mark = quote[0];
  const content = {
    from: literal.from + prefix.length + quote.length,
    to: literal.to - quote.length
  };
  const raw = /r/i.test(prefix);
  const afterBackslash = isEscaped(source, word.from);
  const [before, after] = [source[word.from - 1], source[word.to] ?? ''];

  const doubled = (part: string) => (/[ft]/i.test(prefix) ? part.replace(/[{}]/g, '$&$&') : part);
  const escape = (part: string, neighbours = [mark, mark]) => {
    const escaped = doubled((/b/i.test(prefix) ? escapeBytes : escapeText)(part, enclosure));
    return escaped.replaceAll(mark, (_, at: number) => {
      const touching = [escaped[at - 1] ?? neighbours[0], escaped[at + 1] ?? neighbours[1]];
      return quote.length === 1 || touching.includes(mark) ? `\\${mark}` : mark;
    });
  };

  let escaped = escape(text, [before, after]);
  if (source[runStart(source, word.from, ' \t') - 1] === '\n' && LINE_HAZARD.test(escaped)) {
    escaped = escapeCharacter(escaped[0]) + escaped.slice(1);
  }
  // With nothing between them, the quotes on either side could make or close a triple quote.
  const joinsQuotes = text === '' && before === mark && after === mark;

  if (enclosure.quotes.length > 0) {
    const fits = fitsField(escaped, enclosure) && !escaped.includes(mark) && !afterBackslash;
    return fits ? replace(word, escaped) : writeInField(source, word, context, text);
  }
  if (!raw) {
    if (
      joinsQuotes &&
      quote.length === 1 &&
      word.to === content.to &&
      source[literal.to] === mark
    ) {
      return replace({ from: word.from, to: literal.to }, `${quote} `);
    }
    if (
      joinsQuotes &&
      quote.length === 3 &&
      word.from > content.from &&
      !isEscaped(source, word.from - 1)
    ) {
      return replace({ from: word.from - 1, to: word.to }, `\\${mark}`);
    }
    // In "C:\DATA" the backslash stands for itself only because of the letter after it.
    return replace(word, (afterBackslash ? '\\' : '') + escaped);
  }

  const bare = doubled(text);
  // Even in a raw string a backslash has a hold on a quote or a brace after it.
  const holds = /\\(?:['"{}]|$)/.test((afterBackslash ? '\\' : '') + text);
  if (escaped === bare.replaceAll('\\', '\\\\') && !holds && !joinsQuotes) {
    return replace(word, bare);
  }
  // A raw string cannot hold this text, so it is joined to an ordinary one that can. It cannot
  // be closed after a backslash or a quote either, so those move over too.
  const from = runStart(source, word.from, `\\${mark}`, content.from);
  const own =
    prefix.replace(/r/i, '') + quote + escape(source.slice(from, word.from) + text) + quote;
  const [first, last] = [from === content.from, word.to === content.to];
  const apart = (neighbour: number) => (source[neighbour] === mark ? ' ' : '');
  return replace(
    { from: first ? literal.from : from, to: last ? literal.to : word.to },
    (first ? apart(literal.from - 1) : `${quote} `) +
      own +
      (last ? apart(literal.to) : ` ${prefix}${quote}`)
  );
}

function escapeBytes(text: string, enclosure: Enclosure): string {
  if (/\p{Cs}/u.test(text)) {
    throw new Refusal('stands in a bytes literal, and half a surrogate pair has no UTF-8');
  }
  const bytes = Array.from(new TextEncoder().encode(text), byte => String.fromCharCode(byte));
  return escapeText(bytes.join(''), enclosure).replace(/[\x80-\xff]/g, escapeCharacter);
}

/** Inside an f-string's field nothing can be escaped, so the string is put together by `join`. */
function writeInField(source: string, word: Span, context: StringContext, text: string): Writing {
  const { prefix, quote, enclosure, joined, literal } = context;
  const opens = word.from === literal.from + prefix.length + quote.length;
  if (/[bt]/i.test(prefix) || (!opens && `\\${quote}`.includes(source[word.from - 1]))) {
    throw new Refusal("stands in a string inside an f-string's field that cannot hold this value");
  }
  const mark = quote[0];
  return [
    { ...word, insert: `${quote}, ${pieces(text, mark, enclosure)}, ${prefix}${quote}` },
    { from: joined.from, to: joined.from, insert: `${mark}${mark}.join([` },
    { from: joined.to, to: joined.to, insert: '])' }
  ];
}

/** Text in a format specification, as a field of its own where it would end the outer one. */
export function specText(text: string, enclosure: Enclosure): string {
  const plain = !/[{}'"]/.test(text) && escapeText(text, enclosure) === text;
  return plain ? text : `{${stringLiteral(text, enclosure)}}`;
}
