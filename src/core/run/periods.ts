/** Where a run meets earlier periods. The history's own code loads only for a run that has one. */
import type { History, Past } from '../history/history.js';
import { isRecord } from '../json/values.js';
import { hasTag } from '../notebook/tags.js';
import type { Measure } from '../report/changes.js';
import { selectCells } from '../report/selection.js';
import { completeOptions } from '../report/settings.js';
import type { NotebookTemplate } from '../template/types.js';
import { baseName } from './files.js';
import { acceptedBy } from './judge.js';
import type { Outcome, RunHost, RunOptions, RunRequest } from './request.js';

/** Undefined for a template with no periods, unless its reports are to say what made them. */
export async function openHistory(
  template: NotebookTemplate,
  host: RunHost,
  { history, accept, report }: RunOptions,
  run: { outputs: string[]; index?: string; signal?: AbortSignal }
): Promise<History | undefined> {
  const { metadata } = template.body;
  const { slotbook } = metadata;
  const own = isRecord(slotbook) && isRecord(slotbook.report) && slotbook.report.provenance;
  if (template.period === undefined && (report?.provenance ?? own) !== true) {
    return undefined;
  }
  const acceptsFeed = acceptedBy({ accept }, { metadata }).includes('feed');
  const { History } = await import('../history/history.js');
  return new History(template, host, { ...run, history, acceptsFeed });
}

/** Checks the feed of a report that is made on its own. */
export async function pastOf(
  request: RunRequest,
  host: RunHost,
  signal?: AbortSignal
): Promise<Past | undefined> {
  const { source, execute } = request;
  if (!execute || !('template' in source)) {
    return undefined;
  }
  const outputs = request.outputs.map(({ path }) => path);
  const history = await openHistory(source.template, host, request, { outputs, signal });
  const past = history?.add(source);
  await history?.check();
  return past;
}

/** The headline figures that a run's report shows. */
export async function measuresOf(
  { notebook }: Outcome,
  { report }: RunRequest
): Promise<Measure[]> {
  if (!notebook.cells.some(cell => hasTag(cell, 'summary'))) {
    return [];
  }
  const { kept } = selectCells(notebook.cells, completeOptions(report ?? {}, notebook.metadata));
  return (await import('../report/figures.js')).measuresIn(kept.map(({ cell }) => cell));
}

/** Enters a report that was made into the memory. */
export async function remember(past: Past, made: Outcome, { outputs }: RunRequest): Promise<void> {
  const page = made.contents[outputs.findIndex(({ format }) => format === 'html')];
  const { headlineOf } = await import('../report/figures.js');
  const title = typeof page === 'string' ? headlineOf(page).title : undefined;
  await past.remember(made.measures ?? [], title ?? baseName(outputs[0].path));
}
