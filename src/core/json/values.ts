import { quoted } from '../errors.js';

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export type JsonPath = readonly (string | number)[];

/** Whether a JSON value is an object with keys, as opposed to a list, a scalar or null. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Any JSON value as text. `String` would throw for an object with a key called "toString". */
export function asText(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value ?? undefined) ?? '');
}

/** A value for a message, cut short if it is long. */
export function describeValue(value: unknown): string {
  if (typeof value === 'object') {
    return value === null ? 'empty' : Array.isArray(value) ? 'a list' : 'a mapping';
  }
  return typeof value === 'string' ? quoted(value) : String(value ?? 'missing');
}

/** A path as code would write it, such as `tables[0].counts`. */
export function pathText(path: JsonPath): string {
  const steps = path.map(step => (typeof step === 'number' ? `[${step}]` : `.${step}`));
  return steps.join('').replace(/^\./, '');
}

/** Plain JSON of a value, with each bigint as a string of digits. */
export function asJson<T = Json>(value: unknown): T {
  return JSON.parse(
    JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item))
  );
}

/** JSON that is the same whatever the order of the keys. */
export function sortedJson(value: unknown, indent?: number): string {
  const sorted = (_key: string, item: unknown) =>
    isRecord(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item;
  return JSON.stringify(value, sorted, indent);
}

/** Jupyter sorts a notebook's keys when it saves, so their order is no difference. */
export const isSameJson = (a: unknown, b: unknown): boolean => sortedJson(a) === sortedJson(b);

/** Deeper JSON overflows the stack of whatever copies or writes it, here and in Python. */
export const MAX_DEPTH = 200;

export function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) {
    return false;
  }
  const items = Array.isArray(value) ? value : Object.values(value);
  return depth >= MAX_DEPTH || items.some(item => isTooDeep(item, depth + 1));
}

/** Undefined for text that is not JSON. */
export function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
