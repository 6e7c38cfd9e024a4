/** Runs in the page that JupyterLab's Print opens in a sandbox, where only the page can start printing. */
import { settle } from './settling.js';

addEventListener('message', async ({ source, data }) => {
  if (source === parent && data === 'slotbook-print') {
    await settle();
    print();
    parent.postMessage('slotbook-printed', '*');
  }
});
