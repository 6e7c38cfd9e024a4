import type { TimeUnit } from '../histogram/grid/column.js';

export type Precision = Exclude<TimeUnit, 's'>;

/** A file that can be read in parts, from disk, a server or memory. */
export interface ByteSource {
  /** For messages. */
  name: string;
  size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

/** How to read delimited text. Whatever is left out is worked out from the file. */
export interface Dialect {
  /** A label that `TextDecoder` knows, such as `windows-1252`. */
  encoding?: string;
  /** A character, or `tab`, `space` or `none`. */
  delimiter?: string;
  /** The line of the column names, from 1; or `'0'` when there are none. */
  header?: string;
  /** The first line below the data, where totals or remarks start; or `'0'` when none do. */
  footer?: string;
  /** The decimal mark, `.` or `,`, for columns that could be read with either. */
  decimal?: string;
  /** `dmy`, `mdy` or `ymd`, for columns of dates that could be read in more than one order. */
  dateOrder?: string;
  /** For a column of numbers or dates with a few other cells: `missing`, or `text` for all of it. */
  strays?: string;
}

/** What a file leaves open. Answer it by reading again with `dialect[option]` set to a `value`. */
export interface Question {
  option: keyof Dialect;
  /** A sentence or two that quote the file. */
  why: string;
  choices: { value: string; label: string }[];
}

export interface TableOptions {
  dialect?: Dialect;
  /** The columns to read, in this order; all by default. */
  columns?: readonly string[];
  /** Called with the share of the work that is done, from 0 to 1. */
  onProgress?: (done: number) => void;
  signal?: AbortSignal;
}

/** A column, or a chunk of one. Each is a `Column` that the grid takes as it is. */
export type TableColumn = { name: string } & (
  | { kind: 'number'; /** NaN where missing. */ values: Float64Array }
  | {
      /** Whole numbers of which some are beyond 2 ** 53; all others are `number`. */
      kind: 'integer';
      values: BigInt64Array | BigUint64Array;
      /** Zero where missing. */
      valid: Uint8Array;
    }
  | {
      kind: 'datetime';
      /** The smallest int64 where missing. */
      values: BigInt64Array;
      unit: Precision;
      /** Absent for clock readings with no zone, which are stored as if in UTC. */
      timeZone?: string;
    }
  | {
      /** Text and booleans. */
      kind: 'category';
      /** Indices into `labels`, and -1 where missing. */
      values: Int32Array;
      /** In order of appearance. Each chunk has its own. */
      labels: string[];
    }
);

export interface Table {
  rowCount: number;
  columns: TableColumn[];
  /** What a reader should know of how the file was taken, such as a title that was skipped. */
  notes: string[];
}

/** A file whose columns and types are settled, to be read any number of times. */
export interface TableFile {
  rowCount: number;
  /** The chosen columns, with no rows. */
  columns: TableColumn[];
  notes: string[];
  /** Reads the chosen columns from the start, in memory that does not grow with the file. */
  chunks(): AsyncIterable<TableColumn[]>;
}

/** Cells as they were typed. Every row has a cell for each name. */
export interface TextTable {
  names: string[];
  /** `line` is where the row starts in the file, from 1; in Parquet, the row's number. */
  rows: { line: number; cells: string[] }[];
}
