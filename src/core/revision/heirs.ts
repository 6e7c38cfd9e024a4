/** The lines that a template's author has moved from one cell to another, as in a split. */
import { joinText } from '../notebook/types.js';
import { hasWords, linesOf } from './pieces.js';
import { markedBefore, type Lineage } from './rewriting.js';
import { linesWithoutValues, type MarkedCell } from './sites.js';

/** Fewer characters than this, such as `plt.show()`, may be in two cells by chance. */
const TELLING = 20;

/** An origin less its cell's number. The cells of one use or one round of a loop share it. */
const scopeOf = (origin: string) => origin.replace(/\d+(@[^/]*)?$/, '$1');

function wordedLines(cell: MarkedCell | undefined): Set<string> {
  const lines = linesOf(joinText(cell?.raw.source ?? ''));
  return new Set(linesWithoutValues(lines, cell).filter(hasWords));
}

const sizeOf = (lines: string[]) => lines.join('').length;

/** For each cell of the earlier revision that has lost lines, the cells that have gained them. */
export function findHeirs(lineages: ReadonlyMap<string, Lineage>): Map<string, string[]> {
  const scopes = new Map([['', '']]);
  const gainers = new Map<string, Set<string>>();
  const changes = new Map<string, { lost: string[]; gained: string[] }>();
  for (const [key, lineage] of lineages) {
    const { before, after } = lineage;
    const [old, next] = [wordedLines(markedBefore(lineage)), wordedLines(after)];
    const gained = [...next].filter(line => !old.has(line));
    changes.set(key, { lost: [...old].filter(line => !next.has(line)), gained });
    if (before && after && !scopes.has(scopeOf(before.origin))) {
      scopes.set(scopeOf(before.origin), scopeOf(after.origin));
    }
    for (const line of gained) {
      const name = `${scopeOf(after!.origin)} ${after!.raw.cell_type} ${line}`;
      gainers.set(name, (gainers.get(name) ?? new Set<string>()).add(key));
    }
  }

  const heirs = new Map<string, string[]>();
  for (const [key, { lost }] of changes) {
    const { before } = lineages.get(key)!;
    const takers = lost.flatMap(line => [
      ...(gainers.get(`${scopes.get(scopeOf(before!.origin))} ${before!.type} ${line}`) ?? [])
    ]);
    const found = [...new Set(takers)].filter(taker => {
      const { gained } = changes.get(taker)!;
      const taken = gained.filter(line => lost.includes(line));
      return sizeOf(taken) >= Math.min(TELLING, sizeOf(gained) / 2);
    });
    if (found.length > 0) {
      heirs.set(key, found);
    }
  }
  return heirs;
}

/** The new cells next to the cell `at` of `keys`, which may have its lines in other words. */
export function newNeighbours(
  lineages: ReadonlyMap<string, Lineage>,
  keys: readonly string[],
  at: number
): string[] {
  const own = lineages.get(keys[at])?.after;
  return [keys[at - 1], keys[at + 1]].filter(key => {
    const { before, after } = lineages.get(key) ?? {};
    return (
      own &&
      !before &&
      after?.raw.cell_type === own.raw.cell_type &&
      scopeOf(after.origin) === scopeOf(own.origin)
    );
  });
}
