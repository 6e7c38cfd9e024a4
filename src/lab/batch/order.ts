/** A batch on the Jupyter server, from what the screen or a command's arguments ask for. */
import type { Batch, BatchRunOptions } from '../../core/batch/batch.js';
import { prepare, type Preparation } from '../../core/batch/prepare.js';
import { rowsIn } from '../../core/batch/rows.js';
import type { BatchRequest, BatchRows } from '../../core/batch/types.js';
import { SlotbookError } from '../../core/errors.js';
import type { Dialect } from '../../core/table/table.js';
import type { NotebookTemplate } from '../../core/template/index.js';
import { FileError } from '../../core/text/file-error.js';
import { pause } from '../../ui/pause.js';
import { openBytes } from '../bytes.js';
import { explained } from '../server-error.js';
import { serverHost } from '../run/host.js';
import { ServerFiles } from '../run/server-files.js';
import { thisPage } from '../run/this-page.js';
import { endAbandoned } from '../kernel/sessions.js';
import type { Host } from '../templates/host.js';
import type { Workbench } from '../templates/workbench.js';

export interface Order extends BatchRequest {
  /** The kernels' working folder, from the root. Every other path starts there. */
  folder: string;
  /** The file that `rows` came from. */
  source?: string;
  jobs: number;
  /** The same for a run and its retries. */
  attempt: string;
}

export async function readRows(
  { app, trans }: Host,
  { template, folder }: { template: NotebookTemplate; folder: string },
  path: string,
  dialect: Dialect = {}
): Promise<BatchRows> {
  const { contents } = app.serviceManager;
  const file = await new ServerFiles(contents, folder, trans).model(path);
  if (!file || file.type === 'directory') {
    throw new SlotbookError(trans.__('There is no file %1.', path));
  }
  const decode = (bytes: Uint8Array, name: string): string => {
    try {
      return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    } catch {
      throw new FileError(name, trans.__('This is not UTF-8 text. Save the file as UTF-8.'));
    }
  };
  return explained(rowsIn(openBytes(contents, file), dialect, template, decode), path, trans);
}

export async function planOrder(
  { host: { app, trans }, forms }: Workbench,
  order: Order,
  signal?: AbortSignal
): Promise<Preparation> {
  const services = app.serviceManager;
  const { template, folder, source, attempt } = order;
  const sources = [
    template.fileName,
    ...(source ? [services.contents.resolvePath(folder, source)] : [])
  ];
  const host = serverHost(services, folder, trans, sources);
  // The server would start the kernels in the nearest folder above, and say nothing.
  if ((await host.files.stat(''))?.kind !== 'folder') {
    throw new SlotbookError(trans.__('The working folder %1 does not exist.', folder));
  }
  const lookup = forms.files.lookup(folder, signal);
  return prepare(order, { ...host, lookup, attempt, pause, signal, process: thisPage });
}

export async function runOrder(
  { app }: Host,
  { jobs }: Order,
  batch: Batch,
  options: BatchRunOptions
): Promise<void> {
  void endAbandoned(app.serviceManager);
  // Leaving the page ends the batch, so the browser asks first.
  const warn = (event: Event): void => event.preventDefault();
  addEventListener('beforeunload', warn);
  try {
    await batch.run({ ...options, jobs });
  } finally {
    removeEventListener('beforeunload', warn);
  }
}
