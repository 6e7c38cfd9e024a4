/** Which period a text names, and how periods are ordered. */
import { DAY } from '../day.js';
import { isCalendarDate } from '../template/inputs/dates.js';
import { dayOf } from './profile.js';

export interface Period {
  /** The same for each spelling of one period, as `2013-03` is for `March 2013`. */
  id: string;
  /** What reports call it. */
  label: string;
  /** Only periods of one kind are compared, so a quarter never is with a month. */
  kind: string;
  /** A number, or the first day of a date in the name. Other periods have 0, and go as made. */
  rank: number;
  /** Its first and last day, where it is a date and nothing else. */
  days?: [number, number];
}

/** A date in a text. */
interface Found {
  id: string;
  days: [number, number];
  text: string;
}

const MONTH_NAMES =
  'january february march april may june july august september october november december'.split(
    ' '
  );
const MONTH_NAME = MONTH_NAMES.map(name => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join('|');

const PARTS: Record<string, string> = {
  Y: '(?<year>(?:19|20)\\d\\d)',
  M: '(?<month>0?[1-9]|1[0-2])',
  N: `(?<![a-z])(?<name>${MONTH_NAME}|sept)(?![a-z])`,
  D: '(?<day>0?[1-9]|[12]\\d|3[01])',
  Q: 'q(?<quarter>[1-4])',
  W: 'w(?<week>0?[1-9]|[1-4]\\d|5[0-3])',
  m: '(?<month>0[1-9]|1[0-2])',
  d: '(?<day>0[1-9]|[12]\\d|3[01])',
  '-': '[-_./ ]',
  '~': '[-_./, ]{0,2}',
  ',': '[-_./, ]{1,2}',
  '.': '\\.'
};

/** The longest first. `01/02/2013` could be either of two days, so it is none. */
const SPELLINGS = 'Y-M-D Ymd D.M.Y D~N~Y N~D,Y Y~W Y~Q Q~Y Y-M Ym N~Y Y~N M-Y Y'
  .split(' ')
  .map(parts => parts.replace(/./g, part => PARTS[part]))
  .map(
    pattern =>
      new RegExp(`(?<!\\d|\\d[-./]\\d\\d?[-./]|(?<!\\d)\\d\\d?[-./])${pattern}(?!\\d)`, 'i')
  );

const two = (number: number | string): string => String(number).padStart(2, '0');

function dateOf(parts: Record<string, string | undefined>): Omit<Found, 'text'> | undefined {
  const { year = '', name, day, quarter, week } = parts;
  const month = name
    ? MONTH_NAMES.findIndex(each => each.startsWith(name.toLowerCase())) + 1
    : Number(parts.month);
  const months = (first: number, count: number): [number, number] => [
    Date.UTC(Number(year), first - 1) / DAY,
    Date.UTC(Number(year), first - 1 + count, 0) / DAY
  ];
  if (day) {
    const id = `${year}-${two(month)}-${two(day)}`;
    return isCalendarDate(id) ? { id, days: [dayOf(id), dayOf(id)] } : undefined;
  }
  if (week) {
    // The first ISO week has 4 January, and 1970 began on a Thursday.
    const fourth = dayOf(`${year}-01-04`);
    const monday = fourth - ((((fourth + 3) % 7) + 7) % 7) + 7 * (Number(week) - 1);
    return { id: `${year}-W${two(week)}`, days: [monday, monday + 6] };
  }
  if (quarter) {
    return { id: `${year}-Q${quarter}`, days: months(3 * Number(quarter) - 2, 3) };
  }
  return month
    ? { id: `${year}-${two(month)}`, days: months(month, 1) }
    : { id: year, days: months(1, 12) };
}

const isYear = ({ id }: Found): boolean => id.length === 4;

function findDate(text: string): Found | undefined {
  for (const spelling of SPELLINGS) {
    const match = spelling.exec(text);
    const date = match && dateOf(match.groups!);
    if (date) {
      return { ...date, text: match[0] };
    }
  }
  return undefined;
}

/** The period that a slot's value names. */
export function periodOf(value: string): Period {
  const label = value.trim().normalize();
  const date = findDate(label);
  const whole = date?.text === label ? date : undefined;
  if (/^\d{1,15}(?:\.\d{1,6})?$/.test(label) && (!whole || isYear(whole))) {
    const rank = Number(label);
    return { id: String(rank), label, kind: 'number', rank, days: whole?.days };
  }
  const rank = date?.days[0] ?? 0;
  return whole
    ? { id: whole.id, label, kind: whole.id.replace(/\d/g, '0'), rank, days: whole.days }
    : { id: label.toLowerCase(), label, kind: date ? 'name with a date' : 'name', rank };
}

/** Whether its `id` alone gives its place in the order. */
export const isNumbered = ({ kind }: Period): boolean => !kind.startsWith('name');

/** The period of a data file: the date in its name or else in its path, or else its name. */
export function periodOfFile(path: string): Period {
  const parts = path.split(/[/\\]/);
  const name = parts.at(-1)!.replace(/(?<=.)(?:\.[a-z]\w*)+$/i, '');
  const date = findDate(name) ?? findDate(path);
  // In `2013/flights-03.csv` the year alone is not the period.
  const isPart = date && isYear(date) && /\d/.test(name.replace(date.text, ''));
  return periodOf(date && !isPart ? date.id : [...parts.slice(0, -1), name].join('/'));
}

const ANY_MONTH = new RegExp(PARTS.N, 'gi');
/** What people add to the name of a file that is sent again. */
const REVISION = /(?:[-_ ]+(?:fixed|mended|corrected|revised|final|new|copy|v\d+|\(\d+\)))+$/;

const plainOf = (path: string): string =>
  path
    .normalize()
    .toLowerCase()
    .replace(/(?:\.[a-z]\w*)+$/, '')
    .replace(REVISION, '');

/** A file's path without what a second sending of it may change, such as how its date is spelt. */
export function stemOf(path: string): string {
  const plain = plainOf(path);
  const date = findDate(plain);
  return date ? plain.replace(date.text, date.id) : plain;
}

/**
 * A file's path without what changes from period to period, so that `east-2013-01.csv` and
 * `east-2013-02-fixed.xlsx` are both `east-*`.
 */
export function seriesOf(path: string, { label }: Period): string {
  let rest = plainOf(path);
  // Four digits can also be the number of a shop.
  for (let date; (date = findDate(rest)) && (!isYear(date) || label.includes(date.id));) {
    rest = rest.replace(date.text, '*');
  }
  const own = label
    .toLowerCase()
    .replace(/^0+(?=\d)/, '')
    .replace(/[^\p{L}\d]/gu, '.');
  // The last place only: in `store-3/3.csv` the first 3 is not the month.
  const isOwn = new RegExp(`^(.*)(?<![\\p{L}\\d])0*${own}(?![\\p{L}\\d])`, 'u');
  return rest.replace(isOwn, '$1*').replace(ANY_MONTH, '*');
}
