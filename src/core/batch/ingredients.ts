/** What an output is made from, as one digest. When that changes, the output is out of date. */
import { only, SlotbookError } from '../errors.js';
import { isRecord } from '../json/values.js';
import type { ReportOptions } from '../report/options.js';
import { inputText, readInput, splitList } from '../template/inputs/reading.js';
import type { FilledTemplate, Inputs, NotebookTemplate } from '../template/types.js';
import { digest } from '../text/digest.js';
import { folderOf, relativePath } from './files.js';
import { LEDGER_NAME } from './ledger.js';
import type { BatchHost, BatchRequest, OutputFormat } from './types.js';

/** A folder with more entries than this counts as changed at every run. */
const MOST_ENTRIES = 5000;
const LIKE_A_FILE = /^[^\n]{1,250}\.[a-z][a-z\d]{0,9}$/i;
const ADDRESS = /^[a-z][a-z\d+.-]+:\/\//i;

/** JSON that is the same whatever the order of the keys. */
function canonical(value: unknown): string {
  return JSON.stringify(value, (_key, item) =>
    isRecord(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item
  );
}

function textsOf(template: NotebookTemplate): unknown[] {
  return [template.text, template.function, ...Array.from(template.nested.values(), textsOf)];
}

/** The values of `path` slots, and other texts that may name a file, in nested templates too. */
function pathsIn(template: NotebookTemplate, inputs: Inputs): string[] {
  return template.slots.flatMap(slot => {
    const input = Object.hasOwn(inputs, slot.name) ? inputs[slot.name] : undefined;
    const nested = template.nested.get(slot.name);
    if (nested) {
      const uses = input ?? slot.default;
      return (Array.isArray(uses) ? uses : [{}]).flatMap(use => pathsIn(nested, use));
    }
    const reading = readInput(slot, input);
    if (reading.state !== 'valid') {
      return [];
    }
    const isList = reading.type === 'list';
    const texts = isList ? splitList(inputText(input) || inputText(slot.default)) : [reading.text];
    const isPath = (isList ? slot.items : reading.type) === 'path';
    return texts.filter(text => !ADDRESS.test(text) && (isPath || LIKE_A_FILE.test(text)));
  });
}

export class Ingredients {
  private readonly common: string;
  private readonly page: string;
  /** Each file is read once, before the first row that uses it runs. */
  private readonly data = new Map<string, Promise<string>>();

  constructor(
    private readonly request: BatchRequest,
    private readonly host: BatchHost,
    pageOptions: ReportOptions
  ) {
    const { template, execute, report } = request;
    this.common = digest(canonical([textsOf(template), !!execute, execute?.kernel]));
    this.page = digest(canonical({ ...pageOptions, ...report }));
  }

  /** Gives the digest for each of a row's outputs, by its format and its ledger's folder. */
  async of({
    notebook,
    inputs
  }: FilledTemplate): Promise<(format: OutputFormat, folder: string) => string> {
    const { files, folder: working } = this.host;
    const paths = pathsIn(this.request.template, inputs);
    const data = await Promise.all(paths.map(path => this.fingerprint(path)));
    const row = digest(JSON.stringify([this.common, notebook, data]));
    return (format, folder) => {
      const cwd = this.request.execute ? relativePath(files, folder, working) : '';
      return digest([row, format, cwd, format === 'html' ? this.page : ''].join('\n'));
    };
  }

  private fingerprint(path: string): Promise<string> {
    if (!this.data.has(path)) {
      // What cannot be looked at may have changed.
      const unknown = (error: unknown): string => only(SlotbookError, error) && `${Math.random()}`;
      this.data.set(path, this.look(path).catch(unknown));
    }
    return this.data.get(path)!;
  }

  private async look(path: string): Promise<string> {
    const { files, folder } = this.host;
    const resolved = files.resolve(folder, path);
    const info = await files.stat(resolved);
    const wildcard = path.search(/[*?[]/);
    if (!info && wildcard >= 0) {
      const ending = /[^*?\]/\\]*$/.exec(path)![0];
      return this.survey(files.resolve(folder, folderOf(path.slice(0, wildcard))), ending);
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
