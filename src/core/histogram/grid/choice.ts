import { Bins } from './bins.js';
import {
  calendarEdges,
  type CalendarOptions,
  type CalendarUnit,
  LENGTHS,
  periodsFrom
} from './calendar.js';
import { TICKS_PER_SECOND } from './column.js';
import { ticksOf } from './cuts.js';
import { Edges } from './edges.js';
import { checkCells, checkCount, GridError, quote } from './errors.js';
import { floorDivide, nextUp } from './order.js';
import {
  evenEdges,
  logEdges,
  type Quantity,
  roundLogEdges,
  roundWidths,
  steppedEdges
} from './spacing.js';
import type { Statistics, StatisticsOptions } from './statistics.js';
import { binsBy, halfSpan, MAX_STRATEGY_BINS, needsOf, type Strategy } from './strategies.js';

/** How to choose bins. `calendar` comes before `width`, `width` before `bins`, then `strategy`. */
export interface BinOptions {
  /** `auto` by default. */
  strategy?: Strategy;
  /** Exactly this many bins; with `round`, about this many. */
  bins?: number;
  /** Bins this wide, in ticks for times. */
  width?: number | bigint;
  /** Bins of equal ratio over the values above zero. */
  log?: boolean;
  /** Edges at round numbers, or for times at the starts of familiar calendar periods. */
  round?: boolean;
  /** One bin for each of these periods. */
  calendar?: CalendarUnit;
  /** Periods of `calendar` a bin. */
  step?: number;
  /** The calendar's time zone; UTC by default. */
  timeZone?: string;
  /** The smallest and largest value to hold, instead of the data's own. */
  range?: readonly [number | bigint, number | bigint];
  /** The most bins that a strategy may give; 10,000 by default and at most. */
  maxBins?: number;
  /** Closes the last bin, as numpy does; equal bins then end on the maximum itself. */
  closed?: boolean;
}

/**
 * Which of the dearer statistics these options read.
 *
 * @example statisticsOf(column, statisticsFor({ bins: 20 })) // skips the quartiles
 */
export function statisticsFor(options: BinOptions): StatisticsOptions {
  const given = options.calendar ?? options.width ?? options.bins;
  return needsOf(given === undefined ? (options.strategy ?? 'auto') : 'sturges');
}

/**
 * Bins that hold every finite value, from statistics alone. Edges have the type of `min`.
 *
 * @example chooseBins({ count: 100, min: 3, max: 97, whole: true }, { bins: 10, round: true })
 * // 0, 10, … 100
 */
export function chooseBins(statistics: Statistics, options: BinOptions = {}): Bins<Quantity> {
  checkOptions(options);
  const data = withRange(statistics, options.range);
  const edges = options.log ? logarithmic(data, options) : linear(data, options);
  return new Bins(Edges.from(edges), options);
}

/** About how many bins the options fix, without making them; 1 where a strategy decides. */
export function binsFixedBy(statistics: Statistics, options: BinOptions): number {
  checkOptions(options);
  const { min, max, unit = 'ms' } = withRange(statistics, options.range);
  const { calendar, step = 1, bins = 1 } = options;
  const period = calendar && (LENGTHS[calendar] * step * Number(TICKS_PER_SECOND[unit])) / 1000;
  const width = Number(period ?? options.width);
  return width ? Math.max(1, Math.floor((halfSpan(min, max) / width) * 2)) : bins;
}

function checkOptions({ bins, width, maxBins, log, calendar }: BinOptions): void {
  if (bins !== undefined) {
    checkCount(bins, 'The number of bins');
    checkCells(bins, 'That number of bins');
  }
  if (maxBins !== undefined) {
    checkCount(maxBins, 'maxBins');
  }
  if (width !== undefined && !(width > 0 && width < Infinity)) {
    throw new GridError(`The bin width must be a number above zero, not ${quote(width)}.`);
  }
  if (log && (width ?? calendar) !== undefined) {
    throw new GridError('Logarithmic bins cannot have a width or follow the calendar.');
  }
}

function withRange(statistics: Statistics, range: BinOptions['range']): Statistics {
  const [min, max] = range ?? [statistics.min, statistics.max];
  if (!(min <= max && min > -Infinity && max < Infinity)) {
    throw new GridError(`Bins cannot run from ${quote(min)} to ${quote(max)}.`);
  }
  if (typeof statistics.min === 'bigint') {
    const whole = (end: Quantity) => (typeof end === 'bigint' ? end : BigInt(Math.floor(end)));
    return { ...statistics, min: whole(min), max: whole(max), whole: true };
  }
  return { ...statistics, min: Number(min), max: Number(max) };
}

/** A width or a count that is whole by its formula can come out this far to either side. */
const ROUNDING = 1e-15;

function limitOf({ maxBins = Infinity }: BinOptions): number {
  return Math.min(maxBins, MAX_STRATEGY_BINS);
}

