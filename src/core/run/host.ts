import type { TableProfile } from '../history/profile.js';
import type { KernelRunner } from '../kernel/runner.js';
import type { ReportOptions } from '../report/options.js';
import type { TemplateSourceRecord } from '../revision/source.js';
import type { Dialect } from '../table/table.js';
import type { Files } from './files.js';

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
