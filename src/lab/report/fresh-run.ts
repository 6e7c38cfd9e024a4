/** Running a copy of a notebook in a new kernel, for an export. The user's own kernel is not touched. */
import { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { ServiceManager } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import { runNotebook } from '../../core/kernel/runner.js';
import { serverRunner } from '../kernel/server-runner.js';
import type { ExportSource } from './source.js';

/** A cell that fails is an `ExecutionError`, and Cancel an `AbortError`. */
export async function runAfresh(
  services: ServiceManager.IManager,
  { path, notebook, accept, asks }: ExportSource,
  trans: TranslationBundle
): Promise<ExportSource> {
  const name = PathExt.basename(path);
  const controller = new AbortController();
  const id = Notification.emit(trans.__('Running %1 afresh…', name), 'in-progress', {
    autoClose: false,
    actions: [{ label: trans.__('Cancel'), callback: () => controller.abort() }]
  });
  const runner = serverRunner(services, services.contents.resolvePath(path, '..'));
  const warnings: ExportSource['warnings'][number][] = [];
  try {
    const ran = await runNotebook(runner, notebook, {
      signal: controller.signal,
      onWarning: message => warnings.push({ cell: 0, message }),
      onCell(cell, cells) {
        const message = trans.__('Running %1 afresh: cell %2 of %3', name, cell, cells);
        Notification.update({ id, message, progress: (cell - 1) / cells });
      }
    });
    return { path, notebook: ran, warnings, accept, asks, ranAt: new Date() };
  } finally {
    Notification.dismiss(id);
    await runner.close();
  }
}
