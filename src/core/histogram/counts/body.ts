/** The body of a column: the range that shows its shape, without the far values of its tails. */
import type { ColumnInfo, ColumnValues } from './column.js';
import { stepOf } from './step.js';
import { type CountTable, filledCells, positionCount } from './table.js';

/** Enough values to place the outer quantiles. */
const SAMPLE = 20_000;

export type Body = readonly [low: number, high: number];

/**
 * A little more than the middle 98% of the values, but no further than six interquartile ranges
 * from the quartiles. `quantile` takes a share from 0 to 1. Python has this rule too.
 */
export function bodyOf(quantile: (share: number) => number): Body {
  const [least, low, first, middle, third, high, most] = [0, 1, 32, 64, 96, 127, 128].map(n =>
    quantile(n / 128)
  );
  const fence = 6 * (third - first) || Infinity;
  return [
    Math.max(least, low - 0.6 * (middle - low), first - fence),
    Math.min(most, high + 0.6 * (high - middle), third + fence)
  ];
}

function withBodyBy<C extends ColumnInfo>(column: C, inner: (share: number) => number): C {
  const { stats } = column;
  const body = bodyOf(share =>
    share % 1 ? inner(share) : Number(share ? stats!.max : stats!.min)
  );
  return body.every(Number.isFinite) ? { ...column, stats: { ...stats, body } } : column;
}

/** A column with its body and its step, found from its rows or from an even sample of them. */
export function withBody<C extends ColumnInfo>(column: C, { values, valid }: ColumnValues): C {
  if (!column.stats) {
    return column;
  }
  const kept: number[] = [];
  // An odd stride sees data that alternates from both sides.
  const stride = Math.floor(column.stats.count / SAMPLE) | 1;
  for (let row = 0; row < values.length; row += stride) {
    if (valid?.[row] !== 0 && Number.isFinite(Number(values[row]))) {
      kept.push(Number(values[row]));
    }
  }
  const sorted = Float64Array.from(kept).sort();
  const stats = { ...column.stats, step: stepOf(column, sorted) };
  return withBodyBy({ ...column, stats }, share => {
    const place = share * (sorted.length - 1);
    const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return low + (high - low) * (place % 1);
  });
}

/** Version 1 of the stored output has no body, so it is read off the fine bins. */
export function withStoredBody(
  column: ColumnInfo,
  index: number,
  tables: readonly CountTable[]
): ColumnInfo {
  const table = tables.find(({ axes }) => axes[0].column === index);
  if (!table || !column.stats || column.stats.body) {
    return column;
  }
  const [axis] = table.axes;
  const counts = new Float64Array(positionCount(axis));
  const filled = filledCells(table);
  filled.positions[0].forEach((position, i) => (counts[position] += filled.counts[i]));
  let total = 0;
  const running = counts.subarray(0, -1).map(count => (total += count));
  return withBodyBy(column, share => {
    const position = running.findIndex(below => below >= share * total);
    return Number(axis.edges[position - 1] ?? column.stats!.min);
  });
}
