/** The folder of a pattern, with its ledger. Every file that a batch writes goes through one. */
import { only, SlotbookError } from '../errors.js';
import { namesInPattern } from '../template/fill/file-name.js';
import type { OutputFile } from '../run/request.js';
import { digest } from '../text/digest.js';
import {
  folderOf,
  relativePath,
  readFileText,
  type FileContent,
  type Files
} from '../run/files.js';
import { takingTurns } from '../turns.js';
import {
  DamagedLedger,
  entryLine,
  LEDGER_NAME,
  readLedger,
  verdictOn,
  writeLedger,
  type Entries,
  type Entry,
  type Origin,
  type Verdict
} from './ledger.js';
import { FolderInUse, FolderLock } from './lock.js';
import type { BatchHost } from './types.js';

/** A file that a batch is to write. */
export interface Target extends OutputFile {
  destination: Destination;
  series: string;
  /** The digest of the file that it may replace. */
  was?: string;
}

/** Of the content as it will be read again: UTF-8 has no way to write half a surrogate pair. */
function digestOf(content: FileContent): string {
  const written = typeof content === 'string' ? content.replace(/\p{Cs}/gu, '\uFFFD') : content;
  return written.length ? digest(written) : '';
}

/** The part of a pattern's folder that is the same for every row. */
export function fixedFolder(pattern: string): string {
  let folder = folderOf(pattern);
  while (namesInPattern(folder).length) {
    folder = folderOf(folder.slice(0, -1));
  }
  return folder.replace(/\{\{|\}\}/g, braces => braces[0]);
}

export class Destination {
  readonly ledgerPath: string;
  /** As it was when the batch was planned. Undefined in a folder that has none. */
  private entries?: Entries;
  private text?: string;
  private readonly files: Files;
  private readonly folderLock: FolderLock;
  private readonly changes: Entries = new Map();
  private readonly inTurn = takingTurns();

  constructor(
    host: BatchHost,
    readonly folder: string,
    private readonly force: boolean
  ) {
    this.files = host.files;
    this.folderLock = new FolderLock(host, folder);
    this.ledgerPath = folder + LEDGER_NAME;
  }

  async open(): Promise<void> {
    await this.files.checkWritable(this.ledgerPath);
    this.text = await readFileText(this.files, this.ledgerPath);
    this.entries = this.parse(this.text);
  }

  /** Says what resuming does with a file, and notes the text that it would replace. */
  async judge(
    target: Target,
    isUnchanged: (origin?: Origin) => Promise<boolean>
  ): Promise<Verdict> {
    const key = this.keyOf(target.path);
    target.was = await this.found(target);
    return verdictOn(this.entries, key, target.was, await isUnchanged(this.entries?.get(key)));
  }

  /** Keeps other batches out until `unlock`. The plan must still be true of the folder. */
  async lock(signal?: AbortSignal): Promise<void> {
    await this.folderLock.take(signal);
    await this.files.stat(this.ledgerPath, { fresh: true });
    if ((await readFileText(this.files, this.ledgerPath)) !== this.text) {
      throw new FolderInUse(
        `Another batch wrote to ${this.folder || 'this folder'} while this one was planned. Start it again.`
      );
    }
  }

  unlock(): Promise<void> {
    return this.folderLock.release();
  }

  /** Marks files as out of date before any row runs, so that not even a kill lets an old one pass. */
  async markPending(targets: Target[]): Promise<void> {
    for (const target of targets) {
      if (this.force) {
        target.was = await this.found(target);
      }
      this.change(target);
    }
    await this.save();
  }

  /** Whether what is there is a file that the batch was asked to replace. */
  async mayReplace(target: Target): Promise<boolean> {
    await this.folderLock.check();
    return this.force || (await this.found(target)) === target.was;
  }

  /** The entry comes first: a kill between the two leaves a file that it knows as `was`. */
  async write(target: Target, content: FileContent, origin: Origin): Promise<void> {
    const { files, force } = this;
    await this.folderLock.check();
    const found = force ? undefined : await this.found(target);
    if (found && found !== target.was) {
      throw new SlotbookError(`${target.path} was changed while the batch ran, so it was kept.`);
    }
    const entry = this.change(target, { made: digestOf(content), ...origin });
    await (files.append
      ? this.inTurn(() => files.append!(this.ledgerPath, entryLine(entry)))
      : this.save());
    await files.write(target.path, content, { force: force || found !== undefined });
    target.was = entry.made;
  }

  save(): Promise<void> {
    return this.inTurn(async () => {
      await this.folderLock.check();
      const entries = new Map([...(this.entries ?? []), ...this.changes]);
      await this.files.write(this.ledgerPath, writeLedger(entries), { force: true });
    });
  }

  /** The files that an earlier run of the same pattern left beside these. */
  async leftovers(series: string, paths: string[]): Promise<string[]> {
    const own = new Set(paths.map(path => this.keyOf(path)));
    const isLeft = (entry?: Entry): boolean => entry?.series === series && !own.has(entry.file);
    if (![...(this.entries?.values() ?? [])].some(isLeft)) {
      return [];
    }
    const left: string[] = [];
    const visit = async (folder: string, depth: number): Promise<void> => {
      for (const { name, kind } of await this.files.list(folder)) {
        if (kind === 'folder' && depth > 0) {
          await visit(`${folder}${name}/`, depth - 1);
        } else if (isLeft(this.entries!.get(this.keyOf(folder + name)))) {
          left.push(folder + name);
        }
      }
    };
    await visit(this.folder, relativePath(this.files, this.folder, paths[0]).split('/').length - 1);
    return left.sort();
  }

  /** Whether an earlier run wrote a file of this series other than `path`. */
  hasOther(series: string, path?: string): boolean {
    const entries = [...(this.entries?.values() ?? [])].filter(each => each.series === series);
    return entries.length > 0 && (path === undefined || !this.entries!.has(this.keyOf(path)));
  }

  private keyOf(path: string): string {
    // As in planning, names that macOS and Windows take for one are one.
    return digest(relativePath(this.files, this.folder, path).normalize('NFC').toLowerCase());
  }

  private async found({ path, format }: OutputFile): Promise<string | undefined> {
    const { files } = this;
    const kind = (await files.stat(path))?.kind;
    const read = () => (format === 'pdf' ? files.read(path) : readFileText(files, path));
    const content = kind === 'file' ? await read() : kind;
    return content && digestOf(content);
  }

  private change({ path, series, was }: Target, more: Partial<Entry> = {}): Entry {
    const entry = { file: this.keyOf(path), series, was: was || undefined, ...more };
    this.changes.set(entry.file, entry);
    return entry;
  }

  private parse(text?: string): Entries | undefined {
    try {
      return text === undefined ? undefined : readLedger(text, this.ledgerPath);
    } catch (error) {
      if (!this.force) {
        throw error;
      }
      only(DamagedLedger, error);
      return undefined;
    }
  }
}
