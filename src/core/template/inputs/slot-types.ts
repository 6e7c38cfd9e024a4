/** How text is read for each type of slot. A new type starts here. */
import { tryJson } from '../../json/values.js';
import { only, quoted } from '../../errors.js';
import { readConstant, readNumber } from '../../python/constants.js';
import { expressionFault } from '../../python/expression.js';
import { Day, Float, repr, str } from '../../python/literal.js';
import { isIdentifier } from '../../python/names.js';
import { Refusal } from '../../text/edits.js';
import { normalise } from '../../text/lines.js';
import { nearMatches } from '../../text/suggestion.js';
import type { Reading, Slot, SlotType, TypedInput } from '../types.js';
import { isCalendarDate, relativeDate } from './dates.js';

export interface SlotValue {
  type: Extract<Reading, { state: 'valid' }>['type'];
  /** What code gets as a literal, unless the type is verbatim. */
  value: unknown;
  text: string;
  /** A number as it was typed, for code to have in place of its `repr`. */
  spelling?: string;
  /** The items of a list. */
  items?: SlotValue[];
}

type Reader = (text: string, slot: Slot) => SlotValue;

export const isVerbatim = ({ type }: { type: string }): boolean =>
  type === 'code' || type === 'expression' || type === 'identifier';

function refuse(expected: string, text: string, hint = ''): never {
  throw new Refusal(`must be ${expected}, not ${quoted(text)}${hint}`);
}

/** The bounds that are a number or a calendar date, and so hold whatever else is given. */
export function literalBounds({ min, max }: Pick<Slot, 'min' | 'max'>): Pick<Slot, 'min' | 'max'> {
  const literal = (bound: Slot['min']) =>
    typeof bound === 'string' && !isCalendarDate(bound) ? undefined : bound;
  return { min: literal(min), max: literal(max) };
}

/** `source` says where a bound comes from, if it is not written in the header. */
export function checkBounds(
  bounds: Pick<Slot, 'min' | 'max'>,
  size: number | bigint | string,
  unit = '',
  source = ''
): void {
  const { min, max } = literalBounds(bounds);
  const [least, most] =
    typeof size === 'string' ? ['on or after', 'on or before'] : ['at least', 'at most'];
  const broken =
    min !== undefined && size < min
      ? `${least} ${min}`
      : max !== undefined && size > max
        ? `${most} ${max}`
        : '';
  if (broken) {
    const rule = unit ? `have ${broken} ${unit}` : `be ${broken}`;
    throw new Refusal(`must ${rule}${source && ` (${source})`}, not ${size}`);
  }
}

const WORDS = new Map([
  ['True', true],
  ['False', false],
  ['None', null]
]);

/** Nothing for None, a list or any other value that no one field takes. */
export function scalarType(value: unknown): 'text' | 'number' | 'boolean' | undefined {
  if (value instanceof Float || typeof value === 'number' || typeof value === 'bigint') {
    return 'number';
  }
  return typeof value === 'string' ? 'text' : typeof value === 'boolean' ? 'boolean' : undefined;
}

function valueOf(value: unknown): SlotValue {
  return { type: value === null ? 'none' : (scalarType(value) ?? 'json'), value, text: str(value) };
}

/** A number, boolean or None only if it writes back exactly as typed. */
export function readAuto(text: string): SlotValue {
  const value = WORDS.has(text)
    ? WORDS.get(text)
    : text.length <= 4300
      ? readNumber(text)
      : undefined;
  return valueOf(value !== undefined && repr(value) === text ? value : text);
}

/** An untyped slot that code reckons with, or tests, takes other spellings too. */
function readUntyped(typed: string, slot: Slot): SlotValue {
  const { usedAs } = slot;
  const text = typed.trim();
  const plain = readAuto(typed);
  if (usedAs === 'dict' && plain.type !== 'none') {
    const value = text.startsWith('{') ? readData(text) : undefined;
    return value === undefined ? refuse('a dict such as {"a": 1}', text) : valueOf(value);
  }
  if (usedAs === 'list' && plain.type !== 'none') {
    return READERS.list(text.replace(/^\(([^]*)\)$/, '[$1]'), slot);
  }
  if (plain.type !== 'text') {
    return plain;
  }
  // What is only compared with a name may be a code, such as 007.
  const isNumber = usedAs === 'number' || (usedAs === 'bound' && !/^0\d/.test(text));
  const value = isNumber && text.length <= 4300 ? readNumber(text) : undefined;
  if (value !== undefined) {
    return { type: 'number', value, text };
  }
  // What is used as a value as well may be a word, such as NO for Norway.
  const isFlag = usedAs === 'condition' || (usedAs === 'flag' && /^(?:true|false)$/i.test(text));
  const truth = isFlag ? readTruth(text) : undefined;
  return truth === undefined ? plain : valueOf(truth);
}

