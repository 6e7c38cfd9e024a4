import type { Batch } from '../../core/batch/batch.js';
import { countStates, summarizeBatch } from '../../core/batch/summary.js';
import type { RowResult } from '../../core/batch/types.js';
import { listing } from '../../core/errors.js';
import { groupBy } from '../../core/grouping.js';
import { briefly, ExecutionError } from '../../core/kernel/errors.js';
import { doubtText } from '../../core/run/doubts.js';
import { whereItFailed } from '../../core/run/failed-run.js';
import { whereTheEarlierIs } from '../../core/run/failed-run.js';
import { acceptance } from '../../core/run/held.js';
import { writeResult } from '../files/output.js';
import { prepareBatch, type BatchJobRequest, type PreparedBatch } from '../jobs/batch.js';
import { interruptible } from './interruption.js';
import { Progress } from './progress.js';
import {
  asFlag,
  checkOneStdin,
  counted,
  HELD_STATUS,
  printLines,
  say,
  sayRemarks
} from './terminal.js';

type BatchFlags = BatchJobRequest & { json?: boolean };

const pathsOf = (row: RowResult): string[] => row.outputs.map(({ path }) => path);

/** The cause, and where the partly run notebook is. The traceback was shown when the row failed. */
function inBrief(row: RowResult): string {
  const lines = briefly(row.error!, row.error!.textFor(asFlag)).split('\n');
  const isOld = row.hasOldFile && row.error instanceof ExecutionError;
  return `${pathsOf(row)[0]} (${row.place}): ${[
    ...lines,
    ...whereItFailed(row),
    ...(isOld ? ['The file that is there is from an earlier run.'] : [])
  ].join('\n  ')}`;
}

/** Rows with the same doubts, as those of one feed have, are told of together. */
function whyHeld(rows: RowResult[], verb?: string): string[] {
  const groups = groupBy(rows, row => row.doubts!.map(doubtText).join('\n'));
  return Array.from(groups.values(), group => {
    const [row, others] = [group[0], group.length - 1];
    const subject = others
      ? `${pathsOf(row)[0]} and ${counted(others, 'other row')} ${verb ?? 'are'}`
      : `${pathsOf(row)[0]} (${row.place}) ${verb ?? 'is'}`;
    const lines = [...row.doubts!.map(doubtText), ...group.flatMap(whereTheEarlierIs)];
    return listing(`${subject} held:`, lines);
  });
}

function summarize({ rows, review }: Batch, { force }: BatchFlags): string {
  const { made, kept, held, failed } = countStates(rows);
  const left = rows.length - made - kept - held - failed;
  const parts = [
    `${counted(rows.length, 'row')}: ${made} made`,
    kept && `${kept} already there`,
    held && `${held} held`,
    failed && `${failed} failed`,
    left && `${left} not done`
  ];
  const holds = rows.filter(({ state }) => state === 'held');
  const failures = rows.filter(({ state }) => state === 'failed').map(inBrief);
  const release = acceptance(
    holds.flatMap(({ doubts }) => doubts!),
    asFlag
  );
  return [
    listing(`${parts.filter(Boolean).join(', ')}.`, [...whyHeld(holds), ...failures], Infinity),
    held && `To review what is held, open ${review.pagePath}.`,
    holds.some(row => row.held) &&
      `To release it, add --resume ${release}${force ? ' in place of --force' : ''}.`,
    (failed || left) && 'Add --resume to do only the rest.'
  ]
    .filter(Boolean)
    .join('\n');
}

function asJson({ batch: { rows }, warnings, notes }: PreparedBatch, index?: string): string {
  return `${JSON.stringify(summarizeBatch({ rows, warnings, notes }, index, asFlag), null, 2)}\n`;
}

async function runBatch(prepared: PreparedBatch, flags: BatchFlags, signal: AbortSignal) {
  const { batch } = prepared;
  const { rows } = batch;
  const progress = new Progress(rows.filter(({ state }) => state === 'waiting').length);
  const told = new Set<string>();
  let hasEnded = false;

  async function onChange(row: RowResult): Promise<void> {
    if (row.state === 'running') {
      return;
    }
    const [output] = pathsOf(row);
    hasEnded = true;
    await progress.above(() => {
      sayRemarks(row, output);
      if (row.error) {
        const text = row.error.textFor(asFlag);
        const brief = briefly(row.error, text);
        // A fault of the template fails every row alike, and one traceback tells it.
        const parts = told.has(brief) ? [brief] : [text, ...whereItFailed(row), ''];
        told.add(brief);
        say(`slotbook: ${output}: ${parts.join('\n\n').replace(/\n$/, '')}`);
      }
      return row.state !== 'made' || flags.json ? undefined : printLines(pathsOf(row));
    });
    progress.advance(!row.error);
  }

  rows.filter(({ state }) => state === 'kept').forEach(row => sayRemarks(row, pathsOf(row)[0]));
  try {
    await batch.run({ jobs: flags.jobs, signal, onChange });
    hasEnded = true;
  } finally {
    progress.finish();
    if (hasEnded || signal.aborted) {
      say(summarize(batch, flags));
    }
    if (flags.json) {
      await writeResult(asJson(prepared, flags.index));
    }
  }
  if (flags.index && !flags.json) {
    await printLines([flags.index]);
  }
}

export async function makeMany(template: string, flags: BatchFlags): Promise<void> {
  checkOneStdin(template, flags.values, flags.rows);
  const prepared = await prepareBatch({ ...flags, template });
  const { rows } = prepared.batch;
  prepared.warnings.forEach(warning => say(`slotbook: warning: ${warning}`));
  prepared.notes?.forEach(note => say(`slotbook: ${note}`));
  if (!flags.dryRun) {
    await interruptible(signal => runBatch(prepared, flags, signal));
  } else {
    rows.filter(({ error }) => error).forEach(row => say(`slotbook: ${inBrief(row)}`));
    whyHeld(
      rows.filter(({ doubts }) => doubts?.length),
      'would be'
    ).forEach(why => say(`slotbook: ${why}`));
    const planned = rows.filter(({ state }) => state === 'waiting').flatMap(pathsOf);
    await (flags.json
      ? writeResult(asJson(prepared, flags.index))
      : printLines([...planned, ...(flags.index ? [flags.index] : [])]));
  }
  if (rows.some(({ error }) => error)) {
    process.exitCode = 1;
  } else if (rows.some(({ doubts }) => doubts?.length)) {
    process.exitCode = HELD_STATUS;
  }
}
