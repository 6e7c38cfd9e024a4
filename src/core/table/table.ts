import type { TimeUnit } from '../histogram/grid/column.js';

export type Precision = Exclude<TimeUnit, 's'>;

/** A file that can be read in parts, from disk, a server or memory. */
export interface ByteSource {
  /** For messages. */
  name: string;
  size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

/** How a file spells its table. Whatever is left out is worked out from the file. */
export interface Dialect {
  /** The name of a workbook's sheet, or of a file in an archive. */
  sheet?: string;
  /** Among several tables: a declared one's name, or a number from 1; or `all` to read them as one. */
  table?: string;
  /** The part of a sheet to read, such as `B4:F90`, or `B4:F` down to the last row. */
  cells?: string;
  /** A label that `TextDecoder` knows, such as `windows-1252`. */
  encoding?: string;
  /** A character, or `tab`, `space` or `none`. */
  delimiter?: string;
  /** The line of the column names, from 1; a range such as `'1-2'`; or `'0'` when there are none. */
  header?: string;
  /**
   * The first line below the data, where totals or remarks start; `'0'` when none do; `'-2'` for
   * the last two rows; or `'totals'` for the rows that look like totals or remarks, if any.
   */
  footer?: string;
  /** For rows among the data that add up other rows: `skip`, or `data`. */
  subtotals?: string;
  /** For a last row that stops in mid-line: `skip`, or `data`. */
  cutOff?: string;
  /** For lines that start with `#` and could be rows: `skip`, or `data`. */
  comments?: string;
  /** The decimal mark, `.` or `,`, for columns that could be read with either. */
  decimal?: string;
  /** `dmy`, `mdy` or `ymd`, for columns of dates that could be read in more than one order. */
  dateOrder?: string;
  /** For years of two digits that would be in the future: `past`, or `future`. */
  century?: string;
  /** `fraction` if `12%` is 0.12, or `whole` if it is 12. */
  percent?: string;
  /** For a column that could be codes, as with `1.1` beside `1.10`: `text`, or `values`. */
  codes?: string;
  /** For `NA` or `None` among labels: `missing`, or `label`. */
  na?: string;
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
  /** Columns to keep as they were typed, in which only an empty cell is missing. */
  text?: readonly string[];
  /** Columns that are known to be numbers or dates, so that `007` is 7 and not a code. */
  paddedNumbers?: readonly string[];
  /** Drops the spaces around a cell, and keeps those inside its quotation marks. */
  skipSpaces?: boolean;
  /** How many bytes of columns `openTable` may hold, to spare a second reading. 32 MB by default. */
  heldBytes?: number;
  /**
   * Gets each chunk as it is first read, by the types that are likely so far, in place of its being
   * held. `index` starts from 0 again if the rows are read again.
   */
  onGuess?: (chunk: TableColumn[], index: number) => Promise<void>;
  /** Called before the rows are read, with whether each chosen column starts with numbers or dates. */
  onStart?: (typed: boolean[]) => void;
  /** Called with the share of the work that is done, from 0 to 1. */
  onProgress?: (done: number) => void;
  signal?: AbortSignal;
}

/** A column, or a chunk of one. Each is a `Column` that the grid takes as it is. */
export type TableColumn = { name: string } & (
  | {
      kind: 'number';
      /** NaN where missing. */
      values: Float64Array;
      /** Whether the file has every one as an integer: `3`, and not `3.0`. */
      whole?: boolean;
      /** Whether they are durations, counted in hours. */
      hours?: boolean;
    }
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
      /** Whether the file has only days, with no time. */
      days?: boolean;
    }
  | {
      /** Text and booleans. */
      kind: 'category';
      /** Indices into `labels`, and -1 where missing. */
      values: Int32Array;
      /** In order of appearance. Each chunk has its own. */
      labels: string[];
      /** Whether the only labels are `true` and `false`. */
      boolean?: boolean;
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
  /** With `onGuess`: the places of the columns that it got wrong, and a reading of only those. */
  misguessed?: { places: number[]; chunks(): AsyncIterable<TableColumn[]> };
}

/** Cells as they were typed. Every row has a cell for each name. */
export interface TextTable {
  names: string[];
  /** `line` is where the row starts in the file, from 1; in Parquet, the row's number. */
  rows: { line: number; cells: string[] }[];
}

/** A column's type as a person would name it, and as `read_table` gives it. */
export type ColumnType = 'text' | 'integer' | 'number' | 'boolean' | 'date' | 'datetime';

/** The different values of one column. */
export interface DistinctValues {
  /** As the file spells it. */
  name: string;
  /** A date with a time is text, which is how code compares it. */
  kind: 'number' | 'text' | 'boolean' | 'date';
  /** In ascending order. `text` is as in `1200.5`, `true`, `2024-01-31` or `2024-01-31T14:05:00`. */
  values: { text: string; count: number }[];
  /** The rows that have no value. */
  missing: number;
}

/** The start of a table, or else what must be answered before it can be read. */
export type TablePreview =
  | {
      question?: undefined;
      rowCount: number;
      columns: { name: string; type: ColumnType }[];
      /** Values as they were read, spelled as in `DistinctValues`, and null where missing. */
      rows: (string | null)[][];
      notes: string[];
    }
  | { /** Its values hold for next month's file too. */ question: Question };
