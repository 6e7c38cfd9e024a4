/** The dialogs that show a plan cell by cell, and ask about its conflicts. */
import { Dialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { cautionText } from '../../core/revision/cautions.js';
import { isClash } from '../../core/revision/merge.js';
import type { CellChange, Choice, RevisionPlan } from '../../core/revision/plan.js';
import { element } from '../dom.js';
import { changeView, type Answers } from './change-view.js';

interface Review {
  title: string;
  sentences: string[];
  changes: readonly CellChange[];
}

async function review(
  plan: RevisionPlan,
  { title, sentences, changes }: Review,
  trans: TranslationBundle
): Promise<Choice[] | undefined> {
  const answers: Answers = new Map();
  const list = element('div', {
    class: 'slotbook-Review-changes',
    role: 'region',
    tabindex: '0',
    'aria-label': trans.__('Changes')
  });
  changes.forEach(change => list.append(changeView(change, answers, trans)));
  const choices = () =>
    plan.conflicts.map((each): Choice => (answers.get(each)!.keep.checked ? 'keep' : 'replace'));

  const cautions = element('div', { class: 'slotbook-Review-cautions', role: 'status' });
  const showCautions = () => {
    const all = plan.decide(choices()).cautions;
    const items = all.map(each => element('li', {}, cautionText(each, trans)));
    const heading = element('p', {}, trans.__('After the update:'));
    cautions.replaceChildren(...(all.length > 0 ? [heading, element('ul', {}, ...items)] : []));
  };
  list.addEventListener('change', showCautions);
  showCautions();

  const summary = element('p', {}, sentences.filter(Boolean).join(' '));
  const node = element('div', { class: 'slotbook-Review' }, summary, list, cautions);
  const dialog = new Dialog({
    title,
    body: new Widget({ node }),
    focusNodeSelector: 'input',
    buttons: [Dialog.cancelButton(), Dialog.okButton({ label: trans.__('Update Notebook') })]
  });
  dialog.addClass('slotbook-RevisionDialog');
  dialog.node.setAttribute('aria-label', title);
  const { button } = await dialog.launch();
  return button.accept ? choices() : undefined;
}

/** Shows only the cells that have conflicts. There is no answer if the user cancels. */
export function askAboutConflicts(
  plan: RevisionPlan,
  trans: TranslationBundle
): Promise<Choice[] | undefined> {
  const changes = plan.changes.filter(({ parts }) => parts.some(isClash));
  const summary = trans._n(
    'The new values change a part of one cell that you have worked on.',
    'The new values change parts of %1 cells that you have worked on.',
    changes.length
  );
  const title = trans.__('Keep Your Edits?');
  return review(plan, { title, sentences: [summary], changes }, trans);
}

/** Shows all that an update of the notebook `name` would do. `dropped` names slots that are gone. */
export function reviewUpdate(
  plan: RevisionPlan,
  { name, template, dropped }: { name: string; template: string; dropped: readonly string[] },
  trans: TranslationBundle
): Promise<Choice[] | undefined> {
  const { changes, conflicts } = plan;
  const count = changes.filter(({ kind }) => kind !== 'skipped').length;
  const sentences = [
    trans._n('%2 changes %1 cell of %3.', '%2 changes %1 cells of %3.', count, template, name),
    conflicts.length > 0
      ? trans._n('%1 change needs your choice.', '%1 changes need your choice.', conflicts.length)
      : trans.__('Your own cells and edits stay.'),
    dropped.length > 0 ? trans.__('The template no longer uses: %1.', dropped.join(', ')) : ''
  ];
  return review(plan, { title: trans.__('Update from Template'), sentences, changes }, trans);
}
