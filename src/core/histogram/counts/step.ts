/** The step in which a column's values lie, such as quarter hours. Python has this rule too. */
import type { ColumnInfo } from './column.js';

const SAMPLED = 1000;
/** Fractions are compared in millionths, in which a step must be far larger than the rounding. */
const FRACTIONS = { scale: 1e6, least: 100 };
const WHOLE = { scale: 1, least: 2 };

/**
 * The most frequent gap between neighbouring values, if nine values in ten are whole steps apart.
 * Months differ in length, so of times it only asks that no gap is much shorter.
 */
export function stepOf({ kind, stats }: ColumnInfo, sorted: Float64Array): number | undefined {
  const { scale, least } = stats?.whole ? WHOLE : FRACTIONS;
  const length = Math.min(sorted.length, SAMPLED);
  const units = Array.from({ length }, (_, i) =>
    Math.round(sorted[Math.floor((i * sorted.length) / length)] * scale)
  );
  const gaps = units
    .slice(1)
    .map((unit, i) => unit - units[i])
    .filter(gap => gap > 0);
  const often = new Map<number, number>();
  gaps.forEach(gap => often.set(gap, (often.get(gap) ?? 0) + 1));
  const [[gap, times] = [0, 0]] = [...often].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  const fitting = units.filter(unit => (unit - units[length >> 1]) % gap === 0).length / length;
  const stepped = kind === 'datetime' ? Math.min(...gaps) >= 0.85 * gap : fitting >= 0.9;
  const exact = units.every(unit => Math.abs(unit) <= Number.MAX_SAFE_INTEGER / 2);
  return stepped && exact && times >= 3 && gap >= least ? gap / scale : undefined;
}
