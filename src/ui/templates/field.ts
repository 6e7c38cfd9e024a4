import type { Dialect } from '../../core/table/table.js';
import {
  type Input,
  type InputProblem,
  inputText,
  readInput,
  type Slot,
  splitList,
  type ValueProblem
} from '../../core/template/index.js';
import { holdsSecret, isDerived } from '../../core/template/inputs/defaults.js';
import { MASK } from '../../core/template/secret-names.js';
import { element, setText, uniqueId } from '../dom.js';
import { quietButton } from './buttons.js';
import type { Control, ControlOptions, InputType } from './controls/control.js';
import { createControl, typeNames } from './controls/index.js';
import type { TableReading } from './table-reading.js';

export type FieldContext = Omit<ControlOptions, 'slot' | 'type' | 'text'>;

/** An error, unless it says that it is a warning. */
export type FieldProblem = InputProblem & Partial<Pick<ValueProblem, 'severity'>>;

/** One slot's part of a form. */
export interface Field {
  readonly node: HTMLElement;
  /** Undefined while the template's own default, or nothing, is what the field holds. */
  readonly input: Input | undefined;
  /** How the slot's file is to be read. */
  readonly answers?: Dialect;
  /**
   * Shows the problems, whose paths start below this slot, and what a blank would inherit.
   * Untouched blanks wait for `all`.
   */
  showProblems(problems: readonly FieldProblem[], all: boolean, inherited?: Input): void;
  /** Brings what it shows about files up to date. */
  inspect(): Promise<void>;
  focus(): void;
  dispose(): void;
}

