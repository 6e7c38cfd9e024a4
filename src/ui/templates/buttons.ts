import { folderIcon, type LabIcon } from '@jupyterlab/ui-components';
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

/** Puts what `pick` gives into `box`, as if it were typed. */
export function browseButton(
  label: string,
  box: HTMLInputElement,
  pick: () => Promise<string | undefined>
): HTMLButtonElement {
  const browse = async () => {
    const path = await pick();
    if (path !== undefined) {
      box.value = path;
      box.dispatchEvent(new Event('input'));
    }
    box.focus();
  };
  return iconButton(label, () => void browse(), folderIcon);
}

/** Ctrl+Enter runs a form's main action, before any field can take the key. */
export function onCtrlEnter(form: HTMLElement, run: () => void): void {
  const onKey = (event: KeyboardEvent) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      event.stopPropagation();
      run();
    }
  };
  form.addEventListener('keydown', onKey, true);
}
