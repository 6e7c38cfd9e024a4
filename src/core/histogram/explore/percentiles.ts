/**
 * Percentiles from counts alone. Each pass cuts finer the bins that hold the wanted ranks, until
 * each holds one value. So they are exact wherever rows can be counted, with no row moved.
 */
import { isWhole } from '../chart/labels.js';
import { sum } from '../chart/panel.js';
import { type ColumnInfo, isWide, type Value } from '../counts/column.js';
import { nextUp } from '../grid/order.js';
import { roundWidths, steppedEdges } from '../grid/spacing.js';

const CUTS = 400;
const MOST_PASSES = 12;

/** Counts on these edges or on the nearest that it can, with each bin's parts of a split. */
export type CountOn = (
  edges: Value[]
) => Promise<{ edges: readonly Value[]; counts: Float64Array }>;

export interface Measured {
  /** For all rows, then for each part of the split. Null where there are no rows. */
  values: (number | null)[];
  estimate: boolean;
}

/** The bin that holds a rank, and how far into its rows that is. */
interface Bracket {
  from: number;
  to: number;
  share: number;
}

function cut(column: ColumnInfo, { from, to }: Bracket): number[] {
  const least = Math.max(to / CUTS - from / CUTS, isWhole(column) ? 1 : 1e-300);
  const [width = least] = roundWidths(least);
  // A value on a round edge is then alone in a bin.
  const inner = [nextUp(from), ...steppedEdges(from, to, width, true).map(Number)];
  return [from, ...inner.filter(edge => edge > from && edge < to), to];
}

function isSettled(column: ColumnInfo, { from, to }: Bracket): boolean {
  return nextUp(from) >= to || (isWhole(column) && Math.ceil(from) + 1 >= to);
}

function valueIn(column: ColumnInfo, bracket: Bracket): number {
  const { from, to, share } = bracket;
  const [low, high] = isWhole(column) ? [Math.ceil(from), Math.ceil(to) - 1] : [from, to];
  return isSettled(column, bracket) ? low : low * (1 - share) + high * share;
}

function bracketOf(edges: number[], counts: number[], wanted: number): Bracket {
  let [bin, below] = [0, 0];
  const last = counts.findLastIndex(count => count > 0);
  for (; bin < last && (below + counts[bin] < wanted || !counts[bin]); bin++) {
    below += counts[bin];
  }
  return { from: edges[bin], to: edges[bin + 1], share: (wanted - below) / counts[bin] };
}

/**
 * A percentile such as `p50` as numpy gives it: interpolated, or with weights by `inverted_cdf`.
 * A `mean` is estimated from the bins. `range` holds all finite values.
 */
export async function measureByCounts(
  column: ColumnInfo,
  range: { from: Value; to: Value },
  at: string,
  weighted: boolean,
  countOn: CountOn
): Promise<Measured> {
  const [from, to] = [Number(range.from), Math.min(Number(range.to), Number.MAX_VALUE)];
  const ends = isWide(column) ? [-nextUp(-from), nextUp(to)] : [from, to];
  let open: Bracket[] = [{ from: ends[0], to: ends[1], share: 0 }];
  let known = ends;
  for (let pass = 1; ; pass++) {
    const asked = [...known, ...open.flatMap(bracket => cut(column, bracket))].sort(
      (a, b) => a - b
    );
    const own = asked.map(edge => (isWide(column) ? BigInt(Math.ceil(edge)) : edge));
    const answer = await countOn([...new Set(own)]);
    const edges = answer.edges.map(Number);
    const groups = groupsOf(answer.counts, edges.length - 1);
    if (at === 'mean') {
      return { values: groups.map(counts => meanOf(column, edges, counts)), estimate: true };
    }
    const found = groups.map(counts => {
      const total = counts.reduce((all, count) => all + count, 0);
      const place = (Number(at.slice(1)) / 100) * (weighted ? total : total - 1);
      const ranks = weighted ? [place] : [Math.floor(place) + 0.5, Math.ceil(place) + 0.5];
      const brackets = total > 0 ? ranks.map(rank => bracketOf(edges, counts, rank)) : [];
      return { brackets, part: weighted ? 0 : place % 1 };
    });
    const all = found.flatMap(({ brackets }) => brackets);
    const bounds = [...ends, ...all.flatMap(bracket => [bracket.from, bracket.to])];
    open = all.filter(bracket => !isSettled(column, bracket));
    if (!open.length || pass === MOST_PASSES || `${bounds}` === `${known}`) {
      const values = found.map(({ brackets, part }) => {
        const [low = null, high = low] = brackets.map(bracket => valueIn(column, bracket));
        return low === null || low === high ? low : low + (high! - low) * part;
      });
      return { values, estimate: open.length > 0 };
    }
    known = bounds;
  }
}

/** Exact means, from the sum and the count of each part of a split, in one bin. */
export function meansFrom(sums: Float64Array, counts: Float64Array): Measured {
  const [totals, sizes] = [sums, counts].map(parts =>
    parts.length > 1 ? [sum(parts), ...parts] : [...parts]
  );
  const means = totals.map((total, i) => total / sizes[i]);
  return { values: means.map(mean => (Number.isFinite(mean) ? mean : null)), estimate: false };
}

/** The counts of all rows, then of each part. A noisy count under zero stands for none. */
function groupsOf(counts: Float64Array, bins: number): number[][] {
  const depth = counts.length / bins;
  const parts = Array.from({ length: depth }, (_, part) =>
    Array.from({ length: bins }, (_, bin) => Math.max(0, counts[bin * depth + part]))
  );
  const all = parts[0].map((_, bin) => parts.reduce((total, part) => total + part[bin], 0));
  return depth > 1 ? [all, ...parts] : [all];
}

function meanOf(column: ColumnInfo, edges: number[], counts: number[]): number | null {
  const total = counts.reduce((all, count) => all + count, 0);
  const middle = (bin: number) =>
    valueIn(column, { from: edges[bin], to: edges[bin + 1], share: 0.5 });
  return total
    ? counts.reduce((mean, count, bin) => mean + (count / total) * middle(bin), 0)
    : null;
}
