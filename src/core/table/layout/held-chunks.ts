/** Columns that were converted while their types were still a guess, to spare a second reading. */
import type { Converter } from '../types/converters.js';
import { changedError } from '../errors.js';
import type { RowBlock } from './row-block.js';
import type { TableColumn, TableOptions } from '../table.js';

const HELD_BYTES = 32e6;

export interface SettledColumn {
  converter: Converter;
  /** Among the file's columns. */
  index: number;
  /** With no rows. It has what is known only of the whole column, such as that it has no times. */
  empty: TableColumn;
}

function bytesOf(column: TableColumn): number {
  const labels = column.kind === 'category' ? column.labels : [];
  return labels.reduce((sum, { length }) => sum + length + 32, column.values.byteLength);
}

export class HeldChunks {
  /** Undefined once they are too many. */
  private chunks?: TableColumn[][] = [];
  /** For each column, the keys of the converters that were guessed. */
  private readonly keys: Set<string>[] = [];
  private chunk: TableColumn[] = [];
  private count = 0;
  private bytes = 0;

  constructor(private readonly options: TableOptions) {}

  /** The next column of a chunk. */
  add({ key, convert }: Converter, block: RowBlock, index: number): void {
    if (this.chunks || this.options.onGuess) {
      (this.keys[this.chunk.length] ??= new Set()).add(key);
      this.chunk.push(convert(block, index));
    }
  }

  /** A file that is on course for too many bytes is not held at all. */
  async endChunk(done: number): Promise<void> {
    const { onGuess, heldBytes = HELD_BYTES } = this.options;
    const chunk = this.chunk.splice(0);
    this.bytes = chunk.reduce((sum, column) => sum + bytesOf(column), this.bytes);
    this.chunks?.push(chunk);
    if (onGuess || this.bytes > heldBytes * Math.min(1, 2 * done)) {
      this.chunks = undefined;
    }
    await onGuess?.(chunk, this.count++);
  }

  /** The places of the columns for which a guess proved wrong. */
  misguessed(columns: SettledColumn[]): number[] {
    const isWrong = (keys: Set<string>, i: number) =>
      keys.size > 1 || !keys.has(columns[i].converter.key);
    return this.keys.flatMap((keys, i) => (isWrong(keys, i) ? i : []));
  }

  /** The chunks by the settled converters. It reads `blocks` only for what it does not hold. */
  async *settled(
    file: string,
    columns: SettledColumn[],
    blocks: AsyncIterable<{ block: RowBlock }>
  ): AsyncGenerator<TableColumn[]> {
    const wrong = new Set(this.misguessed(columns));
    const completed = (column: TableColumn, i: number) => ({ ...columns[i].empty, ...column });
    if (this.chunks && !wrong.size) {
      return yield* this.chunks.map(chunk => chunk.map(completed));
    }
    let count = 0;
    for await (const { block } of blocks) {
      const chunk = this.chunks?.[count++];
      if (this.chunks && chunk?.[0].values.length !== block.size) {
        throw changedError(file);
      }
      yield columns.map(({ converter, index }, i) =>
        chunk && !wrong.has(i) ? completed(chunk[i], i) : converter.convert(block, index)
      );
    }
  }
}
