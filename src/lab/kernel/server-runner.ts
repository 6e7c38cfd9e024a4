import type { ServiceManager } from '@jupyterlab/services';
import type { KernelRunner } from '../../core/kernel/runner.js';
import { FreshKernel } from './fresh-kernel.js';

/**
 * Runs notebooks in kernels of the Jupyter server. The next one's kernel starts while this runs.
 * The kernels of runners that have the same `batch` share the tables that they parse.
 */
export function serverRunner(
  services: ServiceManager.IManager,
  folder: string,
  batch?: string
): KernelRunner {
  let next: FreshKernel | undefined;
  let closing: Promise<unknown> = Promise.resolve();
  return {
    async run(request, watcher) {
      const start = (): FreshKernel =>
        new FreshKernel(services, folder, request.kernel, request.more ? batch : undefined);
      const isUsable = next?.name === request.kernel && (await next.isAlive());
      const [kernel, unused] = isUsable ? [next!, undefined] : [start(), next];
      next = request.more ? start() : undefined;
      return kernel.run(request, watcher).finally(() => {
        // The page need not wait for its own kernel to end, but they must not pile up.
        const earlier = closing;
        // The folder of tables goes with its last kernel, so the next one must hold it first.
        const ended = Promise.resolve(next?.ready).then(() => kernel.close());
        closing = Promise.all([ended, unused?.close()]);
        return earlier;
      });
    },
    async close() {
      await Promise.all([closing, next?.close()]);
    }
  };
}
