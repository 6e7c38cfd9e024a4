/**
 * A file of messages that Python reads once the call is over. Python is loading its frame library
 * meanwhile, so a pipe would stall, and memory would have to hold the table twice.
 */
import { createWriteStream, type WriteStream } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import { type Payload, send } from './channel.js';

export class Spool {
  /** The messages that count, which are the last in the file, and those before them. */
  private wanted = 0;
  private skipped = 0;
  private written: Promise<void> = Promise.resolve();

  private constructor(private readonly stream: WriteStream) {}

  /** Python has the file open too. Where it can be deleted now, not even a kill leaves it behind. */
  static async open(path: string): Promise<Spool> {
    const stream = createWriteStream('', { fd: await open(path, 'r+') });
    await rm(path).catch(() => undefined);
    return new Spool(stream.on('error', () => undefined));
  }

  /** The bytes are written while the next are being made. */
  async add(payloads: Payload[], startsAgain: boolean): Promise<void> {
    this.skipped += startsAgain ? this.wanted : 0;
    this.wanted = startsAgain ? 1 : this.wanted + 1;
    await this.written;
    this.stream.cork();
    this.written = send(this.stream, {}, payloads);
    this.stream.uncork();
  }

  /** Undefined if the disk did not take it all. */
  async close(): Promise<{ skipped: number; wanted: number } | undefined> {
    await this.written;
    const { skipped, wanted, stream } = this;
    const isWhole = !stream.errored;
    stream.destroy();
    return isWhole ? { skipped, wanted } : undefined;
  }
}
