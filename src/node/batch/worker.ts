import { productOf } from '../../core/batch/product.js';
import type { BatchWorker } from '../../core/batch/types.js';
import type { ReportOptions } from '../../core/report/options.js';
import { Executor } from '../execute.js';
import { imageReader } from '../files/images.js';

/** What a page takes from the files of the kernel's working folder. */
export async function pageOptionsIn(folder = '.'): Promise<ReportOptions> {
  return { readImage: imageReader(folder) };
}

/** Runs and renders on this machine. All of its tasks run as the first one does. */
export function localWorker(): BatchWorker {
  let executor: Executor | undefined;
  return {
    async make(task, { more, signal }) {
      executor ??= task.execute && new Executor({ ...task.execute, signal });
      const notebook = executor ? await executor.execute(task.notebook, more) : task.notebook;
      return productOf(notebook, task, await pageOptionsIn(task.execute?.cwd));
    },
    close: async () => executor?.close()
  };
}
