/** Defaults that name other slots, as `feed/flights-MONTH.csv` does, and so follow their values. */
import { attempt, only } from '../../errors.js';
import { applyWritings, Refusal, replace } from '../../text/edits.js';
import { writeDatum } from '../fill/datum.js';
import { readSheet, type Language } from '../read/sites.js';
import { isSecretSlot } from '../secret-names.js';
import type { Input, Inputs, NotebookTemplate, Reading, Slot } from '../types.js';
import {
  inputText,
  isBlank,
  isTypedInput,
  joinList,
  readingOf,
  readOrDefault,
  splitList,
  type Outcome
} from './reading.js';
import { isVerbatim, type SlotValue } from './slot-types.js';

type Slots = Pick<NotebookTemplate, 'slots'>;

const sheetOf = (text: string, names: readonly string[], language: Language) =>
  readSheet(text, language, name => names.includes(name), { joined: true });

/** Which of `names` a text of the header has as words. */
export function namesIn(text: string, names: readonly string[]): string[] {
  return [...new Set(sheetOf(text, names, 'raw').sites.map(({ name }) => name))];
}

/** A text of the header with the values in place of their names, each as data. */
export function fillText(
  text: string,
  values: ReadonlyMap<string, SlotValue>,
  language: Language = 'raw'
): string {
  const sheet = sheetOf(text, [...values.keys()], language);
  const writings = sheet.sites.map(site => {
    const value = values.get(site.name)!;
    return isVerbatim(value) && site.context.kind === 'code'
      ? replace(site, value.text)
      : writeDatum(sheet, site, value);
  });
  return applyWritings(text, writings).text;
}

/** What an optional slot that is left blank gives. */
export const NO_VALUE: SlotValue = { type: 'none', value: null, text: '' };

/** Whether an input was worked out from a default, and not given by a person. */
export const isDerived = (input: Input | undefined): boolean =>
  isTypedInput(input) && (input.follows === true || input.standsFor !== undefined);

/** Whether a slot's value comes from its default, and that from other slots. */
export function isFollowing(slot: Slot, input: Input | undefined): boolean {
  return slot.follows !== undefined && (isBlank(slot, input) || isDerived(input));
}

/** Whether a slot's value may hold a secret: by its own name, or by one that its default has. */
export function holdsSecret(template: Slots, name: string): boolean {
  const slot = template.slots.find(each => each.name === name);
  const isSecret = isSecretSlot(slot ?? { name, type: 'text' });
  return isSecret || !!slot?.follows?.some(other => holdsSecret(template, other));
}

/** The default with its slots filled. Undefined while one of them has no sound value. */
function filledDefault(template: Slots, slot: Slot, inputs: Inputs): Input | undefined {
  const values = new Map<string, SlotValue>();
  for (const other of template.slots.filter(({ name }) => slot.follows!.includes(name))) {
    const reading = readSlot(template, other, inputs);
    if (reading.state === 'invalid') {
      return undefined;
    }
    values.set(other.name, reading.state === 'valid' ? reading : NO_VALUE);
  }
  const own = inputs[slot.name];
  const pattern = isTypedInput(own) && own.follows ? own : slot.default;
  const type = isTypedInput(pattern) ? pattern.type : slot.type;
  const source = inputText(pattern);
  const fillItem = (item: string) =>
    values.get(item)?.items?.map(({ text }) => text) ?? fillText(item, values);
  const language = isVerbatim({ type }) || type === 'json' ? 'code' : 'raw';
  const text =
    type === 'list'
      ? joinList(splitList(source).flatMap(fillItem))
      : fillText(source, values, type === 'markdown' ? 'markdown' : language);
  return { text, type };
}

/** What a slot is to be read from: its input, or else its default, with other slots filled in. */
export function inputOf(template: Slots, slot: Slot, inputs: Inputs): Input | undefined {
  const own = Object.hasOwn(inputs, slot.name) ? inputs[slot.name] : undefined;
  if (!isFollowing(slot, own)) {
    return isBlank(slot, own) ? slot.default : own;
  }
  const filled = filledDefault(template, slot, inputs);
  return filled && isTypedInput(own) && own.standsFor === inputText(filled) ? own : filled;
}

/** The same, but nothing for a default that cannot be filled, which the fill reports. */
export function soundInputOf(template: Slots, slot: Slot, inputs: Inputs): Input | undefined {
  return attempt(Refusal, () => inputOf(template, slot, inputs));
}

/** Reads a slot among its template's inputs. One that `waits` is invalid only by another's fault. */
export function readSlot(template: Slots, slot: Slot, inputs: Inputs): Outcome {
  const own = Object.hasOwn(inputs, slot.name) ? inputs[slot.name] : undefined;
  if (!isFollowing(slot, own)) {
    return readOrDefault(slot, own);
  }
  const names = slot.follows!.join(' and ');
  try {
    const input = inputOf(template, slot, inputs);
    return input
      ? readOrDefault({ ...slot, default: undefined }, input)
      : { state: 'invalid', reason: `needs a value for ${names} first`, waits: true };
  } catch (error) {
    const reason = `has a default in which ${names} ${only(Refusal, error).message}`;
    return { state: 'invalid', reason };
  }
}

/** As `readInput`, for a slot whose default may name others. */
export function readAmong(template: Slots, slot: Slot, inputs: Inputs): Reading {
  return slot.type === 'template'
    ? { state: 'blank' }
    : readingOf(slot, readSlot(template, slot, inputs));
}

/** A new spelling of a slot's value. That of a default holds only until the default changes. */
export function respelled(template: Slots, slot: Slot, inputs: Inputs, input: Input): Input {
  if (!isFollowing(slot, inputs[slot.name])) {
    return input;
  }
  const standsFor = inputText(filledDefault(template, slot, inputs));
  return {
    ...(isTypedInput(input) ? input : { text: inputText(input), type: slot.type }),
    standsFor
  };
}
