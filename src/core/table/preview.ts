import { only } from '../errors.js';
import { lasting } from './answers.js';
import { AmbiguousTableError } from './errors.js';
import { openTable } from './reader.js';
import { textAt, typeOf } from './types/value-text.js';
import type { ByteSource, TableOptions, TablePreview } from './table.js';

const ROWS = 5;

/** The first rows as they will be read. The types come from every cell, so the whole file is read. */
export async function previewTable(
  source: ByteSource,
  options: TableOptions = {}
): Promise<TablePreview> {
  try {
    const table = await openTable(source, options);
    const rows: (string | null)[][] = [];
    for await (const chunk of table.columns.length ? table.chunks() : []) {
      for (let row = 0; row < chunk[0].values.length && rows.length < ROWS; row++) {
        rows.push(chunk.map(column => textAt(column, row)));
      }
      if (rows.length === ROWS) {
        break;
      }
    }
    const columns = table.columns.map(column => ({ name: column.name, type: typeOf(column) }));
    return { rowCount: table.rowCount, columns, rows, notes: table.notes };
  } catch (error) {
    return { question: lasting(only(AmbiguousTableError, error).question) };
  }
}
