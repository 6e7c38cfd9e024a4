/** Inflates gzip as a stream, with the engine's own code, which also checks the checksum. */
import { only } from '../../errors.js';
import { type Block, BLOCK_BYTES, type Content, sourceContent, joined } from './content.js';
import { TableError } from '../errors.js';
import type { ByteSource } from '../table.js';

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

/** Some unpacked bytes, and how many packed ones have gone in so far. */
interface Piece {
  bytes: Uint8Array;
  fed: number;
}

export class DamagedArchiveError extends TableError {
  constructor(file: string) {
    super(file, 'This archive is damaged, or cut short.');
  }
}

/** A file that is well on course for the limit need not be unpacked that far. */
function checkCourse(file: string, unpacked: number, shareFed: number): void {
  checkUnpacked(file, unpacked * (unpacked > TELLING_BYTES ? Math.max(1, 0.8 / shareFed) : 1));
}

async function* piecesOf(packed: Content): AsyncGenerator<Piece> {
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
      throw failure ?? new DamagedArchiveError(packed.name);
    });

  void feed();
  try {
    for (let read = await next(); !read.done; read = await next()) {
      yield { bytes: read.value, fed };
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** `size` is that of the packed bytes. */
export async function* blocksOfPieces(
  file: string,
  pieces: AsyncIterable<Piece>,
  size: number
): AsyncGenerator<Block> {
  let parts: Uint8Array[] = [];
  let [waiting, total] = [0, 0];
  for await (const { bytes, fed } of pieces) {
    parts.push(bytes);
    waiting += bytes.length;
    checkCourse(file, (total += bytes.length), fed / size);
    if (waiting >= BLOCK_BYTES) {
      let rest = joined(parts);
      for (; rest.length >= BLOCK_BYTES; rest = rest.subarray(BLOCK_BYTES)) {
        yield { bytes: rest.subarray(0, BLOCK_BYTES), done: fed / (size + 1) };
      }
      [parts, waiting] = [[rest], rest.length];
    }
  }
  yield { bytes: joined(parts), done: 1 };
}

/** Where each of the gzip files that were joined into one starts. The library checks no checksum. */
async function membersOf(source: ByteSource): Promise<number[]> {
  const { Gunzip } = await import('fflate');
  const starts = [0];
  let [fed, total] = [0, 0];
  const gunzip = new Gunzip(bytes => void (total += bytes.length));
  gunzip.onmember = start => void starts.push(start);
  for await (const { bytes } of sourceContent(source).blocks()) {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const piece = bytes.subarray(at, at + PIECE_BYTES);
      try {
        gunzip.push(piece, (fed += piece.length) === source.size);
      } catch {
        throw new DamagedArchiveError(source.name);
      }
      checkCourse(source.name, total, fed / source.size);
    }
  }
  return starts;
}

/** Node reads joined files, such as bgzip writes, as one. Browsers and Deno fail after the first. */
export function gunzipped(source: ByteSource): Content {
  let starts: number[] | undefined;
  async function* pieces(): AsyncGenerator<Piece> {
    let given = 0;
    try {
      for await (const piece of starts ? [] : piecesOf(sourceContent(source))) {
        given += piece.bytes.length;
        yield piece;
      }
    } catch (error) {
      only(DamagedArchiveError, error);
      starts = await membersOf(source);
    }
    for (const [i, start] of starts?.entries() ?? []) {
      for await (const { bytes, fed } of piecesOf(sourceContent(source, start, starts![i + 1]))) {
        yield { bytes: bytes.subarray(given), fed: start + fed };
        given = Math.max(0, given - bytes.length);
      }
    }
  }
  return { name: source.name, blocks: () => blocksOfPieces(source.name, pieces(), source.size) };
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
