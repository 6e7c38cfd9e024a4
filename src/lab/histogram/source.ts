import type { ISessionContext } from '@jupyterlab/apputils';
import { Signal } from '@lumino/signaling';
import { messageOf } from '../../core/errors.js';
import {
  type Counter,
  type CounterFactory,
  type QueryOptions,
  type Counts,
  type CountSource,
  type Query,
  type Status,
  type Subject,
  type Tally,
  StoredSource,
  type Summary,
  axesOf,
  cellsOf
} from '../../core/histogram/counts/index.js';
import { checkCells } from '../../core/histogram/grid/errors.js';
import { KernelRows } from './kernel-rows.js';
import { KernelLink, RowsGone } from './link.js';

/** One try at reaching the rows. It ends when the kernel changes, restarts or drops out. */
interface Attempt {
  link: KernelLink;
  ended: AbortController;
  rows?: KernelRows;
  /** How much has crossed, until it all has or the kernel is to count. */
  progress?: number;
}

/** The counts of a cell's output, from the best level that works at the moment. */
export class OutputSource implements CountSource {
  subject: Subject;
  status: Status;
  private readonly stored: StoredSource;
  private readonly listeners = new Set<() => void>();
  private attempt?: Attempt;
  /** Set once all rows are in the browser. From then on the kernel does not matter. */
  private counter?: Counter;
  /** What went wrong last, in the worker or the kernel. */
  private failure?: string;
  private workerFailed = false;
  /**
   * The id of a kernel that has restarted or ended, and so lost the rows. It is not asked for them:
   * after a crash the server can drop a kernel's first answers, and the request would hang.
   */
  private restarted?: string;
  /** Aborted when the level changes, so that no count waits for a level that is gone. */
  private level = new AbortController();

