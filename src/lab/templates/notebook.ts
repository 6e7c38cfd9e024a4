import type { INotebookContent } from '@jupyterlab/nbformat';
import { NotebookModel, type NotebookPanel } from '@jupyterlab/notebook';
import type { Contents, ServiceManager } from '@jupyterlab/services';
import type { Past } from '../../core/history/history.js';
import { chooseKernel } from '../../core/notebook/language.js';
import { section } from '../../core/notebook/metadata.js';
import type { Cell, Notebook } from '../../core/notebook/types.js';
import { addRecord } from '../../core/revision/record.js';
import { workspaceSource } from '../../core/revision/source.js';
import { namesInPattern, valuesForName } from '../../core/template/fill/file-name.js';
import { type FilledTemplate, fillFileName } from '../../core/template/index.js';
import type { SharedNotebook } from '../revision/results.js';
import { createFile } from './new-file.js';
import { placeBelow, placeCells, type Placement } from './placement.js';

type SharedCells = Parameters<SharedNotebook['insertCells']>[1];

/** A notebook on its way to a file. */
export interface Making {
  notebook: Notebook;
  /** Where it or its report is wanted. It runs in that folder. */
  path: string;
  /** What is doubtful about it so far. */
  warnings: string[];
  /** For a report: its earlier periods. */
  past?: Past;
}

/** The notebook that a filled template makes at `path`, with its record and this server's kernel. */
export async function notebookFor(
  { kernelspecs }: ServiceManager.IManager,
  filled: FilledTemplate,
  path: string
): Promise<Notebook> {
  const notebook = addRecord(filled, undefined, workspaceSource(filled.template.fileName, path));
  await kernelspecs.ready;
  const { specs } = kernelspecs;
  // A filled notebook always names a kernel, but python3 is only a guess unless the template says so.
  const kernelspec = specs && !filled.template.body.metadata.kernelspec && chooseKernel(specs);
  return { ...notebook, metadata: { ...notebook.metadata, ...(kernelspec && { kernelspec }) } };
}

/** Saves a notebook as a new file, and gives its path. */
export async function createNotebook(
  contents: Contents.IManager,
  notebook: Notebook,
  path: string,
  options: { numbered: boolean }
): Promise<string> {
  const model = new NotebookModel();
  try {
    model.fromJSON(notebook as unknown as INotebookContent);
    const file = { type: 'notebook', format: 'json', content: model.toJSON() } as const;
    return await createFile(contents, path, file, options);
  } finally {
    model.dispose();
  }
}

/** Inserts a filled template below the active cell, or clear of a Coda there, as one undo step. */
export function insertCells(panel: NotebookPanel, filled: FilledTemplate): Placement<Cell> {
  const { content, context } = panel;
  const shared = context.model.sharedModel;
  const source = workspaceSource(filled.template.fileName, context.path);
  const { cells, metadata } = addRecord(filled, shared.getMetadata('slotbook'), source);
  const present = shared.cells.map(cell => ({
    cell_type: cell.cell_type as Cell['cell_type'],
    source: cell.getSource(),
    metadata: cell.getMetadata() as Cell['metadata']
  }));
  const { codaToEnd } = section(section(context.model.metadata, 'slotbook'), 'report');
  const placement = placeCells(present, placeBelow(present, content.activeCellIndex), cells, {
    toEnd: codaToEnd === true
  });

  endUndoStep(shared);
  shared.insertCells(placement.index, withoutIds(placement.cells));
  endUndoStep(shared);
  context.model.setMetadata('slotbook', metadata.slotbook);

  const first = placement.index + Math.max(0, placement.cells.indexOf(cells[0]));
  content.deselectAll();
  content.activeCellIndex = first;
  void content.scrollToItem(first).catch(() => undefined);
  return placement;
}

/** A template gives the same ids every time, and may be inserted twice. */
function withoutIds(cells: Cell[]): SharedCells {
  return cells.map(({ id: _id, ...cell }) => cell) as SharedCells;
}

/** Yjs would otherwise merge this edit with any other made within half a second. */
export function endUndoStep(shared: SharedNotebook): void {
  (shared as { undoManager?: { stopCapturing(): void } }).undoManager?.stopCapturing();
}

/** The header's `output` with its slots filled, or else the template's own name. */
export function suggestName({
  template,
  inputs
}: Pick<FilledTemplate, 'template' | 'inputs'>): string {
  const own = /([^/:]+?)(\.\w+)?$/.exec(template.fileName)?.[1] ?? 'Untitled';
  try {
    const name = template.output && fillFileName(template.output, template, inputs);
    return `${name?.split('/').at(-1) || own}.ipynb`;
  } catch {
    // A value that the name needs has yet to be typed.
    return `${own}.ipynb`;
  }
}

/** A report is sent by its name, so that has values in it even if the header's `output` has none. */
export function suggestReportName(filled: Pick<FilledTemplate, 'template' | 'inputs'>): string {
  const { template, inputs } = filled;
  const values = namesInPattern(template.output ?? '').length
    ? []
    : valuesForName(template, inputs);
  return `${[suggestName(filled).replace(/\.ipynb$/, ''), ...values].join(' ')}.html`;
}
