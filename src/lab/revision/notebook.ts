/** Reading an open notebook's cells, and writing a revision into them. */
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { PartialJSONValue } from '@lumino/coreutils';
import { SlotbookError } from '../../core/errors.js';
import { RESULTS_KEY } from '../../core/markdown/results.js';
import { section, without } from '../../core/notebook/metadata.js';
import { joinText, type Cell, type Metadata } from '../../core/notebook/types.js';
import type { RevisionRequest } from '../../core/revision/comparison.js';
import { editsBetween } from '../../core/revision/differences.js';
import { listFills, type Fill } from '../../core/revision/fills.js';
import type { Revision, Step } from '../../core/revision/outcome.js';
import { readRecord } from '../../core/revision/record.js';
import type { CellText } from '../../core/revision/rewriting.js';
import { endUndoStep } from '../templates/notebook.js';
import { clearResults, type SharedCell, type SharedNotebook } from './results.js';
import { followUndo } from './titles.js';

type NewCell = Parameters<SharedNotebook['insertCell']>[1];

function readCell(cell: SharedCell): CellText {
  const attachments = 'getAttachments' in cell && cell.getAttachments();
  return {
    cell_type: cell.cell_type as Cell['cell_type'],
    source: cell.getSource(),
    metadata: cell.getMetadata() as Metadata,
    ...(attachments && { attachments: attachments as CellText['attachments'] })
  };
}

export interface NotebookState extends Pick<RevisionRequest, 'cells' | 'slotbook' | 'record'> {
  fills: Fill[];
}

/** The notebook as it is now. It can change while a form or a dialog is open. */
export function readState(panel: NotebookPanel, trans: TranslationBundle): NotebookState {
  const model = panel.isDisposed ? null : panel.model;
  if (!model) {
    throw new SlotbookError(trans.__('The notebook has been closed.'));
  }
  const slotbook = section(model.metadata, 'slotbook');
  const record = readRecord(slotbook);
  if (!record) {
    throw noFills(panel, trans);
  }
  if (model.readOnly) {
    throw new SlotbookError(trans.__('%1 is read-only.', panel.context.path));
  }
  const cells = model.sharedModel.cells.map(readCell);
  return { slotbook, record, cells, fills: listFills(cells, record) };
}

export function noFills({ context }: NotebookPanel, trans: TranslationBundle): SlotbookError {
  return new SlotbookError(
    trans.__('%1 has no cells that were made from a template.', context.path)
  );
}

/** Only the words that differ are touched, so that an undo or a colleague's typing keeps its place. */
function rewrite(shared: SharedCell, { source, metadata, attachments }: CellText): void {
  for (const { from, to, insert } of editsBetween(shared.getSource(), joinText(source)).reverse()) {
    shared.updateSource(from, to, insert);
  }
  for (const key of Object.keys({ ...shared.getMetadata(), ...metadata })) {
    if (metadata[key] === undefined) {
      shared.deleteMetadata(key);
    } else {
      shared.setMetadata(key, metadata[key] as PartialJSONValue);
    }
  }
  if ('setAttachments' in shared && (attachments || shared.getAttachments())) {
    shared.setAttachments(attachments as Parameters<typeof shared.setAttachments>[0]);
  }
}

/** A cell moves as a copy with the same id, as it does when the user moves it. */
function newCell({ cell, stale }: Step, old: SharedCell | undefined): NewCell {
  const metadata = stale ? without(cell.metadata, [RESULTS_KEY]) : cell.metadata;
  return { ...(stale ? { id: old?.id } : old?.toJSON()), ...cell, metadata } as NewCell;
}

/** Applies a revision as one undo step, and says of how many cells it cleared the results. */
export function applyRevision(panel: NotebookPanel, { steps, slotbook }: Revision): number {
  const { content, context } = panel;
  const shared = context.model.sharedModel;
  // The list of cells is not brought up to date inside a transaction.
  const cells = [...shared.cells];
  const active = steps.findIndex(({ index }) => index === content.activeCellIndex);
  const staying = new Map(
    steps.flatMap(s => (s.index === undefined || s.moved ? [] : [[s.index, s]]))
  );
  const coming = steps.map(
    step => !staying.has(step.index!) && newCell(step, cells[step.index ?? -1])
  );
  context.model.setMetadata('slotbook', slotbook);
  followUndo(context.model);

  endUndoStep(shared);
  shared.transact(() => {
    staying.forEach(({ cell }, index) => rewrite(cells[index], cell));
    [...cells.keys()].reverse().forEach(index => staying.has(index) || shared.deleteCell(index));
    coming.forEach((cell, index) => cell && shared.insertCell(index, cell));
  });
  endUndoStep(shared);

  if (active >= 0) {
    content.activeCellIndex = active;
  }
  const stale = [...staying].flatMap(([index, step]) => (step.stale ? cells[index].id : []));
  return clearResults(panel, stale);
}
