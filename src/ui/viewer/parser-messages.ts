import type { ColumnInfo, ColumnValues } from '../../core/histogram/counts/column.js';
import type { Dialect, Question } from '../../core/table/types.js';

export interface ParseRequest {
  dialect: Dialect;
  /** All by default. */
  columns?: readonly string[];
}

export interface ParsedTable {
  type: 'table';
  rows: number;
  columns: ({ info: ColumnInfo } & ColumnValues)[];
  notes: string[];
}

export type Outcome =
  | ParsedTable
  | { type: 'question'; question: Question }
  | { type: 'limit'; message: string; names: string[] }
  | { type: 'error'; message: string };

/** Only the main thread can reach the workspace, so the worker asks it for the bytes. */
export type FromParser =
  | Outcome
  | { type: 'progress'; done: number }
  | { type: 'read'; id: number; start: number; end: number };

export type ToParser =
  | ({ type: 'parse'; name: string; size: number } & ParseRequest)
  | { type: 'bytes'; id: number; bytes: Uint8Array };