  constructor(
    private readonly summary: Summary,
    private readonly session: ISessionContext | undefined,
    private readonly createCounter: CounterFactory
  ) {
    this.stored = new StoredSource(summary, summary.ticket ? 'no-kernel' : 'exported');
    const shownOnly =
      summary.columns.every(({ stats }) => !stats) &&
      summary.columns.some(({ kind }) => kind !== 'category');
    this.subject = { ...this.stored.subject, shownOnly };
    this.status = this.stored.status;
    session?.kernelChanged.connect(this.connect, this);
    session?.connectionStatusChanged.connect(this.connect, this);
    session?.statusChanged.connect(this.onKernelStatus, this);
    // A closing notebook drops its connection before its outputs, and the comm would stay open.
    session?.disposed.connect(() => this.attempt?.link.close(), this);
    this.connect();
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  snap(query: Query): Query | undefined {
    return this.status.level === 'stored' ? this.stored.snap(query) : query;
  }

  async count(
    queries: readonly Query[],
    options: QueryOptions = {}
  ): Promise<(Counts | undefined)[]> {
    options.signal?.throwIfAborted();
    const { counter, attempt } = this;
    if (this.status.level === 'stored') {
      return this.stored.count(queries);
    }
    queries.forEach(query =>
      checkCells(cellsOf(axesOf(query, this.subject.columns)), 'This histogram')
    );
    const stop = new AbortController();
    const stopped = new Promise<never>((_, reject) => (stop.signal.onabort = reject));
    const abort = () => stop.abort(options.signal?.reason);
    const signals = [this.level.signal, options.signal];
    signals.forEach(signal => signal?.addEventListener('abort', abort));
    try {
      const counting: Promise<Tally[]> = counter
        ? counter.count(queries, stop.signal)
        : attempt!.rows!.count(queries, { ...options, signal: stop.signal });
      const tallies = await Promise.race([counting, stopped]);
      return tallies.map((tally, i) => ({ ...tally, query: queries[i], snapped: false }));
    } catch (error) {
      if (!stop.signal.aborted) {
        this.fail(error, counter !== undefined);
      }
      return this.count(queries, options);
    } finally {
      signals.forEach(signal => signal?.removeEventListener('abort', abort));
    }
  }

  retry(): void {
    this.connect();
  }

  dispose(): void {
    this.listeners.clear();
    Signal.clearData(this);
    this.counter?.dispose();
    this.counter = undefined;
    this.endAttempt();
    this.update();
  }

  private onKernelStatus(_: unknown, status: string): void {
    if (['restarting', 'autorestarting', 'terminating', 'dead'].includes(status)) {
      this.restarted = this.session?.session?.kernel?.id;
      this.endAttempt();
      this.update();
    } else if (this.status.reason === 'dead' || this.status.reason === 'no-kernel') {
      this.update();
    }
  }

  private connect(): void {
    this.endAttempt();
    const kernel = this.session?.session?.kernel;
    const { ticket } = this.summary;
    const isOpen = kernel?.handleComms && kernel.connectionStatus === 'connected';
    if (!this.counter && ticket && isOpen && kernel.id !== this.restarted) {
      const attempt = { link: KernelLink.of(kernel), ended: new AbortController(), progress: 0 };
      this.attempt = attempt;
      attempt.ended.signal.addEventListener('abort', attempt.link.hold());
      attempt.link.busyChanged.connect(this.update, this);
      this.load(attempt, ticket).catch(
        error => this.attempt === attempt && this.fail(error, false)
      );
    }
    this.update();
  }

  private async load(attempt: Attempt, ticket: string): Promise<void> {
    const { signal } = attempt.ended;
    const rows = await KernelRows.attach(attempt.link, ticket);
    signal.throwIfAborted();
    attempt.rows = rows;
    this.subject = { ...this.subject, columns: rows.columns };
    if (!this.workerFailed) {
      this.failure = undefined;
    }
    if (!rows.remote && !this.workerFailed) {
      const onProgress = (progress: number) => {
        attempt.progress = progress;
        this.update();
      };
      const length = this.summary.rows ?? 0;
      let counter: Counter | undefined;
      try {
        counter = this.createCounter(rows.columns, length, this.summary.weights);
        await rows.transfer(counter, length, { signal, onProgress });
        signal.throwIfAborted();
        this.counter = counter;
      } catch (error) {
        counter?.dispose();
        if (error instanceof RowsGone || signal.aborted) {
          throw error;
        }
        return this.fail(error, true);
      }
    }
    attempt.progress = undefined;
    this.update();
  }

  /** Without a worker the kernel can still count. Without the kernel there is the stored level. */
  private fail(error: unknown, inWorker: boolean): void {
    this.failure = error instanceof RowsGone ? undefined : messageOf(error);
    if (inWorker) {
      this.counter?.dispose();
      this.counter = undefined;
      this.workerFailed = true;
      this.connect();
    } else {
      this.endAttempt();
      this.update();
    }
  }

  private endAttempt(): void {
    this.attempt?.link.busyChanged.disconnect(this.update, this);
    this.attempt?.ended.abort();
    this.attempt = undefined;
  }

  private currentStatus(): Status {
    const { attempt, failure: detail } = this;
    const kernel = this.session?.session?.kernel;
    if (this.counter) {
      return { level: 'live' };
    }
    if (attempt?.link.busy) {
      return { level: 'stored', reason: 'busy' };
    }
    if (attempt?.progress !== undefined) {
      return { level: 'stored', reason: 'loading', progress: attempt.progress };
    }
    if (attempt?.rows) {
      const { remote } = attempt.rows;
      return remote
        ? { level: 'remote', reason: remote }
        : { level: 'remote', reason: 'failed', detail };
    }
    if (detail) {
      return { level: 'stored', reason: 'failed', detail };
    }
    if (!kernel || !this.summary.ticket) {
      return this.stored.status;
    }
    if (kernel.status === 'dead') {
      return { level: 'stored', reason: 'dead' };
    }
    const reachable = kernel.connectionStatus === 'connected' || /restarting/.test(kernel.status);
    return reachable ? { level: 'stored', reason: 'restarted' } : this.stored.status;
  }

  private update(): void {
    const [before, status] = [this.status, this.currentStatus()];
    if (JSON.stringify(status) === JSON.stringify(before)) {
      return;
    }
    this.status = status;
    if (status.level !== before.level) {
      const ended = this.level;
      this.level = new AbortController();
      ended.abort();
    }
    [...this.listeners].forEach(listener => listener());
  }
}
