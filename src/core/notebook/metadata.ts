import { isRecord } from '../json/values.js';
import type { Metadata } from './types.js';

/** Deeper JSON overflows the stack of whatever copies or writes it, here and in Python. */
export const MAX_DEPTH = 200;

/** The mapping at `key`, or an empty one. */
export function section(metadata: Metadata, key: string): Metadata {
  const value = metadata[key];
  return isRecord(value) ? value : {};
}

export function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) {
    return false;
  }
  const items = Array.isArray(value) ? value : Object.values(value);
  return depth >= MAX_DEPTH || items.some(item => isTooDeep(item, depth + 1));
}

type Rule = [expected: string, holds: (value: unknown) => boolean];
const isText = (value: unknown): value is string => typeof value === 'string';
const isFlag = (value: unknown): boolean => typeof value === 'boolean';
const named = (value: unknown): boolean => isRecord(value) && isText(value.name);

const CELL_RULES: Record<string, Rule> = {
  tags: ['a list of texts', value => Array.isArray(value) && value.every(isText)],
  name: ['a line of text', value => isText(value) && /^.+$/.test(value)],
  jupyter: ['a mapping', isRecord],
  collapsed: ['true or false', isFlag],
  scrolled: ['true, false or "auto"', value => isFlag(value) || value === 'auto']
};

const NOTEBOOK_RULES: Record<string, Rule> = {
  kernelspec: ['a mapping with a "name"', named],
  language_info: ['a mapping with a "name"', named],
  title: ['text', isText],
  authors: ['a list', Array.isArray]
};

function breach(metadata: Metadata, rules: Record<string, Rule>): string | undefined {
  const key = Object.keys(rules).find(key => key in metadata && !rules[key][1](metadata[key]));
  return key && `"${key}" must be ${rules[key][0]}`;
}

/** What nbformat would object to in a cell's metadata, if anything. */
export function cellMetadataProblem(metadata: Metadata): string | undefined {
  return breach(metadata, CELL_RULES);
}

/** What nbformat would object to in a notebook's metadata, if anything. */
export function notebookMetadataProblem(metadata: Metadata): string | undefined {
  return breach(metadata, NOTEBOOK_RULES);
}
