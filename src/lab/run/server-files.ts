/** A run's files on the Jupyter server. Make one for each plan: it lists each folder once. */
import { PathExt } from '@jupyterlab/coreutils';
import type { Contents } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { FileContent, FileInfo, Files } from '../../core/run/files.js';
import { SlotbookError } from '../../core/errors.js';
import { toBase64 } from '../../core/text/binary.js';
import { bytesOf } from '../bytes.js';
import { replaceFile } from '../replace-file.js';
import { explained, statusOf } from '../server-error.js';
import { listFolder } from '../templates/folder.js';
import { createFile } from '../templates/new-file.js';
import { isRelative } from '../templates/paths.js';

/** Stands for the server's root, so that a path of the machine is not taken for one below it. */
const ROOT = '/<workspace>';

type Listing = Map<string, Contents.IModel>;

function infoOf({ name, type, size, last_modified }: Contents.IModel): FileInfo {
  const modified = Math.floor(Date.parse(last_modified) / 1000);
  return { name, kind: type === 'directory' ? 'folder' : 'file', size: size ?? 0, modified };
}

/** For a file that has gone since its folder was listed. */
const orNothing = (error: unknown): Promise<undefined> =>
  statusOf(error) === 404 ? Promise.resolve(undefined) : Promise.reject(error);

export class ServerFiles implements Files {
  private readonly listings = new Map<string, Promise<Listing>>();
  private readonly madeFolders = new Map<string, Promise<unknown>>();

  /** Paths start at `folder`. `sources` are never replaced, and are given from the root. */
  constructor(
    private readonly contents: Contents.IManager,
    private readonly folder: string,
    private readonly trans: TranslationBundle,
    private readonly sources: string[] = []
  ) {}

  resolve(given: string, folder = ''): string {
    const start = `${ROOT}/${this.contents.localPath(this.folder)}`;
    const whole = [folder, given].reduce(
      (path, part) => (part === '' || isRelative(part) ? `${path}/${part}` : `/${part}`),
      start
    );
    return `/${PathExt.join(whole)}`.replace(/(?<=.)\/$/, '');
  }

  /** The path by which the server knows a file. */
  locate(path: string): string {
    const drive = this.contents.driveName(this.folder);
    return (drive && `${drive}:`) + this.local(path);
  }

  async model(path: string): Promise<Contents.IModel | undefined> {
    const local = this.local(path);
    return (await this.listing(PathExt.dirname(local))).get(PathExt.basename(local));
  }

  async stat(path: string, { fresh = false } = {}): Promise<FileInfo | undefined> {
    if (!this.local(path)) {
      return { name: '', kind: 'folder', size: 0, modified: 0 };
    }
    const model = await (fresh ? this.freshModel(path) : this.model(path));
    return model && infoOf(model);
  }

  async list(folder: string): Promise<FileInfo[]> {
    return Array.from((await this.listing(this.local(folder))).values(), infoOf);
  }

  async read(path: string): Promise<Uint8Array | undefined> {
    if (!(await this.model(path))) {
      return undefined;
    }
    const request = this.contents.get(this.locate(path), { type: 'file', content: true });
    const model = await explained(request, path, this.trans).catch(orNothing);
    return model && bytesOf(model);
  }

  async fingerprint(path: string): Promise<string> {
    const request = this.contents.get(this.locate(path), {
      type: 'file',
      content: false,
      hash: true
    });
    const { hash, size, last_modified } = await explained(request, path, this.trans);
    return hash ?? `${size} ${last_modified}`;
  }

  async checkWritable(path: string): Promise<void> {
    const { trans } = this;
    const model = await this.model(path);
    if (model?.type === 'directory') {
      throw new SlotbookError(trans.__('Cannot write %1: it is a folder.', path));
    }
    if (model?.writable === false) {
      throw new SlotbookError(trans.__('Cannot write %1: it is read-only.', path));
    }
    if (this.sources.includes(this.locate(path))) {
      const message = trans.__('%1 is also an input. Choose another name for the output.', path);
      throw new SlotbookError(message);
    }
  }

  async write(path: string, content: FileContent, { force }: { force: boolean }): Promise<void> {
    const [local, target] = [this.local(path), this.locate(path)];
    const model =
      typeof content === 'string'
        ? ({ type: 'file', format: 'text', content } as const)
        : ({ type: 'file', format: 'base64', content: toBase64(content) } as const);
    await explained(this.makeFolder(PathExt.dirname(local)), path, this.trans);
    const listed = (await this.model(path)) ? [target] : [];
    const saving = force
      ? replaceFile(this.contents, target, model)
      : createFile(this.contents, target, model, { listed });
    await explained<unknown>(saving, path, this.trans).catch(error => {
      // Another writer may have made the file since its folder was listed.
      this.listings.delete(PathExt.dirname(local));
      throw error;
    });
    await this.enlist(local, 'file');
  }

  async remove(path: string): Promise<void> {
    const local = this.local(path);
    if ((await this.stat(path))?.kind === 'folder') {
      // The server would remove what has come into it since it was listed.
      this.listings.delete(local);
      if ((await this.list(path)).length) {
        throw new SlotbookError(this.trans.__('%1 is not empty.', path));
      }
    }
    await explained(this.contents.delete(this.locate(path)), path, this.trans);
    (await this.listing(PathExt.dirname(local))).delete(PathExt.basename(local));
    this.madeFolders.delete(local);
  }

  private async freshModel(path: string): Promise<Contents.IModel | undefined> {
    const get = () => this.contents.get(this.locate(path), { type: 'file', content: false });
    const model =
      (await this.model(path)) && (await explained(get(), path, this.trans).catch(orNothing));
    if (model) {
      return model;
    }
    this.listings.delete(PathExt.dirname(this.local(path)));
    return this.model(path);
  }

  private async enlist(local: string, type: 'file' | 'directory'): Promise<void> {
    const name = PathExt.basename(local);
    const written = { name, type, last_modified: new Date().toJSON() } as Contents.IModel;
    (await this.listing(PathExt.dirname(local))).set(name, written);
  }

  private local(path: string): string {
    const resolved = this.resolve(path);
    if (!`${resolved}/`.startsWith(`${ROOT}/`)) {
      throw new SlotbookError(this.trans.__('%1 is outside the workspace.', path));
    }
    if (resolved.includes('/.')) {
      throw new SlotbookError(this.trans.__('%1 is hidden from JupyterLab.', path));
    }
    return resolved.slice(ROOT.length + 1);
  }

  /** A folder is asked for only if its parent has it, so no 404 reaches the server's log. */
  private listing(local: string): Promise<Listing> {
    const fetch = async (): Promise<Listing> => {
      const path = `${ROOT}/${local}`;
      if ((await this.stat(path))?.kind !== 'folder') {
        return new Map();
      }
      const request = listFolder(this.contents, this.locate(path));
      return new Map((await explained(request, local, this.trans)).map(each => [each.name, each]));
    };
    if (!this.listings.has(local)) {
      this.listings.set(local, fetch());
    }
    return this.listings.get(local)!;
  }

  private makeFolder(local: string): Promise<unknown> {
    const make = async (): Promise<void> => {
      const path = `${ROOT}/${local}`;
      if (!(await this.stat(path))) {
        await this.makeFolder(PathExt.dirname(local));
        await this.contents.save(this.locate(path), { type: 'directory' });
        await this.enlist(local, 'directory');
      }
    };
    if (!this.madeFolders.has(local)) {
      this.madeFolders.set(local, make());
    }
    return this.madeFolders.get(local)!;
  }
}
