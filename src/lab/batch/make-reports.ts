/** What `slotbook:make-reports` does. It is loaded on first use. */
import { Notification } from '@jupyterlab/apputils';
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
import { type Host, present } from '../templates/host.js';
import type { Workbench } from '../templates/workbench.js';
import type { BatchArguments } from './arguments.js';
import { BatchController } from './controller.js';
import { planOrder, readRows, runOrder, type Order } from './order.js';

const asArgument: OptionSpeller = key => (key === 'skipColumn' ? 'skipColumns' : key);

async function orderOf(host: Host, state: FormState, args: BatchArguments): Promise<Order> {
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
async function runAtOnce(workbench: Workbench, order: Order): Promise<BatchSummary> {
  const { trans } = workbench.host;
  const plan = await planOrder(workbench, order);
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
    await runOrder(workbench.host, order, plan.batch, { signal, onChange });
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
  workbench: Workbench,
  args: BatchArguments
): Promise<Widget | BatchSummary | undefined> {
  const { host, lists, catalogue } = workbench;
  const { trans } = host;
  const id = args.template ?? (await lists.choose(trans.__('Make Reports')));
  if (id === undefined) {
    return undefined;
  }
  const template = await catalogue.load(id);
  const folder = workbench.folderOr(args.cwd);
  const inputs = { ...args.inputs, ...inputsFromValues(template, args.values ?? {}) };
  if (args.output !== undefined && (args.each ?? args.rows) !== undefined && !args.form) {
    return runAtOnce(workbench, await orderOf(host, { template, folder, inputs }, args));
  }

  const state = await workbench.reach({ template, folder, inputs });
  const { screen } = new BatchController(workbench, state, args);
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
