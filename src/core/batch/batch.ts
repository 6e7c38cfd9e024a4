/** Runs a planned batch: its rows side by side, their files, the ledger and the index. */
import { KernelError } from '../kernel/errors.js';
import type { KernelRunner } from '../kernel/runner.js';
import { headlineOf } from '../report/figures.js';
import { Review } from '../review/review.js';
import { readFileText, type FileContent } from '../run/files.js';
import { deliver, draftReport } from '../run/pipeline.js';
import type { RunContext } from '../run/context.js';
import type { Outcome, OutputFile } from '../run/request.js';
import { fillTemplate } from '../template/fill/notebook.js';
import type { Destination, Target } from './destination.js';
import type { BatchPlan, Job } from './jobs.js';
import type { Listing } from './listing.js';
import { FolderInUse } from './lock.js';
import { byPeriod, noteNumbers } from './periods.js';
import { recallHeld } from './release.js';
import type { RowResult } from './types.js';

export interface BatchRunOptions {
  /** How many rows run at once. */
  jobs?: number;
  signal?: AbortSignal;
  /** Called when a row's state or cell changes. A row that has ended comes with its outcome. */
  onChange?(row: RowResult, outcome?: Outcome): void | Promise<void>;
}

/** It runs once. To retry, plan again with `resume`. */
export class Batch {
  readonly rows: RowResult[];
  /** Whether the index has been written, and says what became of each row. */
  hasIndex = false;
  readonly review: Review;
  private listing?: Listing;

  constructor(private readonly plan: BatchPlan) {
    this.rows = plan.jobs.map(({ row }) => row);
    this.review = new Review(plan.host.files, plan.request.review);
  }

  /** A failed row stops no other. When this throws, `rows` still says what became of each. */
  async run(options: BatchRunOptions): Promise<void> {
    const { jobs, history, index } = this.plan;
    const waiting = byPeriod(jobs, history)
      .filter(({ row }) => row.state === 'waiting')
      .reverse();
    const targets = [...waiting.flatMap(job => job.targets), index].filter(each => !!each);
    const destinations = [...new Set(targets.map(({ destination }) => destination))];
    try {
      for (const destination of destinations) {
        await destination.lock(options.signal);
      }
      for (const destination of destinations) {
        await destination.markPending(targets.filter(target => target.destination === destination));
      }
      await this.runRows(waiting, destinations, options);
    } finally {
      await Promise.all(destinations.map(destination => destination.unlock()));
    }
  }

  private async runRows(
    waiting: Job[],
    destinations: Destination[],
    options: BatchRunOptions
  ): Promise<void> {
    await this.begin(waiting);
    const count = Math.min(options.jobs ?? 1, waiting.length);
    const ends = await Promise.allSettled(
      Array.from({ length: count }, () => this.work(waiting, options))
    );
    for (const row of this.rows.filter(({ state }) => state === 'waiting' || state === 'running')) {
      row.state = 'stopped';
    }
    await this.writeIndex();
    this.hasIndex = !!this.plan.index;
    for (const destination of destinations) {
      await destination.save();
    }
    await this.review.writePage();
    options.signal?.throwIfAborted();
    for (const end of ends) {
      if (end.status === 'rejected') {
        throw end.reason;
      }
    }
  }

  private async begin(waiting: Job[]): Promise<void> {
    const { index } = this.plan;
    if (index) {
      this.listing = new (await import('./listing.js')).Listing(this.plan, index.path);
    }
    const { files } = this.plan.host;
    for (const job of this.plan.jobs.filter(({ row }) => ['kept', 'made'].includes(row.state))) {
      const { row } = job;
      const texts = row.outputs.map(({ path, format }) =>
        format === 'pdf' ? undefined : readFileText(files, path)
      );
      await this.read(job, await Promise.all(texts));
      noteNumbers(job);
    }
    // After a kill, last month's index would stand beside this month's reports.
    if (index?.was !== undefined && waiting.length) {
      await this.writeIndex();
    }
  }

  private async work(waiting: Job[], options: BatchRunOptions): Promise<void> {
    const { signal, onChange } = options;
    const runner = this.plan.host.newRunner();
    try {
      for (let job; !signal?.aborted && (job = waiting.pop());) {
        const making = this.make(job, runner, waiting.length > 0, options);
        const outcome = await (job.past?.during(making) ?? making);
        await onChange?.(job.row, outcome);
        // Rows that do not run never wait, and a cancellation is only heard while something does.
        await this.plan.host.pause();
      }
    } finally {
      waiting.length = 0;
      await runner.close();
    }
  }

  private async make(
    job: Job,
    runner: KernelRunner,
    more: boolean,
    { signal, onChange }: BatchRunOptions
  ): Promise<Outcome> {
    const { row, targets, past } = job;
    row.state = 'running';
    await onChange?.(row);
    const { request, ingredients } = this.plan;
    const source = fillTemplate(request.template, row.inputs);
    const watch = ingredients.watch(source, runner);
    const recalled = await recallHeld(job, source, this.plan, this.review);
    const targetOf = ({ path }: OutputFile) => targets.find(each => each?.path === path);
    const originOf = async (target: Target) => (recalled ?? watch).originOf(target);
    const context: RunContext = {
      runner: watch.runner,
      check: watch.check,
      more,
      signal,
      onCell(cell, cells) {
        row.progress = { cell, cells };
        void onChange?.(row);
      },
      past,
      review: this.review,
      async originOf(output) {
        const target = targetOf(output);
        return target && { basis: past?.basis, ...(await originOf(target)) };
      },
      async mayReplace(output) {
        const target = targetOf(output);
        return !!target && target.destination.mayReplace(target);
      },
      async write(output, content) {
        const target = targetOf(output);
        if (target) {
          const { from, reads } = await originOf(target);
          await target.destination.write(target, content, { from, reads });
        }
      }
    };
    const own = { ...request, source, outputs: row.outputs };
    const draft = recalled?.draft ?? (await draftReport(own, watch.host, context));
    const outcome = await deliver(draft, own, watch.host, context);
    const { state, warnings, doubts, accepted, held, earlier, failedNotebook } = outcome;
    const error = state === 'failed' ? outcome.error : undefined;
    // With no kernel or no folder, every other row would fail alike.
    if (error instanceof KernelError || error instanceof FolderInUse) {
      throw error;
    }
    // The batch has said the feed's warnings once, for all its rows.
    row.warnings = warnings.filter(warning => !past?.warnings.includes(warning));
    if (state === 'made') {
      await this.read(job, outcome.contents);
      noteNumbers(job, outcome.measures);
      row.hasOldFile = targets.includes(undefined);
      await this.review.keepWarnings(row.outputs[0], row.warnings);
    } else if (earlier?.length) {
      row.hasOldFile = targets.includes(undefined);
    }
    Object.assign(row, { state, doubts, accepted, held, earlier, error, failedNotebook });
    return outcome;
  }

  private async read(job: Job, contents: (FileContent | undefined)[]): Promise<void> {
    const { row } = job;
    const texts = contents.map(content => (typeof content === 'string' ? content : undefined));
    const page = texts[row.outputs.findIndex(({ format }) => format === 'html')];
    await (this.listing?.read(job, texts) ?? (page && Object.assign(row, headlineOf(page))));
  }

  private async writeIndex(): Promise<void> {
    const { index } = this.plan;
    await index?.destination.write(index, this.listing!.render(), {});
  }
}
