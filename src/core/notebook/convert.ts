import { withCellIds } from './cell-ids.js';
import { withTagViews } from './jupytext/tag-map.js';
import { section } from './metadata.js';
import { readScript } from './script.js';
import type { Cell, Metadata, MultilineText, Notebook, TextCell } from './types.js';

/** What a cell holds before it has run. */
export interface CellContent {
  cell_type: Cell['cell_type'];
  source: MultilineText;
  metadata?: Metadata;
  id?: string;
  attachments?: TextCell['attachments'];
}

const PYTHON_KERNEL = { display_name: 'Python 3 (ipykernel)', language: 'python', name: 'python3' };

function newCell({ cell_type, source, metadata = {}, id, attachments }: CellContent): Cell {
  return cell_type === 'code'
    ? { cell_type, id, metadata, source, execution_count: null, outputs: [] }
    : { cell_type, id, metadata, source, ...(attachments && { attachments }) };
}

/** An nbformat 4.5 notebook that has not run. It names a kernel, so that opening it asks nothing. */
export function newNotebook(cells: readonly CellContent[], metadata: Metadata = {}): Notebook {
  const given = section(metadata, 'kernelspec');
  const kernelspec = given.name
    ? { ...given, display_name: String(given.display_name ?? given.name) }
    : { ...PYTHON_KERNEL };
  return {
    cells: withCellIds(cells.map(newCell)),
    metadata: { ...metadata, kernelspec },
    nbformat: 4,
    nbformat_minor: 5
  };
}

export interface ConvertOptions {
  /** Stored as `metadata.title`, in place of the header's. */
  title?: string;
  /** What error messages call the text. */
  fileName?: string;
}

/**
 * Reads Python in jupytext's light or percent format as an nbformat 4.5 notebook. Cell ids are
 * unique, and the same for the same text. A Coda is kept.
 *
 * @example
 * const notebook = convertPyToNb('# # Sums\n\n1 + 1\n', { title: 'Sums' });
 * notebook.cells.map(cell => cell.cell_type); // ['markdown', 'code']
 */
export function convertPyToNb(text: string, { title, fileName }: ConvertOptions = {}): Notebook {
  const script = readScript(text, fileName);
  const { cells, views } = withTagViews(script.cells);
  const slotbook = section(script.metadata, 'slotbook');
  const report = { views, ...section(slotbook, 'report') };
  const metadata = views
    ? { ...script.metadata, slotbook: { ...slotbook, report } }
    : script.metadata;
  return newNotebook(cells, title === undefined ? metadata : { ...metadata, title });
}
