import { productOf } from '../../core/batch/product.js';
import type { BatchWorker, Product, Task } from '../../core/batch/types.js';
import type { Notebook } from '../../core/notebook/types.js';
import type { ReportOptions } from '../../core/report/options.js';
import { Executor } from '../execute.js';
import { imageReader } from '../files/images.js';

/** What a page takes from the files of the kernel's working folder. */
export async function pageOptionsIn(folder = '.'): Promise<ReportOptions> {
  return { readImage: imageReader(folder) };
}

/** The texts of a task's files, from its notebook and the warnings of the run. */
export async function localProduct(
  notebook: Notebook,
  task: Task,
  warnings: string[]
): Promise<Product> {
  return productOf(notebook, task, await pageOptionsIn(task.execute?.cwd), warnings);
}

/** Runs and renders on this machine. All of its tasks run as the first one does. */
export function localWorker(): BatchWorker {
  let executor: Executor | undefined;
  return {
    async make(task, { more, signal }) {
      executor ??= task.execute && new Executor({ ...task.execute, signal });
      const warnings: string[] = [];
      const warn = (message: string) => void warnings.push(message);
      const notebook = executor ? await executor.execute(task.notebook, more, warn) : task.notebook;
      return localProduct(notebook, task, warnings);
    },
    close: async () => executor?.close()
  };
}
