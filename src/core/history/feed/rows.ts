/** The rules about a table's rows as a whole. */
import {
  count,
  hasJumped,
  isBeyondChance,
  percent,
  rowsText,
  type Comparison,
  type Finding
} from './comparison.js';
import { growthOfRange } from './dates.js';

/** The rows may fall to this share of the fewest, and rise to the most divided by it. */
const FEWEST = 0.7;
const REPEATS = { fromNone: 0.02, fromSome: 0.1 };

export function rowCount(comparison: Comparison): Finding[] {
  const { now, earlier, last } = comparison;
  const { rows } = now.profile;
  const counts = earlier.map(({ profile }) => profile.rows);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  // A file that grows may grow as much again, and one that gains days may gain their rows.
  const growth = Math.max(0, last.profile.rows - (counts.at(-2) ?? Infinity));
  const expected = Math.max(most + growth, last.profile.rows * growthOfRange(comparison));
  const isFixed = counts.length > 2 && fewest === most;
  const isFar = (usual: number): boolean => isFixed || !rows || isBeyondChance(rows, usual);
  const isFew = rows < FEWEST * fewest && isFar(fewest);
  if (!isFew && !(rows * FEWEST > expected && isFar(expected))) {
    return [];
  }
  const range =
    fewest < most
      ? ` The last ${counts.length} periods had ${count(fewest)} to ${count(most)}.`
      : '';
  const message = `has far ${isFew ? 'fewer' : 'more'} rows: ${count(rows)}, where ${last.period.label} had ${count(last.profile.rows)}.${range}`;
  return [{ message }];
}

export function repeatedRows(comparison: Comparison): Finding[] {
  const { now, earlier, last } = comparison;
  const { rows, repeated } = now.profile;
  const shares = earlier.map(({ profile }) => profile.repeated / (profile.rows || 1));
  if (!hasJumped(repeated, comparison, shares, REPEATS)) {
    return [];
  }
  const message = `has ${rowsText(repeated)} (${percent(repeated / rows)}) that repeat another row, where ${last.period.label} had ${count(last.profile.repeated)} (${percent(shares.at(-1)!)}).`;
  return [{ message }];
}
