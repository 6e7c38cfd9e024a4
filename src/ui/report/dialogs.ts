import { Dialog, showDialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import type { ReportWarning } from '../../core/report/options.js';
import { element } from '../dom.js';
import { ExportForm, type ExportChoice, type ExportSubject } from './form.js';
import { describeWarning } from './summary.js';

const CANCEL = 0;

class ExportDialog extends Dialog<ExportChoice> {
  constructor(
    private readonly form: ExportForm,
    trans: TranslationBundle
  ) {
    const title = trans.__('Export Slotbook Report');
    super({
      title,
      body: form,
      buttons: [
        Dialog.cancelButton(),
        Dialog.createButton({ label: trans.__('Print'), actions: ['print'] }),
        Dialog.createButton({
          label: trans.__('Download'),
          actions: ['download']
        }),
        Dialog.okButton({ label: trans.__('Export') })
      ]
    });
    this.addClass('slotbook-ExportDialog');
    this.node.setAttribute('aria-label', title);
  }

  override resolve(index?: number): void {
    if (index === CANCEL || this.form.validate()) {
      super.resolve(index);
    }
  }

  override handleEvent(event: Event): void {
    // Older dialogs take Enter for themselves, also on a button of the form.
    const { target } = event;
    const isOwn = target instanceof HTMLButtonElement && this.form.node.contains(target);
    if (!(isOwn && event instanceof KeyboardEvent && event.key === 'Enter')) {
      super.handleEvent(event);
    }
  }
}

/** Asks how to export. `problem` is what went wrong with `choice` the last time. */
export async function askForExport(
  subject: ExportSubject,
  choice: ExportChoice,
  problem: unknown,
  trans: TranslationBundle
): Promise<(ExportChoice & { action: 'print' | 'download' | 'save' }) | undefined> {
  const form = new ExportForm(subject, choice, trans);
  form.showProblem(problem ?? '');
  const { button, value } = await new ExportDialog(form, trans).launch();
  const action = (['print', 'download'] as const).find(name => button.actions.includes(name));
  return value ? { ...value, action: action ?? 'save' } : undefined;
}

export async function confirmReplace(path: string, trans: TranslationBundle): Promise<boolean> {
  const { button } = await showDialog({
    title: trans.__('Replace the file?'),
    body: trans.__('%1 already exists.', path),
    buttons: [Dialog.cancelButton(), Dialog.warnButton({ label: trans.__('Replace') })],
    defaultButton: CANCEL
  });
  return button.accept;
}

async function listWarnings(
  warnings: readonly ReportWarning[],
  buttons: Dialog.IButton[],
  trans: TranslationBundle
): Promise<boolean> {
  const items = warnings.map(warning => element('li', {}, describeWarning(warning, trans)));
  const list = element('ul', { class: 'slotbook-ExportWarnings', tabindex: '0' }, ...items);
  const title = trans.__('Warnings of the export');
  const dialog = new Dialog({ title, body: new Widget({ node: list }), buttons });
  dialog.node.setAttribute('aria-label', title);
  return (await dialog.launch()).button.accept;
}

export async function showWarnings(
  warnings: readonly ReportWarning[],
  trans: TranslationBundle
): Promise<void> {
  await listWarnings(warnings, [Dialog.okButton({ label: trans.__('Close') })], trans);
}

export function confirmPrint(
  warnings: readonly ReportWarning[],
  trans: TranslationBundle
): Promise<boolean> {
  const print = Dialog.okButton({ label: trans.__('Print') });
  return listWarnings(warnings, [Dialog.cancelButton(), print], trans);
}
