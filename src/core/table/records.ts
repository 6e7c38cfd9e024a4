import Papa from 'papaparse';
import type { TextBlock } from './encoding.js';
import { TableError } from './errors.js';

export interface TextRow {
  line: number;
  cells: string[];
  /** The row is `""`, which is how a file of one column writes a missing value. */
  quotedEmpty?: boolean;
}

/** The delimiter of a file with one column. */
export const NO_DELIMITER = 'none';

const MAX_ROW_LENGTH = 64_000_000;

interface Parsed {
  rows: TextRow[];
  /** What follows the last whole row, and the line on which that starts. */
  rest: string;
  line: number;
  /** The line of the first row whose quotes are wrong. The rows stop before it. */
  badLine?: number;
}

/** Splits text that starts on `line` into rows. Unless it is `final`, the last may be partial. */
export function parseRows(text: string, delimiter: string, line: number, final: boolean): Parsed {
  // This class is undocumented, so package.json pins the version.
  const parser = new Papa.Parser({
    delimiter: delimiter === NO_DELIMITER ? '\x1f' : delimiter,
    newline: '\n'
  });
  const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(text, 0, !final);
  const bad = errors[0]?.row ?? Infinity;
  const quoted = text.includes('"');
  const first = line;
  const lines = quoted && delimiter === NO_DELIMITER ? text.split('\n') : undefined;
  const rows: TextRow[] = [];
  for (const cells of data) {
    if (rows.length === bad) {
      return { rows, rest: '', line, badLine: line };
    }
    rows.push({ line, cells, quotedEmpty: lines?.[line - first] === '""' });
    line++;
    for (let i = 0; quoted && i < cells.length; i++) {
      line += cells[i].includes('\n') ? cells[i].split('\n').length - 1 : 0;
    }
  }
  return { rows, rest: text.slice(meta.cursor), line };
}

export function lineAfter({ line, cells }: TextRow): number {
  return line + cells.join('').split('\n').length;
}

/** Whether a row has no cell with anything in it, or is the fence of a Markdown code block. */
export function isBlank({ cells, quotedEmpty }: TextRow): boolean {
  if (quotedEmpty) {
    return false;
  }
  return (
    cells.every(cell => !cell.trim()) || (cells.length === 1 && /^(```\w*|\cZ)$/.test(cells[0]))
  );
}

/** Every row from line `first` on, in batches. What is above that line need not be well formed. */
export async function* rowsOf(
  file: string,
  blocks: AsyncIterable<TextBlock>,
  delimiter: string,
  first: number
): AsyncGenerator<{ rows: TextRow[]; end: number }> {
  let pending = '';
  let unfinished = 0;
  let line = 1;
  let end = 0;
  const parse = (final: boolean) => {
    const parsed = parseRows(pending, delimiter, line, final);
    if (parsed.badLine || parsed.rest.length > MAX_ROW_LENGTH) {
      const cause = parsed.badLine
        ? 'A cell starts with a quotation mark that does not close at its end. Write "" for a mark inside a quoted cell.'
        : 'A row is longer than the limit of 64 million characters. Is a quotation mark left open?';
      throw new TableError(file, cause, parsed.badLine ?? parsed.line);
    }
    ({ rest: pending, line } = parsed);
    unfinished = pending.length;
    return { rows: parsed.rows, end };
  };
  for await (const block of blocks) {
    pending += block.text;
    end = block.end;
    for (; line < first && pending.includes('\n'); line++) {
      pending = pending.slice(pending.indexOf('\n') + 1);
    }
    // A very long row is parsed again only as it doubles, which keeps the time linear.
    if (line >= first && pending.length >= 2 * unfinished) {
      yield parse(false);
    }
  }
  if (line >= first) {
    yield parse(false);
    yield parse(true);
  }
}
