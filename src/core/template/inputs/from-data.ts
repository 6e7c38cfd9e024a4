/** Inputs from elsewhere than a form: a file of values, and `NAME[:TYPE]=TEXT`. */
import { SlotbookError, quoted } from '../../errors.js';
import { isRecord, isTooDeep, MAX_DEPTH } from '../../json/values.js';
import { readNumber } from '../../python/constants.js';
import { entriesOf, Float, repr } from '../../python/literal.js';
import { didYouMean } from '../../text/suggestion.js';
import { SLOT_TYPES, type Input, type Inputs, type NotebookTemplate, type Slot } from '../types.js';
import { isAnswerName } from './answers.js';
import { isTypedInput, readValue } from './reading.js';

/**
 * An unquoted scalar of a JSON or YAML file with its spelling, so that `007` or `1.10` reaches a
 * text slot as it was typed.
 *
 * @example
 * inputsFromValues(template, { ZIP_CODE: new Spelled('007', 7) }); // { ZIP_CODE: '007' }
 */
export class Spelled {
  constructor(
    readonly text: string,
    readonly value: unknown
  ) {}
}

/** What a scalar means where no type is declared. Only JSON's spellings make a number. */
function meaningOf(value: unknown): unknown {
  if (!(value instanceof Spelled)) {
    return value;
  }
  if (!['number', 'bigint'].includes(typeof value.value)) {
    return value.value;
  }
  return /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(value.text)
    ? (readNumber(value.text) ?? value.text)
    : value.text;
}

function withoutSpellings(value: unknown): unknown {
  if (Array.isArray(value)) {
    return value.map(withoutSpellings);
  }
  const entries = entriesOf(value);
  return entries
    ? new Map(entries.map(([key, item]) => [key, withoutSpellings(item)]))
    : meaningOf(value);
}

/** The input that reads as `value`: by the slot's type if it has one, or else by the value's. */
export function inputFromValue(slot: Slot, given: unknown): Input | undefined {
  const free = slot.type === 'auto';
  const isValue = slot.type === 'value';
  const asTyped = (each: unknown) =>
    each instanceof Spelled && each.value !== null ? each.text : meaningOf(each);
  const value = free || isValue || slot.type === 'choice' ? meaningOf(given) : asTyped(given);
  if (value === undefined || value === null) {
    return (free || slot.nullable) && value === null ? 'None' : undefined;
  }
  if (typeof value === 'string') {
    const reading = free || isValue || slot.nullable ? readValue(slot, value) : undefined;
    const misread =
      value === ''
        ? free || slot.nullable || slot.type === 'text'
        : reading?.state === 'valid' &&
          (free || isValue ? reading.type !== 'text' : reading.type === 'none');
    return misread ? { text: value, type: 'text' } : value;
  }
  if (Array.isArray(value)) {
    const isTyped = slot.items !== 'value' && (slot.items ?? slot.of);
    const text = repr(withoutSpellings(isTyped ? value.map(asTyped) : value));
    return free ? { text, type: 'list' } : text;
  }
  if (entriesOf(value) || (typeof value === 'number' && !Number.isFinite(value))) {
    const text = repr(withoutSpellings(value));
    return free ? { text, type: 'json' } : text;
  }
  return slot.type === 'choice' || slot.type === 'text'
    ? String(value instanceof Float ? value.value : value)
    : repr(value);
}

/**
 * Inputs from parsed JSON or YAML, whose types are kept: the string `"7"` stays text. A nested
 * template takes a mapping, or a list of mappings.
 *
 * @example
 * inputsFromValues(readTemplate('print(CODE, SIZE)', 'a.py'), { CODE: '7', SIZE: 7 });
 * // { CODE: { text: '7', type: 'text' }, SIZE: '7' }
 */
export function inputsFromValues(template: NotebookTemplate, values: unknown): Inputs {
  if (!isRecord(values)) {
    throw new SlotbookError(
      `The values for ${template.fileName} must be a mapping from slot names.`
    );
  }
  if (isTooDeep(values)) {
    throw new SlotbookError(
      `The values for ${template.fileName} nest more than ${MAX_DEPTH} levels deep.`
    );
  }
  const slots = new Map(template.slots.map(slot => [slot.name, slot]));
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => {
      const [slot, nested] = [slots.get(name), template.nested.get(name)];
      if (nested && typeof value === 'object' && value !== null && !(value instanceof Spelled)) {
        return [name, [value].flat().map(use => inputsFromValues(nested, use))];
      }
      if (isAnswerName(template, name)) {
        return [name, value instanceof Spelled ? value.text : String(value ?? '')];
      }
      // An unknown name is kept, for `fillTemplate` to report with the other problems.
      return [name, slot ? inputFromValue(slot, value) : ''];
    })
  );
}

/**
 * What `NAME=TEXT` gives a template. With no text that is the slot's default, except for a
 * papermill parameter, where it is an empty string.
 */
export function assignedInput(template: NotebookTemplate, name: string, input: Input): Input {
  const isEmpty = input === '' && template.slots.some(slot => slot.name === name && slot.nullable);
  return isEmpty ? { text: '', type: 'text' } : input;
}

/**
 * Reads `NAME=TEXT` or `NAME:TYPE=TEXT`.
 *
 * @example
 * parseAssignment('CODE:text=7'); // ['CODE', { text: '7', type: 'text' }]
 */
export function parseAssignment(assignment: string): [name: string, input: Input] {
  const match = /^([^:=]+)(?::([^=]*))?=/.exec(assignment);
  if (!match) {
    throw new SlotbookError(
      `${quoted(assignment)} is not of the form NAME=TEXT or NAME:TYPE=TEXT.`
    );
  }
  const [name, type, text] = [match[1].trim(), match[2]?.trim(), assignment.slice(match[0].length)];
  const input = { text, type };
  if (type === undefined) {
    return [name, text];
  }
  if (!isTypedInput(input)) {
    const hint =
      didYouMean(type, SLOT_TYPES) || ` The types are ${SLOT_TYPES.join(', ')}, auto and json.`;
    throw new SlotbookError(
      `${name} is given the type ${quoted(type)}, which does not exist.${hint}`
    );
  }
  return [name, input];
}
