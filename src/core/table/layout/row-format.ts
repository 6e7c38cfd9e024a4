/** From rows of cells to a table. They are read once to settle the types, then for the values. */
import { quoted } from '../../errors.js';
import { asTyped } from '../types/converters.js';
import type { Content } from '../source/content.js';
import { withUtf8 } from '../source/encoding.js';
import { Evidence } from '../types/evidence.js';
import { footerOf, footerQuestion, Tail } from './footer.js';
import { checkValues, type Format, indicesOf } from '../format.js';
import { converterOf } from '../types/inference.js';
import type { TextRow } from '../delimited/text-rows.js';
import { ParsedBlock, type RowBlock } from './row-block.js';
import { type Rows, DataRowFilter } from './data-rows.js';
import type { TableFile, TableOptions, TextTable } from '../table.js';

type Reading<T> = { filter: DataRowFilter; result: T };

/** The line of the first of the last `count` rows, which need not be well formed. */
async function lineOfLast(rows: Rows, options: TableOptions, count: number): Promise<number> {
  const tail = new Tail(count);
  for await (const { block } of new DataRowFilter(rows, options, { lenient: true }).blocks()) {
    tail.add(block);
  }
  return tail.rows[0]?.line ?? Infinity;
}

/** Reads down to the footer. One that is found at the end of a reading takes a second reading. */
async function aboveFooter<T>(
  rows: Rows,
  options: TableOptions,
  { first, remarks }: { first: number; remarks: boolean },
  read: (filter: DataRowFilter) => Promise<T>
): Promise<Reading<T>> {
  const readTo = async (footer: number) => {
    const filter = new DataRowFilter(rows, options, { first, footer });
    return { filter, result: await read(filter) };
  };
  const answer = options.dialect?.footer;
  const given = Number(answer);
  if (given) {
    return readTo(given < 0 ? await lineOfLast(rows, options, -given) : given);
  }
  const reading = await readTo(Infinity);
  const above = (footer: number) => new DataRowFilter(rows, options, { footer }).blocks();
  const footer = await footerOf(reading.filter, rows.layout, above);
  if (!footer || !(footer.isTotal || remarks)) {
    return reading;
  }
  if (answer === 'totals') {
    return readTo(footer.row.line);
  }
  if (answer === undefined) {
    throw footerQuestion(rows.file, footer);
  }
  reading.filter.remarks.push(
    `Line ${footer.row.line} was read as data, though it looks like a ${footer.isTotal ? 'total' : 'remark'}.`
  );
  return reading;
}

async function open(rows: Rows, options: TableOptions, limited: boolean): Promise<TableFile> {
  const { file, layout, delimiter } = rows;
  const { dialect = {}, onProgress } = options;
  const indices = indicesOf(file, layout.names, options.columns);
  const kept = new Set(indicesOf(file, layout.names, options.text ?? []));
  const padded = new Set(indicesOf(file, layout.names, options.paddedNumbers ?? []));
  const surveyed = new Set(indices.filter(i => !kept.has(i)));
  options.onStart?.(indices.map(i => surveyed.has(i) && layout.typed.includes(i)));

  const range = { first: layout.firstLine, remarks: true };
  const { filter, result: evidence } = await aboveFooter(rows, options, range, async filter => {
    const all = layout.names.map(name => new Evidence(name));
    const sample = new ParsedBlock(layout.sample.filter(({ line }) => line < filter.footer));
    all.forEach((column, i) => surveyed.has(i) || sample.survey(i, column));
    for await (const { block, done } of filter.blocks()) {
      // A file that is on course for three times the limit need not be read to the limit.
      checkValues(file, limited ? filter.count * indices.length * Math.max(1, 1 / done / 3) : 0);
      surveyed.forEach(i => all[i].wantsMore() && block.survey(i, all[i]));
      onProgress?.(done);
    }
    return all;
  });

  const notes = [...layout.notes, ...filter.notes];
  const total = layout.typed.length && evidence.find(column => column.total)?.total;
  if (total && !filter.remarks.length) {
    notes.push(
      `Line ${total.line}, ${quoted(total.text)}, is among the data and was read as data.`
    );
  }
  // Where numbers are stored as such, they do not show how the text beside them is spelled.
  const others = delimiter ? evidence : [];
  const context = { file, dialect, delimiter, others, notes };
  const converters = indices.map(i =>
    kept.has(i)
      ? asTyped(layout.names[i])
      : converterOf(evidence[i], { ...context, paddedNumbers: padded.has(i) })
  );
  const columnsOf = (block: RowBlock) => converters.map((convert, i) => convert(block, indices[i]));
  return {
    rowCount: filter.count,
    columns: columnsOf(new ParsedBlock([])),
    notes,
    async *chunks() {
      for await (const { block } of new DataRowFilter(rows, options, {
        footer: filter.footer
      }).blocks()) {
        yield columnsOf(block);
      }
    }
  };
}

async function text(rows: Rows, options: TableOptions): Promise<TextTable> {
  const { names, afterNames } = rows.layout;
  const indices = indicesOf(rows.file, names, options.columns);
  // With no types to go by, what looks like a row of units or a remark is a row like any other.
  const range = { first: afterNames, remarks: options.dialect?.footer === 'totals' };
  const { result } = await aboveFooter(rows, options, range, async filter => {
    const all: TextRow[] = [];
    for await (const { block } of filter.blocks()) {
      checkValues(rows.file, filter.count * indices.length);
      for (const { line, cells } of block.last(block.size)()) {
        all.push({ line, cells: indices.map(i => cells[i] ?? '') });
      }
    }
    return all;
  });
  return { names: indices.map(i => names[i]), rows: result };
}

export function formatOfRows(
  options: TableOptions,
  lend: <T>(use: (rows: Rows) => Promise<T>) => Promise<T>
): Format {
  return {
    names: () => lend(async ({ layout }) => layout.names),
    open: limited => lend(rows => open(rows, options, limited)),
    text: () => lend(rows => text(rows, options))
  };
}

/** `rowsOf` gets the text as UTF-8, and gets it again if its encoding proves to be another. */
export function formatOfText(
  content: Content,
  options: TableOptions,
  rowsOf: (text: Content, options: TableOptions) => Promise<Rows>
): Format {
  return formatOfRows(options, use =>
    withUtf8(content, options.dialect?.encoding, async (utf8, notes) => {
      const rows = await rowsOf(utf8, options);
      rows.layout.notes.push(...notes);
      return use(rows);
    })
  );
}
