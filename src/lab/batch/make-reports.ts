/** What `slotbook:make-reports` does. It is loaded on first use. */
import type { ILabShell, JupyterFrontEnd } from '@jupyterlab/application';
import { Notification } from '@jupyterlab/apputils';
import type { IDocumentManager } from '@jupyterlab/docmanager';
import type { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import type { ITranslator } from '@jupyterlab/translation';
import { UUID } from '@lumino/coreutils';
import type { Widget } from '@lumino/widgets';
import { indexBeside, patternsOf } from '../../core/batch/names.js';
import { countStates, summarizeBatch, type BatchSummary } from '../../core/batch/summary.js';
import { refusalOf } from '../../core/batch/refusal.js';
import { rowsFromValues } from '../../core/batch/rows.js';
import { messageOf, SlotbookError, type OptionSpeller } from '../../core/errors.js';
import { plainTitle } from '../../core/template/catalogue/plain-text.js';
import { inputsFromValues } from '../../core/template/index.js';
import { DEFAULT_JOBS } from '../../ui/batch/choices.js';
import { announceEnd, summaryOf } from '../../ui/batch/summary.js';
import type { FormState } from '../../ui/templates/form.js';
import { openPage } from '../report/open-page.js';
import { WorkspaceFiles } from '../templates/data-files.js';
import { present } from '../templates/host.js';
import { besideTemplates, homesOf, reachDefaults } from '../templates/paths.js';
import { tidyFolder } from '../templates/settings.js';
import type { BatchArguments } from './arguments.js';
import { BatchController } from './controller.js';
import { planOrder, readRows, runOrder, type Order, type Workspace } from './order.js';

export interface ReportsHost extends Workspace {
  app: JupyterFrontEnd;
  documents: IDocumentManager;
  translator: ITranslator;
  labShell: ILabShell | null;
  browser: IDefaultFileBrowser | null;
}

const asArgument: OptionSpeller = key => (key === 'skipColumn' ? 'skipColumns' : key);

let files: WorkspaceFiles | undefined;

async function orderOf(host: ReportsHost, state: FormState, args: BatchArguments): Promise<Order> {
  const { template, folder, inputs: shared } = state;
  const { each, rows, index, code, jobs = DEFAULT_JOBS, timeout, force, resume } = args;
  const { trans } = host;
  for (const [name, count] of Object.entries({ jobs, timeout })) {
    if (count !== undefined && !(Number.isInteger(count) && count >= 1)) {
      throw new SlotbookError(trans.__('%1 must be a whole number, 1 or more.', name));
    }
  }
  const outputs = patternsOf([args.output!].flat());
  const source = typeof rows === 'string' ? rows : undefined;
  return {
    ...{ template, folder, shared, each, source, outputs, jobs, force, resume },
    rows: Array.isArray(rows)
      ? rowsFromValues(template, rows, i => `rows[${i}]`)
      : await (source === undefined ? undefined : readRows(host, state, source)),
    skipped: args.skipColumns,
    accept: args.accept,
    index: typeof index === 'string' ? index : index === false ? undefined : indexBeside(outputs),
    execute: { timeout },
    report: { code },
    attempt: UUID.uuid4()
  };
}

/** With no screen, a notification shows how far the batch is, and cancels it. */
async function runAtOnce(host: ReportsHost, order: Order): Promise<BatchSummary> {
  const { trans } = host;
  const plan = await planOrder(host, order);
  if (!plan.batch) {
    throw new SlotbookError(refusalOf(plan.problems, order.source).textFor(asArgument));
  }
  const cancellation = new AbortController();
  const { signal } = cancellation;
  const actions = [{ label: trans.__('Cancel'), callback: () => cancellation.abort() }];
  const summary = (): string => summaryOf(countStates(plan.rows), trans);
  const id = Notification.emit(summary(), 'in-progress', { autoClose: false, actions });
  const onChange = () => void Notification.update({ id, message: summary() });
  try {
    await runOrder(host, order, plan.batch, { signal, onChange });
  } catch (error) {
    if (!signal.aborted) {
      throw error;
    }
  } finally {
    Notification.dismiss(id);
  }
  announceEnd(plan.rows, plan.warnings, trans);
  return summarizeBatch(plan, order.index, asArgument);
}

async function start(
  host: ReportsHost,
  args: BatchArguments
): Promise<Widget | BatchSummary | undefined> {
  const { forms, trans, browser } = host;
  const id = args.template ?? (await forms.choose(trans.__('Make Reports')));
  if (id === undefined) {
    return undefined;
  }
  const template = await forms.load(id);
  const folder = tidyFolder(args.cwd ?? besideTemplates(browser?.model.path ?? '', forms.folders));
  const inputs = { ...args.inputs, ...inputsFromValues(template, args.values ?? {}) };
  if (args.output !== undefined && (args.each ?? args.rows) !== undefined && !args.form) {
    return runAtOnce(host, await orderOf(host, { template, folder, inputs }, args));
  }

  files ??= new WorkspaceFiles(host.documents, host.translator);
  const homes = homesOf(id, forms.folders);
  const exists = (from: string, file: string) => files!.exists(from, file).catch(() => false);
  const reached = await reachDefaults(template, inputs, folder, homes, exists);
  const open = (path: string) => void openPage(host.app, path, trans);
  const state = { template, folder, inputs: reached };
  const { screen } = await BatchController.create({ ...host, files, open }, state, args);
  return present(host, screen, trans.__('Reports: %1', plainTitle(template.title))) ?? screen;
}

/** Gives the screen that opened, or else what became of each row. */
export async function makeReports(...args: Parameters<typeof start>): ReturnType<typeof start> {
  try {
    return await start(...args);
  } catch (error) {
    // A menu drops what a command throws, so it is shown too.
    Notification.error(messageOf(error), { autoClose: 10_000 });
    throw error;
  }
}
