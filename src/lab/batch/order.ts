/** A batch on the Jupyter server, from what the screen or a command's arguments ask for. */
import type { ServiceManager } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { Batch, BatchRunOptions } from '../../core/batch/batch.js';
import { prepare, type Preparation } from '../../core/batch/prepare.js';
import { rowsIn } from '../../core/batch/rows.js';
import type { BatchRequest, BatchRows } from '../../core/batch/types.js';
import { SlotbookError } from '../../core/errors.js';
import type { Dialect } from '../../core/table/table.js';
import type { NotebookTemplate } from '../../core/template/index.js';
import { FileError } from '../../core/text/file-error.js';
import { openBytes } from '../bytes.js';
import { explained } from '../server-error.js';
import type { ITemplateForms } from '../templates/forms.js';
import { serverHost } from '../run/host.js';
import { ServerFiles } from '../run/server-files.js';
import { thisPage } from '../run/this-page.js';
import { endAbandoned } from '../kernel/sessions.js';

export interface Workspace {
  services: ServiceManager.IManager;
  forms: ITemplateForms;
  trans: TranslationBundle;
}

export interface Order extends BatchRequest {
  /** The kernels' working folder, from the root. Every other path starts there. */
  folder: string;
  /** The file that `rows` came from. */
  source?: string;
  jobs: number;
  /** The same for a run and its retries. */
  attempt: string;
}

/** Unlike a timer, a message is not slowed in a tab that is out of sight. */
function pause(): Promise<void> {
  return new Promise(resolve => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

export async function readRows(
  { services: { contents }, trans }: Workspace,
  { template, folder }: { template: NotebookTemplate; folder: string },
  path: string,
  dialect: Dialect = {}
): Promise<BatchRows> {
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
  { services, forms, trans }: Workspace,
  order: Order,
  signal?: AbortSignal
): Promise<Preparation> {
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
  const lookup = await forms.lookup(folder, signal);
  return prepare(order, { ...host, lookup, attempt, pause, signal, process: thisPage });
}

export async function runOrder(
  { services }: Workspace,
  { jobs }: Order,
  batch: Batch,
  options: BatchRunOptions
): Promise<void> {
  void endAbandoned(services);
  // Leaving the page ends the batch, so the browser asks first.
  const warn = (event: Event): void => event.preventDefault();
  addEventListener('beforeunload', warn);
  try {
    await batch.run({ ...options, jobs });
  } finally {
    removeEventListener('beforeunload', warn);
  }
}
