/** From a job's options to the pipeline's, on this machine. */
import { UsageError } from '../../core/errors.js';
import type { RunHost } from '../../core/run/host.js';
import { isPage, type OutputFile, type RunOptions } from '../../core/run/request.js';
import { findBrand, openBrand } from '../files/brand.js';
import { diskFiles } from '../files/disk-files.js';
import { imageReader } from '../files/images.js';
import { diskProfiler } from '../files/profile.js';
import { fileSource } from '../files/template-source.js';
import { LocalRunner } from '../kernel/local-runner.js';
import { findBrowser } from '../pdf/browser.js';
import type { KernelOptions, OutcomeOptions, PageOptions } from './options.js';

type Options = KernelOptions & OutcomeOptions & PageOptions & Pick<RunOptions, 'force' | 'history'>;

/** A switch that is off is the same as one left out, which leaves the choice to the notebook. */
function reportOptions(options: PageOptions): NonNullable<RunOptions['report']> {
  const { code, contents, title, subtitle, author, date, page, view } = options;
  return {
    ...{ title, subtitle, author, date, page, view },
    code: code === false ? 'omit' : code,
    contents: contents === false ? false : undefined,
    shownBinsOnly: options.shownBins || undefined,
    keepCoda: options.keepCoda || undefined,
    codaToEnd: options.codaToEnd || undefined,
    trust: options.trust || undefined
  };
}

/** An option that would do nothing is refused: a request for no code must not pass unheeded. */
export function runOptions(options: Options, outputs: Pick<OutputFile, 'format'>[]): RunOptions {
  const { execute, kernel, cwd, timeout, python, force, brand, accept, review, strict } = options;
  const report = reportOptions(options);
  const refuse = (given: object, reason: (execute: string) => string): void => {
    const [name] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
    const key = (name === 'shownBinsOnly' ? 'shownBins' : name) as keyof Options | undefined;
    const value = key && typeof options[key] === 'boolean' ? options[key] : undefined;
    if (key) {
      throw new UsageError(spell => `${spell(key, value)} ${reason(spell('execute', true))}`);
    }
  };
  if (!execute) {
    refuse({ kernel, cwd, timeout, python }, execute => `needs ${execute}.`);
  } else if (outputs.every(({ format }) => format === 'py')) {
    throw new UsageError(
      spell => `A .py file has no outputs. With ${spell('execute', true)}, write .ipynb or .html.`
    );
  }
  if (!outputs.some(isPage)) {
    const reason = 'is for .html or .pdf. "slotbook export" makes a copy of a notebook to share.';
    refuse({ ...report, brand }, () => reason);
  }
  if (outputs.some(({ format }) => format === 'pdf')) {
    // Before a long run, and not after it.
    findBrowser();
  }
  return {
    execute: execute ? { kernel, timeout } : undefined,
    report,
    force,
    accept,
    review,
    strict,
    history: options.history
  };
}

/** `inputs` are the files that the job is made from, which not even `force` replaces. */
export function localHost(
  { cwd: folder = '.', python, brand }: Options,
  inputs: (string | undefined)[]
): RunHost {
  const batch = crypto.randomUUID();
  return {
    files: diskFiles(inputs),
    folder,
    pageOptions: {
      readImage: imageReader(folder),
      findBrand: brand === false ? undefined : () => (brand ? openBrand(brand) : findBrand(folder))
    },
    sourceFor: fileSource,
    profile: diskProfiler(folder),
    newRunner: () => new LocalRunner({ cwd: folder, python }, batch),
    print: async (html, options) => (await import('../pdf/index.js')).printPdf(html, options)
  };
}
