import { DAY } from '../../day.js';
import { Edges } from './edges.js';
import { checkCells, checkCount, GridError, quote } from './errors.js';
import { Zone } from './zone.js';

/** In milliseconds; from a month on, the average. */
export const LENGTHS = {
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: DAY,
  week: 604_800_000,
  month: 2_629_746_000,
  quarter: 7_889_238_000,
  year: 31_556_952_000
};

export type CalendarUnit = keyof typeof LENGTHS;

export interface CalendarOptions {
  unit: CalendarUnit;
  /** Units a bin; 1 by default. */
  step?: number;
  /** An IANA name or an offset such as `+05:30`; UTC by default. */
  timeZone?: string;
}

const STEPS: Record<CalendarUnit, number[]> = {
  second: [1, 5, 15, 30],
  minute: [1, 5, 15, 30],
  hour: [1, 3, 6, 12],
  day: [1],
  week: [1],
  month: [1],
  quarter: [1, 2],
  year: [1, 2, 5, 10, 20, 50, 100, 1000, 10_000]
};

/** The familiar periods, such as 15 minutes or a quarter, upwards from the one nearest `length`. */
export function periodsFrom(length: number): CalendarOptions[] {
  const periods = (Object.keys(STEPS) as CalendarUnit[]).flatMap(unit =>
    STEPS[unit].map(step => ({ unit, step, length: LENGTHS[unit] * step }))
  );
  return periods.filter(
    (period, i) => period.length * (periods[i + 1]?.length ?? Infinity) >= length ** 2
  );
}

/**
 * The starts of the calendar periods that hold every instant from `first` to `last`. Weeks start on
 * Monday. Where clocks change, a day is longer or shorter and a repeated hour is two bins.
 *
 * @example
 * calendarEdges(new Date('2024-03-10T12:00Z'), new Date('2024-03-10T13:00Z'), {
 *   unit: 'day',
 *   timeZone: 'America/New_York'
 * }); // 05:00Z on the 10th and 04:00Z on the 11th: a day of 23 hours
 */
export function calendarEdges(
  first: Date | number,
  last: Date | number,
  { unit, step = 1, timeZone = 'UTC' }: CalendarOptions
): Edges<Date> {
  if (!Object.hasOwn(LENGTHS, unit)) {
    const units = Object.keys(LENGTHS).join(', ');
    throw new GridError(`${quote(unit)} is not a calendar unit. Use ${units}.`);
  }
  checkCount(step, 'The step');
  const [min, max] = [Number(first), Number(last)];
  const length = LENGTHS[unit] * step;
  if (!(min <= max && Math.max(-min, max) + 4 * (length + DAY) < 8.64e15)) {
    throw new GridError(`There are no calendar bins from ${quote(first)} to ${quote(last)}.`);
  }
  checkCells(Math.ceil((max - min) / length), `A bin for each ${unit}`);

  const zone = new Zone(timeZone);
  const wallOf = wallClock(unit, step);
  const offsets = [min - DAY, min, max, max + DAY].map(instant => zone.offsetAt(instant));
  const from = Math.floor((min + Math.min(...offsets)) / length) - 2;
  const to = Math.ceil((max + Math.max(...offsets)) / length) + 2;
  const starts: number[] = [];
  for (let period = from; period <= to; period++) {
    const instants = zone.instantsOf(wallOf(period));
    starts.push(...(length <= LENGTHS.hour ? instants : instants.slice(0, 1)));
  }
  starts.sort((a, b) => a - b);
  const held = starts.slice(
    starts.findLastIndex(start => start <= min),
    starts.findIndex(start => start > max) + 1
  );
  return Edges.from(held.map(start => new Date(start)));
}

/** What the clock reads, written as if in UTC, as a period starts. Period 0 is near 1970. */
function wallClock(unit: CalendarUnit, step: number): (period: number) => number {
  if (LENGTHS[unit] < LENGTHS.month) {
    const monday = unit === 'week' ? -3 * DAY : 0;
    return period => monday + period * step * LENGTHS[unit];
  }
  const months = (step * LENGTHS[unit]) / LENGTHS.month;
  const origin = Math.floor((1970 * 12) / months) * months;
  return period => new Date(0).setUTCFullYear(0, origin + period * months, 1);
}
