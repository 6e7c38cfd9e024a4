import { isCellFailure } from '../../core/kernel/errors.js';
import { countStates, outcomeOf } from '../../core/batch/summary.js';
import type { PreparedBatch, RowResult } from '../batch/index.js';
import { openBatch } from '../jobs/batch.js';
import type { BatchFlags } from './definitions/batch.js';
import { interruptible } from './interruption.js';
import { Progress } from './progress.js';
import { counted, listing, printLines, say, writeResult } from './terminal.js';

const pathsOf = (row: RowResult): string[] => row.outputs.map(({ path }) => path);

function whereIsNotebook({ failedNotebook }: RowResult): string[] {
  return failedNotebook ? [`The partly run notebook is ${failedNotebook}.`] : [];
}

/** The cause, and where the partly run notebook is. The traceback was shown when the row failed. */
function inBrief(row: RowResult): string {
  const lines = row.error!.message.split('\n');
  const isOld = row.hasOldFile && isCellFailure(row.error);
  return `${pathsOf(row)[0]} (${row.place}): ${[
    ...(isCellFailure(row.error) ? [lines[0]] : lines),
    ...whereIsNotebook(row),
    ...(isOld ? ['The file that is there is from an earlier run.'] : [])
  ].join('\n  ')}`;
}

function summarize(rows: RowResult[]): string {
  const { made, kept, failed } = countStates(rows);
  const left = rows.length - made - kept - failed;
  const parts = [
    `${counted(rows.length, 'row')}: ${made} made`,
    kept && `${kept} already there`,
    failed && `${failed} failed`,
    left && `${left} not done`
  ];
  const failures = rows.filter(({ state }) => state === 'failed').map(inBrief);
  const summary = listing(`${parts.filter(Boolean).join(', ')}.`, failures, Infinity);
  return failed || left ? `${summary}\nAdd --resume to do only the rest.` : summary;
}

function asJson(batch: PreparedBatch, index?: string): string {
  return `${JSON.stringify(outcomeOf(batch, index), null, 2)}\n`;
}

async function runBatch(batch: PreparedBatch, flags: BatchFlags, signal: AbortSignal) {
  const { rows } = batch;
  const progress = new Progress(rows.filter(({ state }) => state === 'waiting').length);
  let hasEnded = false;

  async function onChange(row: RowResult): Promise<void> {
    if (row.state === 'running') {
      return;
    }
    const [output] = pathsOf(row);
    hasEnded = true;
    await progress.above(() => {
      row.warnings.forEach(warning => say(`${output}: warning: ${warning}`));
      if (row.error) {
        say(`slotbook: ${output}: ${[row.error.message, ...whereIsNotebook(row)].join('\n\n')}\n`);
      }
      return row.error || flags.json ? undefined : printLines(pathsOf(row));
    });
    progress.advance(!row.error);
  }

  try {
    await batch.run({ jobs: flags.jobs, signal, onChange });
    hasEnded = true;
  } finally {
    progress.finish();
    if (hasEnded || signal.aborted) {
      say(summarize(rows));
    }
    if (flags.json) {
      await writeResult(asJson(batch, flags.index));
    }
  }
  if (flags.index && !flags.json) {
    await printLines([flags.index]);
  }
}

export async function makeMany(file: string, flags: BatchFlags): Promise<void> {
  const batch = await openBatch(file, flags);
  const { rows, warnings } = batch;
  warnings.forEach(warning => say(`slotbook: warning: ${warning}`));
  if (!flags.dryRun) {
    await interruptible(signal => runBatch(batch, flags, signal));
  } else {
    rows.filter(({ error }) => error).forEach(row => say(`slotbook: ${inBrief(row)}`));
    const planned = rows.filter(({ state }) => state === 'waiting').flatMap(pathsOf);
    await (flags.json
      ? writeResult(asJson(batch, flags.index))
      : printLines([...planned, ...(flags.index ? [flags.index] : [])]));
  }
  if (rows.some(({ error }) => error)) {
    process.exitCode = 1;
  }
}
