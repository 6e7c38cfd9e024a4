import type { ColumnInfo, ColumnValues } from '../../core/histogram/counts/column.js';
import type { Dialect, DistinctValues, Question, TablePreview } from '../../core/table/table.js';

export interface ParseRequest {
  dialect: Dialect;
  /** All by default. */
  columns?: readonly string[];
  text?: readonly string[];
}

/** What a worker can be asked for, and what it answers if all goes well. */
export interface Results {
  table: ParsedTable;
  names: { type: 'names'; names: string[] };
  preview: { type: 'preview'; preview: TablePreview };
  /** Of the first of `columns`. */
  values: { type: 'values'; values: DistinctValues };
}

export interface ParsedTable {
  type: 'table';
  rows: number;
  columns: ({ info: ColumnInfo } & ColumnValues)[];
  notes: string[];
}

export type Outcome<Job extends keyof Results = keyof Results> =
  | Results[Job]
  | { type: 'question'; question: Question }
  | { type: 'limit'; message: string; names: string[] }
  | { type: 'error'; message: string };

/** Only the main thread can reach the workspace, so the worker asks it for the bytes. */
export type FromParser =
  | Outcome
  | { type: 'progress'; done: number }
  | { type: 'read'; id: number; start: number; end: number };

export type ToParser =
  | ({ type: 'parse'; job: keyof Results; name: string; size: number } & ParseRequest)
  | { type: 'bytes'; id: number; bytes: Uint8Array };
