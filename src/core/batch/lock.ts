/**
 * Keeps a second batch out of a folder that one is writing. The command and a browser share nothing
 * but files, so the lock is a file, which its holder rewrites for as long as it lives.
 */
import { only, SlotbookError } from '../errors.js';
import { tryJson } from '../json/values.js';
import { readFileText } from '../run/files.js';
import { takingTurns } from '../turns.js';
import type { BatchHost } from './types.js';

export const LOCK_NAME = 'slotbook-batch.lock';

const BEAT_MS = 2000;
const POLL_MS = 250;
/** A lock that stays the same for this many polls was left by a batch that was killed. */
const SILENT_POLLS = 60;

export class FolderInUse extends SlotbookError {
  override name = 'FolderInUse';
}

const inUse = (folder: string): FolderInUse =>
  new FolderInUse(
    `Another batch is writing to ${folder || 'this folder'}. Wait until it has ended, or choose another folder.`
  );

const fieldsOf = (text: string): { holder?: unknown; process?: unknown } => Object(tryJson(text));

export class FolderLock {
  private readonly path: string;
  private readonly holder = Math.random().toString(16).slice(2);
  private beats = 0;
  private timer?: ReturnType<typeof setTimeout>;
  private readonly inTurn = takingTurns();

  constructor(
    private readonly host: BatchHost,
    private readonly folder: string
  ) {
    this.path = folder + LOCK_NAME;
  }

  /** Once `signal` aborts the lock falls silent, so the next batch waits and is not refused. */
  async take(signal?: AbortSignal): Promise<void> {
    try {
      await this.write({ force: false });
    } catch (error) {
      only(SlotbookError, error);
      await this.write({ force: await this.isAbandoned(signal) });
    }
    this.beat(signal);
  }

  /** Throws if another batch took the folder while this one was suspended. */
  check(): Promise<void> {
    return this.inTurn(() => this.refuseAnother());
  }

  /** It never throws: a lock that stays behind blocks nobody. */
  async release(): Promise<void> {
    if (this.timer === undefined) {
      return;
    }
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.inTurn(async () => {
      await this.refuseAnother();
      await this.host.files.remove(this.path);
    }).catch(() => undefined);
  }

  /** False if there is no lock, or its holder gives it up meanwhile. */
  private async isAbandoned(signal?: AbortSignal): Promise<boolean> {
    const first = await this.read();
    for (let polls = 0, text = first; text !== undefined; text = await this.read()) {
      if (text !== first) {
        throw inUse(this.folder);
      }
      const { process } = fieldsOf(text);
      if (polls++ === SILENT_POLLS || this.host.process?.hasEnded(String(process))) {
        return true;
      }
      await new Promise(resolve => setTimeout(resolve, POLL_MS));
      signal?.throwIfAborted();
    }
    return false;
  }

  private beat(signal?: AbortSignal): void {
    const renew = async (): Promise<void> => {
      await this.refuseAnother();
      await this.write({ force: true });
    };
    this.timer = setTimeout(async () => {
      // A server that does not answer now may answer the next time.
      await (signal?.aborted ? undefined : this.inTurn(renew).catch(() => undefined));
      if (this.timer !== undefined) {
        this.beat(signal);
      }
    }, BEAT_MS);
  }

  private async refuseAnother(): Promise<void> {
    const text = await readFileText(this.host.files, this.path);
    if (text && fieldsOf(text).holder !== this.holder) {
      throw inUse(this.folder);
    }
  }

  private async read(): Promise<string | undefined> {
    const { files } = this.host;
    return (await files.stat(this.path, { fresh: true })) && readFileText(files, this.path);
  }

  private write(options: { force: boolean }): Promise<void> {
    const fields = { holder: this.holder, process: this.host.process?.name, beat: this.beats++ };
    return this.host.files.write(this.path, `${JSON.stringify(fields)}\n`, options);
  }
}
