export * from './column.js';
export * from './mime.js';
export {
  type CountedColumns,
  exportOutput,
  outputFromCounts,
  type StoredOutput
} from './output.js';
export type * from './source.js';
export { StoredSource } from './stored.js';
export { readOutput, type Summary, SummaryError } from './summary.js';
