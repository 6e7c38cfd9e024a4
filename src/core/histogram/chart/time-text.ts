import type { DatetimeColumn, Value } from '../counts/column.js';
import { isOnCalendar, joinTime, splitTime } from './time.js';
import { zoneOf } from './zone.js';

export interface TimeText {
  /** `2013-01-31` */
  date: string;
  /** `06:00`, with seconds and their fraction where those are not zero. */
  time: string;
  /** `-05:00`, or nothing for a column with no zone. */
  offset: string;
  /** Whether clocks show this time twice, so that only the offset tells which is meant. */
  repeated: boolean;
}

/** A value as the clocks of the column's zone show it. Undefined off the calendar. */
export function timeText(column: DatetimeColumn, value: Value): TimeText | undefined {
  if (!isOnCalendar(column, value)) {
    return undefined;
  }
  const { zone } = zoneOf(column);
  const [instant, nanoseconds] = splitTime(column, value);
  const offset = zone.offsetAt(instant);
  const wall = new Date(instant + offset);
  const [date, clock] = wall.toISOString().slice(0, -1).split('T');
  const time = `${clock}${String(nanoseconds).padStart(6, '0')}`.replace(/(:00)?\.0+$|0+$/, '');
  const away = new Date(Math.abs(offset)).toISOString().slice(11, 19).replace(/:00$/, '');
  return {
    date,
    time,
    offset: column.zone === undefined ? '' : `${offset < 0 ? '-' : '+'}${away}`,
    repeated: zone.instantsOf(wall.getTime()).length > 1
  };
}

/** The shortest text that `parseTime` reads back as this value. */
export function formatTime(column: DatetimeColumn, value: Value): string {
  const parts = timeText(column, value);
  if (!parts) {
    return String(value);
  }
  const { date, time, offset, repeated } = parts;
  if (repeated && offset.length > 6) {
    return isoTime(column, value);
  }
  return repeated ? `${date} ${time}${offset}` : time === '00:00' ? date : `${date} ${time}`;
}

/** ISO 8601, with the offset where the column has a zone. */
export function isoTime(column: DatetimeColumn, value: Value): string {
  const parts = timeText(column, value);
  if (!parts) {
    return String(value);
  }
  const { date, time, offset } = parts;
  if (offset.length > 6) {
    // The local mean times of the past are off by seconds, which few parsers take.
    return isoTime({ ...column, zone: 'UTC' }, value);
  }
  // Python 3.10 reads a fraction only in threes.
  const [clock, fraction] = time.split('.');
  const digits = fraction ? `.${fraction.padEnd(Math.ceil(fraction.length / 3) * 3, '0')}` : '';
  return column.dtype === 'date' && time === '00:00'
    ? date
    : `${date}T${clock.padEnd(8, ':00')}${digits}${offset}`;
}

const TIME =
  /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(Z|[+-]\d\d:\d\d)?)?)?)?$/;

/** Reads `2013`, `2013-01`, `2013-01-31` or `2013-01-31 06:00`, in the column's zone. */
export function parseTime(column: DatetimeColumn, words: string): Value | undefined {
  const match = TIME.exec(words);
  if (!match) {
    return undefined;
  }
  const [, year, month = '01', day = '01', clock = '00:00', seconds = '00', digits = '', offset] =
    match;
  const fraction = digits.padEnd(9, '0');
  const iso = `${year}-${month}-${day}T${clock}:${seconds}.${fraction.slice(0, 3)}`;
  const wall = Date.parse(`${iso}Z`);
  // Date.parse takes 30 February for a day in March.
  if (new Date(wall).getUTCDate() !== +day) {
    return undefined;
  }
  const instant = offset ? Date.parse(iso + offset) : zoneOf(column).zone.instantsOf(wall)[0];
  return Number.isNaN(instant) ? undefined : joinTime(column, instant, +fraction.slice(3));
}
