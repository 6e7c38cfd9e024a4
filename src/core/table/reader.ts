import { ColumnJoiner } from './columns.js';
import { changedError } from './errors.js';
import type { Format } from './format.js';
import type { ByteSource, Table, TableFile, TableOptions, TextTable } from './types.js';

async function formatOf(source: ByteSource): Promise<Format> {
  const start = String.fromCharCode(...(await source.read(0, Math.min(5, source.size))));
  // A column may be called PAR1, but no text has a control character next.
  const parquet = /^PAR1[^\t\n\r -~]/.test(start) || /\.parquet$/i.test(source.name);
  return (parquet ? await import('./parquet.js') : await import('./delimited.js')).format;
}

/** The names of the columns, from the start of a text or the end of a Parquet file alone. */
export async function readColumnNames(
  source: ByteSource,
  options: TableOptions = {}
): Promise<string[]> {
  return (await formatOf(source)).names(source, options);
}

/** Every row's cells as text, with no guess at their types. */
export async function readTextTable(
  source: ByteSource,
  options: TableOptions = {}
): Promise<TextTable> {
  return (await formatOf(source)).text(source, options);
}

/** Settles the columns' types, for reading a file of any size in chunks. */
export async function openTable(
  source: ByteSource,
  options: TableOptions = {}
): Promise<TableFile> {
  return (await formatOf(source)).open(source, options, false);
}

/** Reads whole columns, up to 50 million values in all. */
export async function readTable(source: ByteSource, options: TableOptions = {}): Promise<Table> {
  const { onProgress } = options;
  let opening = 0;
  const onOpening = (done: number) => onProgress?.((opening = Math.max(opening, done / 2)));
  const format = await formatOf(source);
  const file = await format.open(source, { ...options, onProgress: onOpening }, true);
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
