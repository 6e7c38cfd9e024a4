/** What the user chose to see, and how that is saved with the notebook. */
import { SlotbookError } from '../../errors.js';
import {
  type Check,
  check,
  described,
  type Fault,
  fields,
  finite,
  flag,
  listOf,
  mapping,
  mapOf,
  matching,
  oneOf,
  orElse,
  refuse
} from '../../json/checks.js';
import { readStored } from '../../json/stored.js';
import { asJson, type Json } from '../../json/values.js';
import { type Measure, MEASURES } from '../chart/panel.js';
import { type Period, PERIODS } from '../chart/time.js';
import { type ColumnInfo, isWide, type Value } from '../counts/column.js';
import { INTEGER } from '../counts/encoding.js';
import type { Subject } from '../counts/source.js';
import { STRATEGIES, type Strategy } from '../grid/strategies.js';

const VERSION = 1;

export type BinRule =
  | { strategy: Strategy }
  | { count: number }
  | { width: number; period?: Period }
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
  table?: boolean;
  axes: Readonly<Record<number, AxisState | undefined>>;
}

/** A `ViewState` as JSON, in which a bigint is a string of digits. */
export type SavedView = { version: number; [key: string]: Json };

export function firstView({ shown, split }: Subject): ViewState {
  return { columns: shown.map(({ column }) => column), split, axes: {} };
}

export function withAxis(state: ViewState, column: number, change: AxisState): ViewState {
  return { ...state, axes: { ...state.axes, [column]: { ...state.axes[column], ...change } } };
}

export function saveView(state: ViewState): SavedView {
  return asJson({ version: VERSION, ...state });
}

const given = <T>(read: Check<T>) => orElse(read, () => undefined);

function positions(length: number): Check<number[]> {
  return check(
    'positions',
    list =>
      Array.isArray(list) &&
      new Set(list).size === list.length &&
      list.every(item => Number.isInteger(item) && item >= 0 && item < length)
  );
}

function risingValues(column: ColumnInfo): Check<Value[]> {
  const item: Check<Value> = isWide(column)
    ? json => BigInt(matching('digits', INTEGER)(json))
    : finite;
  return json => {
    const values = described('values', listOf(item, 2))(json);
    return values.every((value, i) => i === 0 || value > values[i - 1])
      ? values
      : refuse('rising', json);
  };
}

function rangeOf(column: ColumnInfo): Check<Range> {
  return json => {
    const [from, to] = risingValues(column)([mapping(json).from, mapping(json).to]);
    return { from, to };
  };
}

function ruleOf(column: ColumnInfo): Check<BinRule> {
  const positive = (holds: (value: unknown) => boolean) =>
    check<number>('above zero', value => holds(value) && (value as number) > 0);
  const rules: Record<string, Check<BinRule>> = {
    strategy: fields({ strategy: oneOf(STRATEGIES) }),
    count: fields({ count: positive(Number.isInteger) }),
    width: fields({
      width: positive(Number.isFinite),
      period: given(oneOf(Object.keys(PERIODS) as Period[]))
    }),
    edges: fields({ edges: risingValues(column) })
  };
  return json => rules[Object.keys(rules).find(key => key in mapping(json)) ?? 'edges'](json);
}

function axisOf(column: ColumnInfo): Check<AxisState> {
  return fields<AxisState>({
    bins: given(ruleOf(column)),
    log: given(flag),
    zoom: given(rangeOf(column)),
    selection: given<Selection>(
      column.kind === 'category'
        ? fields({ codes: positions(column.categories.length) })
        : rangeOf(column)
    )
  });
}

function version1({ columns }: Subject): Check<ViewState> {
  return fields<ViewState>({
    columns: positions(columns.length),
    linked: given(flag),
    split: given(oneOf([...columns.keys()].filter(i => columns[i].kind === 'category'))),
    measure: given(oneOf(MEASURES)),
    logCounts: given(flag),
    table: given(flag),
    axes: mapOf((json, key) => columns[Number(key)] && given(axisOf(columns[Number(key)]))(json))
  });
}

function newer(found: number, known: number): never {
  throw new SlotbookError(
    `The view was saved by a newer Slotbook (format ${found}; this one reads ${known}).`
  );
}

function damaged([{ path }]: Fault[]): never {
  throw new SlotbookError(`The saved view is damaged at "${path.at(-1) ?? 'view'}".`);
}

/** Reads what `saveView` wrote, or gives the first view for nothing. It trusts no part of it. */
export function readView(saved: unknown, subject: Subject): ViewState {
  return saved == null
    ? firstView(subject)
    : readStored({ versions: [version1(subject)], newer, damaged }, saved);
}

/** Like `readView`, but a view that cannot be read gives the first one, and the reason. */
export function restoreView(
  saved: unknown,
  subject: Subject
): { state: ViewState; problem?: string } {
  try {
    return { state: readView(saved, subject) };
  } catch (error) {
    if (error instanceof SlotbookError) {
      return { state: firstView(subject), problem: error.message };
    }
    throw error;
  }
}
