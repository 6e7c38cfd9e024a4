import type { Visibility } from '../notebook/tags.js';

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
  /** `'show'` by default. A cell's tags can only hide more. */
  code?: Visibility;
  /** Whether a page with two or more headings has a table of contents. True by default. */
  contents?: boolean;
  /** The page opens on the first and has a switch. A cell that is in none is left out. */
  views?: ReportView[];
  /** Lets the Coda run to the end of the notebook, past any later heading. */
  codaToEnd?: boolean;
  /** Keeps only the bins that each histogram shows, since finer ones can reveal rare values. */
  shownBinsOnly?: boolean;
}

/** Something that the report cannot show as JupyterLab does, or that needs the network. */
export interface ReportWarning {
  /** The cell's position in the notebook, from 1. */
  cell: number;
  message: string;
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
  onWarning?: (warning: ReportWarning) => void;
  /** Called after each cell. The export waits for a returned promise, so a page can repaint. */
  onProgress?: (done: number, total: number) => void | Promise<void>;
  signal?: AbortSignal;
}
