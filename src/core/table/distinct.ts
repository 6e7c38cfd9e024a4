import { TableLimitError } from './errors.js';
import { openTable } from './reader.js';
import { textAt, typeOf } from './types/value-text.js';
import type { ByteSource, DistinctValues, TableColumn, TableOptions } from './table.js';

type Key = string | number | bigint;

const MAX_DISTINCT = 1_000_000;

/** Undefined for a missing label or integer. Other missing values have a key and no text. */
function keyAt(column: TableColumn, row: number): Key | undefined {
  if (column.kind === 'category') {
    return column.labels[column.values[row]];
  }
  return column.kind === 'integer' && !column.valid[row] ? undefined : column.values[row];
}

/** Each different value of a column, with the number of rows that have it. */
export async function readDistinctValues(
  source: ByteSource,
  column: string,
  options: TableOptions = {}
): Promise<DistinctValues> {
  const table = await openTable(source, { ...options, columns: [column] });
  const [{ name }] = table.columns;
  const found = new Map<Key | undefined, { text: string | null; count: number }>();
  for await (const [chunk] of table.chunks()) {
    for (let row = 0; row < chunk.values.length; row++) {
      const key = keyAt(chunk, row);
      const entry = found.get(key);
      if (entry) {
        entry.count++;
      } else {
        found.set(key, { text: textAt(chunk, row), count: 1 });
      }
    }
    if (found.size > MAX_DISTINCT) {
      const cause = `Column ${name} has more than the limit of a million different values.`;
      throw new TableLimitError(source.name, cause);
    }
  }
  const values = [...found]
    .flatMap(([key, { text, count }]) => (text === null ? [] : [{ key: key!, text, count }]))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ text, count }) => ({ text, count }));
  const missing = values.reduce((left, { count }) => left - count, table.rowCount);
  const type = typeOf(table.columns[0]);
  const kind = type === 'integer' ? 'number' : type === 'datetime' ? 'text' : type;
  return { name, kind, values, missing };
}
