import type { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import type { LabIcon } from '@jupyterlab/ui-components';
import { Signal } from '@lumino/signaling';
import { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors.js';
import { plainText, plainTitle } from '../../core/template/catalogue/plain-text.js';
import type { PythonFormatter } from '../../core/template/fill/formatting.js';
import {
  type FilledTemplate,
  fillTemplate,
  type Inputs,
  type NotebookTemplate
} from '../../core/template/index.js';
import { maskSecrets } from '../../core/template/inputs/masking.js';
import { element, setText } from '../dom.js';
import { type Action, ActionBar } from './actions.js';
import { iconButton, onCtrlEnter } from './buttons.js';
import { CheckedFields } from './checked-fields.js';
import type { FormContext } from './controls/control.js';
import { Preview } from './preview.js';

export interface FormState {
  template: NotebookTemplate;
  inputs: Inputs;
  /** The notebook's folder, which paths are relative to. */
  folder: string;
}

export interface FormOptions extends Omit<FormContext, 'folder' | 'signal'> {
  rendermime: IRenderMimeRegistry;
  state: FormState;
  actions: readonly Action<FilledTemplate>[];
  /** Buttons beside the title. */
  tools?: readonly { label: string; icon: LabIcon; run(): void }[];
  /** Shown between the fields and the actions. */
  footer?: HTMLElement;
  /** Called when the focus comes into the form, and before an action. It may set the state. */
  refresh?(): void;
}

/** A template's fields beside a live preview. It disposes of itself once an action succeeds. */
export class TemplateForm extends Widget {
  readonly actions: ActionBar<FilledTemplate>;
  /** Emitted when the user edits a value. */
  readonly edited = new Signal<this, void>(this);

  constructor(private readonly options: FormOptions) {
    super();
    const { trans, rendermime, actions, tools = [], footer } = options;
    this.addClass('slotbook-Form');
    this._preview = new Preview({
      trans,
      rendermime,
      onPick: slot => this._fields.set.focus(slot)
    });
    this.actions = new ActionBar({
      trans,
      actions,
      prepare: () => this.prepare(),
      done: () => this.dispose()
    });
    const buttons = tools.map(({ label, run, icon }) => iconButton(label, run, icon));
    const head = element('div', { class: 'slotbook-Form-head' }, this._heading, ...buttons);
    this._body.append(head, this._description, this._notices);
    const foot = element('div', { class: 'slotbook-Form-foot' }, footer, this.actions.node);
    this.node.append(
      element('div', { class: 'slotbook-Form-layout' }, this._body, foot, this._preview.node)
    );
    this._body.addEventListener('focusin', ({ target }) => {
      this._lastFocus = target as HTMLElement;
      this._preview.follow(this._lastFocus.closest<HTMLElement>('[data-slot]')?.dataset.slot);
    });
    this.node.addEventListener('focusin', ({ relatedTarget }) => {
      if (!this.node.contains(relatedTarget as Node | null)) {
        this.refresh();
      }
    });
    onCtrlEnter(this.node, () => void this.actions.run());
    this.state = options.state;
  }

  get state(): FormState {
    return { ...this._state, inputs: this._fields.set.inputs };
  }

  set state(state: FormState) {
    const { template, inputs } = (this._state = state);
    const focused = this._body.contains(document.activeElement)
      ? document.activeElement?.closest<HTMLElement>('[data-slot]')?.dataset.slot
      : undefined;
    this._fields?.dispose();
    this._fields?.set.node.remove();
    this._fields = new CheckedFields({
      ...this.options,
      template,
      inputs,
      signal: this._life.signal,
      folder: () => this._state.folder,
      checked: () => this.update(),
      changed: () => {
        this.update();
        this.edited.emit();
      }
    });
    this._body.append(this._fields.set.node);
    setText(this._heading, plainTitle(template.title));
    setText(this._description, plainText(template.description));
    const nothingToFill = this.options.trans.__('This template has nothing to fill in.');
    this.notify('empty', template.slots.length ? '' : nothingToFill);
    if (focused) {
      this._fields.set.focus(focused);
    }
    this.update();
  }

  setFormatter(format: PythonFormatter | undefined): void {
    this._preview.setFormatter(format);
  }

  /** Shows a sentence above the fields, in place of any under the same key. Blank removes it. */
  notify(key: string, text: string): void {
    let node = this._notices.querySelector<HTMLElement>(`[data-key="${key}"]`);
    if (!node) {
      node = element('p', { class: 'slotbook-FormNotice', 'data-key': key });
      this._notices.append(node);
    }
    setText(node, text);
  }

  /** Looks again at the files that the values name. */
  inspect(): void {
    void this._fields.inspect();
  }

  override dispose(): void {
    if (!this.isDisposed) {
      this.actions.cancel();
      this._life.abort();
      this._fields.dispose();
      this._preview.dispose();
      super.dispose();
    }
  }

  protected override onActivateRequest(): void {
    if (this._lastFocus?.isConnected) {
      this._lastFocus.focus();
    } else {
      this._fields.set.focusFirst();
    }
    if (!this.node.contains(document.activeElement)) {
      this.actions.node.querySelector('button')?.focus();
    }
  }

  protected override onUpdateRequest(): void {
    try {
      this._preview.show(maskSecrets(this._fields.draft()));
      this.notify('draft', '');
    } catch (error) {
      // A draft takes any input, but the notebook that it gives can pass a limit.
      this.notify('draft', messageOf(error));
    }
  }

  private async prepare(): Promise<FilledTemplate | undefined> {
    this.options.refresh?.();
    const fields = this._fields;
    const inputs = await fields.validate();
    if (fields !== this._fields) {
      // The template or the folder changed while the files were read.
      return this.prepare();
    }
    return inputs && fillTemplate(this._state.template, inputs);
  }

  private refresh(): void {
    try {
      this.options.refresh?.();
      this.notify('refresh', '');
    } catch (error) {
      this.notify('refresh', messageOf(error));
    }
  }

  private readonly _heading = element('h2');
  private readonly _description = element('p', { class: 'slotbook-Form-description' });
  private readonly _notices = element('div', { role: 'status' });
  private readonly _body = element('div', { class: 'slotbook-Form-body' });
  private readonly _preview: Preview;
  private readonly _life = new AbortController();
  private _state!: FormState;
  private _fields!: CheckedFields;
  private _lastFocus?: HTMLElement;
}
