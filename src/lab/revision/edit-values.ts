import { PathExt } from '@jupyterlab/coreutils';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { restoreTemplate } from '../../core/revision/fills.js';
import type { RevisionPlan } from '../../core/revision/plan.js';
import { withGiven } from '../../core/revision/updating.js';
import { inputsFromValues, type FilledTemplate } from '../../core/template/index.js';
import { askAboutConflicts } from '../../ui/revision/review.js';
import {
  choiceOf,
  chooseFill,
  folderOf,
  openForm,
  readFill,
  revise,
  type Revising
} from './revising.js';

export async function editValues(
  revising: Revising,
  args: ReadonlyPartialJSONObject
): Promise<void> {
  const { panel, workbench, trans } = revising;
  const choice = choiceOf(revising, args);
  const chosen = await chooseFill(revising, args, trans.__('Edit Template Values'));
  if (!chosen) {
    return;
  }
  const current = () => {
    const { record, fill } = readFill(revising, chosen.id);
    const template = restoreTemplate(record, fill.template);
    return {
      template,
      inputs: withGiven(template, fill.inputs, inputsFromValues(template, args.values ?? {}))
    };
  };
  const choose = async (plan: RevisionPlan) =>
    choice || plan.conflicts.length === 0
      ? plan.conflicts.map(() => choice!)
      : askAboutConflicts(plan, trans);
  const run = (revised: FilledTemplate) => revise(revising, { fill: chosen.id, revised, choose });

  if (args.values !== undefined && !args.form) {
    await run(await workbench.forms.fill({ ...current(), folder: folderOf(revising) }));
    return;
  }
  openForm(revising, chosen.id, {
    title: trans.__('Values of %1', PathExt.basename(panel.context.localPath)),
    note: trans.__('Only cells whose values change are rewritten. Your own cells and edits stay.'),
    label: trans.__('Update Notebook'),
    args,
    current,
    run
  });
}
