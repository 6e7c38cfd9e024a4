import type { Notebook } from '../../core/notebook/types.js';
import type { ExportFormat } from '../../core/report/formats.js';
import { warningText, type ReportOptions } from '../../core/report/options.js';
import { completeOptions } from '../../core/report/settings.js';
import { findBrand, openBrand } from '../files/brand.js';
import { imageReader } from '../files/images.js';
import type { ReportFlags } from './definitions/report.js';

interface Origin {
  fileName: string;
  /** Where the notebook's links start, and the search for a brand. */
  folder: string;
  warn: (message: string) => void;
  signal?: AbortSignal;
  /** When the notebook ran, if the caller ran it. */
  ranAt?: Date;
}

/** A flag that was not given leaves the choice to what the notebook remembers. */
export function reportOptions(
  flags: ReportFlags,
  { fileName, folder, warn, signal, ranAt }: Origin
): ReportOptions {
  const { code, contents, title, subtitle, author, date, brand } = flags;
  const { view, keepCoda, codaToEnd, shownBins, trust } = flags;
  return {
    code: code === false ? 'omit' : code,
    contents: contents ? undefined : false,
    shownBinsOnly: shownBins,
    title,
    subtitle,
    author,
    date,
    view,
    keepCoda,
    codaToEnd,
    trust,
    fileName,
    signal,
    ranAt,
    readImage: imageReader(folder),
    findBrand: brand === false ? undefined : () => (brand ? openBrand(brand) : findBrand(folder)),
    onWarning: warning => warn(`${fileName}: warning: ${warningText(warning)}`)
  };
}

/** For a notebook that the caller did not run. */
export async function warnOfUnrun(
  notebook: Notebook,
  flags: ReportFlags,
  origin: Origin
): Promise<void> {
  const { unrunWarnings } = await import('../../core/report/unrun.js');
  const options = completeOptions(reportOptions(flags, origin), notebook.metadata);
  unrunWarnings(notebook.cells, options).forEach(warning => options.onWarning?.(warning));
}

export async function renderExport(
  notebook: Notebook,
  format: ExportFormat | 'pdf',
  flags: ReportFlags,
  origin: Origin
): Promise<string | Uint8Array> {
  const { exportText } = await import('../../core/report/formats.js');
  const options = reportOptions(flags, origin);
  if (format !== 'pdf') {
    return exportText(notebook, `.${format}`, options);
  }
  const { findBrowser, printPdf } = await import('../pdf/index.js');
  findBrowser();
  const warn = (message: string) => options.onWarning?.({ cell: 0, message });
  return printPdf(await exportText(notebook, '.html', options), { signal: origin.signal, warn });
}
