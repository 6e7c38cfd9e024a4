/** From a column and the user's choices to the edges to ask for. */
import { SlotbookError } from '../../errors.js';
import { distance, formatCount, isWhole } from '../chart/labels.js';
import { binCount } from '../chart/panel.js';
import { isOnCalendar, PERIODS, ticksIn } from '../chart/time.js';
import { ENGLISH, type Translator } from '../chart/translator.js';
import { zoneOf } from '../chart/zone.js';
import { categoryEdges, type ColumnInfo, isWide, type Value } from '../counts/column.js';
import type { Subject } from '../counts/source.js';
import type { CalendarUnit } from '../grid/calendar.js';
import { type BinOptions, chooseBins } from '../grid/choice.js';
import { floorDivide, nextUp } from '../grid/order.js';
import { dividingWidth, evenEdges, steppedEdges } from '../grid/spacing.js';
import type { Statistics } from '../grid/statistics.js';
import { bodyRange, onDataSteps, roundBins, roundLimit, roundRatios } from './round.js';
import type { AxisState, BinRule, Range } from './state.js';

/** The most bins that can be asked for on an axis, and the most that a strategy gives it. */
export const BIN_LIMITS = {
  bars: { asked: 10_000, chosen: 10_000 },
  heatmap: { asked: 300, chosen: 64 }
};
const ZOOMED_BINS = { fewest: 10, most: 100 };

/** A column in its place in a chart. */
export interface Binning {
  column: ColumnInfo;
  /** The edges first shown, if it was shown. */
  first?: readonly Value[];
  /** Whether it starts on round bins. */
  round?: boolean;
  /** Whether its stored bins are finer than `first`. */
  divided?: boolean;
  limits: (typeof BIN_LIMITS)['bars'];
  trans: Translator;
}

function valueBelow(column: ColumnInfo, edge: Value): Value {
  if (typeof edge === 'bigint') {
    return edge - 1n;
  }
  const whole = Math.ceil(edge) - 1;
  return isWhole(column) && whole < edge ? whole : -nextUp(-edge);
}

/** All that an axis can show. */
export function fullRange({ column, first }: Pick<Binning, 'column' | 'first'>): Range {
  if (column.kind === 'category') {
    return { from: 0, to: categoryEdges(column).at(-1)! };
  }
  if (column.stats) {
    const { min, max } = column.stats;
    const above = typeof max === 'bigint' ? max + 1n : nextUp(max);
    return { from: min, to: isWhole(column) && above < Number(max) + 1 ? Number(max) + 1 : above };
  }
  const [from, to] = isWide(column) ? [0n, 1n] : [0, 1];
  return { from: first?.[0] ?? from, to: first?.at(-1) ?? to };
}

export function allowsLog({ column, first }: Binning): boolean {
  return column.kind === 'number' && (column.stats?.max ?? first?.[0] ?? 0) > 0;
}

export function statisticsOf(binning: Pick<Binning, 'column' | 'first'>): Statistics {
  const { column } = binning;
  const { from, to } = fullRange(binning);
  const known = column.stats ?? {
    count: 1,
    min: from,
    max: valueBelow(column, to),
    whole: isWhole(column)
  };
  return column.kind === 'datetime' && isOnCalendar(column, from) && isOnCalendar(column, to)
    ? { ...known, unit: column.unit }
    : known;
}

/** Moves edges up to values that the column can hold, which changes no count, and drops repeats. */
function onSteps(edges: readonly Value[], step: number): Value[] {
  const big = BigInt(step);
  const moved = edges.map(edge =>
    typeof edge === 'bigint' ? -floorDivide(-edge, big) * big : Math.ceil(edge / step) * step + 0
  );
  return [...new Set(moved)];
}

/** The edges around a range, from among `edges`. */
function around(edges: readonly Value[], zoom: Range | undefined): readonly Value[] {
  const kept = edges.filter(
    (_, i) =>
      !zoom || ((edges[i + 1] ?? Infinity) > zoom.from && (edges[i - 1] ?? -Infinity) < zoom.to)
  );
  return kept.length > 1 ? kept : edges;
}

