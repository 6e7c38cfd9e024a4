import { addIcon, closeIcon } from '@jupyterlab/ui-components';
import { joinList, splitList } from '../../../core/template/index.js';
import { element, setText } from '../../dom.js';
import { formButton, iconButton, quietButton } from '../buttons.js';
import type { Control, ControlFactory, ControlOptions } from './control.js';
import { valuesOf } from './column-value.js';

const MOST_ADDED = 100;

/** One row an item, each with the control of the items' type. */
export function listControl(options: ControlOptions, createItem: ControlFactory): Control {
  const { slot, trans } = options;
  const type = slot.items ?? (slot.of ? 'column' : 'auto');
  // A list's default and bounds are those of the whole.
  const itemSlot = { ...slot, default: undefined, min: undefined, max: undefined, required: true };
  const items: { control: Control; remove: HTMLElement; row: HTMLElement }[] = [];
  let edited = false;

  const changed = () => {
    edited = true;
    options.changed();
  };

  const relabel = () =>
    items.forEach(({ control, remove }, index) => {
      const label = trans.__('%1, item %2', slot.label, index + 1);
      control.input.setAttribute('aria-label', label);
      remove.setAttribute('aria-label', trans.__('Remove %1', label));
    });

  function append(text: string): Control {
    const others = () =>
      items.filter(item => item.control !== control).map(item => item.control.text());
    const control: Control = createItem({
      ...options,
      slot: itemSlot,
      type,
      text,
      changed,
      others
    });
    const remove = iconButton(trans.__('Remove'), () => drop(), closeIcon);
    const row = element('div', { class: 'slotbook-FormRow' }, control.node, remove);
    const drop = () => {
      const index = items.findIndex(item => item.control === control);
      take(index);
      relabel();
      (items[index]?.control.input ?? add).focus();
      changed();
    };
    items.push({ control, remove, row });
    buttons.before(row);
    return control;
  }

  function take(index: number): void {
    const [{ control, row }] = items.splice(index, 1);
    control.dispose?.();
    row.remove();
  }

  /** The column's values that the list lacks, if they are few enough to be rows of a form. */
  let lacking: string[] = [];
  const addAll = quietButton('', () => {
    const texts = items.map(({ control }) => control.text());
    [...texts.keys()].reverse().forEach(index => texts[index] === '' && take(index));
    lacking.filter(text => !texts.includes(text)).forEach(append);
    addAll.hidden = true;
    add.focus();
    relabel();
    changed();
  });
  addAll.hidden = true;

  async function offerAll(): Promise<void> {
    const values = await valuesOf(options);
    const texts = new Set(items.map(({ control }) => control.text()));
    const all = values.length > MOST_ADDED ? [] : values;
    lacking = all.map(({ text }) => text).filter(text => !texts.has(text));
    addAll.hidden = lacking.length === 0;
    setText(addAll, trans.__('Add all %1 values', values.length));
  }

  const addItem = () => {
    append('').input.focus();
    relabel();
    changed();
  };
  const add = formButton(trans.__('Add item'), addItem, addIcon);
  const buttons = element('div', { class: 'slotbook-FormRow' }, add, addAll);
  const node = element(
    'div',
    { class: 'slotbook-FormStack', role: 'group', tabindex: '-1' },
    buttons
  );
  node.addEventListener('focus', () => (items[0]?.control.input ?? add).focus());
  splitList(options.text).forEach(append);
  if (!items.length && slot.required) {
    append('');
  }
  relabel();

  return {
    node,
    input: node,
    text() {
      const texts = items.map(({ control }) => control.text()).filter(text => text !== '');
      // No items is a value of its own where a blank would stand for the default.
      const blank = !texts.length && slot.default === undefined;
      return !edited ? options.text : blank ? '' : joinList(texts);
    },
    hint: () =>
      items
        .map(({ control }) => type === 'date' && control.hint?.(control.text()))
        .filter(Boolean)
        .join(' '),
    async inspect() {
      await offerAll();
      const warnings = await Promise.all(items.map(({ control }) => control.inspect?.()));
      const index = warnings.findIndex(Boolean);
      return index < 0 ? undefined : trans.__('Item %1: %2', index + 1, warnings[index]);
    },
    dispose: () => items.forEach(({ control }) => control.dispose?.())
  };
}
