import { PathExt } from '@jupyterlab/coreutils';
import { Signal } from '@lumino/signaling';
import { messageOf, SlotbookError } from '../../core/errors.js';
import { joinText, type Notebook } from '../../core/notebook/types.js';
import { plainText, plainTitle } from '../../core/template/catalogue/plain-text.js';
import { type CatalogueEntry, foldText, type Shelf } from '../../core/template/catalogue/search.js';
import type { TemplateListing, TemplateSource } from '../../core/template/catalogue/source.js';
import {
  type NotebookTemplate,
  type ReadOptions,
  readTemplate,
  resolveTemplate,
  type TemplateFile
} from '../../core/template/index.js';
import { isOutside } from './paths.js';
import { WORKSPACE } from './sources.js';

/** Fewer than a browser's six connections to a host, so that other requests get through. */
const READERS = 4;
/** How long templates are parsed before the page gets a turn, in milliseconds. */
const SLICE = 12;
/** How often a long read shows its progress, in milliseconds. */
const PROGRESS = 250;

const byPath = new Intl.Collator(undefined, { numeric: true }).compare;

interface Stock extends Shelf {
  entries: CatalogueEntry[];
  error?: string;
  loading: boolean;
  /** The listed state that each path's entry was made from. */
  revisions: Map<string, string>;
  running?: Promise<void>;
  stale: boolean;
}

/** The templates of all sources. A file is read again only when its revision changes. */
export class Catalogue {
  readonly changed = new Signal<this, void>(this);

  constructor(private readonly sources: () => readonly TemplateSource[]) {}

  get shelves(): Shelf[] {
    return this.stocks().sort((a, b) => (a.source.rank ?? 50) - (b.source.rank ?? 50));
  }

  /** Brings every source up to date. A slow or failing one holds up no other. */
  async refresh(): Promise<void> {
    await Promise.all(
      this.stocks().map(stock => {
        stock.stale = true;
        return (stock.running ??= this.restock(stock).finally(() => delete stock.running));
      })
    );
  }

  /** Today's version of a template, with those that it uses. Its `fileName` is its id. */
  async load(id: string, options?: ReadOptions): Promise<NotebookTemplate> {
    const { source, path } = this.locate(id);
    const file = await this.read(source, PathExt.extname(path) ? path : `${path}.py`);
    return this.resolve(readTemplate(file.text, file.fileName, options));
  }

  locate(id: string): { source: TemplateSource; path: string } {
    const sources = this.sources();
    const named = sources.find(source => id.startsWith(`${source.id}:`));
    return named
      ? { source: named, path: id.slice(named.id.length + 1) }
      : { source: sources.find(source => source.id === WORKSPACE)!, path: id };
  }

  private stocks(): Stock[] {
    return this.sources().map(source => {
      if (!this._stocks.has(source)) {
        const revisions = new Map<string, string>();
        this._stocks.set(source, { source, entries: [], loading: true, revisions, stale: true });
      }
      return this._stocks.get(source)!;
    });
  }

  private async read(source: TemplateSource, path: string): Promise<TemplateFile> {
    const normal = PathExt.normalize(path);
    if (isOutside(normal)) {
      throw new SlotbookError(`${path} is outside the templates of ${source.label}.`);
    }
    return { fileName: idOf(source, normal), text: await source.read(normal) };
  }

  private resolve(template: NotebookTemplate): Promise<NotebookTemplate> {
    return resolveTemplate(template, (relative, from) => {
      const { source, path } = this.locate(from);
      return this.read(source, PathExt.join(PathExt.dirname(path), relative));
    });
  }

  private async restock(stock: Stock): Promise<void> {
    while (stock.stale) {
      stock.stale = false;
      try {
        const listed = await stock.source.list();
        stock.error = undefined;
        await this.readChanged(stock, [...new Map(listed.map(file => [file.path, file])).values()]);
      } catch (error) {
        stock.error = messageOf(error);
      }
      stock.loading = false;
      this.changed.emit();
    }
  }

  private async readChanged(stock: Stock, files: TemplateListing[]): Promise<void> {
    files.sort((a, b) => byPath(a.path, b.path));
    const known = new Map(stock.entries.map(entry => [entry.path, entry]));
    const before = stock.revisions;
    stock.revisions = new Map(files.map(file => [file.path, `${file.revision} ${file.error}`]));
    stock.entries = files.map(({ path }) => known.get(path) ?? unread(stock.source, path));
    const queue = [...files.entries()]
      .filter(([, { path }]) => before.get(path) !== stock.revisions.get(path))
      .values();

    let shown = 0;
    let rested = performance.now();
    const reader = async () => {
      for (const [index, file] of queue) {
        if (performance.now() - shown > PROGRESS) {
          shown = performance.now();
          this.changed.emit();
        }
        if (performance.now() - rested > SLICE) {
          await new Promise(resolve => setTimeout(resolve));
          rested = performance.now();
        }
        stock.entries[index] = await this.describe(stock, file);
      }
    };
    await Promise.all(Array.from({ length: READERS }, reader));
  }

  private async describe(stock: Stock, { path, error }: TemplateListing): Promise<CatalogueEntry> {
    let entry = { ...unread(stock.source, path), error };
    // An error that may pass while the file stays the same is looked into again next time.
    let mayPass = true;
    try {
      if (!error) {
        const { text } = await this.read(stock.source, path);
        mayPass = false;
        const template = readTemplate(text, entry.id);
        const [title, description] = [plainTitle(template.title), plainText(template.description)];
        entry = { ...entry, title, description, text: searchable(template) };
        mayPass = true;
        await this.resolve(template);
      }
      return entry;
    } catch (cause) {
      if (mayPass) {
        stock.revisions.delete(path);
      }
      return { ...entry, error: messageOf(cause) };
    }
  }

  private readonly _stocks = new WeakMap<TemplateSource, Stock>();
}

function idOf(source: TemplateSource, path: string): string {
  return source.id === WORKSPACE ? path : `${source.id}:${path}`;
}

function unread(source: TemplateSource, path: string): CatalogueEntry {
  return { id: idOf(source, path), path, title: PathExt.basename(path), description: '', text: '' };
}

/** A notebook's cells without their JSON, whose keys would match in every notebook. */
function searchable({ fileName, text }: NotebookTemplate): string {
  const cells = fileName.endsWith('.ipynb') && (JSON.parse(text) as Notebook).cells;
  return foldText(cells ? cells.map(cell => joinText(cell.source)).join('\n') : text);
}
