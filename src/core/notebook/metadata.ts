import * as v from 'valibot';
import { mapping, texts, validated } from '../json/validation.js';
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

const named = v.optional(v.message(v.object({ name: v.string() }), 'a mapping with a "name"'));

const RULES = {
  cell: v.object({
    tags: v.optional(texts),
    name: v.optional(v.message(v.pipe(v.string(), v.regex(/^.+$/)), 'a line of text')),
    jupyter: v.optional(mapping),
    collapsed: v.optional(v.boolean()),
    scrolled: v.optional(v.union([v.boolean(), v.literal('auto')], 'true, false or "auto"'))
  }),
  notebook: v.object({
    kernelspec: named,
    language_info: named,
    title: v.optional(v.string()),
    authors: v.optional(v.array(v.unknown()))
  })
};

/** Hands `complain` what nbformat would object to in the metadata, if anything. */
export function checkMetadata(
  of: keyof typeof RULES,
  metadata: Metadata,
  complain: (problem: string) => never
): void {
  validated<unknown>(RULES[of], metadata, ([{ path, expected }]) =>
    complain(`"${path[0]}" must be ${expected}`)
  );
}

/** Has the stale results. It is outside `metadata.slotbook`, which in a template is the header. */
export const MARKS_KEY = 'slotbook_stale';
