/** A batch on this machine's disk, for the command and for Python. It knows no flag or terminal. */
import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { RunOptions } from '../../core/batch/batch.js';
import { prepare } from '../../core/batch/prepare.js';
import { BatchRefusal } from '../../core/batch/refusal.js';
import type { BatchHost, BatchRequest, RowResult } from '../../core/batch/types.js';
import { columnLookup } from '../files/column-lookup.js';
import { KernelError } from '../kernel/errors.js';
import { fileSource } from '../files/template-source.js';
import { diskFiles } from '../files/disk-files.js';
import { localWorker, pageOptionsFor } from './worker.js';

export { BatchRefusal };
export type * from '../../core/batch/types.js';

const ANSWERS =
  'The flags are for the rows, so give this answer as a value, such as --set DATA_PATH.decimal=,.';

export interface BatchOrder extends BatchRequest {
  /** What messages call the rows, such as their file's name. */
  source?: string;
  /** Files that the batch is made from, besides the template, which not even `force` replaces. */
  sources?: (string | undefined)[];
}

export interface PreparedBatch {
  /** Every row, in order. Their states change as the batch runs. */
  rows: RowResult[];
  warnings: string[];
  run(options: Partial<Omit<RunOptions, 'isFatal'>>): Promise<void>;
}

/** Checks every row and writes nothing. A `BatchRefusal` names all that is wrong. */
export async function prepareBatch(order: BatchOrder): Promise<PreparedBatch> {
  const { template, execute, sources = [] } = order;
  const folder = execute?.cwd ?? '.';
  if (order.outputs.some(({ format }) => format === 'pdf')) {
    (await import('../pdf/index.js')).findBrowser();
  }
  const host: BatchHost = {
    files: diskFiles([template.fileName, ...sources]),
    folder,
    lookup: columnLookup(folder, order.rows && ANSWERS),
    pageOptions: pageOptionsFor(order),
    sourceFor: notebook => fileSource(template.fileName, notebook),
    pause: () => setImmediate()
  };
  const { batch, rows, problems, warnings } = await prepare(order, host);
  if (!batch) {
    throw new BatchRefusal(problems, order.source);
  }
  return {
    rows,
    warnings,
    run({ jobs = 1, worker = localWorker, ...options }) {
      if (options.signal) {
        setMaxListeners(0, options.signal);
      }
      return batch.run({
        ...options,
        jobs,
        worker,
        isFatal: error => error instanceof KernelError
      });
    }
  };
}
