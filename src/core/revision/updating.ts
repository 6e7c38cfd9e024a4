/** Carrying a fill over to a later version of its template. */
import { attempt, SlotbookError } from '../errors.js';
import { isSameJson } from '../json/values.js';
import { section, without } from '../notebook/metadata.js';
import { fillTemplate } from '../template/fill/notebook.js';
import { isAnswerName } from '../template/inputs/answers.js';
import { soundInputOf } from '../template/inputs/defaults.js';
import { inputText } from '../template/inputs/reading.js';
import type { Inputs, NotebookTemplate, Slot } from '../template/types.js';
import type { RevisionRequest } from './comparison.js';
import { restoreTemplate, type Fill } from './fills.js';
import { planRevision } from './plan.js';
import type { NotebookRecord } from './record.js';

export interface Carried {
  inputs: Inputs;
  /** The slots that had a value, and that the template has no more. */
  dropped: string[];
  /** The slots that the template did not have. */
  added: string[];
}

function carry(given: Inputs, old: NotebookTemplate | undefined, next: NotebookTemplate): Carried {
  const names = new Set(next.slots.map(({ name }) => name));
  const isNew = (name: string) => !!old && !old.slots.some(slot => slot.name === name);
  const carried: Carried = {
    inputs: {},
    dropped: [],
    added: next.slots.filter(({ name, likely }) => likely && isNew(name)).map(({ name }) => name)
  };
  for (const [name, input] of Object.entries(given)) {
    const nested = next.nested.get(name);
    // A papermill notebook takes parameters that it does not declare.
    const isKnown = names.has(name) || isAnswerName(next, name);
    const isExtra = next.format === 'papermill' && old?.format === 'papermill' && isNew(name);
    if (nested && Array.isArray(input)) {
      const uses = input.map(use => carry(use, old?.nested.get(name), nested));
      carried.inputs[name] = uses.map(use => use.inputs);
      carried.dropped.push(...new Set(uses.flatMap(use => use.dropped)));
      carried.added.push(...(uses[0]?.added ?? []));
    } else if ((isKnown || isExtra) && !Array.isArray(input)) {
      carried.inputs[name] = input;
    } else if (Array.isArray(input) ? input.length > 0 : inputText(input) !== '') {
      carried.dropped.push(name);
    }
  }
  return carried;
}

/** The inputs of `fill` that `template` has a use for. */
export function carryInputs(
  record: NotebookRecord,
  fill: Fill,
  template: NotebookTemplate
): Carried {
  // Today's rules may refuse the template as it was.
  const old = attempt(SlotbookError, () => restoreTemplate(record, fill.template));
  return carry(fill.inputs, old, template);
}

/** `inputs` with those that are `given`. The line at which one file's data ends says nothing of another's. */
export function withGiven(template: NotebookTemplate, inputs: Inputs, given: Inputs): Inputs {
  const textOf = (slot: Slot, among: Inputs) => inputText(soundInputOf(template, slot, among));
  const changed = template.slots.filter(
    slot => textOf(slot, { ...inputs, ...given }) !== textOf(slot, inputs)
  );
  return {
    ...(without(
      inputs,
      changed.map(({ name }) => `${name}.footer`)
    ) as Inputs),
    ...given
  };
}

/** Whether an update would change the notebook, or would need other values first. */
export async function isBehind(
  state: Omit<RevisionRequest, 'revised' | 'format'>,
  template: NotebookTemplate
): Promise<boolean> {
  const { inputs } = carryInputs(state.record, state.fill, template);
  const revised = fillTemplate(template, inputs, { draft: true });
  if (revised.problems.length > 0) {
    return true;
  }
  const plan = await planRevision({ ...state, revised, format: async notebook => notebook });
  return (
    plan.changes.some(({ kind }) => kind !== 'skipped') ||
    !isSameJson(section(plan.decide([]).slotbook, 'report'), section(state.slotbook, 'report'))
  );
}
