import { existsSync } from 'node:fs';
import { failedName } from '../../core/kernel/errors.js';
import { messageOf } from '../../core/errors.js';
import { writeNotebook } from '../../core/notebook/ipynb.js';
import type { Notebook } from '../../core/notebook/types.js';
import { writeAtomically } from '../files/write.js';

/**
 * Saves a partly run notebook, and gives a sentence that says where. Someone may have been
 * debugging in an earlier one, so that too is replaced only by `force`.
 */
export function keepFailedRun(notebook: Notebook, output: string, force?: boolean): string {
  let attempt = 1;
  while (!force && existsSync(failedName(output, attempt))) {
    attempt++;
  }
  const file = failedName(output, attempt);
  try {
    writeAtomically(file, writeNotebook(notebook), { force });
    return `The partly run notebook is ${file}.`;
  } catch (error) {
    return `The partly run notebook is lost. ${messageOf(error)}`;
  }
}
