import type { SlotbookError } from '../errors.js';
import type { Notebook } from '../notebook/types.js';
import type { ReportOptions } from '../report/options.js';
import type { TemplateSourceRecord } from '../revision/source.js';
import type { ColumnLookup, Inputs, NotebookTemplate } from '../template/index.js';
import type { BatchFiles } from '../run/files.js';

export interface BatchRow {
  /** The file and line, as in `rows.csv:3`. */
  place: string;
  /** By column, including those that are not slots. A blank cell has none. */
  inputs: Inputs;
}

export interface BatchRows {
  columns: string[];
  rows: BatchRow[];
}

export type OutputFormat = 'html' | 'ipynb' | 'py' | 'pdf';

/** The options that are plain JSON. `brand` is a brand's file, or false for none. */
export type PageSettings = ReportOptions & { brand?: string | false };

export interface BatchOutput {
  path: string;
  format: OutputFormat;
}

export interface RunSettings {
  /** The kernel's working folder. */
  cwd?: string;
  kernel?: string;
  timeout?: number;
  python?: string;
}

export interface BatchRequest {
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
  force?: boolean;
  resume?: boolean;
  /** Without it, no cell runs. */
  execute?: RunSettings;
  report?: PageSettings;
}

/** What planning needs of the command, Python's engine or JupyterLab. */
export interface BatchHost {
  files: BatchFiles;
  /** The folder that the values of `path` slots start from. */
  folder: string;
  lookup: ColumnLookup;
  /** What a page takes from the files of `folder`, which is its images and its brand. */
  pageOptions: ReportOptions;
  /** Where the template is, as the notebook at this path records it. */
  sourceFor(notebook: string): TemplateSourceRecord;
  /** Data that cannot be looked at counts as unchanged while this is, as in a retry. */
  attempt?: string;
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
    | 'ledger'
    | 'damaged-ledger';
  message: string;
  /** The row's place. A mistake that every row would share has none. */
  place?: string;
  /** The column that is not a slot. */
  column?: string;
}

/** A headline figure: a key and a value of the dict that a `summary` cell gave. */
export interface HeadlineFigure {
  name: string;
  text: string;
}

/** `kept` was there already, and `stopped` was cancelled or never reached. */
export type RowState = 'waiting' | 'running' | 'made' | 'kept' | 'failed' | 'stopped';

export interface RowResult {
  place: string;
  /** As they are filled: with the shared ones, and with relative dates fixed. */
  inputs: Inputs;
  /** The text of each slot that has a value, and of each other column in a file's name. */
  values: Record<string, string>;
  outputs: BatchOutput[];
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
}

/** One row's work, as plain JSON, so that another machine can do it. */
export interface Task {
  /** Filled, and with its record. */
  notebook: Notebook;
  outputs: BatchOutput[];
  execute?: RunSettings;
  report?: PageSettings;
}

export interface Product {
  notebook: Notebook;
  /** The text of each of the task's outputs. A PDF has one character for each byte. */
  texts: string[];
  warnings: string[];
}

export interface TaskContext {
  /** Another task is likely to follow. */
  more?: boolean;
  signal?: AbortSignal;
  onCell?(cell: number, cells: number): void;
}

/** Does one task after another, and writes no file. A failed cell is a `CellFailure`. */
export interface BatchWorker {
  make(task: Task, context: TaskContext): Promise<Product>;
  close(): Promise<void>;
}
