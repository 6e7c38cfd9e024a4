/** Inflates gzip as a stream, with the engine's own code, which also checks the checksum. */
import { type Block, BLOCK_BYTES, type Content, contentOf, joined } from './content.js';
import { TableError } from './errors.js';
import type { ByteSource } from './types.js';

/** Text is read as it is unpacked. A workbook or a Parquet file must be held whole. */
const MAX_STREAMED = 2e9;
const MAX_HELD = 250e6;

/** Deflate packs a thousand to one at most, so one piece cannot fill the memory. */
const PIECE_BYTES = 1 << 15;

/** From here on, what has been unpacked shows how large the whole will be. */
const TELLING_BYTES = 20e6;

export function checkUnpacked(file: string, bytes: number, isHeld = false): void {
  if (bytes > (isHeld ? MAX_HELD : MAX_STREAMED)) {
    const limit = isHeld ? '250 MB for a workbook or a packed Parquet file' : '2 GB';
    throw new TableError(file, `This file unpacks to more than the limit of ${limit}.`);
  }
}

/** `packed` is gzip of `size` bytes. */
export async function* inflated(packed: Content, size: number): AsyncGenerator<Block> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let fed = 0;
  let failure: unknown;
  async function feed(): Promise<void> {
    try {
      for await (const { bytes } of packed.blocks()) {
        for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
          const piece = bytes.slice(at, at + PIECE_BYTES);
          fed += piece.length;
          // The reader hears of damage too.
          if (
            await writer.write(piece).then(
              () => false,
              () => true
            )
          ) {
            return;
          }
        }
      }
    } catch (error) {
      failure = error;
    }
    await (failure ? writer.abort() : writer.close()).catch(() => undefined);
  }
  const next = () =>
    reader.read().catch(() => {
      throw failure ?? new TableError(packed.name, 'This archive is damaged, or cut short.');
    });

  void feed();
  try {
    let parts: Uint8Array[] = [];
    let [waiting, total] = [0, 0];
    for (let read = await next(); !read.done; read = await next()) {
      parts.push(read.value);
      waiting += read.value.length;
      total += read.value.length;
      // A file that is well on course for the limit need not be unpacked that far.
      checkUnpacked(
        packed.name,
        total * (total > TELLING_BYTES ? Math.max(1, size / fed / 1.25) : 1)
      );
      if (waiting >= BLOCK_BYTES) {
        let rest = joined(parts);
        for (; rest.length >= BLOCK_BYTES; rest = rest.subarray(BLOCK_BYTES)) {
          yield { bytes: rest.subarray(0, BLOCK_BYTES), done: fed / (size + 1) };
        }
        [parts, waiting] = [[rest], rest.length];
      }
    }
    yield { bytes: joined(parts), done: 1 };
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export function gunzipped(source: ByteSource): Content {
  return { name: source.name, blocks: () => inflated(contentOf(source), source.size) };
}

export async function wholeOf(content: Content): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const { bytes } of content.blocks()) {
    checkUnpacked(content.name, (length += bytes.length), true);
    parts.push(bytes);
  }
  return joined(parts);
}
