/** Shows a report's doubts, and asks what to do with it. */
import { Dialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import type { Doubt } from '../../core/run/doubts.js';
import { element } from '../dom.js';

export function doubtList(doubts: readonly Doubt[]): HTMLElement {
  const items = doubts.map(({ code, place, message }) =>
    element('li', {}, element('code', {}, code), ' ', place ? `${place}: ${message}` : message)
  );
  return element('ul', { class: 'slotbook-Doubts', tabindex: '0' }, ...items);
}

export interface DoubtQuestion {
  /** The report's name. */
  name: string;
  doubts: readonly Doubt[];
  /** The label of the button that accepts the doubts. */
  release: string;
  /** Whether the report can be put into the review folder. */
  canHold: boolean;
  /** The label of one more button, for a way to mend the report. */
  mend?: string;
}

/** Enter chooses what is safe: to mend, or else to hold, or else to cancel. */
export async function askAboutDoubts(
  { name, doubts, release, canHold, mend }: DoubtQuestion,
  trans: TranslationBundle
): Promise<'release' | 'hold' | 'mend' | undefined> {
  const title = trans.__('%1 may not be fit to send', name);
  const safe = [
    ...(canHold ? [{ label: trans.__('Hold for Review'), actions: ['hold'] }] : []),
    ...(mend ? [{ label: mend, actions: ['mend'] }] : [])
  ];
  const buttons = [
    Dialog.cancelButton(),
    Dialog.warnButton({ label: release, actions: ['release'] }),
    ...safe.map(button => Dialog.okButton(button))
  ];
  const body = new Widget({ node: element('div', {}, doubtList(doubts)) });
  const defaultButton = safe.length ? buttons.length - 1 : 0;
  const dialog = new Dialog({ title, body, buttons, defaultButton });
  dialog.node.setAttribute('aria-label', title);
  const { actions } = (await dialog.launch()).button;
  return (['release', 'hold', 'mend'] as const).find(action => actions.includes(action));
}
