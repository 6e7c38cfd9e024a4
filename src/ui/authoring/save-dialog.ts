import { Dialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { TemplateDraft } from '../../core/authoring/template.js';
import { messageOf } from '../../core/errors.js';
import type { SaveForm } from './save-form.js';

const SAVE = 1;

/** A dialog that stays open until its template is saved, so that a failure loses no mark. */
export class SaveDialog extends Dialog<void> {
  private saving = false;

  constructor(
    private readonly form: SaveForm,
    private readonly save: (draft: TemplateDraft) => Promise<void>,
    trans: TranslationBundle
  ) {
    const title = trans.__('Save as Template');
    super({
      title,
      body: form,
      focusNodeSelector: 'input',
      buttons: [Dialog.cancelButton(), Dialog.okButton({ label: trans.__('Save Template') })]
    });
    this.addClass('slotbook-RevisionDialog');
    this.node.setAttribute('aria-label', title);
  }

  override resolve(index = SAVE): void {
    if (index !== SAVE) {
      super.resolve(index);
    } else if (!this.saving) {
      this.saving = true;
      this.form.showProblem('');
      this.save(this.form.draft)
        .then(
          () => super.resolve(index),
          error => this.form.showProblem(messageOf(error))
        )
        .finally(() => (this.saving = false));
    }
  }

  /** Escape is pressed by habit, to close a list of suggestions for one. */
  override reject(): void {
    if (this.form.draft.slots.length === 0) {
      super.reject();
    } else {
      this.form.askToDiscard(() => super.reject());
    }
  }

  /** A dialog takes Enter for its default button, and a click beside it for Cancel. */
  override handleEvent(event: Event): void {
    const target = event.target as HTMLElement;
    if (
      event instanceof KeyboardEvent &&
      event.key === 'Enter' &&
      this.form.node.contains(target)
    ) {
      if (target === this.form.valueBox) {
        this.form.markTyped();
      } else if (
        target.closest('.slotbook-SaveTemplate-slot') &&
        target.matches('input[type=text]')
      ) {
        this.form.valueBox.focus();
      } else if (target.matches('input[type=text]')) {
        this.resolve();
      }
    } else if (!(event.type === 'click' && target === this.node)) {
      super.handleEvent(event);
    }
  }
}
