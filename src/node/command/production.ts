/** What `new` does once and `batch` does for each row: run a filled notebook and write it. */
import path from 'node:path';
import type { Option } from 'commander';
import { writeNotebook } from '../../core/notebook/ipynb.js';
import { convertNbToPy } from '../../core/notebook/script-writer.js';
import type { Notebook } from '../../core/notebook/types.js';
import { addRecord } from '../../core/revision/record.js';
import type { FilledTemplate } from '../../core/template/types.js';
import { Executor } from '../execute.js';
import { ExecutionError } from '../kernel/errors.js';
import { reportFlags, type ReportFlags } from './definitions/report.js';
import { keepFailedRun } from './failed-run.js';
import {
  NOTEBOOK_FORMATS,
  runFlags,
  type FillFlags,
  type NotebookFormat,
  type OutputFlags,
  type RunFlags
} from './flags.js';
import { writeOutput } from './output.js';
import { reportOptions } from './report.js';
import { formatOf, UsageError } from './usage.js';

export type ProductionFlags = FillFlags & OutputFlags<NotebookFormat> & RunFlags & ReportFlags;

/** The first of the options that is on the command line. */
function firstGiven(options: Option[], flags: object): string | undefined {
  const values: Record<string, unknown> = { ...flags };
  return options.find(option => {
    const value = values[option.attributeName()];
    return option.negate ? value === false : Boolean(value);
  })?.long;
}

/** The format to write. A flag that would do nothing is refused: `--no-code` must not pass unheeded. */
export function productionFormat(flags: ProductionFlags): NotebookFormat {
  const format = formatOf(flags.output, flags.to, NOTEBOOK_FORMATS);
  const idle = flags.execute ? undefined : firstGiven(runFlags(), flags);
  if (idle) {
    throw new UsageError(`${idle} needs --execute.`);
  }
  if (flags.execute && format === 'py') {
    throw new UsageError('A .py file has no outputs. With --execute, write .ipynb or .html.');
  }
  const forPages = format === 'html' ? undefined : firstGiven(reportFlags(), flags);
  if (forPages) {
    throw new UsageError(
      `${forPages} is for .html. "slotbook export" makes a copy of a notebook to share.`
    );
  }
  return format;
}

/** Makes one output after another. Close it when done. */
export class Producer {
  private readonly executor?: Executor;

  constructor(
    private readonly flags: ProductionFlags,
    private readonly signal: AbortSignal,
    private readonly warn: (message: string) => void
  ) {
    this.executor = flags.execute ? new Executor({ ...flags, signal }) : undefined;
  }

  /** `more` says that another output is likely to follow. */
  async produce(
    filled: FilledTemplate,
    output: string,
    format: NotebookFormat,
    more = false
  ): Promise<void> {
    // The record lets Edit Values reopen a notebook, a failed run's too. A report leaves it out.
    const notebook =
      format === 'py' ? filled.notebook : await this.run(addRecord(filled), output, more);
    const text =
      format === 'html'
        ? await this.toHtml(notebook, output)
        : (format === 'py' ? convertNbToPy : writeNotebook)(notebook);
    this.signal.throwIfAborted();
    await writeOutput(output, text, this.flags);
  }

  async close(): Promise<void> {
    await this.executor?.close();
  }

  private async run(notebook: Notebook, output: string, more: boolean): Promise<Notebook> {
    try {
      return this.executor ? await this.executor.execute(notebook, more) : notebook;
    } catch (error) {
      if (error instanceof ExecutionError) {
        error.message += `\n\n${keepFailedRun(error.notebook, output, this.flags.force)}`;
      }
      throw error;
    }
  }

  private async toHtml(notebook: Notebook, output: string): Promise<string> {
    const { convertNbToHtml } = await import('../../core/report/index.js');
    const origin = {
      fileName: path.basename(output),
      folder: this.flags.cwd ?? '.',
      warn: this.warn
    };
    return convertNbToHtml(notebook, reportOptions(this.flags, origin));
  }
}
