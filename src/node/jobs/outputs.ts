/** The files that a job writes, and their formats. */
import path from 'node:path';
import { UsageError } from '../../core/errors.js';
import type { OutputFile, OutputFormat } from '../../core/run/request.js';

export const NOTEBOOK_FORMATS = ['ipynb', 'py', 'html', 'pdf'] as const;
export const EXPORT_FORMATS = ['html', 'ipynb', 'py', 'pdf'] as const;

/** The format that `to` names or the output's extension implies. On stdout, the first. */
export function outputFormat<T extends string>(
  output: string,
  to: T | undefined,
  formats: readonly T[]
): T {
  const extension = /\.(\w+)$/.exec(output)?.[1].toLowerCase().replace(/^htm$/, 'html');
  const format = to ?? (output === '-' ? formats[0] : formats.find(name => name === extension));
  if (!format) {
    const endings = formats.map(name => `.${name}`).join(', ');
    throw new UsageError(
      spell => `The output ${output} must end in one of ${endings}, or have ${spell('to')}.`
    );
  }
  return format;
}

/** The files that one run writes, or their patterns. */
export function outputFiles(names: string[], to?: OutputFormat): OutputFile[] {
  if (to && names.length > 1 && !names.includes('-')) {
    throw new UsageError(
      spell => `${spell('to')} is for one output. Each of several goes by its extension.`
    );
  }
  // Names that macOS and Windows take for one are one here.
  const keys = names.map(file => path.resolve(file).normalize('NFC').toLowerCase());
  const twice = names.find((_, i) => keys.indexOf(keys[i]) < i);
  if (twice) {
    throw new UsageError(`The output ${twice} is given twice.`);
  }
  return names.map(file => ({
    path: file,
    format: outputFormat(
      file,
      file === '-' || names.length === 1 ? to : undefined,
      NOTEBOOK_FORMATS
    )
  }));
}
