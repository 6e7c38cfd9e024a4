/** Reading what a person gave for a slot. */
import { attempt, only } from '../../errors.js';
import { UNENCLOSED } from '../../python/contexts.js';
import { repr } from '../../python/literal.js';
import { Refusal } from '../../text/edits.js';
import type { Input, Reading, Slot, TypedInput } from '../types.js';
import { isVerbatim, listItems, readAuto, READERS, type SlotValue } from './slot-types.js';

export type Outcome =
  | { state: 'blank' }
  | { state: 'invalid'; reason: string; waits?: boolean }
  | ({ state: 'valid' } & SlotValue);

export function isTypedInput(input: unknown): input is TypedInput {
  const { text, type } = Object(input);
  return typeof text === 'string' && typeof type === 'string' && Object.hasOwn(READERS, type);
}

/** Blanks are a value only in text, and nothing at all only when text was asked for by name. */
export function isBlank(slot: Slot, input: Input | undefined): boolean {
  if (typeof input === 'string') {
    return (
      (['auto', 'text', 'column', 'choice', 'value'].includes(slot.type) ? input : input.trim()) ===
      ''
    );
  }
  return (
    input === undefined ||
    input === null ||
    (isTypedInput(input) && input.type !== 'text' && input.text.trim() === '')
  );
}

/** Reads an input as it is, with no regard to defaults. A reason continues "NAME …". */
export function readValue(slot: Slot, input: Input | undefined): Outcome {
  if (isBlank(slot, input)) {
    return { state: 'blank' };
  }
  if (slot.nullable && input === 'None') {
    return { state: 'valid', ...readAuto(input) };
  }
  const typed = typeof input === 'string' ? { text: input, type: slot.type } : input;
  if (!isTypedInput(typed)) {
    return { state: 'invalid', reason: 'must be given as text, or as text with a type' };
  }
  try {
    // Bounds are in the slot's own unit, which only numbers share.
    const sameUnit =
      typed.type === slot.type ||
      [typed.type, slot.type].every(type => type === 'number' || type === 'integer');
    return {
      state: 'valid',
      ...READERS[typed.type](
        typed.text,
        sameUnit ? slot : { ...slot, min: undefined, max: undefined }
      )
    };
  } catch (error) {
    return { state: 'invalid', reason: only(Refusal, error).message };
  }
}

/** Reads an input, or the default in place of a blank one. */
export function readOrDefault(slot: Slot, input: Input | undefined): Outcome {
  const outcome = readValue(slot, isBlank(slot, input) ? slot.default : input);
  return outcome.state === 'blank' && slot.required
    ? { state: 'invalid', reason: 'needs a value' }
    : outcome;
}

/**
 * Reads and validates one input by its slot's type. A blank one stands for the default.
 *
 * @example
 * const [slot] = readTemplate('print(CODE)', 'a.py').slots;
 * readInput(slot, '007'); // { state: 'valid', type: 'text', text: '007', python: "'007'" }
 * readInput(slot, { text: '007', type: 'number' }); // …, python: '7'
 */
export function readInput(slot: Slot, input: Input | undefined): Reading {
  return slot.type === 'template'
    ? { state: 'blank' }
    : readingOf(slot, readOrDefault(slot, input));
}

export function readingOf(slot: Slot, outcome: Outcome): Reading {
  if (outcome.state !== 'valid') {
    return outcome.state === 'blank'
      ? outcome
      : { state: 'invalid', message: `${slot.label} ${outcome.reason}.` };
  }
  const python = isVerbatim(outcome)
    ? outcome.text
    : repr(outcome.value, { enclosure: UNENCLOSED, datetime: 'datetime' });
  return { state: 'valid', type: outcome.type, text: outcome.text, python };
}

/** The text of an input, as a field shows it. */
export function inputText(input: Input | undefined): string {
  return typeof input === 'string' ? input : isTypedInput(input) ? input.text : '';
}

/** The text of each item of a `list` input. */
export function splitList(text: string): string[] {
  return attempt(Refusal, () => listItems(text).map(item => item.text)) ?? [text];
}

/** A `list` input whose items have exactly these texts, whatever commas they hold. */
export function joinList(items: readonly string[]): string {
  return repr(items.map(item => readAuto(item).value));
}
