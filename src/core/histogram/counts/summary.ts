import * as v from 'valibot';
import { SlotbookError } from '../../errors.js';
import { readStored } from '../../json/stored.js';
import {
  fields,
  finite,
  mapping,
  natural,
  validated,
  type Fault,
  type Schema
} from '../../json/validation.js';
import { pathText, type JsonPath } from '../../json/values.js';
import { Edges } from '../grid/edges.js';
import { MAX_CELLS } from '../grid/errors.js';
import { STRATEGIES } from '../grid/strategies.js';
import { categoryEdges, type ColumnInfo, DURATION_PERIODS, isWide, type Value } from './column.js';
import { INTEGER, readCells, readCounts, readEdges } from './encoding.js';
import { lookSchema, positionIn } from './look.js';
import type { BinnedColumn, Subject } from './source.js';
import { cellsOf, type CountTable } from './table.js';

/** A stored histogram that cannot be read. */
export class SummaryError extends SlotbookError {
  override name = 'SummaryError';
}

/** A stored output, checked and decoded. */
export interface Summary extends Subject {
  tables: readonly CountTable[];
  /** With this, the kernel that made the output gives its rows. */
  ticket?: string;
}

export const OUTPUT_VERSION = 3;
const MAX_COLUMNS = 100;
const MAX_AXES = 32;
const MAX_CATEGORIES = 100_000;

const text = v.optional(v.string());
const flag = v.optional(v.boolean());
const list = <T>(item: Schema<T>, least: number, most: number) =>
  v.pipe(
    v.array(item),
    v.check(
      ({ length }) => length >= least && length <= most,
      `a list of ${least} to ${most} items`
    )
  );

export const bigInteger = v.pipe(
  v.string(),
  v.regex(INTEGER, 'an integer in quotes'),
  v.toBigint()
);

function isZone(name: string): boolean {
  try {
    // Not every browser takes an offset for a zone.
    return /^[+-]\d\d:\d\d$/.test(name) || !!new Intl.DateTimeFormat('en', { timeZone: name });
  } catch {
    return false;
  }
}

const category = v.union([v.string(), v.boolean(), finite], 'text, a number or a boolean');
const spread = v.pipe(finite, v.minValue(0, 'zero or more'));
const named = {
  name: v.string(),
  key: v.optional(v.union([finite, list(category, 1, 32)])),
  label: text
};

function columnWith(end: Schema<Value>): Schema<ColumnInfo> {
  const stats = fields({
    count: natural,
    min: end,
    max: end,
    whole: v.boolean(),
    deviation: spread,
    interquartileRange: spread,
    quartileRatio: v.optional(spread),
    minPositive: v.optional(spread),
    body: v.optional(v.strictTuple([finite, finite])),
    step: v.optional(v.pipe(finite, v.gtValue(0, 'above zero')))
  });
  const ordered = v.pipe(
    stats,
    v.check(({ min, max }) => min <= max, 'in order from min to max')
  );
  const measured = { ...named, wide: flag, stats: v.optional(ordered) };
  const kinds = v.variant('kind', [
    v.object({
      ...measured,
      kind: v.literal('number'),
      dtype: v.picklist(['float64', 'float32', 'integer', 'decimal', 'object', 'duration']),
      period: v.optional(v.picklist(DURATION_PERIODS)),
      whole: flag
    }),
    v.object({
      ...measured,
      kind: v.literal('datetime'),
      dtype: v.picklist(['datetime', 'date']),
      unit: v.picklist(['ms', 'us', 'ns']),
      zone: v.optional(v.pipe(v.string(), v.check(isZone, 'a time zone')))
    }),
    v.object({
      ...named,
      kind: v.literal('category'),
      categories: list(category, 0, MAX_CATEGORIES),
      asText: flag
    })
  ]);
  return v.pipe(mapping, kinds as never);
}

const [narrow, wide] = [finite, bigInteger].map(columnWith);
const described = fields({
  columns: list(
    v.lazy(given => (Object(given).wide === true ? wide : narrow)),
    1,
    MAX_COLUMNS
  )
});

const origin = fields({
  library: v.picklist(['pandas', 'polars', 'pyarrow', 'dask', 'numpy', 'duckdb', 'python']),
  shape: v.picklist(['frame', 'series']),
  lazy: flag,
  // This is written into a cell, so an output must not be able to put code here.
  variable: v.optional(
    v.pipe(v.string(), v.regex(/^[\p{XID_Start}_]\p{XID_Continue}*$/u, 'a Python name'))
  )
});

