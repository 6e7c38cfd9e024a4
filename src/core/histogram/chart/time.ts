import type { DatetimeColumn, Value } from '../counts/column.js';
import { floorDivide } from '../grid/order.js';

/** Nanoseconds in each period. Months and years have their mean length. */
export const PERIODS = {
  nanosecond: 1,
  microsecond: 1e3,
  millisecond: 1e6,
  second: 1e9,
  minute: 60e9,
  hour: 3600e9,
  day: 86_400e9,
  week: 604_800e9,
  month: 2_629_746e9,
  year: 31_556_952e9
};
export type Period = keyof typeof PERIODS;

function tickNanoseconds({ unit }: DatetimeColumn): number {
  return { ms: 1e6, us: 1e3, ns: 1 }[unit];
}

/** The periods that can cut a column's values apart, shortest first. */
export function periodsOf(column: DatetimeColumn): Period[] {
  const finest = column.dtype === 'date' ? PERIODS.day : tickNanoseconds(column);
  return (Object.keys(PERIODS) as Period[]).filter(period => PERIODS[period] >= finest);
}

export function ticksIn(column: DatetimeColumn, period: Period): number {
  return PERIODS[period] / tickNanoseconds(column);
}

/** The longest period that about fits in so many ticks. February counts as a month. */
export function periodWithin(column: DatetimeColumn, ticks: number): Period {
  const periods = periodsOf(column);
  return periods.findLast(period => ticksIn(column, period) * 0.9 <= ticks) ?? periods[0];
}

/** A value as whole milliseconds and the nanoseconds after them. */
export function splitTime(column: DatetimeColumn, value: Value): [number, number] {
  const ticks = typeof value === 'bigint' ? value : BigInt(Math.ceil(value));
  const nanoseconds = ticks * BigInt(tickNanoseconds(column));
  const milliseconds = floorDivide(nanoseconds, 1_000_000n);
  return [Number(milliseconds), Number(nanoseconds - milliseconds * 1_000_000n)];
}

/** The first value of the column's kind that is not before this time. */
export function joinTime(column: DatetimeColumn, milliseconds: number, nanoseconds = 0): Value {
  const tick = tickNanoseconds(column);
  const ticks = BigInt(milliseconds) * BigInt(1e6 / tick) + BigInt(Math.ceil(nanoseconds / tick));
  return column.wide ? ticks : Number(ticks);
}

/** Whether the calendar can name this value, with room to step past it. */
export function isOnCalendar(column: DatetimeColumn, value: Value): boolean {
  return Math.abs(Number(value) / ticksIn(column, 'year')) < 20_000;
}
