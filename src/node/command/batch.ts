import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { Job } from '../../core/batch/plan.js';
import { SlotbookError } from '../../core/errors.js';
import { fillTemplate } from '../../core/template/index.js';
import { ExecutionError, KernelError } from '../kernel/errors.js';
import { jobsOf, type BatchFlags } from './batch-plan.js';
import { interruptible } from './interruption.js';
import { Producer, productionFormat } from './production.js';
import { Progress } from './progress.js';
import { openTemplate } from './template.js';
import { counted, listing, printLines, say } from './terminal.js';
import { checkOneStdin, UsageError } from './usage.js';

interface Failure {
  job: Job;
  error: SlotbookError;
}

/** The cause, and where the partly run notebook is. The traceback was shown when the row failed. */
function inBrief({ job, error }: Failure): string {
  const lines = error.message.split('\n');
  const kept = error instanceof ExecutionError ? [lines[0], lines.at(-1)] : lines;
  return `${job.output} (${job.place}): ${kept.join('\n  ')}`;
}

function summarize(total: number, skipped: number, made: number, failures: Failure[]): string {
  const left = total - skipped - made - failures.length;
  const parts = [
    `${counted(total, 'row')}: ${made} made`,
    skipped && `${skipped} already there`,
    failures.length && `${failures.length} failed`,
    left && `${left} not done`
  ];
  const summary = listing(`${parts.filter(Boolean).join(', ')}.`, failures.map(inBrief), Infinity);
  return made + skipped < total ? `${summary}\nAdd --resume to do only what is missing.` : summary;
}

export async function makeMany(file: string, flags: BatchFlags): Promise<void> {
  if (flags.output === '-') {
    throw new UsageError(
      "A batch writes files. Give -o a pattern such as 'reports/{REGION}.html'."
    );
  }
  const format = productionFormat(flags);
  checkOneStdin(file, flags.values, flags.rows);
  const template = await openTemplate(file);
  const { jobs, total } = await jobsOf(template, flags);
  if (flags.dryRun) {
    return printLines(jobs.map(job => job.output));
  }

  const progress = new Progress(jobs.length);
  const warn = (message: string): void => progress.above(() => say(message));
  const failures = new Map<Job, SlotbookError>();
  const waiting = jobs.toReversed();
  let made = 0;

  async function work(signal: AbortSignal): Promise<void> {
    const producer = new Producer(flags, signal, warn);
    try {
      for (let job; !signal.aborted && (job = waiting.pop());) {
        const { inputs, output } = job;
        try {
          await producer.produce(
            fillTemplate(template, inputs),
            output,
            format,
            waiting.length > 0
          );
          made++;
          await progress.above(() => printLines([output]));
        } catch (error) {
          // With no Python or no kernel, every row would fail alike.
          if (!(error instanceof SlotbookError) || error instanceof KernelError) {
            throw error;
          }
          failures.set(job, error);
          warn(`slotbook: ${output}: ${error.message}\n`);
        }
        progress.advance(!failures.has(job));
        // Rows that do not run never wait, and Ctrl-C is only heard while something does.
        await setImmediate();
      }
    } finally {
      waiting.length = 0;
      await producer.close();
    }
  }

  await interruptible(async signal => {
    setMaxListeners(0, signal);
    const workers = Array.from({ length: Math.min(flags.jobs, jobs.length) }, () => work(signal));
    const stopped = (await Promise.allSettled(workers)).find(end => end.status === 'rejected');
    progress.finish();
    const failed = jobs.flatMap(job =>
      failures.has(job) ? { job, error: failures.get(job)! } : []
    );
    if (!stopped || signal.aborted || made + failed.length > 0) {
      say(summarize(total, total - jobs.length, made, failed));
    }
    if (stopped) {
      throw stopped.reason;
    }
    process.exitCode = failed.length ? 1 : 0;
  });
}
