import { existsSync } from 'node:fs';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type { ColumnLookup } from '../../core/template/index.js';
import { dataFile, isFile } from './read.js';
import { withTable } from './table-source.js';

/**
 * Reads the columns of `value` slots from files whose paths start at the kernel's folder.
 * With a file of rows, the options about tables are for that file, and do not answer for these.
 */
export function columnLookup(folder = '.', hasRowsFile = false): ColumnLookup {
  const lookup: ColumnLookup = async ({ path, column, dialect, asText }) => {
    const file = dataFile(path, folder);
    if (!existsSync(file)) {
      return undefined;
    }
    const { readDistinctValues } = await import('../../core/table/index.js');
    return withTable(file, dialect, source =>
      readDistinctValues(source, column, { dialect, text: asText ? [column] : [] }).catch(error => {
        if (hasRowsFile && error instanceof AmbiguousTableError) {
          error.reword(
            (text, spell) =>
              `${text} The options are for the rows, so give this answer as a value, such as ${spell('set', 'DATA_PATH.decimal=,')}.`
          );
        }
        throw error;
      })
    );
  };
  lookup.names = async ({ path, dialect }) => {
    const file = dataFile(path, folder);
    if (!isFile(file)) {
      return undefined;
    }
    const { readColumnNames } = await import('../../core/table/index.js');
    return withTable(file, dialect, source => readColumnNames(source, { dialect }));
  };
  return lookup;
}
