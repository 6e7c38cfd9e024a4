/** What a row's sources hold, as the machine that runs the batch finds them. */
import { only, SlotbookError } from '../errors.js';
import type { ReadSource } from '../kernel/watch.js';
import { WILDCARD } from '../run/data-paths.js';
import { folderOf, type FileInfo } from '../run/files.js';
import type { RunHost } from '../run/host.js';
import { digest } from '../text/digest.js';
import { LEDGER_NAME } from './ledger.js';
import { LOCK_NAME } from './lock.js';

/** A folder with more entries than this counts as changed at every run. */
const MOST_ENTRIES = 5000;

export interface Source {
  /** Beside the kernel's kinds: an image that the report links to, and a folder of packages. */
  kind: ReadSource['kind'] | 'image' | 'packages';
  path: string;
  match?: string;
}

/** Undefined for what cannot be looked at, such as a file outside JupyterLab's workspace. */
export type Fingerprint = string | undefined;

/** Of a file that is no longer as a row read it. No file has this one. */
export const CHANGED = 'changed';

export const sourceKey = ({ kind, path, match = '' }: Source): string =>
  JSON.stringify([kind, path, match]);

const isBatchFile = (line: string): boolean =>
  line.includes(LEDGER_NAME) || line.includes(LOCK_NAME);

export const digestOfLines = (lines: string[]): string =>
  digest(JSON.stringify(lines.filter(line => !isBatchFile(line)).sort()));

/** An image that cannot be read has the fingerprint of a missing file. */
export const imageFingerprint = (reading: Promise<Uint8Array>): Promise<string> =>
  reading.then(digest, () => '');

/** Each source is looked at once, however many rows read it. */
export class Fingerprints {
  private readonly known = new Map<string, Promise<Fingerprint>>();

  constructor(private readonly host: RunHost) {}

  now(source: Source): Promise<Fingerprint> {
    return this.once(sourceKey(source), () => this.look(source));
  }

  /** A file's bytes are read here, and count only if it has the size and time that the kernel saw. */
  async asRead(source: ReadSource): Promise<Fingerprint> {
    const { stamp, lines } = source;
    if (!stamp?.length) {
      return lines ? digestOfLines(lines) : '';
    }
    const { files, folder } = this.host;
    return this.once(sourceKey(source) + stamp.join(), async () => {
      const path = files.resolve(source.path, folder);
      const fingerprint = await files.fingerprint(path);
      const info = await files.stat(path, { fresh: true });
      return info?.size === stamp[0] && info.modified === stamp[1] ? fingerprint : CHANGED;
    });
  }

  private once(key: string, look: () => Promise<Fingerprint>): Promise<Fingerprint> {
    if (!this.known.has(key)) {
      const unknown = (error: unknown): undefined => void only(SlotbookError, error);
      this.known.set(key, look().catch(unknown));
    }
    return this.known.get(key)!;
  }

  private async look({ kind, path, match = '' }: Source): Promise<Fingerprint> {
    const { files, folder, pageOptions } = this.host;
    const resolved = files.resolve(path, folder);
    const fits = (name: string): boolean => new RegExp(match, 'i').test(name);
    const names = async (): Promise<string[]> =>
      (await this.list(resolved)).map(({ name }) => name);
    switch (kind) {
      case 'image':
        return pageOptions.readImage && imageFingerprint(pageOptions.readImage(path));
      case 'packages': {
        // The name of each has its version.
        const installed = (await names()).filter(name => name.endsWith('.dist-info'));
        return installed.length ? digestOfLines(installed) : undefined;
      }
      case 'presence':
        return digestOfLines((await files.stat(resolved)) ? [''] : []);
      case 'listing':
        return digestOfLines((await names()).filter(fits));
      case 'tree':
        return this.survey(resolved, fits);
      case 'log':
        return (await files.stat(resolved))?.size ? files.fingerprint(resolved) : '';
      case 'file':
        return this.lookAtFile(path, resolved);
    }
  }

  /** A slot's value may name a folder or a pattern too. */
  private async lookAtFile(path: string, resolved: string): Promise<Fingerprint> {
    const { files, folder } = this.host;
    const info = await files.stat(resolved);
    const wildcard = path.search(WILDCARD);
    if (!info && wildcard >= 0) {
      const ending = /[^*?\]/\\]*$/.exec(path)![0];
      return this.survey(files.resolve(folderOf(path.slice(0, wildcard)), folder), name =>
        name.endsWith(ending)
      );
    }
    if (info?.kind === 'other') {
      return undefined;
    }
    return !info ? '' : info.kind === 'file' ? files.fingerprint(resolved) : this.survey(resolved);
  }

  private async list(folder: string): Promise<FileInfo[]> {
    return (await this.host.files.list(folder)).filter(({ name }) => !/^(\.|__pyc)/.test(name));
  }

  /** A folder goes by the names, sizes and times of its files. */
  private async survey(root: string, fits = (_name: string) => true): Promise<Fingerprint> {
    const lines: string[] = [];
    const folders = [''];
    for (const folder of folders) {
      for (const { name, kind, size, modified } of await this.list(`${root}/${folder}`)) {
        if (kind === 'folder') {
          folders.push(`${folder}${name}/`);
        } else if (fits(name)) {
          lines.push(`${folder}${name} ${size} ${modified}`);
        }
      }
      if (lines.length + folders.length > MOST_ENTRIES) {
        return undefined;
      }
    }
    return digestOfLines(lines);
  }
}
