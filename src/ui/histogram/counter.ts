import { SlotbookError } from '../../core/errors.js';
import { ENGLISH, type Translator } from '../../core/histogram/chart/translator.js';
import type {
  ColumnInfo,
  ColumnValues,
  Counter,
  Query,
  Tally
} from '../../core/histogram/counts/index.js';
import { addTally } from '../../core/histogram/counts/table.js';
import { sliceRows } from '../../core/histogram/explore/rows.js';
import type { Order, Reply } from './counter-messages.js';

/** Fewer rows than this are not worth a worker of their own. */
const SHARE = 1_000_000;
const MOST_WORKERS = 4;
/** The most rows that the main thread copies in one task. */
const PIECE = 1 << 19;

interface Share {
  worker: Worker;
  start: number;
  end: number;
}

interface Waiting {
  resolve(tallies: Tally[]): void;
  reject(reason: unknown): void;
}

/** Gives each worker its own share of the rows, since JupyterLab rarely has shared memory. */
class WorkerCounter implements Counter {
  private readonly shares: Share[];
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;
  private failure?: Error;

  constructor(
    columns: readonly ColumnInfo[],
    rows: number,
    private readonly trans: Translator,
    weights?: number
  ) {
    const length = Math.max(
      1,
      Math.min(Math.floor(rows / SHARE), navigator.hardwareConcurrency || 1, MOST_WORKERS)
    );
    const boundary = (share: number) => Math.floor((share * rows) / length);
    this.shares = Array.from({ length }, (_, i) => ({
      worker: this.start(),
      start: boundary(i),
      end: boundary(i + 1)
    }));
    for (const { worker, start, end } of this.shares) {
      worker.postMessage({ id: 0, type: 'open', columns, rows: end - start, weights });
    }
  }

  async write(column: number, offset: number, chunk: ColumnValues): Promise<void> {
    const { length } = chunk.values;
    for (const { worker, start, end } of this.shares) {
      const [from, to] = [Math.max(start - offset, 0), Math.min(end - offset, length)];
      const ownsBuffer = chunk.values.byteLength === chunk.values.buffer.byteLength;
      const whole = ownsBuffer && to - from === length;
      for (let at = from; at < to; at += whole ? length : PIECE) {
        const { values, valid } = whole ? chunk : sliceRows(chunk, at, Math.min(at + PIECE, to));
        const piece = {
          values: whole ? values : values.slice(),
          valid: valid?.slice()
        } as ColumnValues;
        const order: Order = { type: 'write', column, offset: offset + at - start, chunk: piece };
        await this.ask(worker, order, [piece.values.buffer as ArrayBuffer]);
      }
    }
  }

  async count(queries: readonly Query[], signal?: AbortSignal): Promise<Tally[]> {
    const parts = await Promise.all(
      this.shares.map(({ worker }) => this.ask(worker, { type: 'count', queries }, [], signal))
    );
    return queries.map((_, i) => parts.map(tallies => tallies[i]).reduce(addTally));
  }

  dispose(): void {
    this.stop(new Error('The counter was disposed.'));
  }

  private start(): Worker {
    const worker = new Worker(new URL('./counter-worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      const waiting = this.waiting.get(reply.id);
      if ('error' in reply) {
        waiting?.reject(new SlotbookError(reply.error));
      } else {
        waiting?.resolve(reply.tallies);
      }
    };
    worker.onerror = worker.onmessageerror = (event: Event) => {
      event.preventDefault();
      const cause =
        event instanceof ErrorEvent ? event.message : this.trans.__('it could not be loaded');
      this.stop(
        new SlotbookError(
          this.trans.__(
            'The worker that counts the rows crashed (%1). Run the cell again, or reopen the file, to start another.',
            cause
          )
        )
      );
    };
    return worker;
  }

  private async ask(
    worker: Worker,
    order: Order,
    transfer: Transferable[],
    signal?: AbortSignal
  ): Promise<Tally[]> {
    signal?.throwIfAborted();
    if (this.failure) {
      throw this.failure;
    }
    const id = ++this.lastId;
    const abort = () => {
      worker.postMessage({ id, type: 'abort' });
      this.waiting.get(id)?.reject(signal!.reason);
    };
    signal?.addEventListener('abort', abort);
    try {
      return await new Promise((resolve, reject) => {
        this.waiting.set(id, { resolve, reject });
        worker.postMessage({ id, ...order }, transfer);
      });
    } finally {
      this.waiting.delete(id);
      signal?.removeEventListener('abort', abort);
    }
  }

  private stop(failure: Error): void {
    this.failure ??= failure;
    this.shares.forEach(({ worker }) => worker.terminate());
    this.waiting.forEach(({ reject }) => reject(failure));
  }
}

export function createCounter(
  columns: readonly ColumnInfo[],
  rows: number,
  trans: Translator = ENGLISH,
  weights?: number
): Counter {
  return new WorkerCounter(columns, rows, trans, weights);
}
