import { isCellFailure } from '../../core/batch/failure.js';
import { only } from '../../core/errors.js';
import {
  BatchRefusal,
  prepareBatch,
  type BatchOrder,
  type PreparedBatch,
  type RowResult,
  type RowState
} from '../batch/index.js';
import { readRows } from '../batch/rows.js';
import { nameOf } from '../files/read.js';
import type { BatchFlags } from './definitions/batch.js';
import { interruptible } from './interruption.js';
import { productionFormat } from './production.js';
import { Progress } from './progress.js';
import { reportOptions } from './report.js';
import { openTemplate } from './template.js';
import { counted, listing, printLines, say, writeResult } from './terminal.js';
import { checkOneStdin, UsageError } from './usage.js';
import { givenInputs } from './values.js';

const ADVICE = {
  'stray-column': 'To pass over it, add --skip-column.',
  exists: 'Add --resume to keep what is up to date, or --force to replace it.',
  'damaged-ledger': 'Add --force to make them all again.'
};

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
  const count = (state: RowState): number => rows.filter(row => row.state === state).length;
  const [made, kept, failed] = [count('made'), count('kept'), count('failed')];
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

function asJson({ rows, warnings }: PreparedBatch, index?: string): string {
  const described = rows.map(row => ({
    place: row.place,
    state: row.state,
    values: row.values,
    outputs: pathsOf(row),
    title: row.title ?? null,
    figures: Object.fromEntries((row.figures ?? []).map(({ name, text }) => [name, text])),
    warnings: row.warnings,
    error: row.error
      ? {
          message: row.error.message,
          cell: isCellFailure(row.error) ? row.error.cell : null,
          notebook: row.failedNotebook ?? null
        }
      : null
  }));
  return `${JSON.stringify({ rows: described, index: index ?? null, warnings }, null, 2)}\n`;
}

async function orderOf(file: string, flags: BatchFlags): Promise<BatchOrder> {
  const { rows: table, each, index, force, resume, cwd, kernel, timeout, python } = flags;
  if ((table === undefined) === (each === undefined)) {
    throw new UsageError('A batch needs either --rows or --each.');
  }
  if (flags.output.includes('-')) {
    throw new UsageError(
      "A batch writes files. Give -o a pattern such as 'reports/{REGION}.html'."
    );
  }
  if (index !== undefined && !/\.html?$/i.test(index)) {
    throw new UsageError(`The index ${index} must end in .html.`);
  }
  const outputs = flags.output.map(pattern => ({
    pattern,
    format: productionFormat({ ...flags, output: pattern })
  }));
  checkOneStdin(file, flags.values, table);
  const template = await openTemplate(file);
  const shared = await givenInputs(template, flags);
  const rows = table === undefined ? undefined : await readRows(table, flags, template);
  const origin = { fileName: '', folder: cwd ?? '.', warn: say };
  const { fileName: _, readImage: __, onWarning: ___, ...report } = reportOptions(flags, origin);
  return {
    ...{ template, rows, each, shared, outputs, index, force, resume, report },
    skipped: flags.skipColumn,
    execute: flags.execute ? { cwd, kernel, timeout, python } : undefined,
    source: table && nameOf(table),
    sources: [table, flags.values]
  };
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
  const batch = await prepareBatch(await orderOf(file, flags)).catch(error => {
    throw only(BatchRefusal, error).advised(ADVICE);
  });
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
