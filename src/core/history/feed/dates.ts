/** The rules about dates. They look only at columns that follow the period, unlike a date of birth. */
import { DAY } from '../../day.js';
import { dayOf, type DateRange } from '../profile.js';
import type { Comparison, Delivery, Finding } from './comparison.js';

/** Fewer days with no rows may be a holiday. */
const SHORTEST_STRETCH = 3;
/** Months differ in length by this many days. */
const MONTHS_DIFFER = 3;
/** Where some days always had no rows, a stretch must lack this many rows to be more than chance. */
const FEWEST_LACKING = 15;

type Stretch = [first: number, last: number];

const lengthOf = ([first, last]: Stretch): number => last - first + 1;
const stretchOf = ({ first, last }: DateRange): Stretch => [dayOf(first), dayOf(last)];

export const rangeOf = ({ profile }: Delivery, column: string): DateRange | undefined =>
  profile.dates.find(range => range.column === column);

function inWords([first, last]: Stretch): string {
  const options = { day: 'numeric', month: 'long', year: 'numeric', timeZone: 'UTC' } as const;
  const [from, to] = [first, last].map(day =>
    new Date(day * DAY).toLocaleDateString('en-GB', options)
  );
  const isOneMonth = from.replace(/^\d+/, '') === to.replace(/^\d+/, '');
  return first === last ? `on ${to}` : `from ${isOneMonth ? parseInt(from) : from} to ${to}`;
}

/** Each range of this period whose column follows the period, with its earlier ranges. */
function followed({ now, earlier, last }: Comparison) {
  return now.profile.dates.flatMap(range => {
    const before = rangeOf(last, range.column);
    const ranges = earlier.flatMap(each => rangeOf(each, range.column) ?? []);
    const isDense = before && before.counts.filter(Boolean).length * 2 >= before.counts.length;
    const hasMoved = ranges.length === 1 || ranges.at(-2)?.last !== before?.last;
    return isDense && hasMoved ? [{ range, before }] : [];
  });
}

/** How many times as long a range of dates has become, in a file that keeps its old rows. */
export function growthOfRange(comparison: Comparison): number {
  const growths = followed(comparison).map(({ range, before }) => {
    const [ours, theirs] = [range, before].map(stretchOf);
    const isKept = theirs[0] < theirs[1] && ours[0] - theirs[0] < lengthOf(theirs) / 10;
    return isKept && ours[0] >= theirs[0] ? lengthOf(ours) / lengthOf(theirs) : 1;
  });
  return Math.max(1, ...growths);
}

const sum = (counts: number[]): number => counts.reduce((all, rows) => all + rows, 0);

/** The first day that `counts` is of. */
export const startOf = ({ last, counts }: DateRange): number => dayOf(last) - counts.length + 1;

/** Whether a file has its usual rows on the period's own days, as one of a whole year does. */
export function coversPeriod({ period: { days }, profile }: Delivery): boolean {
  return profile.dates.some(range => {
    if (!days || dayOf(range.first) > days[1]) {
      return false;
    }
    const [from, to] = [days[0], days[1] + 1].map(day => Math.max(0, day - startOf(range)));
    const usual = (sum(range.counts) / range.counts.length) * lengthOf(days);
    const isUncounted = days[0] < startOf(range) && dayOf(range.first) < startOf(range);
    return isUncounted || 2 * sum(range.counts.slice(from, to)) > usual;
  });
}

export function staleDates(comparison: Comparison): Finding[] {
  const columns = followed(comparison);
  const { now, last } = comparison;
  const isStale = columns.length && columns.every(({ range, before }) => range.last <= before.last);
  if (!isStale || coversPeriod(now)) {
    return [];
  }
  const [{ range, before }] = columns;
  const message = `has dates that did not move on: they run ${inWords(stretchOf(range))} (${range.column}), and in ${last.period.label} they ran ${inWords(stretchOf(before))}.`;
  return [{ message, days: range.column }];
}

/** The longest stretch with no rows, among the days `within`. */
function longestGap(range: DateRange, within?: Stretch): Stretch {
  const start = startOf(range);
  const [from, to] = within ?? [start, dayOf(range.last)];
  let longest: Stretch = [1, 0];
  for (let day = from, since = from; day <= to; day++) {
    // Of the days before the counted ones, nothing is known.
    if (range.counts[day - start] || (day < start && day >= dayOf(range.first))) {
      since = day + 1;
    } else if (day - since + 1 > lengthOf(longest)) {
      longest = [since, day];
    }
  }
  return longest;
}

/** Where the period is a date and the last one's rows filled it, its ends can be missing too. */
function gapIn(comparison: Comparison, range: DateRange, before: DateRange) {
  const { now, earlier, last } = comparison;
  const { days } = last.period;
  const isWithin =
    !!days && lengthOf(days) > 1 && 2 * lengthOf(longestGap(before, days)) < lengthOf(days);
  const gapOf = (each: Delivery): Stretch | undefined => {
    const own = rangeOf(each, range.column);
    return own && longestGap(own, isWithin ? each.period.days : undefined);
  };
  const usual = Math.max(...earlier.map(each => lengthOf(gapOf(each) ?? [1, 0])));
  const perDay = sum(before.counts) / before.counts.length;
  const isLong = (length: number): boolean =>
    length >= 2 * usual + SHORTEST_STRETCH && (!usual || length * perDay >= FEWEST_LACKING);
  const gap = gapOf(now)!;
  if (isLong(lengthOf(gap))) {
    const had = usual
      ? `earlier periods lacked at most ${usual} ${usual > 1 ? 'days' : 'day'} in a row`
      : `${last.period.label} had rows on every day`;
    return `has no rows for ${lengthOf(gap)} days, ${inWords(gap)} (${range.column}), where ${had}.`;
  }
  const spans = earlier.flatMap(each => rangeOf(each, range.column) ?? []).map(stretchOf);
  const span = stretchOf(range);
  return !isWithin && isLong(Math.min(...spans.map(lengthOf)) - lengthOf(span) - MONTHS_DIFFER)
    ? `covers ${lengthOf(span)} days, ${inWords(span)} (${range.column}), where ${last.period.label} covered ${lengthOf(stretchOf(before))}.`
    : undefined;
}

/** Columns of dates mostly lack the same days, so only the first is told of. */
export function missingDays(comparison: Comparison): Finding[] {
  return followed(comparison)
    .flatMap(({ range, before }) => {
      const message = gapIn(comparison, range, before);
      return message ? [{ message, days: range.column }] : [];
    })
    .slice(0, 1);
}
