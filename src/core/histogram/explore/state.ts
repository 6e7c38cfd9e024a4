/** What the user chose to see, and how that is saved with the notebook. */
import { type Measure, MEASURES } from '../chart/panel.js';
import { type Period, PERIODS } from '../chart/time.js';
import { SlotbookError } from '../../errors.js';
import { STRATEGIES, type Strategy } from '../grid/strategies.js';
import { type ColumnInfo, isWide, type Value } from '../counts/column.js';
import type { Subject } from '../counts/source.js';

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

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** A `ViewState` as JSON, in which a bigint is a string of digits. */
export type SavedView = { version: number; [key: string]: Json };

export function firstView({ shown, split }: Subject): ViewState {
  return { columns: shown.map(({ column }) => column), split, axes: {} };
}

export function withAxis(state: ViewState, column: number, change: AxisState): ViewState {
  return { ...state, axes: { ...state.axes, [column]: { ...state.axes[column], ...change } } };
}

export function saveView(state: ViewState): SavedView {
  const digits = (_: string, value: unknown) => (typeof value === 'bigint' ? `${value}` : value);
  return JSON.parse(JSON.stringify({ version: VERSION, ...state }, digits)) as SavedView;
}

type Fields = Record<string, unknown>;

function check(valid: boolean, place: string): asserts valid {
  if (!valid) {
    throw new SlotbookError(`The saved view is damaged at "${place}".`);
  }
}

function fields(json: unknown, place: string): Fields {
  check(typeof json === 'object' && json !== null && !Array.isArray(json), place);
  return json as Fields;
}

function optional<T>(json: unknown, read: (json: unknown) => T): T | undefined {
  return json == null ? undefined : read(json);
}

function oneOf<T>(json: unknown, allowed: readonly T[], place: string): T {
  check(allowed.includes(json as T), place);
  return json as T;
}

function flag(json: Fields, name: string): boolean | undefined {
  return optional(json[name], value => oneOf(value, [true, false], name));
}

function positions(json: unknown, length: number, place: string): number[] {
  check(Array.isArray(json) && new Set(json).size === json.length, place);
  check(
    json.every(item => Number.isInteger(item) && item >= 0 && item < length),
    place
  );
  return json as number[];
}

function risingValues(json: unknown, column: ColumnInfo, place: string): Value[] {
  check(Array.isArray(json) && json.length > 1, place);
  const values = json.map((item: unknown) => {
    if (isWide(column)) {
      check(typeof item === 'string' && /^-?\d{1,40}$/.test(item), place);
      return BigInt(item);
    }
    check(typeof item === 'number' && Number.isFinite(item), place);
    return item;
  });
  check(
    values.every((value, i) => i === 0 || value > values[i - 1]),
    place
  );
  return values;
}

function readRange(json: Fields, column: ColumnInfo, place: string): Range {
  const [from, to] = risingValues([json.from, json.to], column, place);
  return { from, to };
}

function readRule(json: Fields, column: ColumnInfo): BinRule {
  const { strategy, count, width, period, edges } = json;
  if (strategy !== undefined) {
    return { strategy: oneOf(strategy, STRATEGIES, 'strategy') };
  }
  if (count !== undefined) {
    check(typeof count === 'number' && Number.isInteger(count) && count > 0, 'count');
    return { count };
  }
  if (width !== undefined) {
    check(typeof width === 'number' && width > 0 && width < Infinity, 'width');
    const periods = Object.keys(PERIODS) as Period[];
    return { width, period: optional(period, name => oneOf(name, periods, 'period')) };
  }
  return { edges: risingValues(edges, column, 'edges') };
}

function readAxis(json: Fields, column: ColumnInfo): AxisState {
  return {
    bins: optional(json.bins, bins => readRule(fields(bins, 'bins'), column)),
    log: flag(json, 'log'),
    zoom: optional(json.zoom, zoom => readRange(fields(zoom, 'zoom'), column, 'zoom')),
    selection: optional(json.selection, saved => {
      const selection = fields(saved, 'selection');
      return column.kind === 'category'
        ? { codes: positions(selection.codes, column.categories.length, 'selection') }
        : readRange(selection, column, 'selection');
    })
  };
}

/** Reads what `saveView` wrote, or gives the first view for nothing. It trusts no part of it. */
export function readView(saved: unknown, subject: Subject): ViewState {
  if (saved == null) {
    return firstView(subject);
  }
  const json = fields(saved, 'view');
  if (typeof json.version === 'number' && json.version > VERSION) {
    throw new SlotbookError(
      `The view was saved by a newer Slotbook (format ${json.version}; this one reads ${VERSION}).`
    );
  }
  check(json.version === VERSION, 'version');
  const { columns } = subject;
  const axes = fields(json.axes, 'axes');
  const categories = [...columns.keys()].filter(i => columns[i].kind === 'category');
  return {
    columns: positions(json.columns, columns.length, 'columns'),
    linked: flag(json, 'linked'),
    split: optional(json.split, split => oneOf(split, categories, 'split')),
    measure: optional(json.measure, measure => oneOf(measure, MEASURES, 'measure')),
    logCounts: flag(json, 'logCounts'),
    table: flag(json, 'table'),
    axes: Object.fromEntries(
      columns.flatMap((column, i) =>
        axes[i] == null ? [] : [[i, readAxis(fields(axes[i], 'axes'), column)]]
      )
    )
  };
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
