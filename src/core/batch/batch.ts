/** Runs a planned batch: its rows side by side, their files, the ledger and the index. */
import { messageOf, SlotbookError } from '../errors.js';
import { writeNotebook } from '../notebook/ipynb.js';
import type { Notebook } from '../notebook/types.js';
import { addRecord } from '../revision/record.js';
import { fillTemplate } from '../template/fill/notebook.js';
import type { Destination } from './destination.js';
import { failedName, isCellFailure } from '../kernel/errors.js';
import { headlineOf } from '../report/figures.js';
import type { BatchPlan, Job } from './jobs.js';
import type { Listing } from './listing.js';
import type { BatchWorker, Product, RowResult } from './types.js';

export interface RunOptions {
  /** How many rows run at once. */
  jobs: number;
  /** Called once for each job. */
  worker(): BatchWorker;
  signal?: AbortSignal;
  /** Whether every row would fail alike, as with no kernel. Such an error ends the batch. */
  isFatal?(error: SlotbookError): boolean;
  /** Called when a row's state or cell changes. A row that was made comes with its product. */
  onChange?(row: RowResult, product?: Product): void | Promise<void>;
}

/** It runs once. To retry, plan again with `resume`. */
export class Batch {
  readonly rows: RowResult[];
  /** Whether the index has been written, and says what became of each row. */
  hasIndex = false;
  private listing?: Listing;

  constructor(private readonly plan: BatchPlan) {
    this.rows = plan.jobs.map(({ row }) => row);
  }

  /** A failed row stops no other. When this throws, `rows` still says what became of each. */
  async run(options: RunOptions): Promise<void> {
    const waiting = this.plan.jobs.filter(({ row }) => row.state === 'waiting').reverse();
    const owed = await this.begin(waiting);
    const count = Math.min(options.jobs, waiting.length);
    const ends = await Promise.allSettled(
      Array.from({ length: count }, () => this.work(waiting, options))
    );
    for (const row of this.rows.filter(({ state }) => state === 'waiting' || state === 'running')) {
      row.state = 'stopped';
    }
    await this.writeIndex();
    this.hasIndex = !!this.plan.index;
    for (const destination of owed) {
      await destination.save();
    }
    options.signal?.throwIfAborted();
    for (const end of ends) {
      if (end.status === 'rejected') {
        throw end.reason;
      }
    }
  }

  private async begin(waiting: Job[]): Promise<Set<Destination>> {
    const { index } = this.plan;
    const targets = [...waiting.flatMap(job => job.targets), index].filter(each => !!each);
    const destinations = new Set(targets.map(({ destination }) => destination));
    for (const destination of destinations) {
      await destination.owe(targets.filter(target => target.destination === destination));
    }
    if (index) {
      this.listing = new (await import('./listing.js')).Listing(this.plan, index.path);
    }
    const { files } = this.plan.host;
    for (const row of this.rows.filter(({ state }) => state === 'kept' || state === 'made')) {
      await this.read(row, await Promise.all(row.outputs.map(({ path }) => files.read(path))));
    }
    // After a kill, last month's index would stand beside this month's reports.
    if (index?.was !== undefined && waiting.length) {
      await this.writeIndex();
    }
    return destinations;
  }

  private async work(waiting: Job[], options: RunOptions): Promise<void> {
    const { signal, onChange, isFatal } = options;
    const worker = options.worker();
    try {
      for (let job; !signal?.aborted && (job = waiting.pop());) {
        const { row } = job;
        let product: Product | undefined;
        row.state = 'running';
        await onChange?.(row);
        try {
          product = await this.make(job, worker, waiting.length > 0, options);
          Object.assign(row, { state: 'made', hasOldFile: job.targets.includes(undefined) });
        } catch (error) {
          if (signal?.aborted || !(error instanceof SlotbookError) || isFatal?.(error)) {
            throw error;
          }
          if (isCellFailure(error)) {
            await this.keepFailedRun(row, error.notebook);
          }
          Object.assign(row, { state: 'failed', error });
        }
        await onChange?.(row, product);
        // Rows that do not run never wait, and a cancellation is only heard while something does.
        await this.plan.host.pause();
      }
    } finally {
      waiting.length = 0;
      await worker.close();
    }
  }

  private async make(
    { row, targets }: Job,
    worker: BatchWorker,
    more: boolean,
    { signal, onChange }: RunOptions
  ): Promise<Product> {
    const { template, execute, report } = this.plan.request;
    const { outputs } = row;
    const filled = fillTemplate(template, row.inputs);
    // Before the run, so that data which changes meanwhile counts as changed.
    const from = await this.plan.ingredients.of(filled);
    // The record lets Edit Values reopen a notebook, a failed run's too. A report leaves it out.
    const isScript = outputs.every(({ format }) => format === 'py');
    const { path } = outputs.find(({ format }) => format === 'ipynb') ?? outputs[0];
    const source = this.plan.host.sourceFor(path);
    const notebook = isScript ? filled.notebook : addRecord(filled, undefined, source);
    const onCell = (cell: number, cells: number): void => {
      row.progress = { cell, cells };
      void onChange?.(row);
    };
    const task = { notebook, outputs, execute, report };
    const product = await worker.make(task, { more, signal, onCell });
    signal?.throwIfAborted();
    row.warnings.push(...product.warnings);
    for (const [i, target] of targets.entries()) {
      const made = target && from(outputs[i].format, target.destination.folder);
      await target?.destination.write(target, product.texts[i], made!);
    }
    await this.read(row, product.texts);
    return product;
  }

  private async read(row: RowResult, texts: (string | undefined)[]): Promise<void> {
    const page = texts[row.outputs.findIndex(({ format }) => format === 'html')];
    await (this.listing?.read(row, texts) ?? (page && Object.assign(row, headlineOf(page))));
  }

  /** Someone may have been debugging in an earlier one, so only `force` replaces that. */
  private async keepFailedRun(row: RowResult, notebook: Notebook): Promise<void> {
    const { files } = this.plan.host;
    const force = !!this.plan.request.force;
    const name = (attempt: number): string => failedName(row.outputs[0].path, attempt);
    try {
      let attempt = 1;
      while (!force && (await files.stat(name(attempt)))) {
        attempt++;
      }
      await files.write(name(attempt), writeNotebook(notebook), { force });
      row.failedNotebook = name(attempt);
    } catch (error) {
      row.warnings.push(`The partly run notebook is lost. ${messageOf(error)}`);
    }
  }

  private async writeIndex(): Promise<void> {
    const { index } = this.plan;
    await index?.destination.write(index, this.listing!.render(), '');
  }
}
