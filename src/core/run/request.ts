/** What goes into the pipeline, and what comes out. */
import { UsageError, type SlotbookError } from '../errors.js';
import type { Past } from '../history/history.js';
import type { TableProfile } from '../history/profile.js';
import type { Aftermath } from '../kernel/aftermath.js';
import type { KernelRunner, RunSettings, RunWatcher } from '../kernel/runner.js';
import type { Notebook } from '../notebook/types.js';
import type { Measure } from '../report/changes.js';
import type { ReportOptions, ReportSettings, ReportWarning } from '../report/options.js';
import type { Review } from '../review/review.js';
import type { TemplateSourceRecord } from '../revision/source.js';
import type { Dialect } from '../table/table.js';
import type { FilledTemplate } from '../template/types.js';
import type { Doubt, DoubtCode } from './doubts.js';
import type { FileContent, Files } from './files.js';

export type OutputFormat = 'html' | 'ipynb' | 'py' | 'pdf';

export interface OutputFile {
  path: string;
  format: OutputFormat;
}

/** What is the same for every row of a batch. */
export interface RunOptions {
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
  /** The folder of the memory of periods. With false it is neither read nor written. */
  history?: string | false;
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

/** A table as its template reads it. */
export interface TableRequest {
  /** From the kernel's folder. */
  path: string;
  dialect: Dialect;
  /** The columns that are kept as typed. */
  text: string[];
}

/** What a run needs of this machine, or of a Jupyter server. */
export interface RunHost {
  files: Files;
  /** The kernel's working folder, where the values of `path` slots start. */
  folder: string;
  /** What a page takes from the files of `folder`, which is its images and its brand. */
  pageOptions: Pick<ReportOptions, 'readImage' | 'findBrand'>;
  /** Where a template is, as the notebook at a path records it. */
  sourceFor(template: string, notebook: string): TemplateSourceRecord;
  newRunner(): KernelRunner;
  /** Undefined for a file that is not there. */
  profile(table: TableRequest, signal?: AbortSignal): Promise<TableProfile | undefined>;
  /** Gives a page's PDF, on a host that can print. */
  print?(html: string, options: PrintOptions): Promise<Uint8Array>;
}

export interface PrintOptions {
  signal?: AbortSignal;
  /** Is told of what the PDF lacks, such as a chart that the browser could not draw. */
  warn?: (message: string) => void;
}

/** What a check looks at. Nothing has been written yet. */
export interface Candidate {
  request: RunRequest;
  host: RunHost;
  /** After any run, with its Coda. */
  notebook: Notebook;
  /** What each output would hold. */
  contents: FileContent[];
  /** What the kernel knew at the end, if it ran. */
  aftermath?: Aftermath;
  /** For what the author should know, and holds nothing. */
  warn(warning: ReportWarning): void;
}

export type Check = (candidate: Candidate) => Doubt[] | Promise<Doubt[]>;

export interface RunContext
  extends RunWatcher, Pick<ReportOptions, 'onProgress' | 'onWarning' | 'ranAt'> {
  /** What the caller found before the run. */
  doubts?: readonly Doubt[];
  warnings?: readonly string[];
  /** The report's earlier periods, from a caller that has checked the feed. */
  past?: Past;
  /** A check of the caller's own, after the run. */
  check?: Check;
  /** A runner that serves several runs, and that the caller closes. */
  runner?: KernelRunner;
  /** Another run is likely to follow on that runner. */
  more?: boolean;
  /** In place of the host's files, for a caller with rules of its own about replacing them. */
  write?(output: OutputFile, content: FileContent): Promise<void>;
  /** Whether `write` would replace the file that is there. By default, only by force. */
  mayReplace?(output: OutputFile): Promise<boolean>;
  /** What a held output was made from, as JSON, by which its caller can release it later. */
  originOf?(output: OutputFile): Promise<unknown>;
  /** One that serves several runs, whose page the caller writes. With false, nothing is kept. */
  review?: Review | false;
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
