/** What earlier periods mean for a batch's plan. */
import type { History } from '../history/history.js';
import { numbersOf } from '../report/figures.js';
import { valueOf } from '../report/numerals.js';
import { openHistory } from '../run/periods.js';
import type { Job } from './jobs.js';
import type { BatchHost, BatchRequest } from './types.js';

/** The jobs in the order in which they must start: a period's changes need the last one's figures. */
export function byPeriod(jobs: readonly Job[], history?: History): Job[] {
  const placeOf = ({ past }: Job): number => (past ? history!.placeOf(past) : 0);
  return jobs.toSorted((a, b) => placeOf(a) - placeOf(b));
}

/** Checks the feed, before any row runs, and gives each row that is to run its doubts. */
export async function historyOf(
  request: BatchRequest,
  host: BatchHost,
  jobs: readonly Job[]
): Promise<History | undefined> {
  const { template, execute, dryRun, index } = request;
  const outputs = jobs.flatMap(({ row }) => row.outputs.map(({ path }) => path));
  const run = { outputs: [...outputs, ...(index ? [index] : [])], index, signal: host.signal };
  const history = execute || dryRun ? await openHistory(template, host, request, run) : undefined;
  if (!history) {
    return undefined;
  }
  for (const job of jobs) {
    job.past = history.add(job.row);
  }
  await history.check();
  let firstRemade = Infinity;
  for (const { row, targets, past } of byPeriod(jobs, history)) {
    const place = history.placeOf(past!);
    // Its changes may be from figures that have been replaced, or that are about to be.
    if (execute && row.state === 'kept' && !targets.includes(undefined)) {
      row.state = place > firstRemade || !past!.isCurrent ? 'waiting' : 'kept';
    }
    if (row.state === 'waiting') {
      firstRemade = Math.min(firstRemade, place);
      row.doubts = past!.openDoubts;
    }
  }
  return history;
}

/** A row that was kept has its plain values in the memory, or else only in its figures' texts. */
export function noteNumbers({ row, past }: Job, measures = past?.entry?.figures): void {
  const shown = row.figures?.map(({ name, text }) => ({ name, text, number: valueOf(text) }));
  row.figures ??= measures?.map(({ name, text }) => ({ name, text }));
  row.numbers = numbersOf(measures ?? shown ?? []);
  row.previous = numbersOf(past?.earlier.at(-1)?.figures ?? []);
}
