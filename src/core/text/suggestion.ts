import { distance } from 'fastest-levenshtein';

/** Up to three of the known names that `name` could be a misspelling of, nearest first. */
export function nearMatches(name: string, known: Iterable<string>): string[] {
  const allowed = Math.max(2, Math.floor(name.length / 3));
  return [...known]
    .map(other => ({ other, edits: distance(name.toLowerCase(), other.toLowerCase()) }))
    .filter(({ edits }) => edits <= allowed)
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 3)
    .map(({ other }) => other);
}

/** A sentence to append to an error, such as " Did you mean COLUMN?", or nothing. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const matches = nearMatches(name, known);
  return matches.length ? ` Did you mean ${matches.join(' or ')}?` : '';
}
