import { transfer } from 'comlink';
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
import { WorkerLink } from '../worker.js';
import type { CounterShare } from './counter-worker.js';

/** Fewer rows than this are not worth a worker of their own. */
const SHARE = 1_000_000;
const MOST_WORKERS = 4;
/** The most rows that the main thread copies in one task. */
const PIECE = 1 << 19;

interface Share {
  worker: WorkerLink<CounterShare>;
  start: number;
  end: number;
}

/** Gives each worker its own share of the rows, since JupyterLab rarely has shared memory. */
export class WorkerCounter implements Counter {
  private readonly shares: Share[];
  private lastId = 0;

  constructor(
    columns: readonly ColumnInfo[],
    rows: number,
    private readonly trans: Translator = ENGLISH,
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
      worker
        .call(share => share.open(columns, end - start, weights))
        .catch(error => worker.end(error));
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
        const sent = transfer(piece, [piece.values.buffer as ArrayBuffer]);
        await worker.call(share => share.write(column, offset + at - start, sent));
      }
    }
  }

  async count(queries: readonly Query[], signal?: AbortSignal): Promise<Tally[]> {
    const id = ++this.lastId;
    const parts = await Promise.all(
      this.shares.map(({ worker }) =>
        worker
          .call(share => share.count(id, queries), signal)
          .catch(error => {
            worker.call(share => share.abort(id)).catch(() => undefined);
            throw error;
          })
      )
    );
    return queries.map((_, i) => parts.map(tallies => tallies[i]).reduce(addTally));
  }

  dispose(): void {
    this.shares.forEach(({ worker }) => worker.end(new Error('The counter was disposed.')));
  }

  private start(): Share['worker'] {
    const { trans } = this;
    const worker = new Worker(new URL('./counter-worker.js', import.meta.url), { type: 'module' });
    return new WorkerLink(worker, (cause = trans.__('it could not be loaded')) =>
      trans.__(
        'The worker that counts the rows crashed (%1). Run the cell again, or reopen the file, to start another.',
        cause
      )
    );
  }
}
