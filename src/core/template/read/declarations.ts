/** Slots as a header declares them, and what can be wrong with that. */
import { only } from '../../errors.js';
import { Refusal } from '../../text/edits.js';
import { didYouMean } from '../../text/suggestion.js';
import { isCalendarDate, relativeDate } from '../inputs/dates.js';
import { namesIn } from '../inputs/defaults.js';
import { inputText, readValue, splitList } from '../inputs/reading.js';
import { literalBounds } from '../inputs/slot-types.js';
import { inputFromValue } from '../inputs/from-data.js';
import type { Slot, SlotType } from '../types.js';
import type { SlotDeclaration } from './header-schema.js';
import type { HeaderFault } from './header.js';
import { isSlotName } from './sites.js';

/** Each option with the types that take it, and those that need it. The first option implies a type. */
const OPTIONS: [option: keyof SlotDeclaration, types: SlotType[], needed?: SlotType][] = [
  ['items', ['list']],
  ['choices', ['choice', 'list'], 'choice'],
  ['template', ['template'], 'template'],
  ['repeat', ['template']],
  ['column', ['value', 'list'], 'value'],
  ['of', ['column', 'value', 'list'], 'value'],
  ['min', ['number', 'integer', 'date', 'list', 'template']],
  ['max', ['number', 'integer', 'date', 'list', 'template']]
];

const SIDES = ['min', 'max'] as const;

const faultAt = (name: string, option: string, reason: string): HeaderFault => ({
  path: ['slots', name, option],
  message: `In the header, ${name} ${reason}`
});

function* optionFaults({ name, type, items }: Slot, options: SlotDeclaration) {
  for (const [option, types, needed] of OPTIONS) {
    if (option in options && !types.includes(type)) {
      yield faultAt(
        name,
        option,
        `has the type ${type}, but "${option}" is for ${types.join(', ')}.`
      );
    } else if (needed && (type === needed || items === needed) && !(option in options)) {
      const kind = type === needed ? 'the type' : 'items of the type';
      yield faultAt(name, 'type', `has ${kind} ${needed}, which needs "${option}".`);
    } else if (option in options && option !== 'of' && needed && items && items !== needed) {
      yield faultAt(
        name,
        option,
        `has items of the type ${items}, but "${option}" is for ${needed}.`
      );
    }
  }
}

function* boundFaults(slot: Slot) {
  const { name, type } = slot;
  for (const side of SIDES) {
    const bound = slot[side];
    const isSound =
      typeof bound === 'string'
        ? (type !== 'template' && isSlotName(bound)) ||
          (type === 'date' && (isCalendarDate(bound) || relativeDate(bound) !== undefined))
        : bound === undefined || (type !== 'date' && Number.isFinite(bound));
    if (!isSound) {
      const wanted = type === 'date' ? 'a date such as 2024-03-01' : 'a number';
      yield faultAt(name, side, `needs ${wanted} as its "${side}".`);
    }
  }
  const { min, max } = literalBounds(slot);
  if (min !== undefined && max !== undefined && min > max) {
    yield faultAt(name, 'min', `has a "min" of ${min}, above its "max" of ${max}.`);
  }
}

/** The declarations of all of a template's slots, by name. */
export type Declarations = ReadonlyMap<string, SlotDeclaration>;

const takesColumns = (options: SlotDeclaration): boolean =>
  options.of !== undefined ? options.column === undefined : options.type === 'column';

/** The other slots that a default names. A column or a choice may well be called as a slot is. */
function namesInDefault(slot: Slot, all: Declarations): string[] {
  const text = inputText(slot.default);
  const wholes = slot.type === 'list' ? splitList(text) : [text];
  const isLiteral = (name: string, other: SlotDeclaration) =>
    takesColumns(all.get(slot.name)!) && !takesColumns(other) && wholes.includes(name);
  const names = [...all]
    .filter(([name, other]) => name !== slot.name && !other.template && !isLiteral(name, other))
    .map(([name]) => name);
  const isChoice = wholes.every(whole => slot.choices?.includes(whole));
  return isChoice ? [] : namesIn(text, names);
}

