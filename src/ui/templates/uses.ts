import { addIcon, closeIcon, moveUpIcon } from '@jupyterlab/ui-components';
import type { Inputs, NotebookTemplate, Slot } from '../../core/template/index.js';
import { element, setText } from '../dom.js';
import { formButton, iconButton } from './buttons.js';
import {
  type Field,
  type FieldContext,
  type FieldProblem,
  labelText,
  messageNode
} from './field.js';

/** The form of one use. */
interface NestedFields extends Pick<Field, 'node' | 'showProblems' | 'inspect' | 'dispose'> {
  readonly inputs: Inputs;
  focusFirst(): void;
}

interface Use {
  fields: NestedFields;
  node: HTMLElement;
  title: HTMLElement;
  raise: HTMLButtonElement;
  remove: HTMLButtonElement;
}

/** A `template` slot: the other template's form, once for each use. */
export class UsesField implements Field {
  readonly node: HTMLElement;

  constructor(
    private readonly slot: Slot,
    private readonly template: NotebookTemplate,
    uses: readonly Inputs[] | undefined,
    private readonly context: FieldContext,
    private readonly createFields: (inputs: Inputs) => NestedFields
  ) {
    const add = () => {
      const use = this.append({});
      this.onChanged(use.remove);
      use.fields.focusFirst();
    };
    this._add = formButton(context.trans.__('Add %1', template.title), add, addIcon);
    this.node = element(
      'fieldset',
      { class: 'slotbook-FormField', 'data-slot': slot.name },
      element('legend', {}, ...labelText(slot, context)),
      element('p', { class: 'slotbook-FormField-description' }, slot.description),
      element('div', { class: 'slotbook-FormStack' }, this._add),
      this._message
    );
    const needed = slot.repeat ? slot.required && !uses : !uses || (slot.required && !uses.length);
    (needed ? [{}] : (uses ?? [])).forEach(inputs => this.append(inputs));
    this.relabel();
  }

  get input(): Inputs[] {
    return this._uses.map(({ fields }) => fields.inputs);
  }

  showProblems(problems: readonly FieldProblem[], all: boolean): void {
    const own = problems.find(({ path }) => path.length < 2);
    setText(this._message, (all && own?.message) || '');
    this._message.classList.add('slotbook-mod-error');
    this._add.toggleAttribute('data-invalid', all && own !== undefined);
    const byUse = problemsByStep(problems);
    this._uses.forEach(({ fields }, index) => fields.showProblems(byUse.get(index) ?? [], all));
  }

  async inspect(): Promise<void> {
    await Promise.all(this._uses.map(({ fields }) => fields.inspect()));
  }

  focus(): void {
    this._add.focus();
    this._uses[0]?.fields.focusFirst();
  }

  dispose(): void {
    this._uses.forEach(({ fields }) => fields.dispose());
  }

  private append(inputs: Inputs): Use {
    const { trans } = this.context;
    const fields = this.createFields(inputs);
    const title = element('span');
    const raise = iconButton(trans.__('Move up'), () => this.raise(use), moveUpIcon);
    const remove = iconButton(trans.__('Remove'), () => this.remove(use), closeIcon);
    const head = element('div', { class: 'slotbook-FormUse-head' }, title, raise, remove);
    const node = element('div', { class: 'slotbook-FormUse', role: 'group' }, head, fields.node);
    const use = { fields, node, title, raise, remove };
    this._uses.push(use);
    this._add.before(node);
    return use;
  }

  private raise(use: Use): void {
    const index = this._uses.indexOf(use);
    const [above] = this._uses.splice(index - 1, 1);
    this._uses.splice(index, 0, above);
    use.node.after(above.node);
    this.onChanged(index > 1 ? use.raise : above.raise);
  }

  private remove(use: Use): void {
    this._uses.splice(this._uses.indexOf(use), 1);
    use.fields.dispose();
    use.node.remove();
    this.onChanged(this._add);
  }

  private onChanged(focus: HTMLElement): void {
    this.relabel();
    focus.focus();
    this.context.changed();
  }

  private relabel(): void {
    const { repeat, required } = this.slot;
    this._add.hidden = !repeat && this._uses.length > 0;
    this._uses.forEach(({ node, title, raise, remove }, index) => {
      title.textContent = repeat ? `${this.template.title} ${index + 1}` : this.template.title;
      node.setAttribute('aria-label', title.textContent);
      raise.hidden = index === 0;
      remove.hidden = !repeat && required && this._uses.length === 1;
    });
  }

  private readonly _uses: Use[] = [];
  private readonly _add: HTMLButtonElement;
  private readonly _message = messageNode();
}

/** Problems by the first step of their paths, which is taken off. */
export function problemsByStep(
  problems: readonly FieldProblem[]
): Map<string | number, FieldProblem[]> {
  const groups = new Map<string | number, FieldProblem[]>();
  for (const { path, ...rest } of problems) {
    const group = groups.get(path[0]) ?? [];
    group.push({ path: path.slice(1), ...rest });
    groups.set(path[0], group);
  }
  return groups;
}
