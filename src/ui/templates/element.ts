import type { LabIcon } from '@jupyterlab/ui-components';
import { element } from '../dom.js';

export { element, setText } from '../dom.js';

export function button(label: string, onClick: () => void, icon?: LabIcon): HTMLButtonElement {
  const picture = icon?.element({ tag: 'span', className: 'slotbook-FormIcon' });
  picture?.setAttribute('aria-hidden', 'true');
  const node = element('button', { type: 'button', class: 'slotbook-FormButton' }, picture, label);
  node.addEventListener('click', onClick);
  return node;
}

export function iconButton(label: string, onClick: () => void, icon: LabIcon): HTMLButtonElement {
  const node = button('', onClick, icon);
  node.classList.add('slotbook-mod-icon');
  node.title = label;
  node.setAttribute('aria-label', label);
  return node;
}

/** Like `replaceChildren`, but children that stay are not moved, and so keep focus and scroll. */
export function setChildren(parent: HTMLElement, children: readonly HTMLElement[]): void {
  const kept = new Set<Element>(children);
  for (const child of [...parent.children]) {
    if (!kept.has(child)) {
      child.remove();
    }
  }
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) {
      next = child.nextElementSibling;
    } else {
      parent.insertBefore(child, next);
    }
  }
}

let lastId = 0;

export function uniqueId(): string {
  return `slotbook-templates-${++lastId}`;
}
