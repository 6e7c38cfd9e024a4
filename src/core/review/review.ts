/**
 * The review folder: held reports, failed notebooks, and the reports that they were to replace.
 *
 * Each output has a note of its own, so that several commands can use the folder at once. A file
 * that someone has changed there is never replaced or removed.
 */
import { only, SlotbookError } from '../errors.js';
import { briefly, ExecutionError } from '../kernel/errors.js';
import { readNotebook, writeNotebook } from '../notebook/ipynb.js';
import { failedName } from '../run/failed-run.js';
import {
  baseName,
  folderOf,
  readFileText,
  relativePath,
  type FileContent,
  type Files
} from '../run/files.js';
import type { Outcome, OutputFile } from '../run/request.js';
import { digest } from '../text/digest.js';
import {
  NOTE_ENDING,
  PAGE_MARK,
  readNote,
  writeNote,
  type Copy,
  type Listed,
  type Note
} from './note.js';

export const REVIEW_FOLDER = 'slotbook-review';
const PAGE_NAME = 'index.html';

/** `r.html` with `-2` gives `r-2.html`. */
const withSuffix = (path: string, suffix: string): string =>
  path.replace(/(?:\.[^./\\]+)?$/, extension => suffix + extension);

const digestOf = (content: FileContent): string =>
  digest(typeof content === 'string' ? new TextEncoder().encode(content) : content);

export interface Recalled extends Pick<Outcome, 'notebook' | 'contents' | 'doubts' | 'warnings'> {
  origins: unknown[];
}

export class Review {
  /** With its last separator. */
  readonly folder: string;
  private hasChanged = false;

  constructor(
    private readonly files: Files,
    folder = REVIEW_FOLDER
  ) {
    this.folder = (folder || '.').replace(/[/\\]*$/, '/');
  }

  get pagePath(): string {
    return this.folder + PAGE_NAME;
  }

  /** Keeps a held or failed run, and moves the files that are `replaced` out of their places. */
  async keep(
    outcome: Outcome,
    outputs: OutputFile[],
    {
      replaced,
      originOf
    }: { replaced: OutputFile[]; originOf?(output: OutputFile): Promise<unknown> }
  ): Promise<Pick<Outcome, 'held' | 'earlier' | 'failedNotebook'>> {
    const { state, contents, notebook, error } = outcome;
    const [kept, moved]: string[][] = [[], []];
    const time = new Date().toISOString();
    for (const [i, output] of outputs.entries()) {
      const place = this.placeOf(output);
      const before = await this.noteOf(output);
      await this.discard(place, before?.file);
      await this.discard(place, before?.notebook);
      const note: Note = {
        ...{ output: this.nameOf(output), run: this.nameOf(outputs[0]), state, time },
        doubts: [...outcome.doubts, ...outcome.accepted],
        warnings: outcome.warnings,
        error: error && briefly(error),
        earlier: before?.earlier
      };
      if (state === 'held') {
        note.file = await this.add(place, contents[i]);
        note.origin = await originOf?.(output);
      } else if (i === 0 && error instanceof ExecutionError) {
        note.file = await this.add(failedName(place), writeNotebook(notebook));
      }
      if (i === 0 && note.origin !== undefined) {
        note.notebook = await this.add(`${place}.ipynb`, writeNotebook(notebook));
      }
      const old = replaced.includes(output) ? await this.bytesAt(output.path) : undefined;
      if (old) {
        await this.discard(place, note.earlier);
        note.earlier = await this.add(withSuffix(place, '.earlier'), old);
      }
      await this.write(place, note);
      if (old) {
        await this.files.remove(output.path);
        moved.push(folderOf(place) + note.earlier!.name);
      }
      kept.push(...(note.file ? [folderOf(place) + note.file.name] : []));
    }
    return { earlier: moved, ...(state === 'held' ? { held: kept } : { failedNotebook: kept[0] }) };
  }

  /** What a batch held for these outputs in one run, unless someone has changed any of it. */
  async recall(outputs: OutputFile[]): Promise<Recalled | undefined> {
    const notes = await Promise.all(outputs.map(output => this.noteOf(output)));
    const [first] = notes;
    if (
      !first?.notebook ||
      !notes.every(note => note?.state === 'held' && note.time === first.time)
    ) {
      return undefined;
    }
    const [notebook, ...files] = await Promise.all([
      this.untouched(this.placeOf(outputs[0]), first.notebook),
      ...outputs.map((output, i) => this.untouched(this.placeOf(output), notes[i]!.file))
    ]);
    if (!notebook || files.includes(undefined)) {
      return undefined;
    }
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    return {
      ...{ doubts: first.doubts, warnings: first.warnings },
      notebook: readNotebook(decoder.decode(notebook), first.notebook.name),
      contents: files.map((bytes, i) =>
        outputs[i].format === 'pdf' ? bytes! : decoder.decode(bytes)
      ),
      origins: notes.map(note => note!.origin)
    };
  }

