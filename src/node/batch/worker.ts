import { productOf } from '../../core/run/render.js';
import type { BatchWorker, Product, Task } from '../../core/batch/types.js';
import type { Notebook } from '../../core/notebook/types.js';
import type { ReportOptions } from '../../core/report/options.js';
import { reportOptions } from '../command/report.js';
import { Executor } from '../kernel/local-runner.js';

/** What a page takes from the files of the kernel's working folder. */
export function pageOptionsFor({
  execute,
  report
}: Pick<Task, 'execute' | 'report'>): ReportOptions {
  const origin = { fileName: '', folder: execute?.cwd ?? '.', warn: () => undefined };
  const { readImage, findBrand } = reportOptions({ contents: true, brand: report?.brand }, origin);
  return { readImage, findBrand };
}

/** The texts of a task's files, from its notebook and the warnings of the run. */
export function localProduct(
  notebook: Notebook,
  task: Task,
  warnings: string[],
  signal?: AbortSignal
): Promise<Product> {
  async function print(html: string, warn: (message: string) => void): Promise<string> {
    const { printPdf } = await import('../pdf/index.js');
    return Buffer.from(await printPdf(html, { signal, warn })).toString('latin1');
  }
  return productOf(notebook, task, { ...pageOptionsFor(task), signal, print }, warnings);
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
      return localProduct(notebook, task, warnings, signal);
    },
    close: async () => executor?.close()
  };
}
