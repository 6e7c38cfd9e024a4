/** What a nested template takes from the templates around it. */
import { repr } from '../../python/literal.js';
import type { Input, Inputs, NotebookTemplate, Slot } from '../types.js';
import { answerKeywords } from './answers.js';
import { readSlot } from './defaults.js';
import { isBlank } from './reading.js';
import { isVerbatim, type SlotValue } from './slot-types.js';

/** The values that the enclosing templates and loops have, by name. */
export type InheritedValues = ReadonlyMap<
  string,
  { value: SlotValue; answers: [answer: string, text: string][] }
>;

export const NOTHING_INHERITED: InheritedValues = new Map();

/** What a template with these inputs hands down: its own values, over those that it was handed. */
export function handedDown(
  template: NotebookTemplate,
  inputs: Inputs,
  outer: InheritedValues
): InheritedValues {
  if (template.nested.size === 0) {
    return NOTHING_INHERITED;
  }
  const inheritedValues = new Map(outer);
  for (const slot of template.slots.filter(({ type }) => type !== 'template')) {
    const value = readSlot(template, slot, inputs);
    if (value.state === 'valid') {
      inheritedValues.set(slot.name, { value, answers: answerKeywords(inputs, slot.name) });
    }
  }
  return inheritedValues;
}

/** The input that gives `slot` a value which was read for another slot. */
function inputFor(slot: Slot, value: SlotValue): Input {
  const data = value.items?.map(item => (item.type === 'date' ? item.text : item.value));
  const text = data ? repr(data) : value.text;
  // What was given as data stays data, also where the nested template would take code.
  const keepsType =
    slot.type === 'auto' ||
    isVerbatim(slot) ||
    value.type === 'none' ||
    isVerbatim(value) ||
    text === '' ||
    (slot.type === 'value' && value.type === 'text');
  return keepsType ? { text, type: value.type === 'none' ? 'auto' : value.type } : text;
}

/** A use's own inputs, with an inherited one for each slot that they leave blank. */
export function withInherited(
  template: NotebookTemplate,
  own: Inputs,
  inheritedValues: InheritedValues
): Inputs {
  const inputs = { ...own };
  for (const slot of inheritedValues.size ? template.slots : []) {
    const inherited = inheritedValues.get(slot.name);
    if (inherited && slot.type !== 'template' && isBlank(slot, own[slot.name])) {
      inputs[slot.name] = inputFor(slot, inherited.value);
      for (const [answer, text] of slot.type === 'path' ? inherited.answers : []) {
        inputs[`${slot.name}.${answer}`] ||= text;
      }
    }
  }
  return inputs;
}

/** What the template in a slot inherits. A loop's variable has the loop's first item. */
export function handedDownTo(
  parent: NotebookTemplate,
  slot: string,
  inheritedValues: InheritedValues
): InheritedValues {
  const first = new Map(inheritedValues);
  const { cells } = parent.body;
  cells.forEach(({ control }, index) => {
    const item = control?.each && first.get(control.each.list)?.value.items?.[0];
    const covered = item ? cells.slice(index, control.end) : [];
    if (covered.some(({ sites }) => sites.some(({ name }) => name === slot))) {
      first.set(control!.each!.variable, { value: item!, answers: [] });
    }
  });
  return first;
}