function linear(data: Statistics, options: BinOptions): Quantity[] {
  const { min, max } = data;
  if (options.calendar) {
    return periods(data, { ...options, unit: options.calendar });
  }
  if (options.width !== undefined) {
    return steppedEdges(min, max, options.width, options.round ?? false);
  }
  const limit = options.bins ? Infinity : limitOf(options);
  const bins = options.bins ?? binsBy(options.strategy ?? 'auto', data, limit);
  const rounded = options.round && roundEdges(data, bins, limit, options.timeZone);
  if (rounded) {
    return rounded;
  }
  if (data.whole && !options.bins) {
    return steppedEdges(min, max, wholeWidth(data, bins, limit), false);
  }
  const count = options.bins ?? (min < max ? Math.ceil(bins * (1 - ROUNDING)) : 1);
  return ending(evenEdges(min, max, count), min, max, options);
}

/** A closed last bin needs no edge above the maximum. */
function ending(edges: Quantity[], min: Quantity, max: Quantity, options: BinOptions): Quantity[] {
  if (options.closed && edges[edges.length - 2] < max && min < max) {
    edges[edges.length - 1] = max;
  }
  return edges;
}

/** The width rounded down, but at least 1 and wide enough to stay within the limit. */
function wholeWidth({ min, max }: Statistics, bins: number, limit: number): bigint {
  const exact = (end: Quantity) => (typeof end === 'bigint' ? end : BigInt(Math.floor(end)));
  const span = exact(max) - exact(min);
  const width = Number.isInteger(bins)
    ? span / BigInt(bins)
    : BigInt(
        Math.floor(Math.min((halfSpan(min, max) / bins) * 2 * (1 + ROUNDING), Number.MAX_VALUE))
      );
  // Past 2 ** 53 the decimals that the ends print as can be a little further apart than the ends.
  const slack = typeof min === 'number' ? (exact(Math.max(-min, Number(max))) >> 53n) * 2n : 0n;
  const least = (span + slack) / BigInt(limit) + 1n;
  return width < least ? least : width;
}

/** The round edges nearest to `bins` bins that stay within the limit, if any do. */
export function roundEdges(
  data: Statistics,
  bins: number,
  limit: number,
  timeZone?: string
): Quantity[] | undefined {
  const { min, max, unit } = data;
  const width = Math.min((halfSpan(min, max) / bins) * 2, 1e308) || 1;
  const seconds = unit ? width / Number(TICKS_PER_SECOND[unit]) : 0;
  const familiar = seconds >= 1 || (unit && min >= max) ? periodsFrom(seconds * 1000) : [];
  for (const period of familiar) {
    const edges = periods(data, { ...period, timeZone });
    if (edges.length - 1 <= limit) {
      return edges;
    }
  }
  for (const round of roundWidths(data.whole ? Math.max(1, width) : width)) {
    const edges = steppedEdges(min, max, round, true);
    if (edges.length - 1 <= limit) {
      return edges;
    }
  }
  return undefined;
}

function periods({ min, max, unit, count }: Statistics, options: CalendarOptions): Quantity[] {
  if (!unit && count > 0) {
    throw new GridError(`Only dates and times can be binned by ${options.unit}.`);
  }
  const ticks = unit ?? 'ms';
  const [first, last] = [min, max].map(end =>
    typeof end === 'bigint'
      ? Number(floorDivide(end * 1000n, TICKS_PER_SECOND[ticks]))
      : Math.floor((end * 1000) / Number(TICKS_PER_SECOND[ticks]))
  );
  const edges = Array.from(calendarEdges(first, last, options), edge => ticksOf(+edge, ticks));
  return typeof min === 'bigint' ? edges : edges.map(Number);
}

function logarithmic(data: Statistics, options: BinOptions): Quantity[] {
  const { count, quartileRatio } = data;
  const least = data.min > 0 ? Number(data.min) : data.minPositive;
  if (count > 0 && !(least && data.max > 0)) {
    throw new GridError(`Logarithmic bins need values above zero; the least is ${data.min}.`);
  }
  // As a double, the least of some large integers can have been rounded up.
  const rounded = least && least > 2 ** 53 && typeof data.min === 'bigint';
  const min = rounded ? -nextUp(-least) : (least ?? 1);
  const max = Math.max(min, Number(data.max));
  const logs: Statistics = {
    count,
    min: Math.log(min),
    max: Math.log(max),
    whole: false,
    interquartileRange: quartileRatio && Math.log(quartileRatio)
  };
  const limit = options.bins ?? limitOf(options);
  const chosen = min < max ? Math.ceil(binsBy(options.strategy ?? 'auto', logs, limit)) : 1;
  const bins = options.bins ?? chosen;
  const round = options.round && roundLogEdges(min, max, bins);
  const edges =
    round && (options.bins || round.length <= limit + 1)
      ? round
      : ending(logEdges(min, max, bins), min, max, options);
  if (typeof data.min !== 'bigint') {
    return edges;
  }
  // Integers can tell no two edges apart that have no integer between them; those become one.
  const whole = edges.map(edge => BigInt(Math.ceil(Number(edge))));
  const last = whole.length - 1;
  whole[last] = data.max >= whole[last] ? BigInt(data.max) + 1n : whole[last];
  whole[0] = data.min > 0 && !round ? data.min : whole[0];
  return whole;
}
