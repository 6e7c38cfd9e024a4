import type { ColumnInfo, ColumnValues, Query, Tally } from '../../core/histogram/counts/index.js';

export type Order =
  | { type: 'open'; columns: readonly ColumnInfo[]; rows: number; weights?: number }
  | { type: 'write'; column: number; offset: number; chunk: ColumnValues }
  | { type: 'count'; queries: readonly Query[] }
  /** Drops the count that has the same id, which then gets no reply. */
  | { type: 'abort' };

export type Request = Order & { id: number };

export type Reply = { id: number } & ({ tallies: Tally[] } | { error: string });
