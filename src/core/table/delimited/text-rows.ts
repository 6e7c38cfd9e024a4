/** The careful way from delimited text to rows, for all that the scanner declines. */

export interface TextRow {
  line: number;
  cells: string[];
  /** Where a file has types of its own: the cells, with numbers that can be read in one way only. */
  values?: string[];
  /** The first cell has quotation marks, or is text for another reason, so it starts no comment. */
  quoted?: boolean;
  /** It is a row even if it is empty, like `""` in a file of one column. */
  counts?: boolean;
  /** The file ends within its line. */
  isUnended?: boolean;
}

/** The delimiter of a file with one column: a control character that no text has. */
export const NO_DELIMITER = '\x1f';

export const DECODER = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** Whole lines of UTF-8 as text in which each ends in `\n`. */
export function textOf(bytes: Uint8Array): string {
  return DECODER.decode(bytes).replace(/\r\n?/g, '\n');
}

interface Parsing {
  delimiter: string;
  /** The line on which the text starts. */
  line: number;
  /** Unless the text is the end of the file, its last row may be partial. */
  final: boolean;
  skipSpaces?: boolean;
  /** Whether a quotation mark in a quoted cell is written `\"`. */
  backslashes?: boolean;
  /** Ends the parsing before a row. */
  until?: (row: TextRow) => boolean;
}

interface Parsed {
  rows: TextRow[];
  /** What follows the last whole row, and the line on which that starts. */
  rest: string;
  line: number;
  /** The quotes of the row on that line are wrong. */
  isBad: boolean;
}

type Cut = { cells: string[]; end: number } | 'partial' | 'bad';

/** `# so` and `## so` are remarks as people write them, unlike `#1` and `#ff0000`. */
export const REMARK = /^#[ #]/;

/** Where the quoted cell that starts at `at` closes, or -1. */
function closeOf(text: string, at: number, backslashes?: boolean): number {
  for (let close = at; (close = text.indexOf('"', close + 1)) >= 0;) {
    let before = close;
    while (backslashes && text[before - 1] === '\\') {
      before--;
    }
    if ((close - before) % 2 === 0 && text[++close] !== '"') {
      return close - 1;
    }
  }
  return -1;
}

type Quoted = { cell: string; end: number } | 'partial' | 'bad';

/** The text of the quoted cell that starts at `at`, and where the cell ends. */
function quotedCell(text: string, at: number, parsing: Parsing): Quoted {
  const { delimiter, final, backslashes } = parsing;
  const close = closeOf(text, at, backslashes);
  if (close < 0) {
    return final ? 'bad' : 'partial';
  }
  let end = close + 1;
  const isEnd = () => end === text.length || text[end] === '\n' || text.startsWith(delimiter, end);
  while (!isEnd() && /\s/.test(text[end])) {
    end++;
  }
  const inside = text.slice(at + 1, close);
  if (isEnd()) {
    const cell = backslashes
      ? inside.replace(/\\(["\\])|"(")/g, '$1$2')
      : inside.replaceAll('""', '"');
    return { cell, end };
  }
  // The first backslash of a file can come long after its start.
  const isEscaped = !backslashes && inside.endsWith('\\');
  return isEscaped ? quotedCell(text, at, { ...parsing, backslashes: true }) : 'bad';
}

/** The row that starts at `at`, for a line with a quotation mark in it. */
function cutRow(text: string, at: number, parsing: Parsing): Cut {
  const { delimiter, final, skipSpaces } = parsing;
  const cells: string[] = [];
  for (;;) {
    while (skipSpaces && text[at] === ' ' && delimiter !== ' ') {
      at++;
    }
    const quoted = text[at] === '"' ? quotedCell(text, at, parsing) : undefined;
    if (typeof quoted === 'object') {
      cells.push(quoted.cell);
      at = quoted.end;
    } else if (quoted === 'partial' || (quoted === 'bad' && delimiter !== '\t')) {
      return quoted;
    } else {
      // Most programs write tabs with no quoting at all, so there `"Big" apple` is a cell.
      const start = at;
      while (at < text.length && text[at] !== '\n' && !text.startsWith(delimiter, at)) {
        at++;
      }
      cells.push(skipSpaces ? text.slice(start, at).trim() : text.slice(start, at));
    }
    if (!text.startsWith(delimiter, at)) {
      return at === text.length && !final ? 'partial' : { cells, end: at };
    }
    at += delimiter.length;
  }
}

export function parseRows(text: string, parsing: Parsing): Parsed {
  const { delimiter, final, skipSpaces, until } = parsing;
  const rows: TextRow[] = [];
  let { line } = parsing;
  let at = 0;
  let cut: Cut | undefined;
  while (at < text.length) {
    const found = text.indexOf('\n', at);
    if (found < 0 && !final) {
      break;
    }
    const end = found < 0 ? text.length : found;
    const first = text.slice(at, end);
    if (!first.includes('"')) {
      cut = undefined;
    } else if (REMARK.test(first)) {
      // A quotation mark in a remark must not swallow the lines below.
      cut = cutRow(first, 0, { ...parsing, final: true });
      cut = typeof cut === 'object' ? { cells: cut.cells, end } : undefined;
    } else {
      cut = cutRow(text, at, parsing);
    }
    if (typeof cut === 'string') {
      break;
    }
    const row: TextRow = { line, cells: cut?.cells ?? first.split(delimiter) };
    if (!cut && skipSpaces) {
      row.cells = row.cells.map(cell => cell.trim());
    } else if (first.startsWith('"')) {
      Object.assign(row, { quoted: true, counts: first === '""' });
    }
    if ((cut?.end ?? end) === text.length) {
      row.isUnended = true;
    }
    if (until?.(row)) {
      break;
    }
    rows.push(row);
    line = cut && cut.end > end ? lineAfter(row) : line + 1;
    at = (cut?.end ?? end) + 1;
  }
  return { rows, rest: text.slice(at), line, isBad: cut === 'bad' };
}

/** Only in delimited text does a line break inside a cell take a line. */
export function lineAfter({ line, cells, values }: TextRow): number {
  return line + (values ? 1 : cells.join('').split('\n').length);
}

/** Whether a row has no cell with anything in it, or is the fence of a Markdown code block. */
export function isBlank({ cells, counts }: TextRow): boolean {
  if (counts) {
    return false;
  }
  return (
    cells.every(cell => !cell.trim()) || (cells.length === 1 && /^(```\w*|\cZ)$/.test(cells[0]))
  );
}
