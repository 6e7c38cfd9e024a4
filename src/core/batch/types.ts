import type { SlotbookError } from '../errors.js';
import type { HeadlineFigure } from '../report/figures.js';
import type { RunHost } from '../run/host.js';
import type { Outcome, OutputFile, OutputFormat, RunOptions } from '../run/request.js';
import type { ColumnLookup, Inputs, NotebookTemplate } from '../template/index.js';

export interface BatchRow {
  /** The file and line, as in `rows.csv:3`. */
  place: string;
  /** By column, including those that are not slots. A blank cell has none. */
  inputs: Inputs;
}

export interface BatchRows {
  columns: string[];
  rows: BatchRow[];
  /** What the author should know of how they were found. */
  warnings?: string[];
}

export interface BatchRequest extends RunOptions {
  template: NotebookTemplate;
  rows?: BatchRows;
  /** In place of `rows`: a row for each value of this slot. */
  each?: string;
  /** The inputs of every row, unless it has its own. */
  shared: Inputs;
  /** The files of each row. A pattern has slots and columns in braces. */
  outputs: { pattern: string; format: OutputFormat }[];
  /** The path of the page that lists the reports. */
  index?: string;
  /** Columns to pass over. */
  skipped?: readonly string[];
  resume?: boolean;
  /** With `resume`: a person has read what is held, so it is put in place as it is. */
  release?: boolean;
  /** The batch will not run. Its feed is checked even if its rows would not have run their cells. */
  dryRun?: boolean;
}

/** The program that runs a batch, as the lock of its folder names it. */
export interface BatchProcess {
  name: string;
  /** Whether the one of that name is known to have ended. */
  hasEnded(name: string): boolean;
}

/** What planning needs of the command, Python's engine or JupyterLab. */
export interface BatchHost extends RunHost {
  lookup: ColumnLookup;
  /** Data that cannot be compared counts as unchanged while this is, as in a retry. */
  attempt?: string;
  process?: BatchProcess;
  /** Lets other work run. It is awaited every few milliseconds. */
  pause(): Promise<void>;
  signal?: AbortSignal;
}

export interface BatchProblem {
  /** `stray-column` is like no slot's name, so it is probably meant to be passed over. */
  code:
    | 'misspelt-column'
    | 'stray-column'
    | 'pattern'
    | 'rows'
    | 'row'
    | 'exists'
    | 'brand'
    | 'history'
    | 'ledger'
    | 'damaged-ledger';
  message: string;
  /** The error that `message` is of, which may name an option. */
  cause?: SlotbookError;
  /** The row's place. A mistake that every row would share has none. */
  place?: string;
  /** The column that is not a slot. */
  column?: string;
}

/** `kept` was there already, and `stopped` was cancelled or never reached. */
export type RowState = 'waiting' | 'running' | 'made' | 'kept' | 'held' | 'failed' | 'stopped';

export interface RowResult extends Partial<
  Pick<Outcome, 'doubts' | 'accepted' | 'held' | 'earlier'>
> {
  place: string;
  /** As they are filled: with the shared ones, and with relative dates fixed. */
  inputs: Inputs;
  /** The text of each slot that has a value and is no secret, and of each other column in a file's name. */
  values: Record<string, string>;
  outputs: OutputFile[];
  state: RowState;
  /** While it runs: the position from 1 of the cell that runs, and the number of cells. */
  progress?: { cell: number; cells: number };
  warnings: string[];
  error?: SlotbookError;
  /** The path of the partly run notebook. */
  failedNotebook?: string;
  /** It has a file that may be older than this batch: nothing shows it to be up to date. */
  hasOldFile?: boolean;
  title?: string;
  figures?: HeadlineFigure[];
  /** The plain values of the figures, and those of the last period. */
  numbers?: Record<string, number>;
  previous?: Record<string, number>;
}
