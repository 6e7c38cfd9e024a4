/** What the user chose to see, and how that is saved with the notebook. */
import { only, SlotbookError } from '../../errors.js';
import * as json from '../../json/checks.js';
import { readStored } from '../../json/stored.js';
import { asJson, type Json } from '../../json/values.js';
import { type Period, PERIODS } from '../chart/time.js';
import { INTEGER } from '../counts/encoding.js';
import {
  type ColumnInfo,
  isWide,
  type Layout,
  LAYOUTS,
  linesOf,
  type Measure,
  MEASURES,
  type ReferenceLine,
  type Value,
  type Subject
} from '../counts/index.js';
import { STRATEGIES, type Strategy } from '../grid/strategies.js';

export type BinRule =
  | { strategy: Strategy | 'round' }
  | { count: number }
  /** With `round` the bins cover only the body of the data, as round bins do. */
  | { width: number; period?: Period; round?: boolean }
  | { edges: readonly Value[] };

export type Range = { from: Value; to: Value };
export type Selection = Range | { codes: readonly number[] };

export interface AxisState {
  /** By default the bins first shown. */
  bins?: BinRule;
  /** By default only where the edges have equal ratios. */
  log?: boolean;
  zoom?: Range;
  /** Kept in values, so that it outlives a change of bins. It is applied to whole bins. */
  selection?: Selection;
}

/** Columns are positions in the subject's. */
export interface ViewState {
  columns: readonly number[];
  /** Two columns as linked histograms, instead of a heatmap. */
  linked?: boolean;
  split?: number;
  measure?: Measure;
  logCounts?: boolean;
  layout?: Layout;
  lines?: readonly ReferenceLine[];
  table?: boolean;
  axes: Readonly<Record<number, AxisState | undefined>>;
}

/** A `ViewState` as JSON, in which a bigint is a string of digits. */
export type SavedView = { version: number; [key: string]: Json };

export function firstView({ shown, split, look = {} }: Subject): ViewState {
  const { logAxes = [], round, ...rest } = look;
  const axes = Object.fromEntries(logAxes.map(column => [column, { log: true }]));
  return { columns: shown.map(({ column }) => column), split, ...rest, axes };
}

function isRoundRule(rule: BinRule): boolean {
  return 'strategy' in rule ? rule.strategy === 'round' : 'width' in rule && !!rule.round;
}

/** Whether a column's bins are over the body of its data, with a bar for each tail. */
export function isRound({ look, columns }: Subject, state: ViewState, column: number): boolean {
  const rule = state.axes[column]?.bins;
  const asked = rule ? isRoundRule(rule) : !!look?.round?.includes(column);
  return asked && columns[column].kind !== 'category';
}

export function withAxis(state: ViewState, column: number, change: AxisState): ViewState {
  return { ...state, axes: { ...state.axes, [column]: { ...state.axes[column], ...change } } };
}

/** A view that uses nothing of version 2 stays readable by an earlier Slotbook. */
export function saveView(state: ViewState): SavedView {
  const round = Object.values(state.axes).some(axis => axis?.bins && isRoundRule(axis.bins));
  const newer = round || state.measure === 'percent' || state.layout || state.lines;
  return asJson({ version: newer ? 2 : 1, ...state });
}

const given = <T>(read: json.Check<T>) => json.orElse(read, () => undefined);

function positions(length: number): json.Check<number[]> {
  return json.check(
    'positions',
    list =>
      Array.isArray(list) &&
      new Set(list).size === list.length &&
      list.every(item => Number.isInteger(item) && item >= 0 && item < length)
  );
}

function risingValues(column: ColumnInfo): json.Check<Value[]> {
  const item: json.Check<Value> = isWide(column)
    ? value => BigInt(json.matching('digits', INTEGER)(value))
    : json.finite;
  return value => {
    const values = json.described('values', json.listOf(item, 2))(value);
    return values.every((value, i) => i === 0 || value > values[i - 1])
      ? values
      : json.refuse('rising', value);
  };
}

function rangeOf(column: ColumnInfo): json.Check<Range> {
  return value => {
    const [from, to] = risingValues(column)([json.mapping(value).from, json.mapping(value).to]);
    return { from, to };
  };
}

function ruleOf(column: ColumnInfo): json.Check<BinRule> {
  const positive = (holds: (value: unknown) => boolean) =>
    json.check<number>('above zero', value => holds(value) && (value as number) > 0);
  const rules: Record<string, json.Check<BinRule>> = {
    strategy: json.fields({ strategy: json.oneOf([...STRATEGIES, 'round']) }),
    count: json.fields({ count: positive(Number.isInteger) }),
    width: json.fields({
      width: positive(Number.isFinite),
      period: given(json.oneOf(Object.keys(PERIODS) as Period[])),
      round: given(json.flag)
    }),
    edges: json.fields({ edges: risingValues(column) })
  };
  return value =>
    rules[Object.keys(rules).find(key => key in json.mapping(value)) ?? 'edges'](value);
}

function axisOf(column: ColumnInfo): json.Check<AxisState> {
  return json.fields<AxisState>({
    bins: given(ruleOf(column)),
    log: given(json.flag),
    zoom: given(rangeOf(column)),
    selection: given<Selection>(
      column.kind === 'category'
        ? json.fields({ codes: positions(column.categories.length) })
        : rangeOf(column)
    )
  });
}

/** Version 2 only adds fields and choices, so one check reads both. */
function viewOf({ columns }: Subject): json.Check<ViewState> {
  return json.fields<ViewState>({
    columns: positions(columns.length),
    linked: given(json.flag),
    split: given(json.oneOf([...columns.keys()].filter(i => columns[i].kind === 'category'))),
    measure: given(json.oneOf(MEASURES)),
    logCounts: given(json.flag),
    layout: given(json.oneOf(LAYOUTS)),
    lines: given(linesOf(columns)),
    table: given(json.flag),
    axes: json.mapOf(
      (value, key) => columns[Number(key)] && given(axisOf(columns[Number(key)]))(value)
    )
  });
}

function newer(found: number, known: number): never {
  throw new SlotbookError(
    `The view was saved by a newer Slotbook (format ${found}; this one reads ${known}).`
  );
}

function damaged([{ path }]: json.Fault[]): never {
  throw new SlotbookError(`The saved view is damaged at "${path.at(-1) ?? 'view'}".`);
}

/** Reads what `saveView` wrote, or gives the first view for nothing. It trusts no part of it. */
export function readView(saved: unknown, subject: Subject): ViewState {
  return saved == null
    ? firstView(subject)
    : readStored({ versions: [viewOf(subject), viewOf(subject)], newer, damaged }, saved);
}

/** Like `readView`, but a view that cannot be read gives the first one, and the reason. */
export function restoreView(
  saved: unknown,
  subject: Subject
): { state: ViewState; problem?: string } {
  try {
    return { state: readView(saved, subject) };
  } catch (error) {
    return { state: firstView(subject), problem: only(SlotbookError, error).message };
  }
}
