/** The folder of a pattern, with its ledger. Every file that a batch writes goes through one. */
import { only, SlotbookError } from '../errors.js';
import { namesInPattern } from '../template/fill/file-name.js';
import { digest } from '../text/digest.js';
import { folderOf, relativePath, type BatchFiles } from '../run/files.js';
import {
  DamagedLedger,
  entryLine,
  judge,
  LEDGER_NAME,
  readLedger,
  writeLedger,
  type Entries,
  type Entry,
  type Verdict
} from './ledger.js';

/** A file that a batch is to write. */
export interface Target {
  path: string;
  destination: Destination;
  series: string;
  /** The digest of the text that it may replace. */
  was?: string;
}

/** Of the text as it will be read again: UTF-8 has no way to write half a surrogate pair. */
const digestOfText = (text: string): string => text && digest(text.replace(/\p{Cs}/gu, '\uFFFD'));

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
  private readonly changes: Entries = new Map();
  private saving: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly files: BatchFiles,
    readonly folder: string,
    private readonly force: boolean
  ) {
    this.ledgerPath = folder + LEDGER_NAME;
  }

  async open(): Promise<void> {
    await this.files.checkWritable(this.ledgerPath);
    this.entries = await this.load();
  }

  /** Says what resuming does with a file, and notes the text that it would replace. */
  async judge(target: Target, from: string): Promise<Verdict> {
    target.was = await this.found(target.path);
    return judge(this.entries, this.keyOf(target.path), target.was, from);
  }

  /** Marks files as owed before any row runs, so that not even a kill lets an old one pass. */
  async owe(targets: Target[]): Promise<void> {
    for (const target of targets) {
      if (this.force) {
        target.was = await this.found(target.path);
      }
      this.change(target);
    }
    await this.save();
  }

  /** The entry comes first: a kill between the two leaves a file that it knows as `was`. */
  async write(target: Target, text: string, from: string): Promise<void> {
    const { files, force } = this;
    const found = force ? undefined : await this.found(target.path);
    if (found && found !== target.was) {
      throw new SlotbookError(`${target.path} was changed while the batch ran, so it was kept.`);
    }
    const entry = this.change(target, { made: digestOfText(text), from });
    await (files.append
      ? this.inTurn(() => files.append!(this.ledgerPath, entryLine(entry)))
      : this.save());
    await files.write(target.path, text, { force: force || found !== undefined });
    target.was = entry.made;
  }

  /** It is read again first, because another batch may be writing to the same folder. */
  save(): Promise<void> {
    return this.inTurn(async () => {
      const entries = new Map([...((await this.load()) ?? []), ...this.changes]);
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

  private async found(path: string): Promise<string | undefined> {
    const info = await this.files.stat(path);
    const text = info?.kind === 'file' ? await this.files.read(path) : info?.kind;
    return text && digestOfText(text);
  }

  private change({ path, series, was }: Target, more: Partial<Entry> = {}): Entry {
    const entry = { file: this.keyOf(path), series, was: was || undefined, ...more };
    this.changes.set(entry.file, entry);
    return entry;
  }

  private async load(): Promise<Entries | undefined> {
    const text = await this.files.read(this.ledgerPath);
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

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.saving.then(work);
    this.saving = done.catch(() => undefined);
    return done;
  }
}
