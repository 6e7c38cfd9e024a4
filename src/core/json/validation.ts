/** Untrusted JSON is checked by valibot. Each format words the faults that are found. */
import * as v from 'valibot';
import { isRecord, type JsonPath } from './values.js';

/** A value that is not what its place calls for. */
export interface Fault {
  path: JsonPath;
  /** Completes "must be …". A schema's own message does so too. */
  expected: string;
  value: unknown;
  /** For a wrong choice: the right ones. */
  known?: readonly unknown[];
}

export type Schema<T> = v.GenericSchema<unknown, T>;

const EXPECTED: Record<string, string> = {
  string: 'text',
  number: 'a number',
  finite: 'a finite number',
  boolean: 'true or false',
  array: 'a list'
};

function expectedBy({ type, expected }: v.BaseIssue<unknown>): string {
  const choices = expected?.replace(/[()"]/g, '').replaceAll(' | ', ' or ');
  return EXPECTED[type] ?? choices ?? type;
}

/** The value as the schema gives it. Any faults go to `complain`, which throws. */
export function validated<T>(
  schema: Schema<T>,
  value: unknown,
  complain: (all: Fault[]) => never
): T {
  const result = v.safeParse(schema, value, { message: expectedBy, abortPipeEarly: true });
  if (result.success) {
    return result.output;
  }
  return complain(
    result.issues.slice(0, 50).map(({ path = [], message, input, type, expected }) => ({
      path: path.map(({ key }) => key as string | number),
      expected: message,
      value: input,
      known: type === 'picklist' ? expectedBy({ expected } as never).split(' or ') : undefined
    }))
  );
}

/** valibot would take a list for an object. */
export const mapping = v.custom<Record<string, unknown>>(isRecord, 'a mapping');
export const finite = v.pipe(v.number(), v.finite());
export const natural = v.message(
  v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
  'a whole number'
);
export const texts = v.custom<string[]>(
  value => Array.isArray(value) && value.every(item => typeof item === 'string'),
  'a list of texts'
);

/** A mapping with any keys. */
export function mapOf<T>(item: Schema<T>): Schema<Record<string, T>> {
  return v.pipe(mapping, v.record(v.string(), item));
}

/** Keeps only the fields named. One that is missing is a fault in its own schema's words. */
export function fields<Entries extends v.ObjectEntries>(
  entries: Entries
): Schema<v.InferOutput<v.ObjectSchema<Entries, undefined>>> {
  const required = Object.keys(entries).filter(key => !/optional|nullish/.test(entries[key].type));
  const blank = Object.fromEntries(required.map(key => [key, undefined]));
  return v.pipe(
    mapping,
    v.transform(given => ({ ...blank, ...given })),
    v.object(entries) as never
  );
}
