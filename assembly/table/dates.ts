// The twin of `momentOf` in src/core/table/types/dates.ts, for dates in digits with a year of four.
import {
  byteAt,
  CAPITAL_T,
  CAPITAL_Z,
  COLON,
  digitAt,
  MINUS,
  PLUS,
  POINT,
  SLASH,
  SPACE
} from './characters';

const TIME_SHAPES = 7;
export const DATE_SHAPES = 5 * TIME_SHAPES;
export const NO_DAY = i32.MIN_VALUE;

/** Of the latest cell that had a shape: days since 1970 with the day first, and the month first. */
export let dayFirst = 0;
export let monthFirst = 0;
export let seconds = 0;
export let nanoseconds = 0;

let at: usize = 0;
let end: usize = 0;

/** The number in the next digits, or -1 if there are too few. */
function take(fewest: usize, most: usize): i32 {
  let sum = 0;
  let next = at;
  for (const last = min(end, at + most); next < last && digitAt(next) < 10; next++) {
    sum = sum * 10 + digitAt(next);
  }
  const count = next - at;
  at = next;
  return count < fewest ? -1 : sum;
}

/** The number in two digits. Anything else is so far below zero that no sum with it is a year. */
function pairAt(place: usize): i32 {
  const tens = digitAt(place);
  const ones = digitAt(place + 1);
  return max(tens, ones) < 10 ? 10 * tens + ones : -100_000;
}

/** The two digits after a colon, or a number below zero. */
function afterColon(): i32 {
  const found = end - at >= 3 && byteAt(at) === COLON;
  at += found ? 3 : 0;
  return found ? inline.always(pairAt(at - 2)) : -1;
}

function skip(byte: u32): bool {
  const found = at < end && byteAt(at) === byte;
  at += usize(found);
  return found;
}

/** The years are those that nanoseconds can hold. */
function daysAt(year: i32, month: i32, day: i32): i32 {
  const isLeap = (year & 3) === 0 && (year % 100 !== 0 || year === 2000);
  const length = month === 2 ? 28 + i32(isLeap) : 30 + ((month + (month >> 3)) & 1);
  if (year < 1700 || year > 2200 || month < 1 || month > 12 || day < 1 || day > length) {
    return NO_DAY;
  }
  // In years that start in March, the leap day is the last.
  const years = u32(year) - u32(month < 3);
  const within = (153 * u32(month < 3 ? month + 9 : month - 3) + 2) / 5 + day - 1;
  return years * 365 + years / 4 - years / 100 + years / 400 + within - 719_468;
}

function dayShape(): i32 {
  if (end - at >= 10 && byteAt(at + 4) === MINUS && byteAt(at + 7) === MINUS) {
    const century = inline.always(pairAt(at));
    const year = 100 * century + inline.always(pairAt(at + 2));
    const month = inline.always(pairAt(at + 5));
    dayFirst = monthFirst = inline.always(daysAt(year, month, inline.always(pairAt(at + 8))));
    at += 10;
    return dayFirst === NO_DAY ? -1 : 0;
  }
  const first = take(1, 2);
  const separator = byteAt(at) === POINT ? POINT : SLASH;
  const second = skip(separator) ? take(1, 2) : -1;
  const year = skip(separator) ? take(4, 4) : -1;
  dayFirst = daysAt(year, second, first);
  monthFirst = separator === POINT ? dayFirst : daysAt(year, first, second);
  if (dayFirst === monthFirst) {
    return dayFirst === NO_DAY ? -1 : i32(separator === SLASH);
  }
  return dayFirst === NO_DAY ? 2 : monthFirst === NO_DAY ? 3 : 4;
}

function timeShape(): i32 {
  seconds = nanoseconds = 0;
  if (at === end) {
    return 0;
  }
  if (byteAt(at) !== CAPITAL_T && byteAt(at) !== SPACE) {
    return -1;
  }
  at++;
  const hour = inline.always(take(1, 2));
  const minute = inline.always(afterColon());
  let second = 0;
  if (at < end && byteAt(at) === COLON) {
    second = inline.always(afterColon());
    if (at < end && skip(POINT)) {
      const last = at + 9;
      nanoseconds = take(1, 9);
      for (let place = at; place < last; place++) {
        nanoseconds *= 10;
      }
    }
  }
  if (u32(hour) > 23 || u32(minute) > 59 || u32(second) > 59 || nanoseconds < 0) {
    return -1;
  }
  seconds = hour * 3600 + minute * 60 + second;
  const zoned = at < end;
  if (zoned && !skip(CAPITAL_Z)) {
    const sign = skip(PLUS) ? 60 : skip(MINUS) ? -60 : 0;
    const hours = take(2, 2);
    const minutes = afterColon();
    if (!sign || hours < 0 || minutes < 0) {
      return -1;
    }
    seconds -= sign * (hours * 60 + minutes);
  }
  const precision = !nanoseconds ? 0 : nanoseconds % 1000 ? 2 : nanoseconds % 1_000_000 ? 1 : 0;
  return at === end ? 1 + 2 * precision + i32(zoned) : -1;
}

/** Cells of one shape say the same of their column's type. 0 declines. */
export function dateShape(from: usize, to: usize): i32 {
  at = from;
  end = to;
  const day = dayShape();
  const time = day < 0 ? -1 : timeShape();
  return time < 0 ? 0 : 1 + day * TIME_SHAPES + time;
}
