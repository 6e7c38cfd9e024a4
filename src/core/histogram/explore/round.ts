/** Bins for presenting: few, on round edges, over the body of the data. Python has these too. */
import type { ColumnInfo, ColumnStats, Value } from '../counts/column.js';
import { roundEdges } from '../grid/choice.js';
import { evenEdges, roundWidths, steppedEdges } from '../grid/spacing.js';
import type { Statistics } from '../grid/statistics.js';

const MOST_BINS = 60;
const STEPS_PER_DECADE = [1000, 500, 200, 100, 50, 20, 10, 5, 2, 1];

/** Few rows get fewer bins. The calendar's steps are too far apart to allow for that. */
export function roundLimit({ kind, stats }: ColumnInfo): number {
  if (kind === 'datetime' && stats?.step) {
    // Monthly data gets no bins of a week.
    const [low, high] = bodyRange(stats, stats.body).map(Number);
    return Math.min(MOST_BINS, Math.ceil((high - low) / stats.step) + 2);
  }
  const count = stats && kind !== 'datetime' ? stats.count : Infinity;
  return count < 1000 ? 26 : count < 10_000 ? 40 : MOST_BINS;
}

/**
 * Even edges over the same values, a whole number of the data's steps apart. Any other width would
 * give some bins one step more than their neighbours, and the chart would look like a comb.
 */
export function onDataSteps(
  { kind, stats }: ColumnInfo,
  edges: Value[],
  [low, high]: readonly [Value, Value]
): Value[] {
  if (kind !== 'number' || !stats?.step) {
    return edges;
  }
  const steps = +((Number(edges[1]) - Number(edges[0])) / stats.step).toPrecision(6);
  for (const multiple of Number.isInteger(steps) ? [] : roundWidths(Math.max(1, steps))) {
    if (multiple >= Math.max(1, steps)) {
      return steppedEdges(low, high, +(multiple * stats.step).toPrecision(15), true);
    }
  }
  return edges;
}

/** The least and the greatest value of the body, in the column's own type. */
export function bodyRange(
  { min, max, whole }: Pick<ColumnStats, 'min' | 'max' | 'whole'>,
  body: ColumnStats['body']
): [Value, Value] {
  if (!body) {
    return [min, max];
  }
  const ends: Value[] =
    typeof min === 'bigint'
      ? body.map(end => BigInt(Math.floor(end)))
      : whole
        ? [Math.ceil(body[0]), Math.floor(body[1])]
        : [...body];
  const [low, high] = [ends[0] > min ? ends[0] : min, ends[1] < max ? ends[1] : max];
  return low < high ? [low, high] : [min, max];
}

/** At most `limit` bins that hold all from `min` to `max`. */
export function roundBins(data: Statistics, limit: number, timeZone?: string): Value[] {
  return roundEdges(data, limit, limit, timeZone) ?? evenEdges(data.min, data.max, 10);
}

/** Edges of equal ratio that meet the powers of ten, from `low`, which is above zero. */
export function roundRatios({ min, max, whole }: Statistics, low: number, limit: number): Value[] {
  const [start, end] = [Math.log10(low), Math.log10(Number(max))];
  const steps = STEPS_PER_DECADE.find(n => (end - start) * n + 2 <= limit) ?? 1;
  // Bins narrower than 1 would leave gaps between whole numbers that are not in the data.
  const gaps = whole && low < steps / 2;
  const edges = new Set<Value>();
  for (let place = Math.floor(start * steps) - 1; place <= Math.floor(end * steps) + 2; place++) {
    const edge = +(10 ** Math.min(place / steps, 308.25)).toPrecision(steps <= 20 ? 3 : 5);
    edges.add(typeof min === 'bigint' ? BigInt(Math.ceil(edge)) : gaps ? Math.ceil(edge) : edge);
  }
  const all = [...edges];
  const upTo = (value: Value) => all.filter(edge => edge <= value).length;
  return all.slice(Math.max(0, upTo(low) - 1), upTo(max) + 1);
}