function checkBins(bins: number, { limits, trans }: Binning): void {
  if (bins > limits.asked) {
    const many = bins < 1e15 ? formatCount(Math.ceil(bins)) : trans.__('too many');
    throw new SlotbookError(
      trans.__('That makes %1 bins, and the limit is %2.', many, formatCount(limits.asked))
    );
  }
}

function widthOptions(
  binning: Binning,
  rule: Extract<BinRule, { width: number }>,
  range: Range
): BinOptions {
  const { column, trans } = binning;
  const { width, period = 'day' } = rule;
  const ticks = column.kind === 'datetime' ? width * ticksIn(column, period) : width;
  if ((column.kind === 'datetime' || isWide(column)) && !Number.isInteger(width)) {
    throw new SlotbookError(trans.__('The width must be a whole number for this column.'));
  }
  checkBins(distance(range.from, range.to) / ticks - 1e-6, binning);
  return column.kind === 'datetime' && PERIODS[period] >= PERIODS.second
    ? { calendar: period as CalendarUnit, step: width }
    : { width: ticks, round: true };
}

function computed(binning: Binning, rule: BinRule, { log, zoom }: AxisState): readonly Value[] {
  const { column, limits } = binning;
  const times = column.kind === 'datetime';
  const options: BinOptions = {
    log: log && !('width' in rule) && allowsLog(binning) && (!zoom || zoom.to > 0),
    timeZone: times ? zoneOf(column).name : undefined,
    range: zoom && [zoom.from, valueBelow(column, zoom.to)]
  };
  const data = statisticsOf(binning);
  const [min, max] = bodyRange(data, column.stats?.body);
  const onCalendar = (edges: Value[]) =>
    times ? onSteps(edges, column.dtype === 'date' ? ticksIn(column, 'day') : 1) : edges;
  if ('width' in rule) {
    const body = rule.round && !zoom ? { from: min, to: max } : undefined;
    Object.assign(options, widthOptions(binning, rule, zoom ?? body ?? fullRange(binning)));
    options.range ??= body && [min, max];
  } else if ('count' in rule) {
    checkBins(rule.count, binning);
    options.bins = rule.count;
    if (times && !isWide(column)) {
      // In whole ticks, so that the edges do not depend on whether the times fit in doubles.
      const [from, to] = (options.range ?? [data.min, data.max]).map(end =>
        BigInt(Math.ceil(Number(end)))
      );
      return onCalendar(evenEdges(from, to, rule.count).map(Number));
    }
    if (zoom && !isWide(column) && !options.log) {
      Object.assign(options, { range: [zoom.from, zoom.to], closed: true });
    }
  } else if (zoom) {
    // A strategy needs the statistics of the rows in view, so a zoom keeps its number of bins.
    const bins = binCount({ edges: edgesFor(binning, { bins: rule, log }) });
    options.bins = Math.min(ZOOMED_BINS.most, Math.max(ZOOMED_BINS.fewest, bins));
    options.round = !options.log;
    if (!options.log && !times) {
      options.width = dividingWidth(zoom.from, zoom.to, options.bins, isWhole(column));
    }
  } else if ('strategy' in rule && rule.strategy === 'round') {
    const limit = Math.min(limits.chosen, roundLimit(column));
    const least = data.min > 0 ? Number(data.min) : data.minPositive;
    return options.log && least
      ? roundRatios(data, least, limit)
      : onCalendar(
          onDataSteps(column, roundBins({ ...data, min, max }, limit, options.timeZone), [min, max])
        );
  } else {
    Object.assign(options, rule, { maxBins: limits.chosen, round: times });
  }
  const edges = onCalendar(chooseBins(data, options).edges.toArray());
  const isRound = 'strategy' in rule ? rule.strategy === 'round' : binning.round;
  if (isRound && options.range && options.round && !('width' in rule)) {
    return onDataSteps(column, edges, options.range);
  }
  // Log bins narrower than 1 would leave gaps between whole numbers that are not in the data.
  return options.log && isWhole(column) && edges.at(-1)! < 2 ** 53 ? onSteps(edges, 1) : edges;
}

