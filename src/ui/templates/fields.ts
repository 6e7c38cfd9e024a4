import {
  type Input,
  type InputProblem,
  type Inputs,
  inputsFromValues,
  inputText,
  type NotebookTemplate,
  type Slot
} from '../../core/template/index.js';
import { parseJson } from '../../core/template/inputs/reading.js';
import { element } from '../dom.js';
import { type Field, type FieldContext, ValueField } from './field.js';
import { problemsByStep, UsesField } from './uses.js';

/** The fields of one template. Capitals that are probably not slots fold away at the end. */
export class FieldSet {
  readonly node = element('div', { class: 'slotbook-FormFields' });

  constructor(
    private readonly template: NotebookTemplate,
    inputs: Inputs,
    outer: FieldContext
  ) {
    this._context = { ...outer, textOf: name => this.textOf(name) ?? outer.textOf(name) };
    const folded: Slot[] = [];
    for (const slot of template.slots) {
      const input = Object.hasOwn(inputs, slot.name) ? inputs[slot.name] : undefined;
      if (slot.likely || input !== undefined) {
        this.node.append(this.createField(slot, input));
      } else {
        folded.push(slot);
      }
    }
    if (folded.length) {
      const { trans } = outer;
      const title = trans._n(
        '%1 other word in capitals',
        '%1 other words in capitals',
        folded.length
      );
      const fields = element('div', { class: 'slotbook-FormFields' });
      const fold = element('details', {}, element('summary', {}, title), fields);
      // There can be thousands, and most forms never show them.
      fold.addEventListener('toggle', () => {
        folded.splice(0).forEach(slot => fields.append(this.createField(slot, undefined)));
      });
      this.node.append(fold);
    }
  }

  get inputs(): Inputs {
    const entries = [...this._fields].map(([name, field]) => [name, field.input] as const);
    return Object.fromEntries(entries.filter(([, input]) => input !== undefined));
  }

  showProblems(problems: readonly InputProblem[], all: boolean): void {
    const bySlot = problemsByStep(problems);
    this._fields.forEach((field, name) => field.showProblems(bySlot.get(name) ?? [], all));
  }

  inspect(): void {
    this._fields.forEach(field => field.inspect());
  }

  /** Focuses the first field that is known to be wrong, if there is one. */
  focusProblem(): boolean {
    const input = this.node.querySelector<HTMLElement>('[aria-invalid=true], [data-invalid]');
    input?.closest('details')?.setAttribute('open', '');
    input?.focus();
    return input !== null;
  }

  focusFirst(): void {
    const [first] = this._fields.values();
    first?.focus();
  }

  /** Focuses a slot's field, or else that of the first slot of its name in a nested form. */
  focus(name: string): void {
    const own = this._fields.get(name);
    own?.node.closest('details')?.setAttribute('open', '');
    if (own) {
      own.focus();
    } else {
      const field = `[data-slot="${CSS.escape(name)}"]`;
      this.node.querySelector<HTMLElement>(`${field} [aria-describedby]`)?.focus();
    }
  }

  dispose(): void {
    this._fields.forEach(field => field.dispose());
  }

  private textOf(name: string): string | undefined {
    const slot = this.template.slots.find(candidate => candidate.name === name);
    return slot && inputText(this._fields.get(name)?.input ?? slot.default ?? '');
  }

  private createField(slot: Slot, input: Input | undefined): HTMLElement {
    const context = this._context;
    const nested = this.template.nested.get(slot.name);
    let uses = input ?? slot.default;
    if (nested && inputText(uses)) {
      // The command line gives uses as JSON text, and a notebook's record keeps them so.
      uses = inputsFromValues(this.template, { [slot.name]: parseJson(inputText(uses)) })[
        slot.name
      ];
    }
    const field = nested
      ? new UsesField(
          slot,
          nested,
          Array.isArray(uses) ? uses : undefined,
          context,
          inputs => new FieldSet(nested, inputs, context)
        )
      : new ValueField(slot, input, context);
    this._fields.set(slot.name, field);
    return field.node;
  }

  private readonly _context: FieldContext;
  private readonly _fields = new Map<string, Field>();
}
