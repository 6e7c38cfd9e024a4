/** What a caller adds to a request: its progress, its own checks, and what it shares among runs. */
import type { Past } from '../history/history.js';
import type { Aftermath } from '../kernel/aftermath.js';
import type { KernelRunner, RunWatcher } from '../kernel/runner.js';
import type { Notebook } from '../notebook/types.js';
import type { ReportOptions, ReportWarning } from '../report/options.js';
import type { Review } from '../review/review.js';
import type { Doubt } from './doubts.js';
import type { FileContent } from './files.js';
import type { RunHost } from './host.js';
import type { OutputFile, RunRequest } from './request.js';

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
