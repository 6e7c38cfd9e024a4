import * as json from '../json/checks.js';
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

const named = json.check(
  'a mapping with a "name"',
  value => isRecord(value) && typeof value.name === 'string'
);

const RULES: Record<'cell' | 'notebook', json.Check<unknown>> = {
  cell: json.fields({
    tags: json.optional(json.texts),
    name: json.optional(json.matching('a line of text', /^.+$/)),
    jupyter: json.optional(json.mapping),
    collapsed: json.optional(json.flag),
    scrolled: json.optional(json.oneOf([true, false, 'auto'], 'true, false or "auto"'))
  }),
  notebook: json.fields({
    kernelspec: json.optional(named),
    language_info: json.optional(named),
    title: json.optional(json.text),
    authors: json.optional(json.check('a list', Array.isArray))
  })
};

/** Hands `complain` what nbformat would object to in the metadata, if anything. */
export function checkMetadata(
  of: keyof typeof RULES,
  metadata: Metadata,
  complain: (problem: string) => never
): void {
  json.checked(RULES[of], metadata, ([{ path, expected }]) =>
    complain(`"${path[0]}" must be ${expected}`)
  );
}
