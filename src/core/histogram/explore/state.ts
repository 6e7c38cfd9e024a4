/** What the user chose to see, and how that is saved with the notebook. */
import * as v from 'valibot';
import { only, SlotbookError } from '../../errors.js';
import { readStored } from '../../json/stored.js';
import { fields, finite, type Fault, type Schema } from '../../json/validation.js';
import { asJson, type Json } from '../../json/values.js';
import { type Period, PERIODS } from '../chart/time.js';
import {
  type ColumnInfo,
  isWide,
  LAYOUTS,
  linesSchema,
  type Look,
  MEASURES,
  positionIn,
  type Span,
  type Subject,
  type Value
} from '../counts/index.js';
import { bigInteger } from '../counts/summary.js';
import { STRATEGIES, type Strategy } from '../grid/strategies.js';

export type BinRule =
  | { strategy: Strategy | 'round' }
  | { count: number }
  /** With `round` the bins cover only the body of the data, as round bins do. */
  | { width: number; period?: Period; round?: boolean }
  | { edges: readonly Value[] };

export type Range = { from: Value; to: Value };
export type Selection = Span | { codes: readonly number[] };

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
export interface ViewState extends Omit<Look, 'logAxes' | 'round'> {
  columns: readonly number[];
  split?: number;
  table?: boolean;
  axes: Readonly<Record<number, AxisState | undefined>>;
}

/** A `ViewState` as JSON, in which a bigint is a string of digits. */
export type SavedView = { version: number; [key: string]: Json };

const VERSION = 3;

export function firstView({ shown, split, look = {} }: Subject): ViewState {
  const { logAxes = [], round, ...rest } = look;
  const axes = Object.fromEntries(logAxes.map(column => [column, { log: true }]));
  const columns = shown.map(({ column }) => column).filter(own => !look.filters?.includes(own));
  return { columns, split, ...rest, axes };
}

/** The columns that are filters, which a column that is charted is not. */
export function filtersOf({ columns, filters = [] }: ViewState): number[] {
  return columns.length ? [...new Set(filters)].filter(own => !columns.includes(own)) : [];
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

export function saveView(state: ViewState): SavedView {
  return asJson({ version: VERSION, ...state });
}

const given = <T>(schema: Schema<T>) =>
  v.optional(
    v.pipe(
      v.nullish(schema),
      v.transform(value => value ?? undefined)
    )
  );

/** Different positions in a list of this length. */
function positions(length: number): Schema<number[]> {
  return v.custom<number[]>(
    list =>
      Array.isArray(list) &&
      new Set(list).size === list.length &&
      list.every(item => Number.isInteger(item) && item >= 0 && item < length)
  );
}

function axisSchema(column: ColumnInfo): Schema<AxisState> {
  const value: Schema<Value> = isWide(column) ? bigInteger : finite;
  const range = v.pipe(
    fields({ from: value, to: value }),
    v.check(({ from, to }) => from < to)
  );
  const span = v.pipe(
    fields({ from: given(value), to: given(value) }),
    v.check(({ from = -Infinity, to = Infinity }) => from < to)
  );
  const positive = v.pipe(finite, v.gtValue(0));
  const isRising = (edges: Value[]) => edges.every((edge, i) => i === 0 || edge > edges[i - 1]);
  const rules: Record<string, Schema<BinRule>> = {
    strategy: fields({ strategy: v.picklist([...STRATEGIES, 'round']) }),
    count: fields({ count: v.pipe(positive, v.integer()) }),
    width: fields({
      width: positive,
      period: given(v.picklist(Object.keys(PERIODS) as Period[])),
      round: given(v.boolean())
    }),
    edges: fields({ edges: v.pipe(v.array(value), v.minLength(2), v.check(isRising)) })
  };
  return fields({
    bins: given(
      v.lazy(rule => rules[Object.keys(rules).find(key => key in Object(rule)) ?? 'edges'])
    ),
    log: given(v.boolean()),
    zoom: given(range),
    selection: given<Selection>(
      column.kind === 'category' ? fields({ codes: positions(column.categories.length) }) : span
    )
  });
}

/** Each version only adds fields and choices, so one schema reads all. */
function viewSchema({ columns }: Subject): Schema<ViewState> {
  return fields({
    columns: positions(columns.length),
    linked: given(v.boolean()),
    filters: given(positions(columns.length)),
    split: given(positionIn(columns, ({ kind }) => kind === 'category')),
    measure: given(v.picklist(MEASURES)),
    logCounts: given(v.boolean()),
    layout: given(v.picklist(LAYOUTS)),
    lines: given(linesSchema(columns)),
    table: given(v.boolean()),
    axes: fields(Object.fromEntries(columns.map((column, i) => [i, given(axisSchema(column))])))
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
    : readStored({ versions: Array(VERSION).fill(viewSchema(subject)), newer, damaged }, saved);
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
