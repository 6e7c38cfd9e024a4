import { SlotbookError } from '../errors.js';
import type { Notebook } from '../notebook/types.js';

/** A cell ended a run. The message's first line says which and why. */
export class CellFailure extends SlotbookError {
  override name = 'CellFailure';

  constructor(
    message: string,
    /** The cell's position in the notebook, from 1. */
    readonly cell: number,
    /** The notebook as far as it ran. */
    readonly notebook: Notebook
  ) {
    super(message);
  }
}

/** By its shape, so that Node's `ExecutionError` is one too. */
export function isCellFailure(error: unknown): error is CellFailure {
  return error instanceof SlotbookError && 'cell' in error && 'notebook' in error;
}

/** `r.html` gives `r.failed.ipynb`, and on a later attempt `r.failed-2.ipynb`. */
export function failedName(output: string, attempt = 1): string {
  const stem = output === '-' ? 'stdout' : output.replace(/\.(?:ipynb|py|html?|pdf)$/i, '');
  return `${stem}.failed${attempt > 1 ? `-${attempt}` : ''}.ipynb`;
}
