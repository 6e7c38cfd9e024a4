import { ticks as roundNumbers, tickStep } from 'd3-array';
import { format, precisionFixed } from 'd3-format';
import type { DatetimeColumn, Value } from '../counts/column.js';
import { chooseBins } from '../grid/choice.js';
import { distance } from './labels.js';
import { timeText } from './time-text.js';
import { isOnCalendar, type Period, PERIODS, periodWithin, ticksIn } from './time.js';
import { zoneOf } from './zone.js';

export interface TickLabel {
  value: Value;
  label: string;
  /** A second line, such as the year under a month. It is drawn only where it changes. */
  context?: string;
}

const plain = format(',');
const compact = format('~s');

function exponential(value: number): string {
  return value ? value.toExponential().replace('e+', 'e').replaceAll('-', '−') : '0';
}

/** About `count` round numbers. Four digits are not grouped, since they may be a year. */
export function linearLabels(from: number, to: number, count: number, whole: boolean): TickLabel[] {
  const wanted = whole ? Math.min(count, Math.max(1, to - from)) : count;
  // d3 cannot step across a range at either end of what doubles hold.
  const ordinary = to - from > 1e-300 && to - from < Infinity;
  const found = ordinary ? roundNumbers(from, to, wanted) : [from, Math.min(to, Number.MAX_VALUE)];
  const values = [...new Set(found)].filter(value => !whole || Number.isInteger(value));
  const largest = Math.max(Math.abs(from), Math.abs(to));
  const decimals = precisionFixed(tickStep(from, to, wanted)) || 0;
  const write =
    largest >= 1e10 || largest < 1e-3 || decimals > 15
      ? exponential
      : format(`${largest >= 1e4 ? ',' : ''}.${whole ? 0 : decimals}f`);
  return values.map(value => ({ value, label: write(value) }));
}

/** The leading digits that the whole axis shares are written once, as the labels' context. */
export function bigintLabels(from: bigint, to: bigint, count: number): TickLabel[] {
  const [digit, power] = Math.max(1, tickStep(0, Number(to - from), count))
    .toExponential(0)
    .split('e');
  const step = BigInt(digit) * 10n ** BigInt(power);
  const write = (value: bigint) => value.toLocaleString('en-US').replace('-', '−');
  const [low, high] = [write(from), write(to)];
  const differing =
    low.length === high.length ? [...low].findIndex((digit, i) => digit !== high[i]) : 0;
  const shared = low.slice(0, low.lastIndexOf(',', differing) + 1);
  const labels: TickLabel[] = [];
  for (let value = (from / step) * step; value <= to; value += step) {
    if (value >= from) {
      const label = write(value).slice(shared.length);
      labels.push(shared ? { value, label: `…${label}`, context: `${shared}…` } : { value, label });
    }
  }
  return labels;
}

/** Powers of ten, with 2 and 5 times them where there is room. */
export function logLabels(from: number, to: number, count: number): TickLabel[] {
  const decades = Math.log10(to) - Math.log10(from);
  if (decades < 1) {
    return linearLabels(from, to, count, false);
  }
  const stride = Math.ceil(decades / count);
  const digits = decades * 3 <= count + 1 || decades < 2 ? [1, 2, 5] : [1];
  const write = to < 1e7 && from >= 1e-6 ? plain : exponential;
  const labels: TickLabel[] = [];
  const first = Math.floor(Math.log10(from) / stride) * stride;
  for (let power = first; power <= Math.log10(to); power += stride) {
    for (const value of digits.map(digit => Number(`${digit}e${power}`))) {
      if (value >= from && value <= to) {
        labels.push({ value, label: write(value) });
      }
    }
  }
  return labels;
}

/** Labels for counts or densities, where 20,000 is written 20k. */
export function heightLabels(
  [from, to]: readonly [number, number],
  count: number,
  { log, whole, suffix = '' }: { log: boolean; whole: boolean; suffix?: string }
): TickLabel[] {
  const labels = log ? logLabels(from, to, count) : linearLabels(from, to, count, whole);
  return labels
    .filter(({ value }) => !whole || Number.isInteger(value))
    .map(({ value, label }) => ({
      value,
      label: whole && to >= 1e4 ? compact(Number(value)).replace('G', 'B') : label + suffix
    }));
}

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

function timeLabel(column: DatetimeColumn, value: Value, unit: Period): Omit<TickLabel, 'value'> {
  const parts = timeText(column, value);
  if (!parts) {
    return { label: String(value) };
  }
  const year = String(+parts.date.slice(0, -6));
  const month = MONTHS[+parts.date.slice(-5, -3) - 1];
  const day = `${month} ${+parts.date.slice(-2)}`;
  if (unit === 'year') {
    return { label: year };
  }
  return PERIODS[unit] >= PERIODS.day
    ? { label: unit === 'month' ? month : day, context: year }
    : { label: parts.time, context: `${day}, ${year}` };
}

/** About `count` calendar boundaries in the column's zone. */
export function timeLabels(
  column: DatetimeColumn,
  from: Value,
  to: Value,
  count: number
): TickLabel[] {
  if (!isOnCalendar(column, from) || !isOnCalendar(column, to)) {
    return [];
  }
  const steps = distance(from, to) / (column.dtype === 'date' ? ticksIn(column, 'day') : 1);
  const bins = Math.max(1, Math.min(count, Math.floor(steps)));
  const edges = chooseBins(
    { count: 2, min: from, max: to, whole: true, unit: column.unit },
    { bins, round: true, timeZone: zoneOf(column).name }
  ).edges.toArray();
  const period = periodWithin(column, distance(edges[0], edges[1]));
  // The calendar has no step between a day and a week, or a week and a month.
  const stride = period === 'day' || period === 'week' ? Math.ceil((edges.length - 2) / count) : 1;
  return edges
    .filter(value => value >= from && value <= to)
    .filter((_, i) => i % Math.max(1, stride) === 0)
    .map(value => ({ value, ...timeLabel(column, value, period) }));
}
