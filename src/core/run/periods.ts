/** Where a run meets earlier periods. The history's own code loads only for a run that has one. */
import { only, SlotbookError } from '../errors.js';
import type { History, HistoryOptions, Past } from '../history/history.js';
import { isRecord } from '../json/values.js';
import { hasTag } from '../notebook/tags.js';
import { selectCells } from '../report/selection.js';
import { completeOptions } from '../report/settings.js';
import type { FilledTemplate, NotebookTemplate } from '../template/types.js';
import { baseName } from './files.js';
import { acceptedBy } from './judge.js';
import type { RunHost } from './host.js';
import type { Outcome, RunOptions, RunRequest } from './request.js';

type Run = Pick<HistoryOptions, 'outputs' | 'index' | 'signal'>;

/** Undefined for a template with no periods, unless its reports are to say what made them. */
export async function openHistory(
  template: NotebookTemplate,
  host: RunHost,
  { history, accept, report }: RunOptions,
  run: Run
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
  source: Pick<FilledTemplate, 'template' | 'inputs'>,
  host: RunHost,
  options: RunOptions,
  run: Run
): Promise<Past | undefined> {
  const history = await openHistory(source.template, host, options, run);
  const past = history?.add(source);
  await history?.check();
  return past;
}

/** Only a template that runs has a period. A notebook is exported as it stands. */
export async function pastOfRequest(
  request: RunRequest,
  host: RunHost,
  signal?: AbortSignal
): Promise<Past | undefined> {
  const { source, execute, outputs } = request;
  const run = { outputs: outputs.map(({ path }) => path), signal };
  return execute && 'template' in source ? pastOf(source, host, request, run) : undefined;
}

/** A report that was made, with the figures that it shows. They are entered into the memory. */
export async function entered(made: Outcome, { report, outputs }: RunRequest): Promise<Outcome> {
  const { notebook, contents, past, warnings } = made;
  if (!past && !notebook.cells.some(cell => hasTag(cell, 'summary'))) {
    return made;
  }
  const { headlineOf, measuresIn } = await import('../report/figures.js');
  const { kept } = selectCells(notebook.cells, completeOptions(report ?? {}, notebook.metadata));
  const measures = measuresIn(kept.map(({ cell }) => cell));
  const page = contents[outputs.findIndex(({ format }) => format === 'html')];
  const title = past && typeof page === 'string' ? headlineOf(page).title : undefined;
  try {
    await past?.remember(measures, title ?? baseName(outputs[0].path));
    return { ...made, measures };
  } catch (error) {
    const warning = `The next period cannot be compared with this one. ${only(SlotbookError, error).message}`;
    return { ...made, measures, warnings: [...warnings, warning] };
  }
}
