/** Runs one row of a batch on an executor's worker. Its other end is `remoteWorker`. */
import type { Task } from '../../../core/batch/types.js';
import { only, SlotbookError } from '../../../core/errors.js';
import { executeNotebook } from '../../kernel/local-runner.js';
import type { Call } from '../call.js';
import { failureOf } from '../failure.js';
import type { RowOutcome } from '../remote-runner.js';

export default async function row(
  { notebook, execute }: Pick<Task, 'notebook' | 'execute'>,
  { signal }: Call
): Promise<RowOutcome> {
  const warnings: string[] = [];
  const options = { ...execute, signal, onWarning: (message: string) => warnings.push(message) };
  try {
    return { notebook: execute ? await executeNotebook(notebook, options) : notebook, warnings };
  } catch (error) {
    return { error: failureOf(only(SlotbookError, error)) };
  }
}
