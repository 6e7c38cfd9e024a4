/**
 * The wire between Python and the engine, whose other end is slotbook/engine/channel.py. A message
 * is one line of JSON. Its `sizes` are the lengths of the binary payloads that follow the line.
 */
import type { Writable } from 'node:stream';

/** Raised with any change that the other end could misread. */
export const PROTOCOL = 1;

const NEWLINE = 10;

export type Payload = ArrayBufferView | string;

export interface Received {
  message: Record<string, unknown>;
  payloads: Buffer[];
}

/** Text is sent as UTF-8. Bytes are not copied, so they must not change before this resolves. */
export function send(to: Writable, message: object, payloads: Payload[] = []): Promise<void> {
  const parts = payloads.map(payload =>
    typeof payload === 'string'
      ? Buffer.from(payload)
      : Buffer.from(payload.buffer, payload.byteOffset, payload.byteLength)
  );
  to.write(`${JSON.stringify({ ...message, sizes: parts.map(part => part.length) })}\n`);
  parts.forEach(part => to.write(part));
  // A broken pipe means that Python has gone, which the end of the input tells too.
  return new Promise(resolve => to.write('\n', () => resolve()));
}

export async function* receive(from: AsyncIterable<Buffer>): AsyncGenerator<Received> {
  const chunks = from[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);

  /** The bytes up to where `end` finds an end, or undefined if the input ends first. */
  async function take(end: (chunk: Buffer, taken: number) => number): Promise<Buffer | undefined> {
    const parts: Buffer[] = [];
    for (let taken = 0; ;) {
      const at = end(rest, taken);
      if (at >= 0) {
        parts.push(rest.subarray(0, at));
        rest = rest.subarray(at);
        return Buffer.concat(parts);
      }
      parts.push(rest);
      taken += rest.length;
      const next = await chunks.next();
      if (next.done) {
        return undefined;
      }
      rest = next.value;
    }
  }

  for (let line; (line = await take(chunk => chunk.indexOf(NEWLINE) + 1 || -1));) {
    const { sizes = [], ...message } = JSON.parse(line.toString());
    const payloads: Buffer[] = [];
    for (const size of sizes as number[]) {
      const bytes = await take((chunk, taken) =>
        size - taken <= chunk.length ? size - taken : -1
      );
      if (!bytes) {
        return;
      }
      payloads.push(bytes);
    }
    yield { message, payloads };
  }
}