/** The rest of an output, whose edges and counts are still text. */
function restOf(columns: readonly ColumnInfo[]) {
  const ofKind = (wanted: string, expected: string) =>
    v.optional(positionIn(columns, ({ kind }) => kind === wanted, expected));
  const axis = fields({ column: positionIn(columns), edges: text });
  const sparse = v.optional(fields({ filled: natural, gaps: v.string() }));
  const table = fields({ axes: list(axis, 1, MAX_AXES), counts: v.string(), sparse });
  return fields({
    title: text,
    rows: v.optional(natural),
    strategy: v.optional(v.picklist(STRATEGIES)),
    split: ofKind('category', 'a column of categories'),
    weights: ofKind('number', 'a column of numbers'),
    note: text,
    origin: v.optional(origin),
    ticket: text,
    look: v.optional(lookSchema(columns)),
    shown: list(axis, 1, MAX_COLUMNS),
    tables: list(table, 1, MAX_COLUMNS + 1)
  });
}

function refuse(path: JsonPath, expected: string): never {
  throw new SummaryError(
    `This stored histogram is damaged: ${pathText(path) || 'its data'} should be ${expected}. Run its cell again.`
  );
}

const damaged = ([{ path, expected }]: Fault[]): never => refuse(path, expected);

/** An axis lists only the edges that `shown` lacks, so those first shown are always stored. */
function decodeAxis(
  { column, edges: written }: { column: number; edges?: string },
  { columns, shown }: Pick<Subject, 'columns' | 'shown'>,
  ...path: JsonPath
): BinnedColumn {
  const info = columns[column];
  if (info.kind === 'category') {
    return { column, edges: categoryEdges(info) };
  }
  const own = written ? readEdges(written, isWide(info)) : [];
  const first = shown.find(axis => axis.column === column)?.edges ?? [];
  const edges = own && Edges.from<Value>([...first, ...own]).toArray();
  return edges && edges.length > 1 ? { column, edges } : refuse([...path, 'edges'], 'rising edges');
}

function newer(found: number, known: number): never {
  throw new SummaryError(
    `This histogram was saved by a newer Slotbook, in version ${found} of the format; ` +
      `this one reads version ${known}. Update Slotbook, or run the cell again.`
  );
}

/**
 * Checks and decodes the data of a histogram output, which may come from anyone's notebook.
 * Throws a `SummaryError` that says where it is damaged, or that it is from a newer Slotbook.
 */
export function readOutput(payload: unknown): Summary {
  // Each version only adds fields, so one schema reads all.
  const versions = Array<typeof described>(OUTPUT_VERSION).fill(described);
  const { columns } = readStored({ versions, newer, damaged }, payload);
  const found = validated(restOf(columns), payload, damaged);
  const shown = found.shown.map((axis, i) => decodeAxis(axis, { columns, shown: [] }, 'shown', i));
  if (new Set(shown.map(axis => axis.column)).size < shown.length) {
    refuse(['shown'], 'a list of different columns');
  }
  let room = MAX_CELLS;
  const tables = found.tables.map((table, i): CountTable => {
    const axes = table.axes.map((axis, j) =>
      decodeAxis(axis, { columns, shown }, 'tables', i, 'axes', j)
    );
    const { sparse } = table;
    const [cells, path] = [sparse?.filled ?? cellsOf(axes), ['tables', i, 'counts']];
    if ((room -= sparse ? cells * axes.length : cells) < 0) {
      refuse(['tables', i], 'within the limit of 16 million grid cells');
    }
    const counts = readCounts(table.counts, cells) ?? refuse(path, `${cells} numbers`);
    const total = counts.reduce((sum, count) => (count < 0 ? NaN : sum + count), 0);
    if (found.rows !== undefined && found.weights === undefined && total !== found.rows) {
      refuse(path, `counts that add up to ${found.rows} rows`);
    }
    if (!sparse) {
      return { axes, counts };
    }
    const places = readCells(sparse.gaps, cells, cellsOf(axes));
    return { axes, counts, cells: places ?? refuse(['tables', i, 'sparse'], 'cells of its axes') };
  });
  const stored = new Set(tables.flatMap(table => table.axes.map(axis => axis.column)));
  if (!shown.every(axis => stored.has(axis.column))) {
    refuse(['tables'], 'a list with the counts of every chart');
  }
  return { ...found, columns, shown, tables };
}

/** Checks the columns that a kernel describes in its reply. */
export function readColumns(reply: unknown): ColumnInfo[] {
  return validated(described, reply, damaged).columns;
}
