import {
  type Check,
  check,
  checked,
  fields,
  flag,
  mapping,
  matching,
  oneOf,
  optional,
  text,
  texts
} from '../json/checks.js';
import { isRecord } from '../json/values.js';
import type { Metadata } from './types.js';

/** The mapping at `key`, or an empty one. */
export function section(metadata: Metadata, key: string): Metadata {
  const value = metadata[key];
  return isRecord(value) ? value : {};
}

export function without(metadata: Metadata, keys: string[]): Metadata {
  return Object.fromEntries(
    Object.entries(metadata).filter(([key, value]) => value !== undefined && !keys.includes(key))
  );
}

const named = check(
  'a mapping with a "name"',
  value => isRecord(value) && typeof value.name === 'string'
);

const RULES: Record<'cell' | 'notebook', Check<unknown>> = {
  cell: fields({
    tags: optional(texts),
    name: optional(matching('a line of text', /^.+$/)),
    jupyter: optional(mapping),
    collapsed: optional(flag),
    scrolled: optional(oneOf([true, false, 'auto'], 'true, false or "auto"'))
  }),
  notebook: fields({
    kernelspec: optional(named),
    language_info: optional(named),
    title: optional(text),
    authors: optional(check('a list', Array.isArray))
  })
};

/** Hands `complain` what nbformat would object to in the metadata, if anything. */
export function checkMetadata(
  of: keyof typeof RULES,
  metadata: Metadata,
  complain: (problem: string) => never
): void {
  checked(RULES[of], metadata, ([{ path, expected }]) =>
    complain(`"${path[0]}" must be ${expected}`)
  );
}
