import { Dialog, Notification, showDialog } from '@jupyterlab/apputils';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { countEarlier, forgetEarlier } from '../../core/revision/forgetting.js';
import { applyRevision, readState } from './notebook.js';
import { report, type Revising } from './revising.js';

/** An undo would bring back cells whose revision is gone, so the history goes too. */
export async function forgetValues(
  revising: Revising,
  args: ReadonlyPartialJSONObject
): Promise<void> {
  const { panel, trans } = revising;
  const state = readState(panel, trans);
  if (countEarlier(state.cells, state.record) === 0) {
    Notification.success(trans.__('The record has no earlier values.'), { autoClose: 5000 });
    return;
  }
  if (args.confirm !== false) {
    const { button } = await showDialog({
      title: trans.__('Forget Earlier Values?'),
      body: trans.__(
        'The notebook will keep only its present values and template. No cell operation that you have made so far can be undone afterwards.'
      ),
      buttons: [Dialog.cancelButton(), Dialog.warnButton({ label: trans.__('Forget') })]
    });
    if (!button.accept) {
      return;
    }
  }
  const { cells, slotbook, record } = readState(panel, trans);
  const revision = forgetEarlier(cells, slotbook, record);
  applyRevision(panel, revision);
  panel.context.model.sharedModel.clearUndoHistory();
  const summary = trans.__('Earlier values are forgotten. Save the notebook before you share it.');
  report(revising, summary, revision.cautions);
}
