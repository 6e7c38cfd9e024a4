import { statSync } from 'node:fs';
import path from 'node:path';
import { only, SlotbookError } from '../../core/errors.js';
import { checkNotebookSize, readNotebook, writeNotebook } from '../../core/notebook/ipynb.js';
import type { Notebook } from '../../core/notebook/types.js';
import type { Inputs, NotebookTemplate } from '../../core/template/index.js';
import { executeNotebook } from '../kernel/local-runner.js';
import { readText } from '../files/read.js';
import { ExecutionError } from '../kernel/errors.js';
import type { UpdateFlags } from './definitions/update.js';
import { keepFailedRun } from './failed-run.js';
import { interruptible } from './interruption.js';
import { checkOutput, writeOutput } from '../files/output.js';
import { checkFlagsHeeded } from '../jobs/outputs.js';
import { counted, say } from './terminal.js';
import { hasFills, planUpdate, type Update, type UpdateOrder } from '../jobs/update-plan.js';
import { TemplateFinder } from '../jobs/template-finder.js';
import { formatOf, UsageError } from './usage.js';
import { givenInputs } from './values.js';

/** A notebook's file, its text when it was read, and where it is to be written, if anywhere. */
export interface Job {
  file: string;
  text: string;
  original: Notebook;
  output?: string;
}

export function orderOf(
  flags: UpdateFlags,
  more: (template: NotebookTemplate) => Inputs = () => ({})
): UpdateOrder {
  checkFlagsHeeded({ ...flags, contents: true }, ['ipynb']);
  const given = async (template: NotebookTemplate) => ({
    ...more(template),
    ...(await givenInputs(template, flags))
  });
  return { flags, given, finder: new TemplateFinder(flags.python) };
}

/** Where `file` is written. With several notebooks, the output is a folder. */
export function outputOf(file: string, flags: UpdateFlags, several = false): string | undefined {
  const { output, inPlace } = flags;
  if (output === undefined) {
    return inPlace ? file : undefined;
  }
  if (/[/\\]$/.test(output) || statSync(output, { throwIfNoEntry: false })?.isDirectory()) {
    return path.join(output, path.basename(file));
  }
  if (several) {
    throw new UsageError('For several notebooks, the output must be a folder, such as "updated/".');
  }
  formatOf(output, undefined, ['ipynb']);
  return output;
}

export function planJob(job: Job, order: UpdateOrder): Promise<Update> {
  const { file, output, original } = job;
  if (!hasFills(original)) {
    throw new SlotbookError('It has no cells that were made from a template.');
  }
  if (output !== undefined && !order.flags.inPlace) {
    checkOutput(output, { force: order.flags.force, inputs: [file] });
  }
  return planUpdate(original, { file, output: output === '-' ? file : (output ?? file) }, order);
}

/** Runs the updated notebook if that is asked for, and writes it. A failed run replaces nothing. */
export async function finishJob(
  { file, text, original, output }: Job,
  { notebook }: Update,
  flags: UpdateFlags,
  { signal, warn }: { signal: AbortSignal; warn: (message: string) => void }
): Promise<Notebook> {
  const options = { ...flags, cwd: flags.cwd ?? path.dirname(file), signal, onWarning: warn };
  const done = flags.execute
    ? await executeNotebook(notebook, options).catch(error => {
        if (error instanceof ExecutionError && output !== undefined) {
          error.message += `\n\n${keepFailedRun(error.notebook, output, flags.force)}`;
        }
        throw error;
      })
    : notebook;
  signal.throwIfAborted();
  if (output === undefined || (flags.inPlace && done === original)) {
    return done;
  }
  if (flags.inPlace && (await readText(file, checkNotebookSize)) !== text) {
    throw new SlotbookError('It was saved by someone else meanwhile, and is left as it is.');
  }
  await writeOutput(output, writeNotebook(done), { force: flags.force || flags.inPlace });
  return done;
}

/** Does `task` for each item, and gives the number that failed. Each failure is said with its file. */
async function eachOf<Item extends { file: string }>(
  items: readonly Item[],
  task: (item: Item) => Promise<void>
): Promise<number> {
  let failed = 0;
  for (const item of items) {
    await task(item).catch(error => {
      const { message } = only(SlotbookError, error);
      if (error instanceof UsageError) {
        throw error;
      }
      say(message.includes(item.file) ? message : `${item.file}: ${message}`);
      failed++;
    });
  }
  return failed;
}

function checkUsage(files: readonly string[], flags: UpdateFlags): void {
  if (flags.output === undefined && !flags.inPlace && !flags.check) {
    throw new UsageError('Give one of --output, --in-place and --check.');
  }
  if ([...files, flags.template, flags.values].includes('-')) {
    throw new UsageError('"update" reads files, and not standard input.');
  }
  const outputs = files.flatMap(file => outputOf(file, flags, files.length > 1) ?? []);
  const twice = outputs.find((output, at) => outputs.indexOf(output) < at);
  if (twice) {
    throw new UsageError(`Two notebooks would both be written to ${twice}.`);
  }
}

/** Every notebook is planned before any is written, so one conflict leaves all of them as they are. */
export async function updateNotebooks(names: string[], flags: UpdateFlags): Promise<void> {
  const files = [...new Map(names.map(name => [path.resolve(name), name])).values()];
  checkUsage(files, flags);
  const order = orderOf(flags);
  const planned: (Job & { update: Update })[] = [];
  const refused = await eachOf(
    files.map(file => ({ file })),
    async ({ file }) => {
      const text = await readText(file, checkNotebookSize);
      const original = readNotebook(text, file);
      const job = { file, text, original, output: outputOf(file, flags, files.length > 1) };
      if (files.length > 1 && !hasFills(original)) {
        return say(`${file}: skipped, as it was not made from a template.`);
      }
      planned.push({ ...job, update: await planJob(job, order) });
    }
  );
  const behind = planned.filter(({ update }) => flags.check && update.behind.length > 0);
  behind.forEach(({ file, update }) => say(`${file}: behind ${update.behind.join(', ')}.`));
  if (behind.length + refused > 0) {
    const count = counted(behind.length + refused, 'notebook');
    throw new SlotbookError(
      flags.check ? `The check failed for ${count}.` : `Nothing was written, because of ${count}.`
    );
  }
  if (planned.length === 0) {
    throw new SlotbookError('None of these notebooks was made from a template.');
  }

  await interruptible(async signal => {
    const failed = await eachOf(planned, async ({ update, ...job }) => {
      const warn = (message: string) => say(`${job.file}: warning: ${message}`);
      update.warnings.forEach(warn);
      await finishJob(job, update, flags, { signal, warn });
      const { changed } = update;
      say(`${job.file}: ${changed ? `updated ${counted(changed, 'cell')}` : 'up to date'}.`);
    });
    if (failed > 0) {
      throw new SlotbookError(`The update failed for ${counted(failed, 'notebook')}.`);
    }
  });
}
