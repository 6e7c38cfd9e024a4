import { messageOf } from '../../core/errors.js';
import { element, setText } from '../dom.js';
import { formButton } from './buttons.js';

export interface Action<Value> {
  /** A blank label hides the button. */
  label(): string;
  /** Resolves to whether the form is done with. A rejection is shown, and the form stays. */
  run(value: Value): Promise<boolean>;
}

export interface ActionBarOptions<Value> {
  /** The first is the main one. */
  actions: readonly Action<Value>[];
  /** What to act on, or undefined if it is not ready. */
  prepare(): Value | undefined;
  done(): void;
}

/** A form's buttons. One action runs at a time, so a double click acts once. */
export class ActionBar<Value> {
  readonly node: HTMLElement;

  constructor(private readonly options: ActionBarOptions<Value>) {
    this._buttons = options.actions.map((_, index) => formButton('', () => void this.run(index)));
    this._buttons[0].classList.add('slotbook-mod-main');
    this._buttons[0].setAttribute('aria-keyshortcuts', 'Control+Enter Meta+Enter');
    this._buttons[0].title = 'Ctrl+Enter';
    const buttons = element('div', { class: 'slotbook-FormActions-buttons' }, ...this._buttons);
    this.node = element('div', { class: 'slotbook-FormActions' }, this._failure, buttons);
    this.relabel();
  }

  relabel(): void {
    this._buttons.forEach((node, index) => {
      const label = this.options.actions[index].label();
      setText(node, label);
      node.hidden = !label;
    });
  }

  async run(index = 0): Promise<void> {
    if (this._busy) {
      return;
    }
    this.setBusy(true);
    setText(this._failure, '');
    try {
      const value = this.options.prepare();
      if (value !== undefined && (await this.options.actions[index].run(value))) {
        this.options.done();
        return;
      }
    } catch (error) {
      setText(this._failure, messageOf(error));
    }
    this.setBusy(false);
  }

  private setBusy(busy: boolean): void {
    this._busy = busy;
    // A button that is really disabled would drop the keyboard's focus.
    this._buttons.forEach(node => node.setAttribute('aria-disabled', String(busy)));
  }

  private readonly _buttons: HTMLButtonElement[];
  private readonly _failure = element('p', {
    class: 'slotbook-FormNotice slotbook-mod-error',
    role: 'alert'
  });
  private _busy = false;
}
