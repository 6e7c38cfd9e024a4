/** What a nested template takes from the templates around it. */
import { repr } from '../../python/literal.js';
import type { Input, Inputs, NotebookTemplate, Slot } from '../types.js';
import { answerKeywords } from './answers.js';
import { isBlank, readOrDefault } from './reading.js';
import { isVerbatim, type SlotValue } from './slot-types.js';

/** The values that the enclosing templates and loops have, by name. */
export type Heritage = ReadonlyMap<
  string,
  { value: SlotValue; answers: [answer: string, text: string][] }
>;

export const NO_HERITAGE: Heritage = new Map();

/** What a template with these inputs hands down: its own values, over those that it was handed. */
export function heritageOf(template: NotebookTemplate, inputs: Inputs, outer: Heritage): Heritage {
  if (template.edition === 1 || template.nested.size === 0) {
    return NO_HERITAGE;
  }
  const heritage = new Map(outer);
  for (const slot of template.slots.filter(({ type }) => type !== 'template')) {
    const value = readOrDefault(slot, inputs[slot.name]);
    if (value.state === 'valid') {
      heritage.set(slot.name, { value, answers: answerKeywords(inputs, slot.name) });
    }
  }
  return heritage;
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
export function withHeritage(template: NotebookTemplate, own: Inputs, heritage: Heritage): Inputs {
  const inputs = { ...own };
  for (const slot of heritage.size ? template.slots : []) {
    const inherited = heritage.get(slot.name);
    if (inherited && slot.type !== 'template' && isBlank(slot, own[slot.name])) {
      inputs[slot.name] = inputFor(slot, inherited.value);
      for (const [answer, text] of slot.type === 'path' ? inherited.answers : []) {
        inputs[`${slot.name}.${answer}`] ||= text;
      }
    }
  }
  return inputs;
}

/** The heritage of the template in a slot. A loop's variable has the loop's first item. */
export function heritageAt(parent: NotebookTemplate, slot: string, heritage: Heritage): Heritage {
  const first = new Map(heritage);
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

/**
 * The inputs that the blank slots of a nested template take from its parent.
 *
 * @example
 * inheritedInputs(parent, { CARRIER: 'DL' }, parent.nested.get('PART')!); // { CARRIER: 'DL' }
 */
export function inheritedInputs(
  parent: NotebookTemplate,
  inputs: Inputs,
  nested: NotebookTemplate
): Inputs {
  const [slot = ''] = [...parent.nested].find(([, each]) => each === nested) ?? [];
  const heritage = heritageAt(parent, slot, heritageOf(parent, inputs, NO_HERITAGE));
  return withHeritage(nested, {}, heritage);
}
