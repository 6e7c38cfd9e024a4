import { Dialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import type { Choice, Conflict } from '../../core/revision/plan.js';
import { element, uniqueId } from '../dom.js';

/** A cell's text, with the lines that the other version lacks marked. */
function versionView(text: string, other: string): HTMLElement {
  const shared = new Set(other.split('\n'));
  const view = element('pre');
  for (const line of text.split('\n')) {
    view.append(shared.has(line) ? line : element('mark', {}, line), '\n');
  }
  return view;
}

function conflictView({ index, edited, revised }: Conflict, trans: TranslationBundle): HTMLElement {
  const group = uniqueId();
  const option = (value: Choice, label: string, view?: HTMLElement) => {
    const radio = element('input', { type: 'radio', name: group, value });
    radio.checked = value === 'keep';
    return element(
      'div',
      { class: 'slotbook-Conflict-option' },
      element('label', {}, radio, label),
      view
    );
  };
  return element(
    'fieldset',
    { class: 'slotbook-Conflict' },
    element('legend', {}, trans.__('Cell %1', index + 1)),
    option('keep', trans.__('Keep my version'), versionView(edited, revised ?? edited)),
    revised === undefined
      ? option('replace', trans.__('Remove it, as the new values do'))
      : option('replace', trans.__('Use the new values'), versionView(revised, edited))
  );
}

/** Asks which version of each cell to keep. There is no answer if the user cancels. */
export async function askAboutConflicts(
  conflicts: readonly Conflict[],
  trans: TranslationBundle
): Promise<Choice[] | undefined> {
  const views = conflicts.map(conflict => conflictView(conflict, trans));
  const summary = trans._n(
    'The new values change a part of one cell that you have edited.',
    'The new values change parts of %1 cells that you have edited.',
    conflicts.length
  );
  const node = element('div', { class: 'slotbook-Conflicts' }, element('p', {}, summary), ...views);
  const title = trans.__('Keep Your Edits?');
  const dialog = new Dialog({
    title,
    body: new Widget({ node }),
    focusNodeSelector: 'input',
    buttons: [Dialog.cancelButton(), Dialog.okButton({ label: trans.__('Update Notebook') })]
  });
  dialog.addClass('slotbook-RevisionDialog');
  dialog.node.setAttribute('aria-label', title);
  const { button } = await dialog.launch();
  return button.accept
    ? views.map(view => view.querySelector<HTMLInputElement>(':checked')!.value as Choice)
    : undefined;
}
