/**
 * Prepares IPython source for the Python parser, which knows no magics and can lose track of a
 * string while it recovers from an error. Each region is then parsed by itself.
 */
import { isEscaped, runEnd, type Span } from '../text/edits.js';

export interface Region extends Span {
  kind: 'string' | 'comment' | 'magic';
}

export interface Scan {
  regions: Region[];
  /**
   * The source at the same length, with each region blanked and each statement on one line, so
   * that the nearest character that is not a space belongs to the nearest token.
   */
  skeleton: string;
}

const TOKEN =
  /(?<![\p{L}\p{N}_])(?:[bft]r|r[bft]|[bftru])(?=['"])|['"#\n([{}\])]|\\\n|=[ \t]*(?=!|%[a-z_])/giu;

// A shell line, a magic, a call or help escape, and `name?`.
const ESCAPE = /!|%%?[a-z_!]|[?,;/][a-z_?]|[\w.%*]+\?\??[ \t]*$/imy;

// IPython runs a cell of one line such as `cd data` as the magic of that name.
const AUTOMAGIC =
  /^(?:cd|ls|cat|cp|mv|rm|rmdir|mkdir|pip|conda|run|env) +(?!(?:in|is|if|and|or|not)\b)(?:[\w'"~$]|\.*\/\S|--?[a-z])[^\n]*\n?$/;

/** Python's own limit. Deeper brackets are blanked, since the parser is slow to give up on them. */
const BRACKET_DEPTH = 200;

export const STRING_START = /([a-z]{0,2})('''|"""|'|")/iy;

/** The match of a sticky or global pattern at or after `offset`. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

export function lineEnd(source: string, offset: number): number {
  const end = source.indexOf('\n', offset);
  return end < 0 ? source.length : end;
}

/**
 * A cell magic takes the rest of a `cell`. In a whole file it ends at the next cell marker.
 */
export function scan(source: string, { cell = true } = {}): Scan {
  const regions: Region[] = [];
  let skeleton = '';
  let depth = 0;
  const blank = (from: number, to: number, first = ' ', last = ' ') => {
    const filler = to - from > 1 ? first + last.padStart(to - from - 1) : first;
    skeleton += source.slice(skeleton.length, from) + filler;
    return to;
  };
  const magic = (from: number) => {
    const to = magicEnd(source, from, cell);
    regions.push({ kind: 'magic', from, to });
    return blank(from, to, '0');
  };
  const statement = (offset: number) => {
    const from = runEnd(source, offset, ' \t');
    return matchAt(ESCAPE, source, from) ? magic(from) : from;
  };

  let position = AUTOMAGIC.test(source) ? magic(0) : statement(0);
  for (let token; (token = matchAt(TOKEN, source, position));) {
    const { 0: text, index: from } = token;
    position = from + text.length;
    if ('([{'.includes(text)) {
      if (++depth > BRACKET_DEPTH) {
        blank(from, position);
      }
    } else if (')]}'.includes(text)) {
      if (depth > BRACKET_DEPTH) {
        blank(from, position);
      }
      depth = Math.max(0, depth - 1);
    } else if (text === '\n' && depth === 0) {
      position = statement(position);
    } else if (text.endsWith('\n')) {
      blank(from, position);
    } else if (text[0] === '=') {
      position = depth === 0 ? magic(position) : position;
    } else if (text === '#') {
      position = blank(from, lineEnd(source, from));
      regions.push({ kind: 'comment', from, to: position });
    } else {
      position = blank(from, stringEnd(source, from), '"', '"');
      regions.push({ kind: 'string', from, to: position });
    }
  }
  return { regions, skeleton: skeleton + source.slice(skeleton.length) };
}

function magicEnd(source: string, from: number, cell: boolean): number {
  if (source.startsWith('%%', from)) {
    const marker = cell ? null : matchAt(/\n# (?:%%|[+-]$)/gm, source, from);
    return marker?.index ?? source.length;
  }
  let end = lineEnd(source, from);
  while (source[end - 1] === '\\' && end < source.length) {
    end = lineEnd(source, end + 1);
  }
  return end;
}

/** A string's text, one of its replacement fields, or that field's format specification. */
type Frame = { part: 'text' | 'field' | 'spec'; quote: string; format: boolean; depth: number };

/** Where the literal at `from` ends. Since Python 3.12 a field may reuse the outer quotes. */
function stringEnd(source: string, from: number): number {
  const frames: Frame[] = [];
  let at = from;
  do {
    const frame = frames.at(-1);
    const char = source[at];
    const start = !frame || frame.part === 'field' ? matchAt(STRING_START, source, at) : null;
    if (start) {
      frames.push({ part: 'text', quote: start[2], format: /[ft]/i.test(start[1]), depth: 0 });
      at += start[0].length;
    } else if (frame?.part === 'field') {
      if (frame.depth === 0 && char === '}') {
        frames.pop();
      } else if (frame.depth === 0 && char === ':') {
        frame.part = 'spec';
      } else if (char === '#') {
        at = lineEnd(source, at);
      } else {
        frame.depth += '([{'.includes(char) ? 1 : ')]}'.includes(char) ? -1 : 0;
      }
      at++;
    } else if (frame) {
      const closed = source.startsWith(frame.quote, at);
      if (closed || (char === '\n' && frame.quote.length === 1)) {
        frames.pop();
        at += closed && frame.part === 'text' ? frame.quote.length : 0;
      } else if (char === '\\') {
        at += frame.format && source[at + 1] === '{' ? 1 : 2;
      } else if (frame.part === 'text' && source.startsWith('{{', at)) {
        at += 2;
      } else {
        if (frame.format && char === '{' && !isNamedEscape(source, at)) {
          frames.push({ ...frame, part: 'field', depth: 0 });
        } else if (frame.part === 'spec' && char === '}') {
          frames.pop();
        }
        at++;
      }
    }
  } while (frames.length > 0 && at < source.length);
  return Math.min(at, source.length);
}

function isNamedEscape(source: string, brace: number): boolean {
  return source[brace - 1] === 'N' && isEscaped(source, brace - 1);
}
