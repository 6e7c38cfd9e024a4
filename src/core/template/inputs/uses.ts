/** The uses of nested templates, and a walk through the inputs of them all. */
import { attempt } from '../../errors.js';
import { isRecord, tryJson } from '../../json/values.js';
import { Refusal } from '../../text/edits.js';
import { Budget } from '../limits.js';
import type { Input, InputProblem, Inputs, NotebookTemplate, Slot } from '../types.js';
import { respelled } from './defaults.js';
import {
  handedDownTo,
  handedDown,
  NOTHING_INHERITED,
  withInherited,
  type InheritedValues
} from './inheritance.js';
import { inputText, isBlank } from './reading.js';
import { checkBounds } from './slot-types.js';
import { inputsFromValues } from './from-data.js';

/** The inputs of each use of a nested template. Text is JSON, as in a file of values. */
export function usesOf(template: NotebookTemplate, slot: Slot, input: Input | undefined): Inputs[] {
  const nested = template.nested.get(slot.name);
  if (!nested) {
    throw new Refusal(`needs the template ${slot.template}, which resolveTemplate has not loaded`);
  }
  let uses: Inputs[] = slot.repeat ? [] : [{}];
  if (Array.isArray(input) && input.every(isRecord)) {
    uses = input;
  } else if (!isBlank(slot, input)) {
    const values = [tryJson(inputText(input))].flat();
    if (!values.every(isRecord)) {
      throw new Refusal('is a template, and takes JSON: a mapping of its slots, or a list of them');
    }
    uses = values.map(use => inputsFromValues(nested, use));
  }
  checkBounds(
    { min: slot.min ?? (slot.required ? 1 : 0), max: slot.repeat ? slot.max : 1 },
    uses.length,
    'use(s)'
  );
  return uses;
}

/** One slot of the template itself or of one use of a nested one. */
export interface SlotInUse {
  template: NotebookTemplate;
  slot: Slot;
  /** The name and index of each enclosing use. */
  path: InputProblem['path'];
  /** The use's inputs, inherited ones included. */
  inputs: Inputs;
  inherited: boolean;
}

/**
 * The inputs with what `rewrite` gives in place of each slot's own. What a use inherits is not
 * rewritten, so that it goes on following its parent. Unchanged inputs are the same object.
 */
export function rewriteInputs(
  root: NotebookTemplate,
  given: Inputs,
  rewrite: (place: SlotInUse) => Input | undefined
): Inputs {
  const budget = new Budget(root.fileName);

  function walk(
    template: NotebookTemplate,
    own: Inputs,
    path: SlotInUse['path'],
    outer: InheritedValues
  ): Inputs {
    const inputs = withInherited(template, own, outer);
    const changes: Inputs = {};
    for (const slot of template.slots.filter(({ type }) => type !== 'template')) {
      const inherited = inputs[slot.name] !== own[slot.name];
      const input = rewrite({ template, slot, path, inputs, inherited });
      if (input !== undefined && !inherited) {
        changes[slot.name] = respelled(template, slot, inputs, input);
      }
    }
    const inheritedValues = handedDown(template, { ...inputs, ...changes }, outer);
    for (const slot of template.slots.filter(({ name }) => template.nested.has(name))) {
      // What is wrong with a slot's uses is for the fill to report.
      const uses = attempt(Refusal, () => usesOf(template, slot, own[slot.name])) ?? [];
      const handed = handedDownTo(template, slot.name, inheritedValues);
      budget.nest([], uses.length);
      const rewritten = uses.map((use, index) =>
        walk(template.nested.get(slot.name)!, use, [...path, slot.name, index], handed)
      );
      if (rewritten.some((use, index) => use !== uses[index])) {
        changes[slot.name] = rewritten;
      }
    }
    return Object.keys(changes).length ? { ...own, ...changes } : own;
  }
  return walk(root, given, [], NOTHING_INHERITED);
}
