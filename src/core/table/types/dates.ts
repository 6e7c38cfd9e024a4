/** Dates and times as people write them. */

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface Moment {
  /** Whole seconds since 1970, in UTC if `zoned` and otherwise as the clock read. */
  seconds: number;
  nanoseconds: number;
  zoned: boolean;
  /** Whether a time of day was written. */
  timed: boolean;
  /** The year that was assumed, if only two of its digits were written. */
  assumedYear?: number;
}

/** Years of two digits run up to this one, as in POSIX. */
export const LAST_SHORT_YEAR = 2068;

type Day = [year: string, month: string | number, day: string];

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' '
  );
const TIME =
  /(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(Z|UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;

/** The moment in a trimmed cell. `order` decides only what the spelling leaves open. */
export function momentOf(
  text: string,
  order: DateOrder,
  lastYear = LAST_SHORT_YEAR
): Moment | undefined {
  if (text.length < 6 || text.length > 64) {
    return undefined;
  }
  const time = TIME.exec(text);
  const day = dayOf(time ? text.slice(0, time.index) : text, order);
  const assumedYear = day?.[0].length === 2 ? lastYear - ((lastYear - +day[0]) % 100) : undefined;
  const midnight = day && secondsAt(assumedYear ?? +day[0], +day[1], +day[2]);
  if (midnight === undefined) {
    return undefined;
  }
  if (!time) {
    return { seconds: midnight, nanoseconds: 0, zoned: false, timed: false, assumedYear };
  }
  const [, hour, minute, second = 0, fraction = '', half, utc, sign, hours = 0, minutes = 0] = time;
  const endOfDay = +hour === 24 && +minute + +second === 0;
  if ((+hour > (half ? 12 : 23) && !endOfDay) || +minute > 59 || +second > 59) {
    return undefined;
  }
  const hour24 = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
  const offset = (sign === '-' ? -60 : 60) * (+hours * 60 + +minutes);
  return {
    seconds: midnight + hour24 * 3600 + +minute * 60 + +second - offset,
    nanoseconds: fraction ? +fraction.padEnd(9, '0') : 0,
    zoned: Boolean(utc ?? sign),
    timed: true,
    assumedYear
  };
}

/** Whether `momentOf` can give different answers for different orders. */
export function dependsOnOrder(text: string): boolean {
  return /^\d\d?[-/]\d/.test(text);
}

/** Whether a cell names a year and the next, as `2008-09` does. */
export function isSeason(text: string): boolean {
  return /^[12]\d{3}-\d\d$/.test(text) && (+text.slice(0, 4) + 1) % 100 === +text.slice(5);
}

function dayOf(text: string, order: DateOrder): Day | undefined {
  let match = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text);
  if (match) {
    return [match[1], match[3], match[4]];
  }
  if ((match = /^(\d\d?)([-/])(\d\d?)\2(\d{4}|\d\d)$/.exec(text))) {
    const [, a, , b, c] = match;
    if (order === 'ymd') {
      return a.length === 2 && c.length === 2 ? [a, b, c] : undefined;
    }
    return order === 'dmy' ? [c, b, a] : [c, a, b];
  }
  // With points the day comes first. A short year needs padded parts, unlike the version 1.2.10.
  match = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/.exec(text) ?? /^(\d\d)\.(\d\d)\.(\d\d)$/.exec(text);
  if (match) {
    return [match[3], match[2], match[1]];
  }
  if ((match = /^([12]\d{3})-(\d\d)$/.exec(text))) {
    return [match[1], match[2], '1'];
  }
  return namedDayOf(text.replace(WEEKDAY, ''));
}

function namedDayOf(text: string): Day | undefined {
  const month = (name: string) => MONTHS.findIndex(full => full.startsWith(name.toLowerCase())) + 1;
  let match = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)$/i.exec(text);
  if (match) {
    return [match[3], month(match[2]), match[1]];
  }
  match = /^([a-z]{3,9})\.?[- ](?:(\d\d?)(?:st|nd|rd|th)?,?[- ])?(\d{4})$/i.exec(text);
  return match ? [match[3], month(match[1]), match[2] ?? '1'] : undefined;
}

function secondsAt(year: number, month: number, day: number): number | undefined {
  // `Date.UTC` takes the years below 100 for the 1900s. The calendar repeats every 400 years.
  const start = (index: number, date: number) => Date.UTC(year + 400, index, date) / 1000;
  const seconds = start(month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && (day < 29 || seconds < start(month, 1));
  return exists ? seconds - 146_097 * 86_400 : undefined;
}
