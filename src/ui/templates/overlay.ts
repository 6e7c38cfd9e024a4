import type { TranslationBundle } from '@jupyterlab/translation';
import { closeIcon } from '@jupyterlab/ui-components';
import { Widget } from '@lumino/widgets';
import { element } from '../dom.js';
import { iconButton } from './buttons.js';

/**
 * Shows a widget over the page, where the application has no tabs to put it in. JupyterLab's own
 * dialogs open one at a time, so a form inside one could not open the file dialog.
 */
export function showOverlay(content: Widget, trans: TranslationBundle): void {
  const opener = document.activeElement;
  const { label } = content.title;
  const close = iconButton(trans.__('Close'), () => content.dispose(), closeIcon);
  const node = element(
    'div',
    { class: 'slotbook-FormOverlay jp-ThemedContainer', role: 'dialog', 'aria-label': label },
    element('div', { class: 'slotbook-FormOverlay-bar' }, label, close)
  );
  node.addEventListener('keydown', event => {
    if (event.key === 'Escape' && !event.defaultPrevented) {
      content.dispose();
    }
  });
  content.disposed.connect(() => {
    // The widget detaches itself after this signal, for which it must still be in the page.
    queueMicrotask(() => node.remove());
    if (opener instanceof HTMLElement && node.contains(document.activeElement)) {
      opener.focus();
    }
  });
  document.body.append(node);
  Widget.attach(content, node);
  content.activate();
}