/** `slot` as the header declares it, and what is wrong with the declaration. */
export function declareSlot(slot: Slot, all: Declarations): { slot: Slot; faults: HeaderFault[] } {
  const { default: fallback, ...options } = all.get(slot.name)!;
  const declared = options.type ?? OPTIONS.find(([option]) => option in options)?.[1][0];
  const type = declared ?? slot.type;
  const items = options.choices ? 'choice' : options.column === undefined ? undefined : 'value';
  const result: Slot = {
    ...slot,
    ...(type === 'list' && items && { items }),
    ...options,
    type,
    likely: true,
    alternatives: declared ? [] : slot.alternatives
  };
  const faults = [...optionFaults(result, options), ...boundFaults(result)];
  if (fallback !== undefined && type === 'template') {
    faults.push(faultAt(slot.name, 'default', 'is a template, whose own slots have the defaults.'));
  } else if (fallback !== undefined && faults.length === 0) {
    try {
      result.default = inputFromValue(result, fallback);
      const follows = namesInDefault(result, all);
      if (follows.length > 0) {
        result.follows = follows;
      }
      // Whether a relative date is within bounds depends on the day, which must not spoil the file.
      const isRelative = type === 'date' && relativeDate(String(result.default)) !== undefined;
      const reading = isRelative || result.follows ? undefined : readValue(result, result.default);
      if (reading?.state === 'invalid') {
        throw new Refusal(reading.reason);
      }
    } catch (error) {
      const reason = `has a default that it does not accept: it ${only(Refusal, error).message}.`;
      faults.push(faultAt(slot.name, 'default', reason));
    }
  }
  const needsInput = options.required ?? type !== 'template';
  result.required = needsInput && fallback === undefined && result.default === undefined;
  return { slot: result, faults };
}

/** Defaults that lead back to themselves, each cycle once. */
function cycleFaults(slots: readonly Slot[]): HeaderFault[] {
  const follows = new Map(slots.map(({ name, follows = [] }) => [name, follows]));
  const done = new Set<string>();
  function visit(name: string, trail: string[]): HeaderFault[] {
    if (trail.includes(name)) {
      const cycle = [...trail.slice(trail.indexOf(name)), name].join(' → ');
      return [faultAt(name, 'default', `has a default that leads back to itself: ${cycle}.`)];
    }
    const next = done.has(name) ? [] : follows.get(name)!;
    done.add(name);
    return next.flatMap(other => visit(other, [...trail, name]));
  }
  return slots.flatMap(({ name }) => visit(name, []));
}

/** What is wrong with the options that name other slots. */
export function referenceFaults(slots: readonly Slot[]): HeaderFault[] {
  const namesOf = (...types: SlotType[]) =>
    new Set(slots.filter(({ type }) => types.includes(type)).map(({ name }) => name));
  const [paths, dates, numbers] = [namesOf('path'), namesOf('date'), namesOf('number', 'integer')];
  const faults = cycleFaults(slots);
  for (const slot of slots) {
    const { name, type, of } = slot;
    if (of !== undefined && !paths.has(of)) {
      const kind = slot.column === undefined ? 'column' : 'value';
      const reason = `is a ${kind} of ${of}, which is not a slot of the type path.`;
      faults.push(faultAt(name, 'of', reason + didYouMean(of, paths)));
    }
    const [kind, known] = type === 'date' ? ['date', dates] : ['number or integer', numbers];
    for (const side of SIDES) {
      const bound = slot[side];
      if (typeof bound === 'string' && isSlotName(bound) && (bound === name || !known.has(bound))) {
        const others = [...known].filter(other => other !== name);
        const reason = `has ${bound} as its "${side}", which is not another slot of the type ${kind}.`;
        faults.push(faultAt(name, side, reason + didYouMean(bound, others)));
      }
    }
  }
  return faults;
}
