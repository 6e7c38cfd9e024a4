/** From rows of cells to a table. One reading checks the cells and converts them as it goes. */
import { only, quoted } from '../../errors.js';
import { isTotalLabel } from '../types/cells.js';
import { asTyped } from '../types/converters.js';
import type { Content } from '../source/content.js';
import type { Inference } from '../types/context.js';
import { withUtf8 } from '../source/encoding.js';
import { Evidence } from '../types/evidence.js';
import { checkValues, type Format, indicesOf } from '../format.js';
import { HeldChunks, type SettledColumn } from './held-chunks.js';
import { converterOf, likelyConverter } from '../types/inference.js';
import type { TextRow } from '../delimited/text-rows.js';
import { ParsedBlock, type RowBlock } from './row-block.js';
import { type Rows, DataRowFilter } from './data-rows.js';
import { readData } from './selection.js';
import { SecondTable } from './stacked.js';
import type { TableColumn, TableFile, TableOptions, TextTable } from '../table.js';

type Blocks = () => AsyncIterable<{ block: RowBlock }>;

/** What the first rows say of each column. */
function sampled({ layout: { names, sample } }: Rows, footer: number): Evidence[] {
  const block = new ParsedBlock(sample.filter(({ line }) => line < footer));
  return names.map((name, i) => {
    const evidence = new Evidence(name);
    block.survey(i, evidence);
    return evidence;
  });
}

/** `evidence`, with all rows surveyed also for the columns that are not among `surveyed`. */
async function completed(evidence: Evidence[], surveyed: Set<number>, blocks: Blocks) {
  const all = evidence.map((column, i) => (surveyed.has(i) ? column : new Evidence(column.name)));
  const left = [...all.keys()].filter(i => !surveyed.has(i));
  for await (const { block } of left.length ? blocks() : []) {
    for (const i of left.filter(i => all[i].wantsMore())) {
      block.survey(i, all[i], likelyConverter(evidence[i]).spelling);
    }
  }
  return all;
}

async function* cellsOf(column: number, blocks: Blocks): AsyncGenerator<string[]> {
  for await (const { block } of blocks()) {
    yield block.distinct(column).texts;
  }
}

async function open(rows: Rows, options: TableOptions, limited: boolean): Promise<TableFile> {
  const { file, layout, delimiter, hasNulls, hasBareNa, durations, addressOf } = rows;
  const { dialect = {}, onProgress, signal } = options;
  const indices = indicesOf(file, layout.names, options.columns);
  const kept = new Set(indicesOf(file, layout.names, options.text ?? []));
  const padded = new Set(indicesOf(file, layout.names, options.paddedNumbers ?? []));
  const surveyed = new Set(indices.filter(i => !kept.has(i)));
  options.onStart?.(indices.map(i => surveyed.has(i) && layout.typed.includes(i)));

  async function read(filter: DataRowFilter) {
    const first = sampled(rows, filter.footer);
    const evidence = first.map((column, i) =>
      surveyed.has(i) ? new Evidence(column.name) : column
    );
    const held = new HeldChunks(options);
    for await (const { block, done } of filter.blocks()) {
      // A file that is on course for three times the limit need not be read to the limit.
      checkValues(file, limited ? filter.count * indices.length * Math.max(1, 1 / done / 3) : 0);
      const unseen = new Set(surveyed);
      for (const i of indices) {
        const guess = kept.has(i)
          ? asTyped(layout.names[i])
          : likelyConverter(evidence[i].filled ? evidence[i] : first[i]);
        if (unseen.delete(i) && evidence[i].wantsMore()) {
          block.survey(i, evidence[i], guess.spelling);
        }
        held.add(guess, block, i);
      }
      await held.endChunk(done);
      onProgress?.(done);
    }
    return { evidence, held };
  }

  const data = await readData(rows, options, { first: layout.firstLine, remarks: true }, read);
  const { evidence, held } = data.result;
  const blocks = () => new DataRowFilter(rows, options, data.range).blocks();
  const notes = [...layout.notes, ...data.notes];
  const total = evidence
    .map(column => column.total)
    .find(cell => cell && isTotalLabel(cell.text) && !data.range.skipped?.has(cell.line));
  if (total && layout.typed.length && !notes.some(note => note.includes('read as data'))) {
    notes.push(
      `Line ${total.line}, ${quoted(total.text)}, is among the data and was read as data.`
    );
  }

  let all: Promise<Evidence[]> | undefined;
  const contextOf = (index: number): Inference => ({
    file,
    dialect,
    delimiter,
    hasNulls,
    hasBareNa,
    notes,
    rowCount: data.rowCount,
    paddedNumbers: padded.has(index),
    hours: durations?.includes(index),
    others: evidence,
    allOthers: () => (all ??= completed(evidence, surveyed, blocks)),
    cells: () => cellsOf(index, blocks),
    addressOf: addressOf && (line => addressOf(line, index))
  });
  const columns: SettledColumn[] = [];
  for (const index of indices) {
    const converter = kept.has(index)
      ? asTyped(layout.names[index])
      : await converterOf(evidence[index], contextOf(index));
    columns.push({ converter, index, empty: converter.convert(new ParsedBlock([]), index) });
  }
  const places = held.misguessed(columns);
  async function* again(): AsyncGenerator<TableColumn[]> {
    for await (const { block } of places.length ? blocks() : []) {
      yield places.map(i => columns[i].converter.convert(block, columns[i].index));
    }
  }
  return {
    ...(options.onGuess && { misguessed: { places, chunks: again } }),
    rowCount: data.rowCount,
    columns: columns.map(({ empty }) => empty),
    notes,
    async *chunks() {
      for await (const chunk of held.settled(file, columns, blocks())) {
        signal?.throwIfAborted();
        yield chunk;
      }
    }
  };
}

async function text(rows: Rows, options: TableOptions): Promise<TextTable> {
  const { names, afterNames } = rows.layout;
  const indices = indicesOf(rows.file, names, options.columns);
  // With no types to go by, what looks like a row of units or a remark is a row like any other.
  const range = { first: afterNames, remarks: options.dialect?.footer === 'totals' };
  const { result } = await readData(rows, options, range, async filter => {
    const all: TextRow[] = [];
    // The first column shows the labels of subtotals, and a header that comes again.
    const labels = new Evidence(names[0]);
    for await (const { block } of filter.blocks()) {
      checkValues(rows.file, filter.count * indices.length);
      block.survey(0, labels);
      for (const { line, cells } of block.last(block.size)()) {
        all.push({ line, cells: indices.map(i => cells[i] ?? '') });
      }
    }
    return { all, evidence: [labels] };
  });
  return { names: indices.map(i => names[i]), rows: result.all };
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

/**
 * `rowsOf` gets the text as UTF-8. It gets it again if its encoding proves to be another, and with
 * `search` if it may hold several tables.
 */
export function formatOfText(
  content: Content,
  options: TableOptions,
  rowsOf: (text: Content, options: TableOptions, search: boolean) => Promise<Rows>
): Format {
  return formatOfRows(options, use =>
    withUtf8(content, options.dialect?.encoding, async (utf8, notes) => {
      const attempt = async (search: boolean) => {
        const rows = await rowsOf(utf8, options, search);
        rows.layout.notes.push(...notes);
        return use(rows);
      };
      return attempt(false).catch(error => only(SecondTable, error) && attempt(true));
    })
  );
}
