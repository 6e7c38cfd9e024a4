/** A file's bytes from its start, which is the only way that packed bytes can be read. */
import type { ByteSource } from '../table.js';

export const BLOCK_BYTES = 1 << 18;

export interface Block {
  bytes: Uint8Array;
  /** The share of the file that has been read. It is 1 for the last block only. */
  done: number;
}

export interface Content {
  /** For messages. */
  name: string;
  blocks(): AsyncIterable<Block>;
}

export function sourceContent(source: ByteSource, from = 0, to = source.size): Content {
  const read = (start: number) => source.read(start, Math.min(to, start + BLOCK_BYTES));
  return {
    name: source.name,
    async *blocks() {
      let ahead: Promise<Uint8Array> | undefined;
      for (let start = from; start < to; start += BLOCK_BYTES) {
        const bytes = await (ahead ?? read(start));
        const end = Math.min(to, start + BLOCK_BYTES);
        // Whoever wants a second block wants them all, so the next is read while this one is used.
        ahead = start > from && end < to ? read(end) : undefined;
        ahead?.catch(() => undefined);
        yield { bytes, done: (end - from) / (to - from) };
      }
    }
  };
}

/** In `room` if that is given, which must be large enough. */
export function joined(parts: readonly Uint8Array[], room?: Uint8Array): Uint8Array {
  const whole = room ?? new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole.subarray(0, at);
}

export async function firstBlockOf(content: Content): Promise<Uint8Array> {
  for await (const { bytes } of content.blocks()) {
    return bytes;
  }
  return new Uint8Array();
}

/** Up to a kilobyte, with a character for each byte. */
export function startOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 1024));
}
