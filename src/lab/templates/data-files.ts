import { PathExt } from '@jupyterlab/coreutils';
import type { IDocumentManager } from '@jupyterlab/docmanager';
import { FileDialog } from '@jupyterlab/filebrowser';
import type { Contents } from '@jupyterlab/services';
import type { ITranslator, TranslationBundle } from '@jupyterlab/translation';
import { only } from '../../core/errors.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type { ByteSource, Dialect, TablePreview } from '../../core/table/table.js';
import type { ColumnLookup } from '../../core/template/index.js';
import type { DataFiles, ReadingRequest } from '../../ui/templates/data-files.js';
import { parseInWorker } from '../../ui/viewer/parser.js';
import { LARGEST_WHOLE, openBytes } from '../bytes.js';
import { explained, statusOf } from '../server-error.js';
import { listFolder } from './folder.js';
import { isOutside, isRelative, rebasePath } from './paths.js';
import { Readings } from './readings.js';

/** How long a folder's listing serves all the fields that ask, in milliseconds. */
const FRESH = 3000;
/** The columns of a workbook with more sheets than this wait for one to be chosen. */
const MOST_SHEETS = 12;

/** The workspace's files, as a form sees them. */
export class WorkspaceFiles implements DataFiles {
  constructor(
    private readonly manager: IDocumentManager,
    private readonly translator: ITranslator
  ) {
    this._trans = translator.load('slotbook');
    this._contents = manager.services.contents;
    this._contents.fileChanged.connect(() => this._listings.clear());
  }

  async pickFile(folder: string, path: string): Promise<string | undefined> {
    const current = (await this.find(folder, path).catch(() => undefined))?.path;
    const { value } = await FileDialog.getOpenFiles({
      manager: this.manager,
      translator: this.translator,
      title: this._trans.__('Choose a file'),
      defaultPath: current ? this._contents.resolvePath(current, '..') : folder
    });
    const local = (global: string) => this._contents.localPath(global);
    return value?.length ? rebasePath(local(value[0].path) || '.', '', local(folder)) : undefined;
  }

  async pickFolder(folder: string): Promise<string | undefined> {
    const { value } = await FileDialog.getExistingDirectory({
      manager: this.manager,
      translator: this.translator,
      title: this._trans.__('Choose a folder'),
      defaultPath: folder
    });
    return value?.[0]?.path;
  }

  async complete(folder: string, typed: string): Promise<string[]> {
    const lead = typed.slice(0, typed.lastIndexOf('/') + 1);
    const parent = this.locate(folder, lead || '.');
    if (parent === undefined) {
      return [];
    }
    const start = typed.slice(lead.length).toLowerCase();
    return (await this.list(parent))
      .filter(({ name }) => name.toLowerCase().startsWith(start))
      .map(({ name, type }) => lead + name + (type === 'directory' ? '/' : ''))
      .sort((a, b) => a.localeCompare(b));
  }

  async isMissing(folder: string, path: string): Promise<boolean> {
    // The server does not show hidden files, and a pattern is for the notebook's code to expand.
    const unknowable = /(^|\/)\.[^./]|[*?]/.test(path) || !this.locate(folder, path);
    return (
      !unknowable &&
      this.find(folder, path).then(
        file => !file,
        () => false
      )
    );
  }

  async exists(folder: string, path: string): Promise<boolean> {
    return (await this.find(folder, path)) !== undefined;
  }

  columns(
    folder: string,
    { path, dialect }: ReadingRequest,
    signal?: AbortSignal
  ): Promise<string[] | undefined> {
    return this.read(folder, path, ['columns', dialect], signal, async (source, signal) => {
      const namesOf = (more: Dialect) =>
        parseInWorker('names', source, { dialect: { ...dialect, ...more }, signal }, this._trans);
      return namesOf({}).catch(async error => {
        const { option, choices } = only(AmbiguousTableError, error).question;
        if (option !== 'sheet' || choices.length > MOST_SHEETS) {
          throw error;
        }
        // Until a sheet is chosen, or where the notebook's own code chooses, it may be any of them.
        const names: string[] = [];
        for (const { value } of choices) {
          names.push(...(await namesOf({ sheet: value }).catch(() => [])));
        }
        signal.throwIfAborted();
        return [...new Set(names)];
      });
    });
  }

  async preview(
    folder: string,
    { path, dialect, columns, text = [] }: ReadingRequest,
    signal: AbortSignal
  ): Promise<TablePreview | undefined> {
    // A column's name may be half typed, which its own field says, and the rows should stay in sight.
    const names = text.length
      ? await this.columns(folder, { path, dialect }, signal).catch(() => undefined)
      : undefined;
    const known = new Set(names?.map(name => name.toLowerCase()));
    const options = { dialect, columns, text: text.filter(name => known.has(name.toLowerCase())) };
    return this.read(folder, path, ['preview', options], signal, (source, signal) =>
      parseInWorker('preview', source, { ...options, signal }, this._trans)
    );
  }

  lookup(folder: string, signal?: AbortSignal): ColumnLookup {
    const lookup: ColumnLookup = ({ path, column, dialect, asText }) => {
      const options = { dialect, text: asText ? [column] : [] };
      return this.read(folder, path, ['values', column, options], signal, (source, signal) =>
        parseInWorker('values', source, { ...options, columns: [column], signal }, this._trans)
      );
    };
    lookup.names = file => this.columns(folder, file, signal);
    return lookup;
  }

  /** Reads a file once for each state of it and each `question`. A missing file gives nothing. */
  private async read<Result>(
    folder: string,
    path: string,
    question: unknown,
    signal: AbortSignal | undefined,
    read: (source: ByteSource, signal: AbortSignal) => Promise<Result>
  ): Promise<Result | undefined> {
    const file = await this.find(folder, path);
    if (!file || file.type === 'directory') {
      return undefined;
    }
    const key = JSON.stringify([file.path, file.last_modified, file.size, question]);
    const start = (stop: AbortSignal) =>
      explained(read(openBytes(this._contents, file, LARGEST_WHOLE), stop), path, this._trans);
    return this._readings.get(key, start, signal);
  }

  /** A path from the workspace's root, if it leads into the workspace. */
  private locate(folder: string, path: string): string | undefined {
    const inside =
      isRelative(path) && !isOutside(PathExt.join(this._contents.localPath(folder), path));
    return inside ? this._contents.resolvePath(folder, path) : undefined;
  }

  /** Looks in the folder's listing, which is at hand, and puts no 404 in the server's log. */
  private async find(folder: string, path: string): Promise<Contents.IModel | undefined> {
    const target = this.locate(folder, path);
    const siblings = target ? await this.list(this._contents.resolvePath(target, '..')) : [];
    return siblings.find(sibling => sibling.path === target);
  }

  private list(folder: string): Promise<Contents.IModel[]> {
    if (!this._listings.has(folder)) {
      const listing = explained(listFolder(this._contents, folder), folder, this._trans)
        .catch(error => ([400, 404].includes(statusOf(error)!) ? [] : Promise.reject(error)))
        .finally(() => setTimeout(() => this._listings.delete(folder), FRESH));
      this._listings.set(folder, listing);
    }
    return this._listings.get(folder)!;
  }

  private readonly _trans: TranslationBundle;
  private readonly _contents: Contents.IManager;
  private readonly _readings = new Readings(error => error instanceof AmbiguousTableError);
  private readonly _listings = new Map<string, Promise<Contents.IModel[]>>();
}
