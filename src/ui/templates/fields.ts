import { tryJson } from '../../core/json/values.js';
import {
  type Input,
  type Inputs,
  inputsFromValues,
  inputText,
  type NotebookTemplate,
  type Slot,
  withAnswers
} from '../../core/template/index.js';
import { soundInputOf } from '../../core/template/inputs/defaults.js';
import {
  type InheritedValues,
  handedDownTo,
  handedDown,
  NOTHING_INHERITED,
  withInherited
} from '../../core/template/inputs/inheritance.js';
import { element } from '../dom.js';
import { type Field, type FieldContext, type FieldProblem, ValueField } from './field.js';
import { readingOf } from './slot-reading.js';
import { problemsByStep, UsesField } from './uses.js';

/** What the forms around a nested one hand down to it. */
interface Ancestry {
  /** The names that may get a value there. */
  names: ReadonlySet<string>;
  inheritedValues(): InheritedValues;
  textOf(name: string): string;
}

const NO_ANCESTRY: Ancestry = {
  names: new Set(),
  inheritedValues: () => NOTHING_INHERITED,
  textOf: () => ''
};

/** The fields of one template. Capitals that are probably not slots fold away at the end. */
export class FieldSet {
  readonly node = element('div', { class: 'slotbook-FormFields' });

  constructor(
    private readonly template: NotebookTemplate,
    private readonly given: Inputs,
    private readonly outer: Omit<FieldContext, 'scope' | 'textOf'>,
    private readonly ancestry = NO_ANCESTRY
  ) {
    this._context = {
      ...outer,
      scope: () => ({ template, inputs: this.effective() }),
      textOf: name => this.textOf(name)
    };
    const folded: Slot[] = [];
    for (const slot of template.slots) {
      const input = Object.hasOwn(given, slot.name) ? given[slot.name] : undefined;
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
    return this.inputsOf([...this._fields]);
  }

  /** Takes these slots out of the form and of its inputs, since their values come from elsewhere. */
  setHidden(names: readonly string[]): void {
    this._hidden = new Set(names);
    this._fields.forEach((field, name) => (field.node.hidden = this._hidden.has(name)));
  }

  showProblems(problems: readonly FieldProblem[], all: boolean): void {
    // A nested slot of a hidden one's name will inherit its value.
    const own = problems.filter(({ path }) => !this._hidden.has(String(path.at(-1))));
    const bySlot = problemsByStep(own);
    const inherited = withInherited(this.template, {}, this.ancestry.inheritedValues());
    this._fields.forEach((field, name) =>
      field.showProblems(bySlot.get(name) ?? [], all, inherited[name])
    );
  }

  async inspect(): Promise<void> {
    const shown = [...this._fields].filter(([name]) => !this._hidden.has(name));
    await Promise.all(shown.map(([, field]) => field.inspect()));
  }

  /** Focuses the first field that is known to be wrong, or that has a question open. */
  focusProblem(): boolean {
    const input = [
      ...this.node.querySelectorAll<HTMLElement>('[aria-invalid=true], [data-invalid]')
    ].find(node => !node.closest('[hidden]'));
    input?.closest('details')?.setAttribute('open', '');
    input?.focus();
    return input !== undefined;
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

  private inputsOf(fields: [string, Field][]): Inputs {
    const entries = fields
      .filter(([name]) => !this._hidden.has(name))
      .flatMap(([name, { input, answers }]) => [
        [name, input] as const,
        ...(answers ? Object.entries(withAnswers({}, name, answers)) : [])
      ]);
    return Object.fromEntries(entries.filter(([, input]) => input !== undefined));
  }

  /** This form's values with those that it inherits, and without the forms inside it. */
  private effective(): Inputs {
    const own = [...this._fields].filter(([name]) => !this.template.nested.has(name));
    return withInherited(this.template, this.inputsOf(own), this.ancestry.inheritedValues());
  }

  private textOf(name: string): string {
    const slot = this.template.slots.find(candidate => candidate.name === name);
    return slot
      ? inputText(soundInputOf(this.template, slot, this.effective()))
      : this.ancestry.textOf(name);
  }

  private ancestryOf(slot: Slot): Ancestry {
    const { template, ancestry } = this;
    const loops = template.body.cells.flatMap(({ control }) => control?.each?.variable ?? []);
    const own = template.slots.filter(({ type }) => type !== 'template').map(({ name }) => name);
    return {
      names: new Set([...ancestry.names, ...own, ...loops]),
      inheritedValues: () =>
        handedDownTo(
          template,
          slot.name,
          handedDown(template, this.effective(), ancestry.inheritedValues())
        ),
      textOf: name => this.textOf(name)
    };
  }

  private createUses(slot: Slot, nested: NotebookTemplate, input: Input | undefined): Field {
    let uses = input ?? slot.default;
    if (inputText(uses)) {
      // The command line gives uses as JSON text, and a notebook's record keeps them so.
      const values = { [slot.name]: tryJson(inputText(uses)) };
      uses = inputsFromValues(this.template, values)[slot.name];
    }
    const ancestry = this.ancestryOf(slot);
    return new UsesField(
      slot,
      nested,
      Array.isArray(uses) ? uses : undefined,
      this._context,
      inputs => new FieldSet(nested, inputs, this.outer, ancestry)
    );
  }

  private createField(slot: Slot, input: Input | undefined): HTMLElement {
    const { template, given, ancestry } = this;
    const nested = template.nested.get(slot.name);
    const field = nested
      ? this.createUses(slot, nested, input)
      : new ValueField(slot, input, this._context, {
          inherits: ancestry.names.has(slot.name),
          reading: readingOf(template, slot, given, this._context)
        });
    field.node.hidden = this._hidden.has(slot.name);
    this._fields.set(slot.name, field);
    return field.node;
  }

  private readonly _context: FieldContext;
  private readonly _fields = new Map<string, Field>();
  private _hidden = new Set<string>();
}
