/** What an output is made from: its recipe, and all that its row read. */
import { sortedJson } from '../json/values.js';
import type { KernelRunner } from '../kernel/runner.js';
import { watching, type Reads } from '../kernel/watch.js';
import type { Brand } from '../report/brand/index.js';
import { dataPathsOf } from '../run/data-paths.js';
import type { Doubt } from '../run/doubts.js';
import { relativePath } from '../run/files.js';
import type { RunHost } from '../run/host.js';
import { isPage } from '../run/request.js';
import type { FilledTemplate, NotebookTemplate } from '../template/types.js';
import { digest } from '../text/digest.js';
import type { Target } from './destination.js';
import {
  CHANGED,
  Fingerprints,
  imageFingerprint,
  type Fingerprint,
  type Source
} from './fingerprints.js';
import type { Origin } from './ledger.js';
import { Replacements } from './replacements.js';
import { decryptList, encryptList, type SourceList } from './source-list.js';
import type { BatchHost, BatchRequest } from './types.js';

/** A row is made with this host and runner, which note what it reads. */
export interface RowWatch {
  host: RunHost;
  runner: KernelRunner;
  /** Once the row is rendered: whether its data was replaced during the batch. */
  check(): Promise<Doubt[]>;
  originOf(target: Target): Promise<Origin>;
}

type Found = [Source, Fingerprint];

function textsOf(template: NotebookTemplate): unknown[] {
  return [template.text, template.function, ...Array.from(template.nested.values(), textsOf)];
}

export class Ingredients {
  private readonly common: string;
  private readonly page: string;
  private readonly fingerprints: Fingerprints;
  private readonly replacements = new Replacements();

  constructor(
    private readonly request: BatchRequest,
    private readonly host: BatchHost,
    brand: Brand
  ) {
    const { template, execute, report } = request;
    this.common = digest(sortedJson([textsOf(template), !!execute, execute?.kernel]));
    this.page = digest(sortedJson({ ...report, brand }));
    this.fingerprints = new Fingerprints(host);
  }

  /** Whether a file of this origin is known to be what the row would make now. */
  async isUnchanged(filled: FilledTemplate, target: Target, origin?: Origin): Promise<boolean> {
    const recipe = this.recipeOf(filled);
    const list = origin?.reads && decryptList(origin.reads, recipe);
    if (!list) {
      return false;
    }
    const found = await this.lookAt(list.sources);
    if (origin.from !== this.digestOf(recipe, target, found, list.isComplete)) {
      return false;
    }
    for (const [path, then] of list.packages) {
      if (((await this.fingerprints.now({ kind: 'packages', path })) ?? then) !== then) {
        return false;
      }
    }
    found.forEach(each => this.replacements.keep(...each));
    return true;
  }

  watch(filled: FilledTemplate, runner: KernelRunner): RowWatch {
    const { pageOptions } = this.host;
    const images = new Map<string, Promise<string>>();
    let reads: Reads | undefined;
    const readImage = (link: string): Promise<Uint8Array> => {
      const reading = pageOptions.readImage!(link);
      images.set(link, imageFingerprint(reading));
      return reading;
    };
    return {
      host: {
        ...this.host,
        pageOptions: { ...pageOptions, readImage: pageOptions.readImage && readImage }
      },
      runner: watching(runner, told => (reads = told)),
      check: async () =>
        reads ? this.replacements.doubtsOf(reads, await this.fingerprintsOf(reads)) : [],
      originOf: target => this.originOf(filled, target, reads, images)
    };
  }

  private async originOf(
    filled: FilledTemplate,
    target: Target,
    reads: Reads | undefined,
    images: Map<string, Promise<string>>
  ): Promise<Origin> {
    const { files, folder } = this.host;
    const { sources = [], written = [], packages = [] } = reads ?? {};
    const fingerprints = reads ? await this.fingerprintsOf(reads) : [];
    const found = sources.map(({ kind, path, match, hasChanged }, i): Found => [
      { kind, path, match },
      hasChanged ? CHANGED : fingerprints[i]
    ]);
    const opened = sources.filter(({ kind }) => kind === 'file').map(({ path }) => path);
    const known = new Set([...opened, ...written].map(path => files.resolve(path, folder)));
    const isNew = (path: string): boolean => !known.has(files.resolve(path, folder));
    const given = dataPathsOf(this.request.template, filled.inputs).map(each => each.given);
    found.push(...(await this.lookAt(given.filter(isNew).map(path => ({ kind: 'file', path })))));
    for (const [path, fingerprint] of [...images].filter(([link]) => isNew(link))) {
      found.push([{ kind: 'image', path }, await fingerprint]);
    }
    const installed = await this.lookAt(packages.map(path => ({ kind: 'packages', path })));
    const list: SourceList = {
      sources: found.map(([source]) => source),
      isComplete: reads?.isComplete ?? !this.request.execute,
      packages: installed.flatMap(([{ path }, fingerprint]) =>
        fingerprint ? [[path, fingerprint]] : []
      )
    };
    const recipe = this.recipeOf(filled);
    return {
      from: this.digestOf(recipe, target, found, list.isComplete),
      reads: encryptList(list, recipe)
    };
  }

  private recipeOf({ notebook }: FilledTemplate): string {
    return JSON.stringify([this.common, notebook]);
  }

  private fingerprintsOf({ sources }: Reads): Promise<Fingerprint[]> {
    return Promise.all(sources.map(source => this.fingerprints.asRead(source)));
  }

  private lookAt(sources: Source[]): Promise<Found[]> {
    return Promise.all(sources.map(async each => [each, await this.fingerprints.now(each)]));
  }

  private digestOf(recipe: string, target: Target, found: Found[], isComplete: boolean): string {
    const { files, folder, attempt } = this.host;
    const fingerprints = found.map(([, fingerprint]) => fingerprint);
    // What cannot be compared may have changed.
    const isKnown = isComplete && !fingerprints.includes(undefined);
    return digest(
      JSON.stringify([
        recipe,
        fingerprints,
        isKnown || (attempt ?? Math.random()),
        target.format,
        this.request.execute && relativePath(files, target.destination.folder, folder),
        isPage(target) && this.page
      ])
    );
  }
}
