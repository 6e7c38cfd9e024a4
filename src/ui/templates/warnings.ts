import { Dialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { element } from '../dom.js';

/** A dialog, since a notice can be missed or silenced, and a report may be sent unread. */
export async function listWarnings(
  name: string,
  warnings: readonly string[],
  trans: TranslationBundle
): Promise<void> {
  const { length } = warnings;
  if (length) {
    const items = warnings.map(warning => element('li', {}, warning));
    const node = element('ul', { class: 'slotbook-ExportWarnings', tabindex: '0' }, ...items);
    const title = trans._n(
      '%2 was made with %1 warning',
      '%2 was made with %1 warnings',
      length,
      name
    );
    const buttons = [Dialog.okButton({ label: trans.__('Close') })];
    const dialog = new Dialog({ title, body: new Widget({ node }), buttons });
    dialog.node.setAttribute('aria-label', title);
    await dialog.launch();
  }
}
