/** Merging what a template says of a cell besides its text, such as the tag that hides it. */
import { isSameJson } from '../json/values.js';
import { without } from '../notebook/metadata.js';
import type { Metadata } from '../notebook/types.js';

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
    if (key === 'tags' && !isSameJson(base.tags, theirs.tags)) {
      merged.tags = mergeTags(base.tags, mine.tags, theirs.tags);
    } else if (isSameJson(base[key], mine[key])) {
      merged[key] = theirs[key];
    }
  }
  return without(merged, []);
}
