import { InputDialog, Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { SlotbookError } from '../../core/errors.js';
import { listFills, restoreTemplate, type Fill } from '../../core/revision/fills.js';
import { planRevision, type Choice } from '../../core/revision/plan.js';
import { readRecord } from '../../core/revision/record.js';
import { fillTemplate, inputsFromValues, type FilledTemplate } from '../../core/template/index.js';
import { askAboutConflicts } from '../../ui/revision/conflicts.js';
import type { ITemplateForms } from '../templates/forms.js';
import { applyRevision, readCells } from './notebook.js';

interface Editing {
  panel: NotebookPanel;
  forms: ITemplateForms;
  trans: TranslationBundle;
  /** Brings the notebook to the front. */
  reveal(): void;
}

/** The notebook as it is now. It can change while a form or a dialog is open. */
function readState({ panel, trans }: Editing) {
  const model = panel.isDisposed ? null : panel.model;
  if (!model) {
    throw new SlotbookError(trans.__('The notebook has been closed.'));
  }
  const record = readRecord(model.getMetadata('slotbook'));
  const cells = readCells(model);
  const fills = record ? listFills(cells, record) : [];
  if (!record || fills.length === 0) {
    throw new SlotbookError(
      trans.__('%1 has no cells that were made from a template.', panel.context.path)
    );
  }
  if (model.readOnly) {
    throw new SlotbookError(trans.__('%1 is read-only.', panel.context.path));
  }
  return { model, record, cells, fills };
}

async function chooseFill(
  { panel, trans }: Editing,
  fills: Fill[],
  args: ReadonlyPartialJSONObject
): Promise<Fill | undefined> {
  if (args.fill !== undefined) {
    const fill = fills.find((_, index) => index === args.fill);
    if (!fill) {
      throw new SlotbookError(trans.__('"fill" must be a number from 0 to %1.', fills.length - 1));
    }
    return fill;
  }
  const active = fills.find(({ cells }) => cells.includes(panel.content.activeCellIndex));
  if (active || fills.length === 1) {
    return active ?? fills[0];
  }
  const items = fills.map(({ title, cells }) => trans.__('%1, from cell %2', title, cells[0] + 1));
  const title = trans.__('Edit Template Values');
  const { value } = await InputDialog.getItem({ title, label: trans.__('Template'), items });
  return fills[items.indexOf(value ?? '')];
}

/** Rewrites the cells. It is false if the user cancels at a conflict. */
async function update(
  editing: Editing,
  id: string,
  revised: FilledTemplate,
  choice?: Choice
): Promise<boolean> {
  const { forms, trans } = editing;
  const { model, record, cells, fills } = readState(editing);
  const fill = fills.find(each => each.id === id);
  if (!fill) {
    throw new SlotbookError(trans.__('The cells of this template have been deleted.'));
  }
  const { conflicts, decide } = await planRevision({
    cells,
    record,
    fill,
    revised,
    format: notebook => forms.format(notebook)
  });
  const choices =
    choice || conflicts.length === 0
      ? conflicts.map(() => choice!)
      : await askAboutConflicts(conflicts, trans);
  if (!choices) {
    return false;
  }
  const texts = (state: { cells: typeof cells }) =>
    JSON.stringify(state.cells.map(({ source, metadata }) => [source, metadata.slotbook]));
  const now = readState(editing);
  if (texts(now) !== texts({ cells }) || JSON.stringify(now.record) !== JSON.stringify(record)) {
    // Someone else has typed meanwhile, and the plan would overwrite that.
    return update(editing, id, revised, choice);
  }
  const { changed, cleared } = applyRevision(model, decide(choices));
  const summary = [
    changed
      ? trans._n('Updated %1 cell.', 'Updated %1 cells.', changed)
      : trans.__('No cell needed a change.'),
    cleared
      ? trans._n(
          'Cleared the stale output of %1 cell.',
          'Cleared the stale outputs of %1 cells.',
          cleared
        )
      : ''
  ];
  Notification.success(summary.join(' ').trim(), { autoClose: 5000 });
  return true;
}

export async function editValues(editing: Editing, args: ReadonlyPartialJSONObject): Promise<void> {
  const { panel, forms, trans } = editing;
  const choice = args.conflicts;
  if (choice !== undefined && choice !== 'keep' && choice !== 'replace') {
    throw new SlotbookError(trans.__('"conflicts" must be "keep" or "replace".'));
  }
  const { record, fills } = readState(editing);
  const fill = await chooseFill(editing, fills, args);
  if (!fill) {
    return;
  }
  const template = restoreTemplate(record, fill.id);
  const inputs = { ...fill.inputs, ...inputsFromValues(template, args.values ?? {}) };
  if (args.values !== undefined && !args.form) {
    await update(editing, fill.id, fillTemplate(template, inputs), choice);
    return;
  }
  const { path, localPath } = panel.context;
  const form = await forms.open({
    template,
    inputs,
    folder: path.slice(0, path.length - PathExt.basename(localPath).length).replace(/\/$/, ''),
    title: trans.__('Values of %1', PathExt.basename(localPath)),
    note: trans.__('Only cells whose values change are rewritten. Your own cells and edits stay.'),
    action: {
      label: trans.__('Update Notebook'),
      async run(filled) {
        const done = await update(editing, fill.id, filled, choice);
        if (done) {
          editing.reveal();
        }
        return done;
      }
    }
  });
  panel.disposed.connect(() => form.dispose(), form);
}
