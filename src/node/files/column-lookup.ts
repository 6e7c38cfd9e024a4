import { existsSync, statSync } from 'node:fs';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type { ColumnLookup } from '../../core/template/index.js';
import { withTable } from '../command/table.js';
import { dataFile } from './data-paths.js';

/**
 * Reads the columns of `value` slots from files whose paths start at the kernel's folder.
 * `advice` comes before the flags that answer a question about such a file.
 */
export function columnLookup(folder = '.', advice?: string): ColumnLookup {
  const lookup: ColumnLookup = async ({ path, column, dialect, asText }) => {
    const file = dataFile(path, folder);
    if (!existsSync(file)) {
      return undefined;
    }
    const { readDistinctValues } = await import('../../core/table/index.js');
    return withTable(file, dialect, source =>
      readDistinctValues(source, column, { dialect, text: asText ? [column] : [] }).catch(error => {
        if (advice && error instanceof AmbiguousTableError) {
          error.message += ` ${advice}`;
        }
        throw error;
      })
    );
  };
  lookup.names = async ({ path, dialect }) => {
    const file = dataFile(path, folder);
    // A pipe could be read only once.
    if (!existsSync(file) || !statSync(file).isFile()) {
      return undefined;
    }
    const { readColumnNames } = await import('../../core/table/index.js');
    return withTable(file, dialect, source => readColumnNames(source, { dialect }));
  };
  return lookup;
}
