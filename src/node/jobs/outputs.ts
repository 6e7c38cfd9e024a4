/** The outputs of `new` and `batch`, and the flags that they can heed. */
import path from 'node:path';
import type { Option } from 'commander';
import { reportFlags, type ReportFlags } from '../command/definitions/report.js';
import {
  NOTEBOOK_FORMATS,
  runFlags,
  type FillFlags,
  type NotebookFormat,
  type OutputFlags,
  type RunFlags
} from '../command/flags.js';
import { formatOf, UsageError } from '../command/usage.js';

export type ProductionFlags = FillFlags & OutputFlags<NotebookFormat> & RunFlags & ReportFlags;

/** The first of the options that is on the command line. */
function firstGiven(options: Option[], flags: object): string | undefined {
  const values: Record<string, unknown> = { ...flags };
  return options.find(option => {
    const value = values[option.attributeName()];
    return option.negate ? value === false : Boolean(value);
  })?.long;
}

export interface Output {
  path: string;
  format: NotebookFormat;
}

/** A flag that would do nothing is refused: `--no-code` must not pass unheeded. */
export function checkFlagsHeeded(flags: RunFlags & ReportFlags, formats: NotebookFormat[]): void {
  const idle = flags.execute ? undefined : firstGiven(runFlags(), flags);
  if (idle) {
    throw new UsageError(`${idle} needs --execute.`);
  }
  if (flags.execute && formats.every(format => format === 'py')) {
    throw new UsageError('A .py file has no outputs. With --execute, write .ipynb or .html.');
  }
  const hasReport = formats.some(format => format !== 'py' && format !== 'ipynb');
  const forPages = hasReport ? undefined : firstGiven(reportFlags(), flags);
  if (forPages) {
    throw new UsageError(
      `${forPages} is for .html or .pdf. "slotbook export" makes a copy of a notebook to share.`
    );
  }
}

/** The files that one run writes, or their patterns. */
export function productionOutputs(
  flags: Omit<ProductionFlags, 'output'> & { output: string[] }
): Output[] {
  const { output, to } = flags;
  if (to && output.length > 1 && !output.includes('-')) {
    throw new UsageError('--to is for one output. Each of several goes by its extension.');
  }
  // Names that macOS and Windows take for one are one here.
  const keys = output.map(file => path.resolve(file).normalize('NFC').toLowerCase());
  const twice = output.find((_, i) => keys.indexOf(keys[i]) < i);
  if (twice) {
    throw new UsageError(`The output ${twice} is given twice.`);
  }
  const outputs = output.map(file => ({
    path: file,
    format: formatOf(file, file === '-' || output.length === 1 ? to : undefined, NOTEBOOK_FORMATS)
  }));
  const formats = outputs.map(({ format }) => format);
  checkFlagsHeeded(flags, formats);
  return outputs;
}
