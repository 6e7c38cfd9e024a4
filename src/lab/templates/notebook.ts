import type { INotebookContent } from '@jupyterlab/nbformat';
import { NotebookModel, type NotebookPanel } from '@jupyterlab/notebook';
import type { ServiceManager } from '@jupyterlab/services';
import { stripCoda } from '../../core/notebook/index.js';
import { chooseKernel } from '../../core/notebook/language.js';
import type { Cell } from '../../core/notebook/types.js';
import { addRecord } from '../../core/revision/record.js';
import { type FilledTemplate, fillFileName } from '../../core/template/index.js';
import { createFile } from './new-file.js';

type SharedNotebook = NotebookModel['sharedModel'];
type SharedCells = Parameters<SharedNotebook['insertCells']>[1];

/** Saves a filled template as a new notebook, and gives its path. */
export async function createNotebook(
  services: ServiceManager.IManager,
  filled: FilledTemplate,
  path: string,
  options: { numbered: boolean }
): Promise<string> {
  const notebook = addRecord(filled);
  await services.kernelspecs.ready;
  const { specs } = services.kernelspecs;
  // A filled notebook always names a kernel, but python3 is only a guess unless the template says so.
  const kernelspec = specs && !filled.template.body.metadata.kernelspec && chooseKernel(specs);
  const model = new NotebookModel();
  try {
    const metadata = { ...notebook.metadata, ...(kernelspec && { kernelspec }) };
    model.fromJSON({ ...notebook, metadata } as unknown as INotebookContent);
    const file = { type: 'notebook', format: 'json', content: model.toJSON() } as const;
    return await createFile(services.contents, path, file, options);
  } finally {
    model.dispose();
  }
}

/**
 * Inserts a filled template below the active cell, as one undo step. Its Coda goes to the end of
 * the notebook, since in the middle it would take the cells that follow out of every report.
 */
export function insertCells(panel: NotebookPanel, filled: FilledTemplate): void {
  const { content } = panel;
  const shared = panel.context.model.sharedModel;
  const { cells, metadata } = addRecord(filled, shared.getMetadata('slotbook'));
  const reported = new Set(stripCoda({ ...filled.notebook, cells }).cells.map(({ id }) => id));
  const body = cells.filter(({ id }) => reported.has(id));
  const coda = cells.filter(({ id }) => !reported.has(id));
  const index = content.activeCellIndex + 1;
  const end = shared.cells.length + body.length;

  endUndoStep(shared);
  shared.transact(() => {
    shared.insertCells(index, withoutIds(body));
    shared.insertCells(end, withoutIds(coda));
  });
  endUndoStep(shared);
  panel.context.model.setMetadata('slotbook', metadata.slotbook);

  content.deselectAll();
  content.activeCellIndex = index;
  void content.scrollToItem(index).catch(() => undefined);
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
