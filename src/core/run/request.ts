/** What goes into the pipeline, and what comes out. */
import { UsageError, type SlotbookError } from '../errors.js';
import type { HistoryOptions, Past } from '../history/history.js';
import type { RunSettings } from '../kernel/runner.js';
import type { Notebook } from '../notebook/types.js';
import type { Measure } from '../report/changes.js';
import type { ReportOptions, ReportSettings } from '../report/options.js';
import type { FilledTemplate } from '../template/types.js';
import type { Doubt, DoubtCode } from './doubts.js';
import type { FileContent } from './files.js';

export type OutputFormat = 'html' | 'ipynb' | 'py' | 'pdf';

export interface OutputFile {
  path: string;
  format: OutputFormat;
}

/** What is the same for every row of a batch. */
export interface RunOptions extends Pick<HistoryOptions, 'history'> {
  /** Without it, no cell runs. */
  execute?: RunSettings;
  /** One that is left out takes the value that the notebook remembers. */
  report?: ReportSettings & Pick<ReportOptions, 'view' | 'keepCoda' | 'trust'>;
  force?: boolean;
  /** The kinds of doubt that hold nothing. */
  accept?: readonly DoubtCode[];
  /** The folder for what is held or failed. */
  review?: string;
  /** Whether a warning holds the report too. */
  strict?: boolean;
}

export interface RunRequest extends RunOptions {
  source: FilledTemplate | Notebook;
  /** The files to make, all from one run. */
  outputs: OutputFile[];
  /** The name of the notebook, if this is its export. An `.ipynb` or `.py` is then a copy to share. */
  exportOf?: string;
  /** The caller chose to export a notebook that has not run, and is not warned of it. */
  mayBeUnrun?: boolean;
  /** The page prints itself when the program that opened it asks. */
  forPrinting?: boolean;
}

export interface Outcome {
  state: 'made' | 'held' | 'failed';
  /** With its Coda, and as far as it ran. */
  notebook: Notebook;
  /** What each output holds, in the request's order. A run that failed has none. */
  contents: FileContent[];
  warnings: string[];
  /** Why it is held. */
  doubts: Doubt[];
  /** The doubts that were let through. */
  accepted: Doubt[];
  /** Where each output is held. */
  held?: string[];
  /** Where the files now are that it was to replace. */
  earlier?: string[];
  /** The headline figures of a report that is made. */
  measures?: Measure[];
  past?: Past;
  /** Why it failed. A draft that is held has one if its run failed on a feed in doubt. */
  error?: SlotbookError;
  /** The path of the partly run notebook. */
  failedNotebook?: string;
}

/** Whether an output is a page, as opposed to a notebook or a script. */
export const isPage = ({ format }: Pick<OutputFile, 'format'>): boolean =>
  format === 'html' || format === 'pdf';

/** Whether an output is for readers. A working notebook or script is not, and keeps its Coda. */
export const isReport = (output: OutputFile, { exportOf }: RunRequest): boolean =>
  isPage(output) || exportOf !== undefined;

/** Refuses a request that has the option `key` and one of the `others`. */
export function refuseTogether<Request>(
  request: Request,
  key: keyof Request & string,
  others: (keyof Request & string)[]
): void {
  const other = request[key] && others.find(each => request[each]);
  if (other) {
    const isOn = (name: keyof Request) => request[name] === true || undefined;
    throw new UsageError(
      spell => `${spell(key, isOn(key))} cannot be used with ${spell(other, isOn(other))}.`
    );
  }
}
