/** Delimited text, as blocks of rows: from the scanner where they are plain, or else parsed. */
import type { Block, Content } from '../source/content.js';
import { TableError } from '../errors.js';
import type { Format } from '../format.js';
import { LineBuffer } from '../source/line-buffer.js';
import { parseRows, textOf, type TextRow } from './text-rows.js';
import { formatOfText } from '../layout/row-format.js';
import { Scanner } from './scanner.js';
import type { Rows } from '../layout/data-rows.js';
import { headerLines, layoutOf } from '../layout/layout.js';
import { sniff, type Sniffed } from './sniffing.js';
import { chosenTable, mayHaveTables, TableFinder, tableNote } from '../layout/stacked.js';
import type { TableOptions } from '../table.js';

const BACKSLASH = 92;

/** The rows before line `end`. With no `width` they are all parsed, whatever their number of cells. */
function partsOf(
  text: Content,
  { delimiter, backslashes }: Sniffed,
  { skipSpaces }: TableOptions,
  { width, end = Infinity }: { width?: number; end?: number } = {}
): Rows['parts'] {
  return async function* (first, last) {
    const footer = Math.min(last, end);
    const buffer = new LineBuffer(text.name);
    let scanner: Scanner | undefined;

    function* partsOfBlock({ bytes, done }: Block) {
      const isPlain = !backslashes || !bytes.includes(BACKSLASH);
      const block = isPlain && scanner?.scan(bytes, delimiter, width!, buffer.line);
      if (block && block.nextLine <= footer) {
        buffer.line = block.nextLine;
        bytes = bytes.subarray(block.length);
        yield { rows: block, done };
      }
      const { rows, rest, line, isBad } = parseRows(textOf(bytes), {
        delimiter,
        line: buffer.line,
        final: done === 1,
        skipSpaces,
        backslashes,
        until: row => row.line >= footer
      });
      yield { rows, done };
      if (isBad && line < footer) {
        const cause =
          'A cell starts with a quotation mark that does not close at its end. Write "" for a mark inside a quoted cell.';
        throw new TableError(text.name, cause, line);
      }
      buffer.line = line;
      buffer.putBack(new TextEncoder().encode(rest));
    }

    try {
      for await (const block of buffer.read(text.blocks(), first)) {
        scanner ??= skipSpaces || !width ? undefined : await Scanner.take(block.bytes.length);
        yield* partsOfBlock(block);
        if (buffer.line >= footer) {
          return;
        }
      }
    } finally {
      Scanner.release(scanner);
    }
  };
}

async function tablesOf(text: Content, sniffed: Sniffed, options: TableOptions) {
  const finder = new TableFinder();
  for await (const { rows } of partsOf(text, sniffed, options)(sniffed.rows[0].line, Infinity)) {
    options.signal?.throwIfAborted();
    finder.add(rows as TextRow[]);
  }
  return finder.tables;
}

async function rowsOf(text: Content, options: TableOptions, search: boolean): Promise<Rows> {
  const { dialect = {}, skipSpaces } = options;
  const file = text.name;
  const [headerLine] = headerLines(dialect);
  let sniffed = await sniff(text, dialect, headerLine, skipSpaces);
  const isOpen = mayHaveTables(dialect);
  const isSearched =
    isOpen && (search || !!dialect.table || new TableFinder().add(sniffed.rows).tables.length > 1);
  // Tables are counted from the top of the file, wherever the header is.
  const top = isSearched && headerLine ? await sniff(text, dialect, 0, skipSpaces) : sniffed;
  const tables = isSearched ? await tablesOf(text, top, options) : [];
  const table = isSearched ? chosenTable(file, tables, dialect) : undefined;
  if (table && table !== tables[0] && table.first > headerLine) {
    sniffed = await sniff(text, dialect, table.first, skipSpaces);
  }

  const { delimiter, hasTitle, hasBareNa } = sniffed;
  const end = table?.end ?? Infinity;
  const rows = sniffed.rows.filter(({ line }, i) => i === 0 || line < end);
  const layout = layoutOf({ file, rows, hasTitle, delimiter }, dialect);
  if (table) {
    layout.notes.unshift(tableNote(tables, table));
  }
  const parts = partsOf(text, sniffed, options, { width: layout.names.length, end });
  return { file, layout, delimiter, hasBareNa, isUnsearched: isOpen && !isSearched, parts };
}

export function delimited(content: Content, options: TableOptions): Format {
  return formatOfText(content, options, rowsOf);
}
