import type { ServiceManager } from '@jupyterlab/services';
import { productOf } from '../../core/run/render.js';
import type { BatchWorker } from '../../core/batch/types.js';
import type { ReportOptions } from '../../core/report/options.js';
import { FreshKernel, kernelNameOf } from './fresh-kernel.js';

/** Runs each task in a kernel of its own. The next task's kernel starts while this one runs. */
export function serverWorker(
  services: ServiceManager.IManager,
  folder: string,
  pageOptions: ReportOptions
): BatchWorker {
  let next: FreshKernel | undefined;
  let closing: Promise<unknown> = Promise.resolve();
  return {
    async make(task, { more, signal, onCell }) {
      const name = task.execute?.kernel ?? kernelNameOf(task.notebook);
      const kernel = next ?? new FreshKernel(services, folder, name);
      next = more ? new FreshKernel(services, folder, name) : undefined;
      const warnings: string[] = [];
      const onWarning = (message: string) => void warnings.push(message);
      const notebook = await kernel
        .run(task.notebook, { signal, onCell, onWarning })
        .finally(() => {
          // The page need not wait for its own kernel to end, but they must not pile up.
          const earlier = closing;
          closing = kernel.close();
          return earlier;
        });
      return productOf(notebook, task, pageOptions, warnings);
    },
    async close() {
      await Promise.all([closing, next?.close()]);
    }
  };
}
