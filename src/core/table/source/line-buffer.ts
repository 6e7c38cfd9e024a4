/** Blocks of UTF-8, cut again so that each holds whole lines. */
import { type Block, joined } from './content.js';
import { TableError } from '../errors.js';

const [LINE_FEED, RETURN] = [10, 13];
const MAX_ROW_BYTES = 64_000_000;

export class LineBuffer {
  /** The line on which the next bytes start. Whoever reads them moves it on. */
  line = 1;
  private parts: Uint8Array[] = [];
  /** Used again for each block, since fresh memory is slow. */
  private room = new Uint8Array();
  private length = 0;
  private unfinished = 0;

  constructor(private readonly file: string) {}

  /** Lines from line `first` on, valid until the next. What cannot be used yet goes to `putBack`. */
  async *read(blocks: AsyncIterable<Block>, first = 1): AsyncGenerator<Block> {
    for await (const { bytes, done } of blocks) {
      this.parts.push(bytes);
      this.length += bytes.length;
      // A very long row is looked at again only as it doubles, which keeps the time linear.
      if (done < 1 && this.length < Math.min(2 * this.unfinished, MAX_ROW_BYTES)) {
        continue;
      }
      this.room = this.room.length < this.length ? new Uint8Array(2 * this.length) : this.room;
      const all = joined(this.parts, this.room);
      const end = done < 1 ? afterLastLine(all) : all.length;
      this.parts = [all.slice(end)];
      let start = 0;
      for (; this.line < first && start < end; start++) {
        const byte = all[start];
        this.line += +(byte === LINE_FEED || (byte === RETURN && all[start + 1] !== LINE_FEED));
      }
      yield { bytes: all.subarray(start, end), done };
      this.length = this.unfinished = this.parts.reduce((sum, part) => sum + part.length, 0);
      if (this.length > MAX_ROW_BYTES) {
        const cause =
          'A row is longer than the limit of 64 million characters. Is a quotation mark left open?';
        throw new TableError(this.file, cause, this.line);
      }
    }
  }

  putBack(bytes: Uint8Array): void {
    this.parts.unshift(bytes);
  }
}

/** A carriage return at the very end may be half of a line end. */
function afterLastLine(bytes: Uint8Array): number {
  let end = bytes.length - +(bytes.at(-1) === RETURN);
  while (end > 0 && bytes[end - 1] !== LINE_FEED && bytes[end - 1] !== RETURN) {
    end--;
  }
  return end;
}
