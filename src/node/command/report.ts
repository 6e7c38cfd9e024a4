import type { ReportOptions } from '../../core/report/options.js';
import { imageReader } from '../files/images.js';
import type { ReportFlags } from './definitions/report.js';

interface Origin {
  fileName: string;
  /** Where the notebook's links start. */
  folder: string;
  warn: (message: string) => void;
}

/** A flag that was not given leaves the choice to what the notebook remembers. */
export function reportOptions(
  flags: ReportFlags,
  { fileName, folder, warn }: Origin
): ReportOptions {
  const { code, contents, title, view, keepCoda, codaToEnd, shownBins, trust } = flags;
  return {
    code: code === false ? 'omit' : code,
    contents: contents ? undefined : false,
    shownBinsOnly: shownBins,
    title,
    view,
    keepCoda,
    codaToEnd,
    trust,
    fileName,
    readImage: imageReader(folder),
    onWarning: ({ cell, message }) => warn(`${fileName}: warning: cell ${cell}: ${message}`)
  };
}
