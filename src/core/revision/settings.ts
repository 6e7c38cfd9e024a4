/** Merging what a template says of a cell besides its text, such as the tag that hides it. */
import { isRecord } from '../json/values.js';
import { without } from '../notebook/metadata.js';
import type { Metadata } from '../notebook/types.js';

const sorted = (_: string, value: unknown) =>
  isRecord(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Jupyter sorts a notebook's keys when it saves, so their order is no difference. */
export const isSame = (a: unknown, b: unknown): boolean =>
  JSON.stringify(a, sorted) === JSON.stringify(b, sorted);

function mergeTags(...versions: unknown[]): unknown[] | undefined {
  const [base, mine, theirs] = versions.map(tags => (Array.isArray(tags) ? tags : []));
  const tags = new Set([
    ...theirs.filter(tag => mine.includes(tag) || !base.includes(tag)),
    ...mine.filter(tag => !base.includes(tag))
  ]);
  return tags.size > 0 ? [...tags] : undefined;
}

/** `mine` with what changed from `base` to `theirs`. A setting that both changed stays mine. */
export function mergeSettings(base: Metadata, mine: Metadata, theirs: Metadata): Metadata {
  const merged = { ...mine };
  for (const key of Object.keys({ ...base, ...theirs })) {
    if (key === 'tags' && !isSame(base.tags, theirs.tags)) {
      merged.tags = mergeTags(base.tags, mine.tags, theirs.tags);
    } else if (isSame(base[key], mine[key])) {
      merged[key] = theirs[key];
    }
  }
  return without(merged, []);
}
