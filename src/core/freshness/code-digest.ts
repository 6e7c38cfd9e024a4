import { statementsOf } from '../python/definitions.js';
import { scan } from '../python/scanner.js';
import { digest } from '../text/digest.js';

/**
 * A digest of a cell's code, which is empty if it has none. For Python, comments, spacing and the
 * kind of quotes make no difference, so a formatter that runs on saving is no edit.
 */
export function digestCode(source: string, isPython: boolean): string {
  if (!isPython) {
    return source.trim() && digest(source.trim());
  }
  const statements = statementsOf(source).map(({ indent, skeleton }) => [
    indent,
    skeleton.replace(/\s/g, '')
  ]);
  const texts = scan(source)
    .regions.filter(({ kind }) => kind !== 'comment')
    .map(({ from, to }) => source.slice(from, to).replace(/^(\w*)'([^'"]*)'$/, '$1"$2"'));
  return statements.length + texts.length > 0 ? digest(JSON.stringify([statements, texts])) : '';
}
