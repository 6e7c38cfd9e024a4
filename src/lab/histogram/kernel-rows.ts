import { writeEdges } from '../../core/histogram/counts/encoding.js';
import {
  CANCELLED,
  type ColumnInfo,
  type ColumnValues,
  isWide,
  type BinnedColumn,
  type Counter,
  type QueryOptions,
  type Filter,
  type Query,
  type Tally,
  readColumns,
  axesOf,
  tallyOf
} from '../../core/histogram/counts/index.js';
import type { KernelLink, Reply } from './link.js';

/** 2 MB of doubles, which the main thread copies in a millisecond or two. */
const ROWS_PER_CHUNK = 262_144;
const CHUNKS_IN_FLIGHT = 3;

let jobs = 0;

/** The rows of one output, in the kernel. */
export class KernelRows {
  private constructor(
    private readonly link: KernelLink,
    private readonly ticket: string,
    /** With their statistics, even where the output stores none. */
    readonly columns: readonly ColumnInfo[],
    /** Why the rows stay in the kernel, if they do. */
    readonly remote: 'large' | 'dask' | 'source' | undefined
  ) {}

  static async attach(link: KernelLink, ticket: string): Promise<KernelRows> {
    const { data } = await link.request({ method: 'attach', ticket });
    const named = data.remote === 'dask' || data.remote === 'source' ? data.remote : undefined;
    const remote = named ?? (data.remote ? 'large' : undefined);
    return new KernelRows(link, ticket, readColumns(data), remote);
  }

  /** Copies every column into `counter`, a chunk at a time. */
  async transfer(
    counter: Counter,
    rows: number,
    { signal, onProgress }: QueryOptions
  ): Promise<void> {
    const perColumn = Math.ceil(rows / ROWS_PER_CHUNK);
    const chunks = perColumn * this.columns.length;
    let [next, done] = [0, 0];
    const lane = async () => {
      while (next < chunks) {
        const column = Math.floor(next / perColumn);
        const start = (next++ % perColumn) * ROWS_PER_CHUNK;
        const end = Math.min(rows, start + ROWS_PER_CHUNK);
        const { ticket } = this;
        const reply = await this.link.request({ method: 'rows', ticket, column, start, end });
        signal?.throwIfAborted();
        await counter.write(column, start, valuesOf(reply, this.columns[column], end - start));
        onProgress?.(++done / chunks);
      }
    };
    await Promise.all(Array.from({ length: CHUNKS_IN_FLIGHT }, lane));
  }

  /** Has the kernel, or its cluster, count. It works only for as long as it is polled. */
  async count(queries: readonly Query[], { signal, onProgress }: QueryOptions): Promise<Tally[]> {
    const { link, ticket, columns } = this;
    const written = queries.map(query => {
      const axes = axesOf(query, columns);
      const filters = (query.filters ?? []).map(filter => this.writeFilter(filter));
      return { axes: axes.map(axis => this.writeAxis(axis)), filters, sums: !!query.sums };
    });
    signal?.throwIfAborted();
    const job = ++jobs;
    const cancel = () => {
      // A query engine can keep the kernel for minutes, and reads no message meanwhile.
      if (signal?.reason === CANCELLED && this.remote === 'source') {
        link.interruptIfStuck();
      }
      link.tell({ method: 'cancel', job });
    };
    signal?.addEventListener('abort', cancel);
    try {
      // A kernel of a release that has no sums refuses them, and does not count in their place.
      const method = queries.some(({ sums }) => sums) ? 'sum' : 'count';
      let reply = await link.request({ method, ticket, job, queries: written });
      while (typeof reply.data.progress === 'number') {
        signal?.throwIfAborted();
        onProgress?.(reply.data.progress);
        reply = await link.request({ method: 'poll', ticket, job });
      }
      const tables = reply.buffers.map(buffer => new Float64Array(bytesOf(buffer)));
      return queries.map((query, i) => tallyOf(query, columns, tables[i]));
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  private writeAxis({ column, edges }: BinnedColumn) {
    return { column, edges: writeEdges(edges, isWide(this.columns[column])) };
  }

  /** To the kernel a filter is an axis, and the positions along it that pass, as `slots`. */
  private writeFilter(filter: Filter) {
    const { column } = filter;
    if ('codes' in filter) {
      const [axis] = axesOf({ axes: [], split: column }, this.columns);
      return { ...this.writeAxis(axis), slots: filter.codes.map(code => code + 1) };
    }
    const { from, to } = filter;
    const edges = [from, to].filter(end => end !== undefined);
    // With no end at all, the rows on both sides of any one edge pass.
    const slots = !edges.length
      ? [0, 1]
      : from === undefined
        ? [0]
        : from < (to ?? Infinity)
          ? [1]
          : [];
    return { ...this.writeAxis({ column, edges: edges.length ? edges : [0] }), slots };
  }
}

/** A copy, since a view into a message is neither aligned nor ours to hand to a worker. */
function bytesOf(buffer: ArrayBuffer | ArrayBufferView): ArrayBuffer {
  return ArrayBuffer.isView(buffer)
    ? new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength).slice().buffer
    : buffer;
}

function valuesOf({ data, buffers }: Reply, column: ColumnInfo, rows: number): ColumnValues {
  const [values, valid] = buffers.map(bytesOf);
  if (values?.byteLength !== rows * 8) {
    throw new Error(`The kernel sent part of column ${column.name} short.`);
  }
  if (!isWide(column)) {
    return { values: new Float64Array(values) };
  }
  return {
    values: data.unsigned ? new BigUint64Array(values) : new BigInt64Array(values),
    valid: valid && new Uint8Array(valid)
  };
}
