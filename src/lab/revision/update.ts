import { InputDialog, Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { SlotbookError } from '../../core/errors.js';
import type { Fill } from '../../core/revision/fills.js';
import type { RevisionPlan } from '../../core/revision/plan.js';
import { workspaceSource } from '../../core/revision/source.js';
import { carryInputs, isBehind, withGiven } from '../../core/revision/updating.js';
import {
  fillTemplate,
  inputsFromValues,
  type FilledTemplate,
  type NotebookTemplate
} from '../../core/template/index.js';
import { reviewUpdate } from '../../ui/revision/review.js';
import { loadLatest } from './latest.js';
import { readState } from './notebook.js';
import { fillsBehind } from './notice.js';
import {
  choiceOf,
  chooseFill,
  folderOf,
  openForm,
  readFill,
  revise,
  type Revising
} from './revising.js';

/** The template that `args` names, or that the user does, in place of the one in the record. */
async function askForTemplate(
  { panel, workbench, trans }: Revising,
  fill: Fill,
  args: ReadonlyPartialJSONObject
): Promise<NotebookTemplate | undefined> {
  if (args.template !== undefined) {
    return workbench.catalogue.load(String(args.template));
  }
  const { record } = readState(panel, trans);

  const name = record.templates[fill.template]?.fileName ?? fill.title;
  const lost = trans.__('The template %1 is not where it was.', fill.source.path ?? name);
  if (args.conflicts !== undefined) {
    throw new SlotbookError(`${lost} ${trans.__('Give its path as "template".')}`);
  }
  const { value } = await InputDialog.getText({
    title: trans.__('Update from Template'),
    label: `${lost} ${trans.__('Its path from the top folder:')}`,
    text: fill.source.path ?? PathExt.join(workbench.host.settings.folders[0] ?? '', name)
  });
  return value ? workbench.catalogue.load(value.trim()) : undefined;
}

export async function updateFromTemplate(
  revising: Revising,
  args: ReadonlyPartialJSONObject
): Promise<void> {
  const { panel, workbench, trans } = revising;
  const choice = choiceOf(revising, args);
  const behind = readState(panel, trans).fills.length > 1 ? await fillsBehind(revising) : [];
  const among = behind.length > 0 ? behind : undefined;
  const chosen = await chooseFill(revising, args, trans.__('Update from Template'), among);
  if (!chosen) {
    return;
  }
  const latest =
    args.template === undefined &&
    (await loadLatest(workbench.catalogue, panel, readState(panel, trans).record, chosen));
  const template = latest || (await askForTemplate(revising, chosen, args));
  if (!template) {
    return;
  }
  const name = PathExt.basename(panel.context.localPath);
  const carried = () => {
    const { record, fill } = readFill(revising, chosen.id);
    const { inputs, ...slots } = carryInputs(record, fill, template);
    const given = inputsFromValues(template, args.values ?? {});
    return { ...slots, template, inputs: withGiven(template, inputs, given) };
  };
  const { inputs, added, dropped } = carried();
  const choose = async (plan: RevisionPlan) =>
    choice || plan.changes.length === 0
      ? plan.conflicts.map(() => choice!)
      : reviewUpdate(plan, { name, template: template.fileName, dropped }, trans);
  const source = workspaceSource(template.fileName, panel.context.localPath);
  const run = (revised: FilledTemplate) =>
    revise(revising, { fill: chosen.id, revised, source, choose });

  const { problems } = fillTemplate(template, inputs, { draft: true });
  const unanswered = args.values === undefined ? added : [];
  if (args.form || (!choice && problems.length + unanswered.length > 0)) {
    return openForm(revising, chosen.id, {
      title: trans.__('Update %1', name),
      note:
        added.length > 0
          ? trans.__('The template now also asks for: %1.', added.join(', '))
          : trans.__('Check these values against the new template.'),
      label: trans.__('Review Changes'),
      args: { ...args, template: template.fileName },
      current: carried,
      run
    });
  }
  const hasNoNews = latest && args.values === undefined && added.length === 0;
  if (hasNoNews && !(await isBehind(readFill(revising, chosen.id), template))) {
    Notification.success(trans.__('%1 is up to date with its template.', name), {
      autoClose: 5000
    });
    return;
  }
  await run(await workbench.forms.fill({ template, inputs, folder: folderOf(revising) }));
}
