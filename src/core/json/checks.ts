import { SlotbookError } from '../errors.js';

/** A stored histogram that cannot be read. */
export class SummaryError extends SlotbookError {
  override name = 'SummaryError';
}

export function damaged(place: string, expected: string): SummaryError {
  return new SummaryError(
    `This stored histogram is damaged: ${place} should be ${expected}. Run its cell again.`
  );
}

/** Gives a value of untrusted JSON its type, or throws an error that names its `place`. */
export type Check<T> = (value: unknown, place: string) => T;

export function check<T>(expected: string, test: (value: unknown) => boolean): Check<T> {
  return (value, place) => {
    if (!test(value)) {
      throw damaged(place, expected);
    }
    return value as T;
  };
}

export const text = check<string>('text', value => typeof value === 'string');
export const flag = check<boolean>('true or false', value => typeof value === 'boolean');
export const finite = check<number>('a finite number', Number.isFinite);
export const natural = check<number>(
  'a whole number',
  value => Number.isSafeInteger(value) && (value as number) >= 0
);
export const record = check<Record<string, unknown>>(
  'an object',
  value => typeof value === 'object' && value !== null && !Array.isArray(value)
);

export function oneOf<const T>(...choices: T[]): Check<T> {
  return check(choices.join(' or '), value => choices.includes(value as T));
}

export function matching(expected: string, pattern: RegExp): Check<string> {
  return check(expected, value => typeof value === 'string' && pattern.test(value));
}

export function optional<T>(inner: Check<T>): Check<T | undefined> {
  return (value, place) => (value === undefined ? undefined : inner(value, place));
}

export function listOf<T>(item: Check<T>, min: number, max: number): Check<T[]> {
  const list = check<unknown[]>(
    `a list of ${min} to ${max} items`,
    value => Array.isArray(value) && value.length >= min && value.length <= max
  );
  return (value, place) => list(value, place).map((entry, i) => item(entry, `${place}[${i}]`));
}

/** Keeps only the fields named, so that nothing unchecked is carried into an export. */
export function fields<T>(checks: { [K in keyof T]: Check<T[K]> }): Check<T> {
  return (value, place) => {
    const given = record(value, place);
    const entries = Object.entries<Check<unknown>>(checks)
      .map(([key, inner]) => [key, inner(given[key], place ? `${place}.${key}` : key)])
      .filter(([, found]) => found !== undefined);
    return Object.fromEntries(entries) as T;
  };
}
