/**
 * The wire between Python and the engine, whose other end is slotbook/engine/channel.py. A message
 * is one line of JSON. From the engine, its `sizes` are the lengths of binary payloads after the line.
 */
import type { Writable } from 'node:stream';

/** Raised with any change that the other end could misread. */
export const PROTOCOL = 2;

export type Payload = ArrayBufferView | string;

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
