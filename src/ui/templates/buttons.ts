import type { LabIcon } from '@jupyterlab/ui-components';
import { button } from '../dom.js';

export function formButton(label: string, onClick: () => void, icon?: LabIcon): HTMLButtonElement {
  const picture = icon?.element({ tag: 'span', className: 'slotbook-FormIcon' });
  picture?.setAttribute('aria-hidden', 'true');
  return button({ class: 'slotbook-FormButton' }, onClick, picture, label);
}

export function iconButton(label: string, onClick: () => void, icon: LabIcon): HTMLButtonElement {
  const node = formButton('', onClick, icon);
  node.classList.add('slotbook-mod-icon');
  node.title = label;
  node.setAttribute('aria-label', label);
  return node;
}

/** A button that looks like a link, for what is used less. */
export function quietButton(label: string, onClick: () => void): HTMLButtonElement {
  const node = formButton(label, onClick);
  node.classList.add('slotbook-mod-quiet');
  return node;
}
