/** Delimited text, as blocks of rows: from the scanner where they are plain, or else parsed. */
import type { Block, Content } from '../source/content.js';
import { TableError } from '../errors.js';
import type { Format } from '../format.js';
import { LineBuffer } from '../source/line-buffer.js';
import { parseRows, textOf } from './text-rows.js';
import { formatOfText } from '../layout/row-format.js';
import { Scanner } from './scanner.js';
import type { Rows } from '../layout/data-rows.js';
import { sniff } from './sniffing.js';
import type { TableOptions } from '../table.js';

async function rowsOf(text: Content, options: TableOptions): Promise<Rows> {
  const { dialect = {}, skipSpaces } = options;
  const { delimiter, layout } = await sniff(text, dialect, skipSpaces);
  const { length: width } = layout.names;

  async function* parts(first: number, footer: number): ReturnType<Rows['parts']> {
    const buffer = new LineBuffer(text.name);
    let scanner: Scanner | undefined;

    function* partsOf({ bytes, done }: Block) {
      const block = scanner?.scan(bytes, delimiter, width, buffer.line);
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
        scanner ??= skipSpaces ? undefined : await Scanner.take(block.bytes.length);
        yield* partsOf(block);
        if (buffer.line >= footer) {
          return;
        }
      }
    } finally {
      Scanner.release(scanner);
    }
  }

  return { file: text.name, layout, delimiter, parts };
}

export function delimited(content: Content, options: TableOptions): Format {
  return formatOfText(content, options, rowsOf);
}
