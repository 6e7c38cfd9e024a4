/** Gathers what a report's footer says. Each file is read once for the run. */
import { only, SlotbookError } from '../errors.js';
import type { Provenance } from '../report/provenance.js';
import { baseName } from '../run/files.js';
import type { RunHost } from '../run/host.js';
import type { NotebookTemplate } from '../template/types.js';
import { digest } from '../text/digest.js';
import type { FeedCheck } from './feed-check.js';
import type { DataFile } from './subject.js';

export class ProvenanceFinder {
  private readonly hashes = new Map<string, Promise<string | undefined>>();

  constructor(
    private readonly template: NotebookTemplate,
    private readonly host: Pick<RunHost, 'files' | 'folder'>,
    private readonly feed: FeedCheck
  ) {}

  async of(files: DataFile[]): Promise<Provenance> {
    const { hashes, template } = this;
    const data: Provenance['data'] = [];
    for (const file of files.filter(({ isPrivate }) => !isPrivate)) {
      const { path } = file;
      const hash = await (hashes.get(path) ?? hashes.set(path, this.hashOf(path)).get(path));
      const profile = await this.feed.profile(file);
      if (hash !== undefined) {
        const rows = profile && 'rows' in profile ? profile.rows : undefined;
        data.push({ name: baseName(path), digest: hash, rows });
      }
    }
    return { template: { name: baseName(template.fileName), digest: digest(template.text) }, data };
  }

  /** Undefined for what is not a file, and empty where a server gives no hash. */
  private async hashOf(given: string): Promise<string | undefined> {
    const { files, folder } = this.host;
    const path = files.resolve(given, folder);
    try {
      const isFile = (await files.stat(path))?.kind === 'file';
      return isFile ? (/^[\da-f]+$/.exec(await files.fingerprint(path))?.[0] ?? '') : undefined;
    } catch (error) {
      only(SlotbookError, error);
      return '';
    }
  }
}
