import type { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import type { LabIcon } from '@jupyterlab/ui-components';
import { Debouncer } from '@lumino/polling';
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
import { element, setText } from '../dom.js';
import { type Action, ActionBar } from './actions.js';
import { iconButton } from './buttons.js';
import type { FormContext } from './controls/control.js';
import { FieldSet } from './fields.js';
import { Preview } from './preview.js';

/** Files are looked at after this pause in typing, in milliseconds. */
const INSPECTION_PAUSE = 300;

export interface FormState {
  template: NotebookTemplate;
  inputs: Inputs;
  /** The notebook's folder, which paths are relative to. */
  folder: string;
}

export interface FormOptions extends Omit<FormContext, 'folder'> {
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
    this._preview = new Preview({ trans, rendermime, onPick: slot => this._fields.focus(slot) });
    this.actions = new ActionBar({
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
    this.node.addEventListener('keydown', event => this.onKey(event), true);
    this.state = options.state;
  }

  get state(): FormState {
    return { ...this._state, inputs: this._fields.inputs };
  }

  set state(state: FormState) {
    const { template, inputs } = (this._state = state);
    const focused = this._body.contains(document.activeElement)
      ? document.activeElement?.closest<HTMLElement>('[data-slot]')?.dataset.slot
      : undefined;
    this._fields?.dispose();
    this._fields?.node.remove();
    this._fields = new FieldSet(template, inputs, {
      ...this.options,
      folder: () => this._state.folder,
      textOf: () => '',
      changed: () => {
        this.update();
        void this._inspection.invoke();
        this.edited.emit();
      }
    });
    this._body.append(this._fields.node);
    setText(this._heading, plainTitle(template.title));
    setText(this._description, plainText(template.description));
    const nothingToFill = this.options.trans.__('This template has nothing to fill in.');
    this.notify('empty', template.slots.length ? '' : nothingToFill);
    if (focused) {
      this._fields.focus(focused);
    }
    this.update();
    void this._inspection.invoke();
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
    this._fields.inspect();
  }

  override dispose(): void {
    if (!this.isDisposed) {
      this._inspection.dispose();
      this._fields.dispose();
      this._preview.dispose();
      super.dispose();
    }
  }

  protected override onActivateRequest(): void {
    if (this._lastFocus?.isConnected) {
      this._lastFocus.focus();
    } else {
      this._fields.focusFirst();
    }
    if (!this.node.contains(document.activeElement)) {
      this.actions.node.querySelector('button')?.focus();
    }
  }

  protected override onUpdateRequest(): void {
    try {
      const draft = fillTemplate(this._state.template, this._fields.inputs, { draft: true });
      this._fields.showProblems(draft.problems, this._attempted);
      this._preview.show(draft);
      this.notify('draft', '');
    } catch (error) {
      // A draft takes any input, but the notebook that it gives can pass a limit.
      this.notify('draft', messageOf(error));
    }
  }

  private prepare(): FilledTemplate | undefined {
    this._attempted = true;
    this.options.refresh?.();
    this.onUpdateRequest();
    const { template, inputs } = this.state;
    return this._fields.focusProblem() ? undefined : fillTemplate(template, inputs);
  }

  private refresh(): void {
    try {
      this.options.refresh?.();
      this.notify('refresh', '');
    } catch (error) {
      this.notify('refresh', messageOf(error));
    }
  }

  private onKey(event: KeyboardEvent): void {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      event.stopPropagation();
      void this.actions.run();
    }
  }

  private readonly _heading = element('h2');
  private readonly _description = element('p', { class: 'slotbook-Form-description' });
  private readonly _notices = element('div', { role: 'status' });
  private readonly _body = element('div', { class: 'slotbook-Form-body' });
  private readonly _preview: Preview;
  private readonly _inspection = new Debouncer(() => this.inspect(), INSPECTION_PAUSE);
  private _state!: FormState;
  private _fields!: FieldSet;
  private _lastFocus?: HTMLElement;
  private _attempted = false;
}
