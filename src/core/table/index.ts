export { AmbiguousTableError, TableError, TableLimitError } from './errors.js';
export { explorable } from './explorable.js';
export { openTable, readColumnNames, readTable, readTextTable } from './reader.js';
export type * from './table.js';
export { readDistinctValues } from './distinct.js';
export { previewTable } from './preview.js';
