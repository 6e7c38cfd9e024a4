/** The names of a batch's files, where no flag gives them. */
import { SlotbookError } from '../errors.js';
import { exportFormat } from '../report/formats.js';
import { namesInPattern } from '../template/fill/file-name.js';
import type { NotebookTemplate } from '../template/types.js';
import { fixedFolder } from './destination.js';
import type { BatchRequest } from './types.js';

type Patterns = BatchRequest['outputs'];

/** The outputs of a batch that runs, each in the format that its name asks for. */
export function patternsOf(patterns: string[]): Patterns {
  const outputs = patterns.map(pattern => ({ pattern, format: exportFormat(pattern) }));
  if (!outputs.length || outputs.some(({ format }) => format === 'py')) {
    throw new SlotbookError('The names of the reports must end in .html or .ipynb.');
  }
  return outputs;
}

export const indexBeside = ([{ pattern }]: Patterns): string => `${fixedFolder(pattern)}index.html`;

/** The header's name for a notebook, if it tells the rows apart, or else the values that do. */
export function suggestPattern({ output }: NotebookTemplate, varying: string[]): string {
  const named = namesInPattern(output ?? '');
  const stem =
    varying.length && varying.every(name => named.includes(name))
      ? output!.split('/').at(-1)
      : varying.map(name => `{${name}}`).join('-') || 'report';
  return `reports/${stem}.html`;
}
