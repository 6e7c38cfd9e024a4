export { AmbiguousTableError, TableError, TableLimitError } from './errors.js';
export { explorable, mostFrequent } from './explorable.js';
export { openTable, readColumnNames, readTable, readTextTable, sourceOf } from './reader.js';
export type * from './types.js';