/** The edges that an axis asks for. Throws where the choice makes too many bins. */
export function edgesFor(binning: Binning, state: AxisState = {}): readonly Value[] {
  const { column, first, limits } = binning;
  const { bins, zoom } = state;
  if (column.kind === 'category') {
    return around(categoryEdges(column), zoom);
  }
  if (bins && 'edges' in bins) {
    checkBins(binCount(bins), binning);
    return around(bins.edges, zoom);
  }
  if (first && !column.stats && !(bins && 'width' in bins)) {
    // With no statistics, new bins are made from those first shown.
    const edges = around(first, zoom);
    const drawn = binCount({ edges });
    if (binning.divided && bins && 'count' in bins && drawn % bins.count) {
      checkBins(bins.count, binning);
      // An export divides its bins only at round edges, so finer bins are round ones.
      const timeZone = column.kind === 'datetime' ? zoneOf(column).name : undefined;
      return state.log || bins.count < drawn
        ? computed(binning, bins, state)
        : roundBins(statisticsOf({ column, first: edges }), bins.count, timeZone);
    }
    const stride = bins && 'count' in bins ? Math.ceil(drawn / bins.count) : 1;
    return edges.filter((_, i) => i % stride === 0 || i === edges.length - 1);
  }
  if (first && !bins && binCount({ edges: first }) <= limits.asked) {
    const log = state.log ?? hasEqualRatios(first);
    return zoom ? computed(binning, { edges: first }, { zoom, log }) : first;
  }
  return computed(binning, bins ?? { strategy: binning.round ? 'round' : 'auto' }, state);
}

/** What a call of `slotbook.histogram`, or the command, asks of a column's bins. */
export interface AskedBins {
  bins: Exclude<BinRule, { edges: unknown }>;
  /** Unlike a zoom, it gives the first and the last edge exactly. */
  range?: Range;
  log?: boolean;
}

/** The edges first shown. `first_edges` in slotbook/histograms/binning.py is its twin. */
export function askedEdges(binning: Binning, { bins, range, log }: AskedBins): readonly Value[] {
  if (log && !(allowsLog(binning) && (!range || range.from > 0))) {
    throw new SlotbookError('A log axis needs numbers above zero.');
  }
  const rule: BinRule = log && 'strategy' in bins ? { strategy: 'round' } : bins;
  const edges = edgesFor(binning, { bins: rule, zoom: range, log });
  if (!range) {
    return edges;
  }
  const { from, to } = range;
  const inner = 'width' in bins && !bins.period ? steppedEdges(from, to, bins.width, false) : edges;
  return [from, ...inner.filter(edge => edge > from && edge < to), to];
}

/** The edges that a column starts with: the `auto` strategy, on the calendar for times. */
export function defaultEdges(column: ColumnInfo, round = false): readonly Value[] {
  return edgesFor({ column, round, limits: BIN_LIMITS.bars, trans: ENGLISH });
}

/** What a subject needs to open on one column, with round bins for it and for any other. */
export function openingRound(
  columns: readonly ColumnInfo[],
  column: number
): Pick<Subject, 'columns' | 'shown' | 'look'> {
  const shown = [{ column, edges: defaultEdges(columns[column], true) }];
  return { columns, shown, look: { round: [...columns.keys()] } };
}

/** Whether edges were made for a log axis: their ratios are far more alike than their widths. */
export function hasEqualRatios(edges: readonly Value[]): boolean {
  const spread = (size: (from: number, to: number) => number) => {
    const sizes = edges.slice(1).map((to, i) => size(Number(edges[i]), Number(to)));
    return sizes.reduce((a, b) => Math.max(a, b)) / sizes.reduce((a, b) => Math.min(a, b));
  };
  return (
    edges.length > 3 &&
    edges[0] > 0 &&
    spread((from, to) => Math.log(to / from)) < 1.5 &&
    spread((from, to) => to - from) > 4
  );
}