function readTruth(text: string): boolean | undefined {
  return (
    /^(?:true|yes|on|1)$/i.test(text) || (/^(?:false|no|off|0)$/i.test(text) ? false : undefined)
  );
}

/** A column's value whose column is not at hand. No column holds None, which is a missing cell. */
export function readColumnValue(text: string): SlotValue {
  return text === 'None' ? valueOf(text) : readAuto(text);
}

function numberReader(type: 'number' | 'integer'): Reader {
  return (typed, slot) => {
    const text = typed.trim();
    // JSON and spreadsheets write a whole number as 1200.0.
    const digits = type === 'integer' ? text.replace(/(?<=\d)\.0*$/, '') : text;
    const value = text.length <= 4300 ? readNumber(digits) : undefined;
    if (value === undefined || (type === 'integer' && value instanceof Float)) {
      refuse(type === 'integer' ? 'a whole number' : 'a number', text);
    }
    checkBounds(slot, value instanceof Float ? value.value : value);
    return { type, value, text: digits };
  };
}

/** JSON or a Python literal. `JSON.parse` would make 1.0 an integer and round a long one. */
function readData(text: string): unknown {
  const json = tryJson(text);
  const python =
    json === undefined
      ? text
      : text.replace(/\\[\\/]/g, escape => (escape === '\\/' ? '/' : escape));
  const value = readConstant(python, { data: true });
  return value === undefined ? json : value;
}

export function listItems(text: string, read = readAuto): SlotValue[] {
  const trimmed = text.trim();
  const items = trimmed.startsWith('[') && trimmed.endsWith(']') ? readData(trimmed) : undefined;
  if (Array.isArray(items)) {
    return items.map(valueOf);
  }
  const parts = trimmed.split(/[\r\n]/.test(trimmed) ? /[\r\n]/ : ',');
  return parts
    .map(part => part.trim())
    .filter(part => part !== '')
    .map(part => read(part));
}

const textReader =
  (type: SlotType): Reader =>
  text => ({ type, value: text, text });

export const READERS: Record<TypedInput['type'], Reader> = {
  auto: readUntyped,
  value: readColumnValue,
  text: textReader('text'),
  path: textReader('path'),
  column: textReader('column'),
  markdown: textReader('markdown'),
  number: numberReader('number'),
  integer: numberReader('integer'),
  code: text => ({ type: 'code', value: text, text: normalise(text).trimEnd() }),
  boolean(text) {
    return valueOf(readTruth(text.trim()) ?? refuse('true or false', text));
  },
  choice(text, { choices = [] }) {
    const choice =
      choices.find(each => String(each) === text) ??
      choices.find(each => valueOf(each).text === text.trim());
    const names = choices.map(String);
    const near = choice === undefined ? nearMatches(text, names).join(' or ') : '';
    return choice === undefined
      ? refuse(`one of ${names.join(', ')}`, text, near && ` (did you mean ${near}?)`)
      : valueOf(choice);
  },
  date(typed, slot) {
    const text = relativeDate(typed) ?? typed.trim();
    if (!isCalendarDate(text)) {
      const hint = /^[a-z]+ [a-z]|ago$/i.test(text)
        ? ' (a relative one is like "start of last month")'
        : '';
      refuse('a date such as 2024-03-01', text, hint);
    }
    const date = new Date(text);
    checkBounds(slot, text);
    return {
      type: 'date',
      value: new Day(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()),
      text
    };
  },
  list(text, slot) {
    const type = slot.items ?? (slot.of === undefined ? undefined : 'column');
    const unbounded = { ...slot, min: undefined, max: undefined, usedAs: undefined };
    const items = listItems(text, type === 'value' ? readColumnValue : readAuto).map(
      (item, index) => {
        try {
          // Quotes in a list of values say that the column holds text.
          return type && type !== 'value' ? READERS[type](item.text, unbounded) : item;
        } catch (error) {
          throw new Refusal(`has an item (${index + 1}) that ${only(Refusal, error).message}`);
        }
      }
    );
    checkBounds(slot, items.length, 'items');
    return {
      type: 'list',
      value: items.map(({ value }) => value),
      text: items.map(item => item.text).join(', '),
      items
    };
  },
  identifier(typed) {
    const text = typed.trim();
    return text.split('.').every(isIdentifier)
      ? { type: 'identifier', value: text, text }
      : refuse('a Python name', text);
  },
  expression(typed) {
    const text = normalise(typed).trim();
    const fault = expressionFault(text);
    if (fault) {
      throw new Refusal(`must be a Python expression, but ${fault}`);
    }
    return { type: 'expression', value: text, text };
  },
  json(text) {
    const value = readData(text);
    return value === undefined ? refuse('JSON', text) : valueOf(value);
  },
  template() {
    throw new Refusal('is not a template that the header declares');
  }
};
