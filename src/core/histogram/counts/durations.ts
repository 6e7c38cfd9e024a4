import { PERIODS } from '../chart/time.js';
import { DURATION_PERIODS, type NumberColumn } from './column.js';

/**
 * Durations in hours as numbers of the longest period of which a usual one holds a few. A kernel
 * chooses alike, in slotbook/histograms/durations.py.
 */
export function inFittingPeriod(
  hours: Float64Array,
  usual: number
): { values: Float64Array; period: NumberColumn['period'] } {
  const fitting = DURATION_PERIODS.findLast(own => 3 * PERIODS[own] <= usual * PERIODS.hour);
  const period = fitting ?? 'second';
  // Few durations are exact in hours, and two seconds must not fall into the bin below 2.
  const values = hours.map(own => +((own * PERIODS.hour) / PERIODS[period]).toPrecision(14));
  return { values, period };
}
