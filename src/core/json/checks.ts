/** Gives untrusted JSON its type. Each format words the faults that a check finds. */
import { only } from '../errors.js';
import { isRecord, type JsonPath } from './values.js';

/** A value that is not what its place calls for. */
export interface Fault {
  path: JsonPath;
  /** Completes "must be …". */
  expected: string;
  value: unknown;
  /** For a wrong choice or an unknown key: the right ones. */
  known?: readonly unknown[];
  /** The last step of the path is a key that does not belong. */
  stray?: boolean;
}

/** Gives a value its type, or throws faults that `checked` catches. */
export type Check<T> = (value: unknown) => T;

class Mismatch extends Error {
  constructor(readonly faults: Fault[]) {
    super(`A value is not ${faults[0].expected}.`);
  }
}

/** Runs a check, and hands its faults to `complain`, which throws. */
export function checked<T>(read: Check<T>, value: unknown, complain: (all: Fault[]) => never): T {
  try {
    return read(value);
  } catch (error) {
    return complain(only(Mismatch, error).faults);
  }
}

export function refuse(expected: string, value: unknown, more: Partial<Fault> = {}): never {
  throw new Mismatch([{ path: [], expected, value, ...more }]);
}

/** Checks a part of a value, and puts its key in the path of any fault. */
export function at<T>(key: string | number, read: Check<T>, value: unknown): T {
  return checked(read, value, faults => {
    throw new Mismatch(faults.map(fault => ({ ...fault, path: [key, ...fault.path] })));
  });
}

const MOST_FAULTS = 50;

/** Checks every part, so that one message can name all that is wrong. */
function all<Part, T>(parts: Part[], read: (part: Part, index: number) => T): T[] {
  const faults: Fault[] = [];
  const results: T[] = [];
  for (let index = 0; index < parts.length && faults.length < MOST_FAULTS; index++) {
    try {
      results.push(read(parts[index], index));
    } catch (error) {
      faults.push(...only(Mismatch, error).faults);
    }
  }
  if (faults.length > 0) {
    throw new Mismatch(faults);
  }
  return results;
}

export function check<T>(expected: string, holds: (value: unknown) => boolean): Check<T> {
  return value => (holds(value) ? (value as T) : refuse(expected, value));
}

export const text = check<string>('text', value => typeof value === 'string');
export const flag = check<boolean>('true or false', value => typeof value === 'boolean');
export const finite = check<number>('a finite number', Number.isFinite);
export const natural = check<number>(
  'a whole number',
  value => Number.isSafeInteger(value) && (value as number) >= 0
);
export const mapping = check<Record<string, unknown>>('a mapping', isRecord);
export const texts = check<string[]>(
  'a list of texts',
  value => Array.isArray(value) && value.every(item => typeof item === 'string')
);

export function oneOf<const T>(known: readonly T[], expected = known.join(' or ')): Check<T> {
  return value => (known.includes(value as T) ? (value as T) : refuse(expected, value, { known }));
}

export function matching(expected: string, pattern: RegExp): Check<string> {
  return check(expected, value => typeof value === 'string' && pattern.test(value));
}

export function optional<T>(read: Check<T>): Check<T | undefined> {
  return value => (value === undefined ? undefined : read(value));
}

/** Takes `absent` in place of a value that is missing or null. */
export function orElse<T, Absent>(read: Check<T>, absent: () => Absent): Check<T | Absent> {
  return value => (value == null ? absent() : read(value));
}

/** The same check, with one fault for the whole value in place of those inside it. */
export function described<T>(expected: string, read: Check<T>): Check<T> {
  return value => checked(read, value, () => refuse(expected, value));
}

export function listOf<T>(item: Check<T>, min = 0, max = Infinity): Check<T[]> {
  const size =
    max < Infinity ? ` of ${min} to ${max} items` : min ? ` of ${min} or more items` : '';
  const list = check<unknown[]>(
    `a list${size}`,
    value => Array.isArray(value) && value.length >= min && value.length <= max
  );
  return value => all(list(value), (entry, index) => at(index, item, entry));
}

/** A mapping with any keys. */
export function mapOf<T>(item: (value: unknown, key: string) => T): Check<Record<string, T>> {
  return value =>
    Object.fromEntries(
      all(Object.entries(mapping(value)), ([key, entry]) => [
        key,
        at(key, inner => item(inner, key), entry)
      ])
    );
}

/** Keeps only the fields named, so that nothing unchecked is carried into an export. */
export function fields<T>(checks: { [K in keyof T]-?: Check<T[K]> }): Check<T> {
  const entries = Object.entries<Check<unknown>>(checks);
  return value => {
    const given = mapping(value);
    const found = all(entries, ([key, read]) => [key, at(key, read, given[key])]);
    return Object.fromEntries(found.filter(([, entry]) => entry !== undefined));
  };
}