  /** Removes what is kept for outputs that have now been made. */
  async clear(outputs: OutputFile[]): Promise<void> {
    for (const output of outputs) {
      const [place, note] = [this.placeOf(output), await this.noteOf(output)];
      if (note) {
        for (const copy of [note.file, note.notebook, note.earlier]) {
          await this.discard(place, copy);
        }
        await this.files.remove(place + NOTE_ENDING);
        this.hasChanged = true;
      }
    }
  }

  /** Keeps the warnings of a report that was made. They may quote data, so no ledger may have them. */
  async keepWarnings(output: OutputFile, warnings: string[]): Promise<void> {
    if (warnings.length) {
      const [name, time] = [this.nameOf(output), new Date().toISOString()];
      const note: Note = { output: name, run: name, state: 'made', time, doubts: [], warnings };
      // The report is made, and its warnings have been told.
      await this.write(this.placeOf(output), note).catch(error => only(SlotbookError, error));
    }
  }

  async warningsOf(output: OutputFile): Promise<string[]> {
    const note = await this.noteOf(output);
    return note?.state === 'made' ? note.warnings : [];
  }

  /** Brings the page up to date. With nothing to list, the page goes, and so does an empty folder. */
  async writePage(): Promise<void> {
    if (!this.hasChanged) {
      return;
    }
    this.hasChanged = false;
    const { files, pagePath } = this;
    const notes = await this.list('');
    const page = await readFileText(files, pagePath);
    if (page !== undefined && !page.includes(PAGE_MARK)) {
      return;
    }
    if (notes.length) {
      const { renderReview } = await import('./page.js');
      return files.write(pagePath, renderReview(notes), { force: true });
    }
    await (page === undefined ? undefined : files.remove(pagePath));
    // Another command may have begun to use it.
    await this.prune(this.folder).catch(error => only(SlotbookError, error));
  }

  private nameOf({ path, format }: OutputFile): string {
    return path === '-' ? `stdout.${format}` : relativePath(this.files, '', path);
  }

  /** An output that is outside the working folder is inside the review folder all the same. */
  private placeOf(output: OutputFile): string {
    return this.folder + this.nameOf(output).replace(/^(?:\.\.\/)*(?:([a-z]):)?/i, '$1');
  }

  /** Writes a file under the first name like `path` that is free. */
  private async add(path: string, content: FileContent): Promise<Copy> {
    let free = path;
    for (let n = 2; free === this.pagePath || (await this.files.stat(free)); n++) {
      free = withSuffix(path, `-${n}`);
    }
    await this.files.write(free, content, { force: false });
    return { name: baseName(free), digest: digestOf(content) };
  }

  private async untouched(place: string, copy?: Copy): Promise<Uint8Array | undefined> {
    const bytes = copy && (await this.files.read(folderOf(place) + copy.name));
    return bytes && digestOf(bytes) === copy.digest ? bytes : undefined;
  }

  private async discard(place: string, copy?: Copy): Promise<void> {
    if (await this.untouched(place, copy)) {
      await this.files.remove(folderOf(place) + copy!.name);
    }
  }

  private async bytesAt(path: string): Promise<Uint8Array | undefined> {
    const isFile = path !== '-' && (await this.files.stat(path))?.kind === 'file';
    return isFile ? this.files.read(path) : undefined;
  }

  private noteOf(output: OutputFile): Promise<Note | undefined> {
    return this.read(this.placeOf(output) + NOTE_ENDING);
  }

  private async read(path: string): Promise<Note | undefined> {
    const text = await readFileText(this.files, path);
    return text === undefined ? undefined : readNote(text, path);
  }

  private async write(place: string, note: Note): Promise<void> {
    await this.files.write(place + NOTE_ENDING, writeNote(note), { force: true });
    this.hasChanged = true;
  }

  private async list(folder: string): Promise<Listed[]> {
    const notes: Listed[] = [];
    for (const { name, kind } of await this.files.list(this.folder + folder)) {
      if (kind === 'folder' && !name.startsWith('.')) {
        notes.push(...(await this.list(`${folder}${name}/`)));
      } else if (name.endsWith(NOTE_ENDING)) {
        const note = await this.read(this.folder + folder + name);
        notes.push(...(note ? [{ ...note, folder }] : []));
      }
    }
    return notes;
  }

  /** Removes a folder that holds no file at any depth, and tells whether it did. */
  private async prune(folder: string): Promise<boolean> {
    const entries = await this.files.list(folder);
    for (const { name, kind } of entries) {
      if (kind !== 'folder' || !(await this.prune(`${folder}${name}/`))) {
        return false;
      }
    }
    await this.files.remove(folder.slice(0, -1));
    return true;
  }
}
