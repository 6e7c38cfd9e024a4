import type { BatchWorker } from '../../core/batch/types.js';
import { SlotbookError } from '../../core/errors.js';
import type { Notebook } from '../../core/notebook/types.js';
import { localProduct } from '../batch/worker.js';
import { ExecutionError } from '../kernel/errors.js';
import type { Call } from './call.js';
import type { Failure } from './failure.js';

export type RowOutcome = { notebook: Notebook; warnings: string[] } | { error: Failure };

/** One worker's want of a kernel says nothing of the others, so it fails only the row. */
function errorOf({ message, details = {} }: Failure): SlotbookError {
  return details.notebook
    ? new ExecutionError(message, details.cell as number, details.notebook as Notebook)
    : new SlotbookError(message);
}

/** Has Python's executor run each notebook. Pages are made here, where the brand and images are. */
export function remoteWorker(call: Call): BatchWorker {
  return {
    async make(task) {
      const { notebook, execute } = task;
      const outcome = (await call.ask('row', { notebook, execute })) as RowOutcome;
      if ('error' in outcome) {
        throw errorOf(outcome.error);
      }
      return localProduct(outcome.notebook, task, outcome.warnings, call.signal);
    },
    close: async () => undefined
  };
}
