import type { Visibility } from '../notebook/tags.js';
import type { EarlierFigures } from './changes.js';
import type { Provenance } from './provenance.js';
import type { DoubtCode } from '../run/doubts.js';

/**
 * A named selection of cells. With neither list it holds every cell.
 *
 * @example
 * const views = [{ name: 'Brief', include: ['brief'] }, { name: 'Full' }];
 */
export interface ReportView {
  name: string;
  /** Only cells with one of these tags. */
  include?: string[];
  /** No cell with one of these tags. */
  exclude?: string[];
}

/** The options that a notebook can remember, in `metadata.slotbook.report`. */
export interface ReportSettings {
  /** By default the notebook's `metadata.title`, its first heading, or its file name. */
  title?: string;
  /** By default the notebook's `metadata.subtitle`. */
  subtitle?: string;
  /** By default the names in the notebook's `metadata.authors`. */
  author?: string;
  /** `'run'` is the day on which the notebook ran, `'today'` that of the export. Other text stays. */
  date?: string;
  /** `'show'` by default. A cell's tags can only hide more. */
  code?: Visibility;
  /** Whether a page with two or more headings has a table of contents. True by default. */
  contents?: boolean;
  /** The paper: `'A4'`, `'letter'` or `'A3'`, which may be followed by `' landscape'`. */
  page?: string;
  /** The page opens on the first and has a switch. A cell that is in none is left out. */
  views?: ReportView[];
  /** Lets the Coda run to the end of the notebook, past any later heading. */
  codaToEnd?: boolean;
  /** Keeps only the bins that each histogram shows, since finer ones can reveal rare values. */
  shownBinsOnly?: boolean;
  /** A footer that says what made the report. True by default for a template with a `period`. */
  provenance?: boolean;
}

/** Something that the author should know before sending the report. */
export interface ReportWarning {
  /** The cell's position in the notebook, from 1, or 0 for the export as a whole. */
  cell: number;
  message: string;
  /** It is a doubt of this kind, for which the command, Python and JupyterLab hold the report. */
  code?: DoubtCode;
}

export function warningText({ cell, message }: ReportWarning): string {
  return cell ? `cell ${cell}: ${message}` : message;
}

/** A `_brand.yml`. */
export interface BrandFile {
  /** What messages call it. */
  name: string;
  text: string;
  /** Reads a logo or a font, given its path from the file's folder, as `readImage` does. */
  read: (path: string) => Promise<Uint8Array>;
}

/** An option that is left undefined takes the value that the notebook remembers. */
export interface ReportOptions extends ReportSettings {
  /** Exports this one of the views, and nothing of the others. */
  view?: string;
  keepCoda?: boolean;
  /** Lets the scripts of outputs run, in sandboxed frames, and lets remote images load. */
  trust?: boolean;
  /** Names the notebook in errors, and is the title of last resort. */
  fileName?: string;
  /**
   * Reads a linked image, given its path from the notebook's folder, with forward slashes and
   * perhaps `..`. It must throw for a file outside the workspace; the message becomes a warning.
   */
  readImage?: (path: string) => Promise<Uint8Array>;
  /** Gives the brand whose logo, colours and fonts the page takes, if there is one. */
  findBrand?: () => Promise<BrandFile | undefined>;
  /** When the notebook ran, for a `date` of `'run'`. By default the last time that its cells record. */
  ranAt?: Date;
  /** @internal This report's figures in earlier periods, oldest first. */
  earlier?: EarlierFigures[];
  /** @internal For the footer. */
  origin?: Provenance;
  /** @internal The kernel's variables at the end of the run, of which secrets must not leave. */
  variables?: Record<string, string>;
  onWarning?: (warning: ReportWarning) => void;
  /** Called after each cell. The export waits for a returned promise, so a page can repaint. */
  onProgress?: (done: number, total: number) => void | Promise<void>;
  signal?: AbortSignal;
}