export function labelText(
  slot: Slot,
  context: Pick<FieldContext, 'trans'>
): (HTMLElement | string)[] {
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
    private readonly context: FieldContext,
    private readonly extras: { inherits: boolean; reading?: TableReading }
  ) {
    this._preset = extras.inherits || slot.follows ? undefined : slot.default;
    const start = isDerived(given) ? '' : given || (this._preset ?? '');
    this._inherit = quietButton(context.trans.__('Use the value above'), () => {
      this.replaceControl('');
      this.focus();
    });
    this._inherit.hidden = true;
    this._type = this.typeOf(start);
    this._label = element('label', { id: uniqueId() }, ...labelText(slot, context));
    this._label.addEventListener('click', () => this.focus());
    this._description = element('p', { id: uniqueId(), class: 'slotbook-FormField-description' });
    this._description.textContent = slot.description ?? '';
    this._control = this.createControl(inputText(start));
    this.node = element(
      'div',
      { class: 'slotbook-FormField', 'data-slot': slot.name, 'data-type': slot.type },
      element(
        'div',
        { class: 'slotbook-FormField-head' },
        this._label,
        this._inherit,
        this.createSwitch()
      ),
      this._control.node,
      this._hint,
      this._description,
      this._message,
      extras.reading?.node
    );
  }

  get input(): Input | undefined {
    const text = this._control.text();
    const holds = (input: Input | undefined) =>
      input && text === inputText(input) && this._type === this.typeOf(input);
    if (isDerived(this.given) ? text === '' : holds(this.given)) {
      return this.given;
    }
    if (text === '' || holds(this._preset)) {
      return undefined;
    }
    return this._type === this.slot.type ? text : { text, type: this._type };
  }

  get answers(): Dialect | undefined {
    return this.extras.reading?.answers;
  }

  showProblems(problems: readonly FieldProblem[], all: boolean, inherited?: Input): void {
    const blank = this.input === undefined && (inherited ?? this.slot.default) === undefined;
    const due = all || this._edited || !blank;
    this._problem = due
      ? problems.find(({ severity }) => severity !== 'warning')?.message
      : undefined;
    this._caution = problems.find(({ severity }) => severity === 'warning')?.message;
    this._inherited = inherited;
    this.follow();
    this.showMessage();
    if (this._automatic) {
      const { trans } = this.context;
      const names = typeNames(trans);
      const reading = readInput(this.slot, this._control.text());
      const found = reading.state === 'valid' && trans.__('automatic: %1', names[reading.type]);
      setText(this._automatic, found || names.auto);
    }
  }

  async inspect(): Promise<void> {
    const asked = ++this._inspections;
    const warn = (warning?: string) => {
      if (asked === this._inspections) {
        this._warning = warning;
        this.showMessage();
      }
    };
    // An inherited file is shown and asked about in the form that names it.
    const reading = this._inherited && !this._control.text() ? undefined : this.extras.reading;
    await Promise.all([this._control.inspect?.().then(warn), reading?.inspect()]);
  }

  focus(): void {
    this._control.input.focus();
  }

  dispose(): void {
    this._control.dispose?.();
  }

  private typeOf(input: Input): InputType {
    // The type that a column's value was given only tells how its file spells it.
    const isPlain = typeof input === 'string' || Array.isArray(input);
    return isPlain || (this.slot.type === 'value' && input.type === 'text')
      ? this.slot.type
      : input.type;
  }

  /** A default that names other slots changes with them, and its file is then another. */
  private follow(): void {
    const isDefault = this.slot.follows && this._control.text() === '';
    const followed = isDefault ? this.context.textOf(this.slot.name) : undefined;
    if (this._followed !== undefined && followed !== this._followed) {
      this._warning = undefined;
      this.extras.reading?.forget();
    }
    this._followed = followed;
  }

  /** Says what a blank stands for where the control does not show it, and what the value comes to. */
  private showHint(): void {
    const { trans } = this.context;
    const own = this._control.text();
    const standIn = inputText(this._inherited ?? (this._followed || this.slot.default));
    const listed = this.slot.type === 'list' ? splitList(standIn).join(', ') : standIn;
    const shown = holdsSecret(this.context.scope().template, this.slot.name) ? MASK : listed;
    const source =
      !(this.extras.inherits || this.slot.follows) || own !== '' || standIn === ''
        ? ''
        : this._inherited
          ? trans.__('As above: %1', shown)
          : trans.__('By default: %1', shown);
    const remarks = [source, this._control.hint?.(own || standIn)];
    setText(this._hint, remarks.filter(Boolean).join(' · '));
    this._inherit.hidden = own === '' || this._inherited === undefined;
  }

  private showMessage(): void {
    this.showHint();
    setText(this._message, this._problem ?? this._warning ?? this._caution ?? '');
    this._message.classList.toggle('slotbook-mod-error', this._problem !== undefined);
    this.node.classList.toggle('slotbook-mod-invalid', this._problem !== undefined);
    this._control.input.setAttribute('aria-invalid', String(this._problem !== undefined));
  }

  private createControl(text: string): Control {
    const { inherits } = this.extras;
    const type = this._type;
    const { trans } = this.context;
    const blank = inherits ? trans.__('As above') : this.slot.follows && trans.__('By default');
    const slot = blank ? { ...this.slot, required: false, default: undefined } : this.slot;
    const changed = () => this.onEdited();
    const control = createControl({ ...this.context, slot, type, text, blank, changed });
    const { input } = control;
    this._label.htmlFor = input.id = uniqueId();
    input.setAttribute('aria-labelledby', this._label.id);
    input.setAttribute(
      'aria-describedby',
      `${this._hint.id} ${this._description.id} ${this._message.id}`
    );
    if (slot.required && type !== 'list' && type !== 'boolean') {
      input.setAttribute('aria-required', 'true');
    }
    return control;
  }

  private onEdited(): void {
    this._edited = true;
    this._warning = undefined;
    this.extras.reading?.forget();
    this.context.changed();
  }

  private replaceControl(text: string): void {
    const old = this._control;
    this._control = this.createControl(text);
    old.node.replaceWith(this._control.node);
    old.dispose?.();
    this.onEdited();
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
      this._type = select.value as InputType;
      this.replaceControl(this._control.text());
    });
    return select;
  }

  private readonly _label: HTMLLabelElement;
  private readonly _description: HTMLElement;
  private readonly _message = messageNode();
  private readonly _hint = element('p', { id: uniqueId(), class: 'slotbook-FormField-hint' });
  private readonly _inherit: HTMLElement;
  /** The default, unless a parent's value comes before it. */
  private readonly _preset?: Input;
  private _inherited?: Input;
  /** What a default that names other slots comes to. */
  private _followed?: string;
  private _automatic?: HTMLOptionElement;
  private _control: Control;
  private _type: InputType;
  private _edited = false;
  private _inspections = 0;
  private _problem?: string;
  /** From the control, and from the check of all values. */
  private _warning?: string;
  private _caution?: string;
}

export function messageNode(): HTMLElement {
  return element('p', {
    id: uniqueId(),
    class: 'slotbook-FormField-message',
    'aria-live': 'polite'
  });
}
