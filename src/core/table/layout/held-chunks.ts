/** Columns that were converted while their types were still a guess, to spare a second reading. */
import type { Converter } from '../types/converters.js';
import { changedError } from '../errors.js';
import type { RowBlock } from './row-block.js';
import type { TableColumn } from '../table.js';

interface Held {
  /** Of the converter that was guessed. */
  key: string;
  column: TableColumn;
}

function bytesOf(column: TableColumn): number {
  const labels = column.kind === 'category' ? column.labels : [];
  return labels.reduce((sum, { length }) => sum + length + 32, column.values.byteLength);
}

export class HeldChunks {
  /** Undefined once they are too many. */
  private chunks?: Held[][] = [];
  private bytes = 0;

  constructor(private readonly mostBytes: number) {}

  /** Starts a chunk. A file that is on course for too many bytes is not held at all. */
  next(done: number): void {
    const isTooMuch = this.bytes > this.mostBytes * Math.min(1, 2 * done);
    this.chunks = isTooMuch ? undefined : this.chunks;
    this.chunks?.push([]);
  }

  add({ key, convert }: Converter, block: RowBlock, index: number): void {
    if (this.chunks) {
      const column = convert(block, index);
      this.bytes += bytesOf(column);
      this.chunks.at(-1)!.push({ key, column });
    }
  }

  /** The chunks by the settled converters. It reads `blocks` only where a guess proved wrong. */
  async *settled(
    file: string,
    columns: { converter: Converter; index: number; empty: TableColumn }[],
    blocks: AsyncIterable<{ block: RowBlock }>
  ): AsyncGenerator<TableColumn[]> {
    const isRight = ({ key }: Held, i: number) => key === columns[i].converter.key;
    // What is known only of the whole column, such as that it has no times, is in the empty one.
    const completed = ({ column }: Held, i: number) => ({ ...columns[i].empty, ...column });
    if (this.chunks?.every(chunk => chunk.every(isRight))) {
      return yield* this.chunks.map(chunk => chunk.map(completed));
    }
    let count = 0;
    for await (const { block } of blocks) {
      const chunk = this.chunks?.[count++];
      if (this.chunks && chunk?.[0].column.values.length !== block.size) {
        throw changedError(file);
      }
      yield columns.map(({ converter, index }, i) =>
        chunk && isRight(chunk[i], i) ? completed(chunk[i], i) : converter.convert(block, index)
      );
    }
  }
}
