import { element } from '../dom.js';

/** Opens the browser's print dialog for a page made `forPrinting`, and resolves when that closes. */
export function printPage(html: string): Promise<void> {
  document.querySelector('.slotbook-PrintFrame')?.remove();
  // With no origin, the page cannot reach JupyterLab. It stays in view, or its charts would wait.
  const frame = element('iframe', {
    class: 'slotbook-PrintFrame',
    sandbox: 'allow-scripts allow-modals',
    'aria-hidden': 'true',
    tabindex: '-1'
  });
  frame.srcdoc = html;
  frame.onload = () => frame.contentWindow?.postMessage('slotbook-print', '*');
  return new Promise(resolve => {
    addEventListener('message', function onMessage({ source, data }) {
      if (source === frame.contentWindow && data === 'slotbook-printed') {
        removeEventListener('message', onMessage);
        // Firefox and Safari go on reading the page after `print` has returned.
        setTimeout(() => frame.remove(), 10 * 60_000);
        frame.style.visibility = 'hidden';
        resolve();
      }
    });
    document.body.append(frame);
  });
}
