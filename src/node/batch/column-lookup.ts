import { existsSync } from 'node:fs';
import path from 'node:path';
import type { ColumnLookup } from '../../core/template/index.js';
import { withTable } from '../command/table.js';

/** Reads the columns of `value` slots from files whose paths start at the kernel's folder. */
export function columnLookup(folder = '.'): ColumnLookup {
  return async ({ path: given, column, dialect, asText }) => {
    const file = path.isAbsolute(given) ? given : path.join(folder, given);
    if (!existsSync(file)) {
      return undefined;
    }
    const { readDistinctValues } = await import('../../core/table/index.js');
    return withTable(file, dialect, source =>
      readDistinctValues(source, column, { dialect, text: asText ? [column] : [] })
    );
  };
}
