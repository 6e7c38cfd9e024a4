import { SlotbookError } from '../errors.js';

/** Something wrong with a template. Lines and columns count from 1. */
export interface TemplateProblem {
  severity: 'error' | 'warning';
  message: string;
  fileName?: string;
  /** For an `.ipynb`, the cell (from 1) that `line` counts in. */
  cell?: number;
  line?: number;
  column?: number;
  slot?: string;
}

/** A problem of a file whose name is known. */
export type Finding = Omit<TemplateProblem, 'fileName'>;

/**
 * A problem on one line, in the form that editors link to its place.
 *
 * @example
 * formatProblem({ severity: 'error', message: 'AAA is not filled.', fileName: 'a.py', line: 2 });
 * // 'a.py:2: AAA is not filled.'
 */
export function formatProblem({ fileName, cell, line, column, message }: TemplateProblem): string {
  if (fileName !== undefined && cell === undefined) {
    return `${[fileName, line, line && column].filter(Boolean).join(':')}: ${message}`;
  }
  const place = [fileName, cell && `cell ${cell}`, line && `line ${line}`].filter(Boolean);
  return place.length ? `${place.join(', ')}: ${message}` : message;
}

/**
 * Everything that is wrong with a template or its values, one problem a line.
 *
 * @example
 * new Template('print(AAA)').finish(); // throws 'line 1: AAA is not filled.'
 */
export class TemplateError extends SlotbookError {
  override name = 'TemplateError';

  constructor(readonly problems: readonly TemplateProblem[]) {
    super(problems.map(formatProblem).join('\n'));
  }
}

export function templateError(message: string, place: Partial<TemplateProblem>): TemplateError {
  return new TemplateError([{ ...place, severity: 'error', message }]);
}

/** A search for near matches takes time in the number of slots, so only this many get one. */
export const SUGGESTIONS = 20;
