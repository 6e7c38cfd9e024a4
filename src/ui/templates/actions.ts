import type { TranslationBundle } from '@jupyterlab/translation';
import { messageOf } from '../../core/errors.js';
import { element, setText } from '../dom.js';
import { formButton, quietButton } from './buttons.js';

/** A check that takes longer than this says that it is under way. Milliseconds. */
const SLOW = 400;

/** What a long action may use. */
export interface Task {
  /** Aborted by Cancel, and when the form is closed. */
  readonly signal: AbortSignal;
  /** Shows what is being done, beside Cancel. */
  progress(text: string): void;
  /** Puts a button under the message of the failure that follows. */
  offer(label: string, run: () => Promise<unknown>): void;
}

interface Labelled {
  /** A blank label hides the button. */
  label(): string;
  caption?: string;
  /** Set in a second row, and with less weight. */
  minor?: boolean;
}

export type Action<Value> = Labelled &
  (
    | {
        /** Resolves to whether the form is done with. A rejection is shown, and the form stays. */
        run(value: Value, task: Task): Promise<boolean>;
      }
    | {
        /** In place of `run`, for what needs no complete values and leaves the form open. */
        open(): Promise<unknown>;
      }
  );

export interface ActionBarOptions<Value> {
  trans: TranslationBundle;
  /** The first is the main one. */
  actions: readonly Action<Value>[];
  /** What to act on, or undefined if it is not ready. */
  prepare(): Promise<Value | undefined>;
  done(): void;
}

/** A form's buttons. One action runs at a time, so a double click acts once. */
export class ActionBar<Value> {
  readonly node: HTMLElement;

  constructor(private readonly options: ActionBarOptions<Value>) {
    const { actions, trans } = options;
    this._buttons = actions.map(({ minor, caption }, index) => {
      const node = (minor ? quietButton : formButton)('', () => void this.run(index));
      node.title = [caption, index === 0 && 'Ctrl+Enter'].filter(Boolean).join('\n');
      return node;
    });
    this._buttons[0].classList.add('slotbook-mod-main');
    this._buttons[0].setAttribute('aria-keyshortcuts', 'Control+Enter Meta+Enter');
    const row = (name: string, minor: boolean) =>
      element(
        'div',
        { class: `slotbook-FormActions-${name}` },
        ...this._buttons.filter((_, index) => Boolean(actions[index].minor) === minor)
      );
    this._progress = element(
      'div',
      { class: 'slotbook-FormActions-progress', hidden: '' },
      this._status,
      quietButton(trans.__('Cancel'), () => this.cancel())
    );
    this.node = element(
      'div',
      { class: 'slotbook-FormActions' },
      this._failure,
      row('buttons', false),
      row('minor', true),
      this._progress
    );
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
    if (this._running) {
      return;
    }
    const running = this.start();
    const { signal } = running;
    const offers: HTMLElement[] = [];
    const task: Task = {
      signal,
      progress: text => signal.aborted || this.showProgress(text),
      offer: (label, run) =>
        offers.push(formButton(label, () => void run().catch(error => this.fail(error, []))))
    };
    try {
      if (await this.perform(this.options.actions[index], task)) {
        this.options.done();
        return;
      }
    } catch (error) {
      if (!signal.aborted) {
        this.fail(error, offers);
      }
    }
    if (this._running === running) {
      this.stop();
    }
  }

  cancel(): void {
    this._running?.abort();
    this.stop();
  }

  private async perform(action: Action<Value>, task: Task): Promise<boolean> {
    if ('open' in action) {
      await action.open();
      return false;
    }
    const checking = this.options.trans.__('Checking the values against the data…');
    const timer = setTimeout(() => task.progress(checking), SLOW);
    const value = await this.options.prepare().finally(() => clearTimeout(timer));
    task.signal.throwIfAborted();
    this.showProgress('');
    return value !== undefined && action.run(value, task);
  }

  private start(): AbortController {
    this._failure.replaceChildren();
    // A button that is really disabled would drop the keyboard's focus.
    this._buttons.forEach(node => node.setAttribute('aria-disabled', 'true'));
    return (this._running = new AbortController());
  }

  private stop(): void {
    this._running = undefined;
    this._buttons.forEach(node => node.setAttribute('aria-disabled', 'false'));
    this.showProgress('');
  }

  private showProgress(text: string): void {
    if (!text && this._progress.contains(document.activeElement)) {
      this._buttons[0].focus();
    }
    this._progress.hidden = !text;
    setText(this._status, text);
  }

  private fail(error: unknown, offers: HTMLElement[]): void {
    this._failure.replaceChildren(messageOf(error), ...offers);
  }

  private readonly _buttons: HTMLButtonElement[];
  private readonly _progress: HTMLElement;
  private readonly _status = element('span', { role: 'status' });
  private readonly _failure = element('p', {
    class: 'slotbook-FormNotice slotbook-mod-error',
    role: 'alert'
  });
  private _running?: AbortController;
}
