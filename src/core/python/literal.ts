import { Refusal } from '../text/edits.js';
import { UNENCLOSED, type Enclosure } from './contexts.js';
import { stringLiteral } from './strings.js';

/**
 * A number that is written as a Python float even when it is whole.
 *
 * @example
 * new Template('x = NUM').fillValues({ NUM: new Float(1) }).finish(); // 'x = 1.0'
 */
export class Float {
  constructor(readonly value: number) {}
}

/**
 * A day with no time, written as a `datetime.date`. A `Date` becomes a `datetime` in UTC.
 *
 * @example
 * new Template('"DAY"').fillValues({ DAY: new Day(2024, 3, 1) }).finish();
 * // '"datetime.date(2024, 3, 1)"'
 */
export class Day {
  constructor(
    readonly year: number,
    readonly month: number,
    readonly day: number
  ) {}
}

/** A Python tuple. An array is a list. */
export class Tuple {
  constructor(readonly items: readonly unknown[]) {}
}

/** What makes a value from its `str`, by module. */
export const MAKERS = [
  'datetime.date.fromisoformat',
  'datetime.datetime.fromisoformat',
  'datetime.time.fromisoformat',
  'decimal.Decimal',
  'pathlib.Path'
] as const;

/** A Python value that JavaScript lacks, as its `str` and what makes it of that. */
export class Remade {
  constructor(
    readonly maker: (typeof MAKERS)[number],
    readonly text: string
  ) {}
}

/** Python's `str`, for all but a `Day` and a `Date`, which show their `repr`. */
export function str(value: unknown): string {
  return typeof value === 'string' ? value : value instanceof Remade ? value.text : repr(value);
}

/** How a literal has to be spelt in order to run where it stands. */
export interface Spelling {
  enclosure: Enclosure;
  /** The name under which the `datetime` module is imported, if it is. */
  datetime?: string;
}

/** Python's parser refuses 200 nested brackets, and the template has some of its own. */
const DEPTH_LIMIT = 150;

const tagOf = (value: unknown) => Object.prototype.toString.call(value).slice(8, -1);

/**
 * Python's `repr` of a value. With a `spelling` it is an expression that runs, which the `repr`
 * of NaN, an infinity or a date is not.
 */
export function repr(value: unknown, spelling?: Spelling): string {
  const quoted = (text: string) => stringLiteral(text, spelling?.enclosure ?? UNENCLOSED);
  const module = (name: string) => (spelling ? `__import__(${quoted(name)})` : name);
  const datetime = () => spelling?.datetime ?? module('datetime');
  const float = (number: number) =>
    spelling && !Number.isFinite(number)
      ? `float(${quoted(floatRepr(number))})`
      : floatRepr(number);

  const write = (item: unknown, parents: unknown[], isKey: boolean): string => {
    if (parents.includes(item)) {
      throw new Refusal('contains itself');
    }
    if (parents.length > DEPTH_LIMIT) {
      throw new Refusal(`is nested more than ${DEPTH_LIMIT} deep, which Python cannot parse`);
    }
    switch (typeof item) {
      case 'string':
        return quoted(item);
      case 'boolean':
        return item ? 'True' : 'False';
      case 'bigint':
        return integerRepr(item);
      case 'number':
        return Number.isSafeInteger(item) && !Object.is(item, -0) ? String(item) : float(item);
    }
    if (item === null) {
      return 'None';
    }
    if (item instanceof Float) {
      return float(item.value);
    }
    if (item instanceof Day) {
      return `${datetime()}.date(${[item.year, item.month, item.day].map(n => repr(n)).join(', ')})`;
    }
    if (tagOf(item) === 'Date') {
      return `${datetime()}.datetime(${dateFields(item as Date)}, tzinfo=${datetime()}.timezone.utc)`;
    }
    if (item instanceof Remade) {
      const [name, ...rest] = item.maker.split('.');
      const owner = name === 'datetime' ? datetime() : module(name);
      return `${owner}.${rest.join('.')}(${quoted(item.text)})`;
    }
    const path = [...parents, item];
    const list = item instanceof Tuple ? item.items : item;
    if (Array.isArray(list)) {
      const items = Array.from(list, each => write(each, path, isKey)).join(', ');
      return isKey || list !== item ? `(${items}${list.length === 1 ? ',' : ''})` : `[${items}]`;
    }
    const entries = entriesOf(item);
    if (!entries || isKey) {
      const kind = item === undefined ? 'undefined' : `a ${Object(item).constructor?.name}`;
      throw new Refusal(
        `holds ${kind}, which ${entries ? 'cannot be a key' : 'has no Python literal'}`
      );
    }
    const pairs = entries.map(
      ([key, each]) => `${write(key, path, true)}: ${write(each, path, false)}`
    );
    return `{${pairs.join(', ')}}`;
  };
  return write(value, [], false);
}

/** Whether Python calls the value false. Unlike JavaScript, it calls `[]` false and NaN true. */
export function isFalse(value: unknown): boolean {
  if (value instanceof Float) {
    return value.value === 0;
  }
  const items =
    value instanceof Tuple ? value.items : Array.isArray(value) ? value : entriesOf(value);
  return items ? items.length === 0 : !value && !Number.isNaN(value);
}

/** The entries of a Map or a plain object, which is told by shape as it may be another realm's. */
export function entriesOf(value: unknown): [unknown, unknown][] | undefined {
  if (tagOf(value) === 'Map') {
    return [...(value as Map<unknown, unknown>)];
  }
  const prototype = tagOf(value) === 'Object' ? Object.getPrototypeOf(value) : undefined;
  const plain = prototype === null || (prototype && Object.getPrototypeOf(prototype) === null);
  return plain ? Object.entries(value as object) : undefined;
}

/** Python refuses a decimal literal of more than 4,300 digits. */
function integerRepr(value: bigint): string {
  const decimal = String(value);
  return decimal.length <= 4300 ? decimal : value.toString(16).replace(/^-?/, '$&0x');
}

function floatRepr(value: number): string {
  if (!Number.isFinite(value)) {
    return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  }
  const size = Math.abs(value);
  if (size >= 1e16 || (size > 0 && size < 1e-4)) {
    return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
  }
  return (Object.is(value, -0) ? '-0' : String(value)) + (Number.isInteger(value) ? '.0' : '');
}

function dateFields(date: Date): string {
  const year = date.getUTCFullYear();
  if (!(year >= 1 && year <= 9999)) {
    throw new Refusal(
      `holds ${date.toJSON() ?? 'an invalid date'}, outside Python's years 1 to 9999`
    );
  }
  const fields = [
    year,
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes()
  ];
  const [seconds, micro] = [date.getUTCSeconds(), date.getUTCMilliseconds() * 1000];
  return [...fields, ...(micro ? [seconds, micro] : seconds ? [seconds] : [])].join(', ');
}
