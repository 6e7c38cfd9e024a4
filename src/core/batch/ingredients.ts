/** What an output is made from, as one digest. When that changes, the output is out of date. */
import { only, SlotbookError } from '../errors.js';
import { sortedJson } from '../json/values.js';
import type { Brand } from '../report/brand/index.js';
import { dataPathsOf, WILDCARD } from '../run/data-paths.js';
import type { FilledTemplate, Inputs, NotebookTemplate } from '../template/types.js';
import { digest } from '../text/digest.js';
import { folderOf, relativePath } from '../run/files.js';
import type { Target } from './destination.js';
import { LEDGER_NAME } from './ledger.js';
import { sourcesOf } from './sources.js';
import type { BatchHost, BatchRequest } from './types.js';

/** A folder with more entries than this counts as changed at every run. */
const MOST_ENTRIES = 5000;

function textsOf(template: NotebookTemplate): unknown[] {
  return [template.text, template.function, ...Array.from(template.nested.values(), textsOf)];
}

export class Ingredients {
  private readonly common: string;
  private readonly page: string;
  /** Each file is read once, before the first row that uses it runs. */
  private readonly data = new Map<string, Promise<string>>();

  constructor(
    private readonly request: BatchRequest,
    private readonly host: BatchHost,
    brand: Brand
  ) {
    const { template, execute, report } = request;
    this.common = digest(sortedJson([textsOf(template), !!execute, execute?.kernel]));
    this.page = digest(sortedJson({ ...report, brand }));
  }

  /** Gives the digest for each of a row's files. */
  async of({ notebook, inputs }: FilledTemplate): Promise<(target: Target) => string> {
    const { files, folder: working } = this.host;
    const given = this.given(inputs);
    const read = sourcesOf(notebook, given).files;
    const paths = [...given, ...read.filter(path => !given.includes(path))];
    const data = await Promise.all(paths.map(path => this.fingerprint(path)));
    const row = digest(JSON.stringify([this.common, notebook, data]));
    return ({ format, destination: { folder } }) => {
      const cwd = this.request.execute ? relativePath(files, folder, working) : '';
      return digest([row, format, cwd, /html|pdf/.test(format) ? this.page : ''].join('\n'));
    };
  }

  /** The functions by which a row reads data that its digest does not cover. */
  unseen({ notebook, inputs }: FilledTemplate): string[] {
    return this.request.execute ? sourcesOf(notebook, this.given(inputs)).unseen : [];
  }

  private given(inputs: Inputs): string[] {
    return dataPathsOf(this.request.template, inputs).map(({ given }) => given);
  }

  private fingerprint(path: string): Promise<string> {
    if (!this.data.has(path)) {
      // What cannot be looked at may have changed.
      const unknown = (error: unknown): string =>
        only(SlotbookError, error) && (this.host.attempt ?? `${Math.random()}`);
      this.data.set(path, this.look(path).catch(unknown));
    }
    return this.data.get(path)!;
  }

  private async look(path: string): Promise<string> {
    const { files, folder } = this.host;
    const resolved = files.resolve(path, folder);
    const info = await files.stat(resolved);
    const wildcard = path.search(WILDCARD);
    if (!info && wildcard >= 0) {
      const ending = /[^*?\]/\\]*$/.exec(path)![0];
      return this.survey(files.resolve(folderOf(path.slice(0, wildcard)), folder), ending);
    }
    if (info?.kind === 'other') {
      throw new SlotbookError(`${path} is not a file.`);
    }
    return !info ? '' : info.kind === 'file' ? files.fingerprint(resolved) : this.survey(resolved);
  }

  /** A folder goes by the names, sizes and times of its files. */
  private async survey(root: string, ending = ''): Promise<string> {
    const lines: string[] = [];
    const folders = [''];
    for (const folder of folders) {
      const infos = await this.host.files.list(`${root}/${folder}`);
      for (const { name, kind, size, modified } of infos.filter(each => each.name[0] !== '.')) {
        if (kind === 'folder') {
          folders.push(`${folder}${name}/`);
        } else if (name.endsWith(ending) && name !== LEDGER_NAME) {
          lines.push(`${folder}${name} ${size} ${modified}`);
        }
      }
      if (lines.length + folders.length > MOST_ENTRIES) {
        throw new SlotbookError(`${root} has too many files to compare.`);
      }
    }
    return digest(lines.sort().join('\n'));
  }
}
