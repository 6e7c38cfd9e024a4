import { ColumnJoiner } from './types/converters.js';
import { changedError } from './errors.js';
import { openFormat } from './file-kind.js';
import type { ByteSource, Table, TableFile, TableOptions, TextTable } from './table.js';

/** Whole columns take this much twice over for a moment, which spares a second reading. */
export const HELD_BYTES = 128e6;

/** The names of the columns, from the start of a text or the end of a Parquet file alone. */
export async function readColumnNames(
  source: ByteSource,
  options: TableOptions = {}
): Promise<string[]> {
  return (await openFormat(source, options)).names();
}

/** Every row's cells as text, with no guess at their types. */
export async function readTextTable(
  source: ByteSource,
  options: TableOptions = {}
): Promise<TextTable> {
  return (await openFormat(source, options)).text();
}

/** Settles the columns' types, for reading a file of any size in chunks. */
export async function openTable(
  source: ByteSource,
  options: TableOptions = {}
): Promise<TableFile> {
  return (await openFormat(source, options)).open(false);
}

/** Reads whole columns, up to 50 million values in all. */
export async function readTable(source: ByteSource, options: TableOptions = {}): Promise<Table> {
  const { onProgress } = options;
  let opening = 0;
  const onOpening = (done: number) => onProgress?.((opening = Math.max(opening, done / 2)));
  const format = await openFormat(source, {
    heldBytes: HELD_BYTES,
    ...options,
    onProgress: onOpening
  });
  const file = await format.open(true);
  const { rowCount, notes } = file;
  const joiners = file.columns.map(column => new ColumnJoiner(source.name, column, rowCount));
  let rows = 0;
  for await (const chunk of joiners.length ? file.chunks() : []) {
    rows += chunk[0].values.length;
    if (rows > rowCount) {
      break;
    }
    joiners.forEach((joiner, i) => joiner.add(chunk[i]));
    onProgress?.(opening + (1 - opening) * (rows / rowCount));
  }
  if (joiners.length && rows !== rowCount) {
    throw changedError(source.name);
  }
  return { rowCount, notes, columns: joiners.map(({ column }) => column) };
}
