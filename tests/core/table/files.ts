import { NAT } from '../../../src/core/histogram/grid/column.js';
import { type Dialect, readTable, type TableColumn } from '../../../src/core/table/index.js';
import { sourceOf } from '../../support/bytes.js';

export function fileOf(content: string | Uint8Array, name = 'data.csv') {
  return sourceOf(name, typeof content === 'string' ? Buffer.from(content) : content);
}

/** A column's values, with null where missing and times as ticks. */
export function cellsOf(column: TableColumn): unknown[] {
  return Array.from(column.values as ArrayLike<any>, (value, row) => {
    if (column.kind === 'category') {
      return column.labels[value] ?? null;
    }
    const missing =
      column.kind === 'integer' ? !column.valid[row] : value === NAT || value !== value;
    return missing ? null : value;
  });
}

export async function read(content: string | Uint8Array, dialect?: Dialect) {
  const { columns } = await readTable(fileOf(content), { dialect });
  return Object.fromEntries(columns.map(column => [column.name, cellsOf(column)]));
}
