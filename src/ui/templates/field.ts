import {
  type Input,
  type InputProblem,
  inputText,
  readInput,
  type Slot
} from '../../core/template/index.js';
import { element, setText, uniqueId } from '../dom.js';
import type { Control, ControlOptions, InputType } from './controls/control.js';
import { createControl, typeNames } from './controls/index.js';

export type FieldContext = Omit<ControlOptions, 'slot' | 'type' | 'text'>;

/** One slot's part of a form. */
export interface Field {
  readonly node: HTMLElement;
  /** Undefined while the template's own default, or nothing, is what the field holds. */
  readonly input: Input | undefined;
  /** Shows the problems, whose paths start below this slot. Untouched blanks wait for `all`. */
  showProblems(problems: readonly InputProblem[], all: boolean): void;
  /** Brings the warnings about files up to date. */
  inspect(): void;
  focus(): void;
  dispose(): void;
}

export function labelText(slot: Slot, context: FieldContext): (HTMLElement | string)[] {
  const optional = !slot.required && slot.default === undefined;
  const remark = element(
    'span',
    { class: 'slotbook-FormField-remark' },
    context.trans.__('optional')
  );
  return optional ? [slot.label, ' ', remark] : [slot.label];
}

/** A label, a control and its messages, with a choice of type where the template declares none. */
export class ValueField implements Field {
  readonly node: HTMLElement;

  constructor(
    private readonly slot: Slot,
    private readonly given: Input | undefined,
    private readonly context: FieldContext
  ) {
    const start = given || (slot.default ?? '');
    this._type = this.typeOf(start);
    this._label = element('label', { id: uniqueId() }, ...labelText(slot, context));
    this._label.addEventListener('click', () => this.focus());
    this._description = element('p', { id: uniqueId(), class: 'slotbook-FormField-description' });
    this._description.textContent = slot.description ?? '';
    this._control = this.createControl(inputText(start));
    this.node = element(
      'div',
      { class: 'slotbook-FormField', 'data-slot': slot.name, 'data-type': slot.type },
      element('div', { class: 'slotbook-FormField-head' }, this._label, this.createSwitch()),
      this._control.node,
      this._description,
      this._message
    );
  }

  get input(): Input | undefined {
    const text = this._control.text();
    const holds = (input: Input | undefined) =>
      input && text === inputText(input) && this._type === this.typeOf(input);
    if (holds(this.given)) {
      return this.given;
    }
    if (text === '' || holds(this.slot.default)) {
      return undefined;
    }
    return this._type === this.slot.type ? text : { text, type: this._type };
  }

  showProblems(problems: readonly InputProblem[], all: boolean): void {
    const due = all || this._edited || this.input !== undefined;
    this._problem = due ? problems[0]?.message : undefined;
    this.showMessage();
    if (this._automatic) {
      const { trans } = this.context;
      const names = typeNames(trans);
      const reading = readInput(this.slot, this._control.text());
      const found = reading.state === 'valid' && trans.__('automatic: %1', names[reading.type]);
      setText(this._automatic, found || names.auto);
    }
  }

  inspect(): void {
    const asked = ++this._inspections;
    void this._control.inspect?.().then(warning => {
      if (asked === this._inspections) {
        this._warning = warning;
        this.showMessage();
      }
    });
  }

  focus(): void {
    this._control.input.focus();
  }

  dispose(): void {
    this._control.dispose?.();
  }

  private typeOf(input: Input): InputType {
    return typeof input === 'string' || Array.isArray(input) ? this.slot.type : input.type;
  }

  private showMessage(): void {
    setText(this._message, this._problem ?? this._warning ?? '');
    this._message.classList.toggle('slotbook-mod-error', this._problem !== undefined);
    this.node.classList.toggle('slotbook-mod-invalid', this._problem !== undefined);
    this._control.input.setAttribute('aria-invalid', String(this._problem !== undefined));
  }

  private createControl(text: string): Control {
    const changed = () => {
      this._edited = true;
      this._warning = undefined;
      this.context.changed();
    };
    const { slot, _type: type } = this;
    const control = createControl({ ...this.context, slot, type, text, changed });
    const { input } = control;
    this._label.htmlFor = input.id = uniqueId();
    input.setAttribute('aria-labelledby', this._label.id);
    input.setAttribute('aria-describedby', `${this._description.id} ${this._message.id}`);
    if (slot.required && type !== 'list' && type !== 'boolean') {
      input.setAttribute('aria-required', 'true');
    }
    return control;
  }

  private createSwitch(): HTMLElement | undefined {
    const { trans } = this.context;
    const types = [...new Set([this.slot.type, ...this.slot.alternatives, this._type])];
    if (types.length < 2) {
      return undefined;
    }
    const names = typeNames(trans);
    const options = types.map(type => element('option', { value: type }, names[type]));
    this._automatic = options.find(option => option.value === 'auto');
    const select = element(
      'select',
      { class: 'slotbook-FormField-type', 'aria-label': trans.__('Type of %1', this.slot.label) },
      ...options
    );
    select.value = this._type;
    select.addEventListener('change', () => {
      const old = this._control;
      this._type = select.value as InputType;
      this._control = this.createControl(old.text());
      old.node.replaceWith(this._control.node);
      old.dispose?.();
      this._warning = undefined;
      this.context.changed();
    });
    return select;
  }

  private readonly _label: HTMLLabelElement;
  private readonly _description: HTMLElement;
  private readonly _message = messageNode();
  private _automatic?: HTMLOptionElement;
  private _control: Control;
  private _type: InputType;
  private _edited = false;
  private _inspections = 0;
  private _problem?: string;
  private _warning?: string;
}

export function messageNode(): HTMLElement {
  return element('p', {
    id: uniqueId(),
    class: 'slotbook-FormField-message',
    'aria-live': 'polite'
  });
}
