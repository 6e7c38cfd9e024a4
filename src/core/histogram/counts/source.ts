import type { Strategy } from '../grid/strategies.js';
import type { Tally as GridTally } from '../grid/tally.js';
import type { ColumnInfo, ColumnValues, Value } from './column.js';
import type { Look } from './look.js';

export interface Tally extends GridTally {
  /**
   * For a query that asks: the outside rows below and above its last axis. They are laid out like
   * `counts`, as if that axis had these two bins.
   */
  tails?: Float64Array;
}

/**
 * Left-closed, right-open bins on the column at a position of `columns`. To close the last bin,
 * pass the next value above its edge. Edges rise strictly, and there are at least two.
 */
export interface BinnedColumn {
  column: number;
  edges: readonly Value[];
}

/** From `from` up to, and without, `to`. An end that is left out takes in a tail. */
export type Span = { from?: Value; to?: Value };

/** Keeps the rows of a span, or those of some categories. A missing value never passes. */
export type Filter = { column: number } & (Span | { codes: readonly number[] });

export interface Query {
  /** One for bars, two for a heatmap. */
  axes: readonly BinnedColumn[];
  /**
   * A category column. It adds a last dimension to the counts, laid out as `partsOf` says.
   */
  split?: number;
  filters?: readonly Filter[];
  /** Whether to tell on which side the outside rows are. */
  tails?: boolean;
  /** Each row adds its value on the first axis, times its weight. The stored level has no sums. */
  sums?: boolean;
}

export interface Counts extends Tally {
  /** What was counted, which is what to draw. On the stored level it may differ from the ask. */
  query: Query;
  /** Whether an edge or bound moved to a stored one. */
  snapped: boolean;
}

export type Level = 'live' | 'remote' | 'stored';

/** Why a source is not on a better level. */
export type Reason =
  | 'loading' // stored, while the data crosses
  | 'large' // remote: too many values to send
  | 'dask' // remote: the data is on a cluster
  | 'source' // remote: the data is in a query engine
  | 'no-kernel'
  | 'busy'
  | 'restarted' // the kernel restarted, or no longer has the data: run the cell again
  | 'dead'
  | 'failed' // `detail` has the message
  | 'counts' // made from counts, so there are no rows
  | 'exported';

export interface Status {
  level: Level;
  reason?: Reason;
  detail?: string;
  /** From 0 to 1, while the reason is `loading`. */
  progress?: number;
}

/** Where the rows are in the user's program, for the code that selects them. */
export interface Origin {
  library: 'pandas' | 'polars' | 'pyarrow' | 'dask' | 'numpy' | 'duckdb' | 'python';
  /** `frame` is indexed by column name (a dict too); `series` is the one column itself. */
  shape: 'frame' | 'series';
  /** A Polars LazyFrame or a DuckDB relation. */
  lazy?: boolean;
  /** A Python expression for the data, such as `flights`. Absent when it has no name. */
  variable?: string;
}

/** What a histogram is of, and how it is first shown. */
export interface Subject {
  title?: string;
  /** Absent for counts that were made elsewhere. */
  rows?: number;
  columns: readonly ColumnInfo[];
  /**
   * The columns to draw, with the edges first shown: one gives bars, two a heatmap, and more
   * linked histograms. Every level counts these edges without snapping.
   */
  shown: readonly BinnedColumn[];
  /** The strategy that chose the edges of `shown`, if one did. */
  strategy?: Strategy;
  /** The category column to split by at first. It need not be among `shown`. */
  split?: number;
  /** The column of weights. Every count is then a sum of them. */
  weights?: number;
  look?: Look;
  /** Its output keeps only the bins shown, though `columns` may since have gained statistics. */
  shownOnly?: boolean;
  /** The columns whose stored bins are finer than those first shown. */
  divided?: readonly number[];
  /** What an overview passed over. */
  note?: string;
  origin?: Origin;
}

/** The reason of an abort that a person asked for, which is worth interrupting a kernel. */
export const CANCELLED = new Error('Cancelled.');

export interface QueryOptions {
  /** Aborting rejects the count with the signal's reason, and stops the work on a cluster. */
  signal?: AbortSignal;
  /** Called during slow counts, with a fraction from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** Where the view gets its counts. Whoever made the source disposes it. */
export interface CountSource {
  /** Its columns can gain `stats` when the level changes. */
  readonly subject: Subject;
  readonly status: Status;
  /** Calls `listener` after `status` changed. Count again if the level did. Returns the undo. */
  subscribe(listener: () => void): () => void;
  /**
   * The nearest query that this level can count: the same one unless the level is stored. It is
   * undefined where the level cannot answer at all, as for brushing one of three stored columns.
   */
  snap(query: Query): Query | undefined;
  /** One answer a query, in one pass. Each is snapped first; undefined is as for `snap`. */
  count(queries: readonly Query[], options?: QueryOptions): Promise<(Counts | undefined)[]>;
  /** Tries a better level again, after the reason `failed`. */
  retry?(): void;
  dispose(): void;
}

/** Holds columns away from the main thread and counts them. All calls reject once it crashed. */
export interface Counter {
  /** Takes over the buffers of `chunk`, the rows of a column from `offset` on. */
  write(column: number, offset: number, chunk: ColumnValues): Promise<void>;
  count(queries: readonly Query[], signal?: AbortSignal): Promise<Tally[]>;
  dispose(): void;
}

export type CounterFactory = (
  columns: readonly ColumnInfo[],
  rows: number,
  weights?: number
) => Counter;
