import path from 'node:path';
import { only, SlotbookError, UsageError } from '../../core/errors.js';
import type { UpdateOptions } from '../jobs/options.js';
import { NotFromTemplate, UpdateJob, type PlannedUpdate } from '../jobs/update.js';
import { interruptible } from './interruption.js';
import { asFlag, counted, say, showOutcome } from './terminal.js';

/** Does `task` for each item, and gives the number that failed. Each failure is said with its file. */
async function eachOf<Item extends { file: string }>(
  items: readonly Item[],
  task: (item: Item) => Promise<unknown>
): Promise<number> {
  let failed = 0;
  for (const item of items) {
    await task(item).catch(error => {
      const message = only(SlotbookError, error).textFor(asFlag);
      if (error instanceof UsageError) {
        throw error;
      }
      if (error instanceof NotFromTemplate && items.length > 1) {
        return say(`${item.file}: skipped, as it was not made from a template.`);
      }
      say(message.includes(item.file) ? message : `${item.file}: ${message}`);
      failed++;
    });
  }
  return failed;
}

function checkUsage(files: readonly string[], flags: UpdateOptions, job: UpdateJob): void {
  if (flags.output === undefined && !flags.inPlace && !flags.check) {
    throw new UsageError('Give one of --output, --in-place and --check.');
  }
  if ([...files, flags.template, flags.values].includes('-')) {
    throw new UsageError('"update" reads files, and not standard input.');
  }
  const outputs = files.flatMap(file => job.outputOf(file) ?? []);
  const twice = outputs.find((output, at) => outputs.indexOf(output) < at);
  if (twice) {
    throw new UsageError(`Two notebooks would both be written to ${twice}.`);
  }
}

/** Every notebook is planned before any is written, so one conflict leaves all of them as they are. */
export async function updateNotebooks(names: string[], flags: UpdateOptions): Promise<void> {
  const files = [...new Map(names.map(name => [path.resolve(name), name])).values()];
  const job = new UpdateJob(flags, files.length > 1);
  checkUsage(files, flags, job);
  const planned: PlannedUpdate[] = [];
  const refused = await eachOf(
    files.map(file => ({ file })),
    async ({ file }) => planned.push(await job.plan(file))
  );
  const behind = planned.filter(update => flags.check && update.behind.length > 0);
  behind.forEach(update => say(`${update.file}: behind ${update.behind.join(', ')}.`));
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
    const failed = await eachOf(planned, async update => {
      const { file, changed } = update;
      const outcome = await job.finish(update, signal);
      showOutcome(outcome, file);
      if (outcome.state === 'made') {
        say(`${file}: ${changed ? `updated ${counted(changed, 'cell')}` : 'up to date'}.`);
      }
    });
    if (failed > 0) {
      throw new SlotbookError(`The update failed for ${counted(failed, 'notebook')}.`);
    }
  });
}
