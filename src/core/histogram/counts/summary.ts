import { SlotbookError } from '../../errors.js';
import * as json from '../../json/checks.js';
import { readStored } from '../../json/stored.js';
import { pathText } from '../../json/values.js';
import { Edges } from '../grid/edges.js';
import { MAX_CELLS } from '../grid/errors.js';
import { STRATEGIES } from '../grid/strategies.js';
import {
  type Category,
  categoryEdges,
  type ColumnInfo,
  type ColumnStats,
  DURATION_PERIODS,
  isWide,
  type Value
} from './column.js';
import { INTEGER, readCounts, readEdges } from './encoding.js';
import { lookOf } from './look.js';
import type { BinnedColumn, Origin, Subject } from './source.js';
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

const MAX_COLUMNS = 100;
const MAX_CATEGORIES = 100_000;

const bigInteger: json.Check<Value> = value =>
  BigInt(json.matching('an integer in quotes', INTEGER)(value));

const zone = json.check<string>('a time zone', value => {
  try {
    // Not every browser takes an offset for a zone.
    return (
      typeof value === 'string' &&
      (/^[+-]\d\d:\d\d$/.test(value) || !!new Intl.DateTimeFormat('en', { timeZone: value }))
    );
  } catch {
    return false;
  }
});

const category = json.check<Category>(
  'text, a number or a boolean',
  value => typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
);

const key: json.Check<number | Category[]> = value =>
  Array.isArray(value) ? json.listOf(category, 1, 32)(value) : json.finite(value);

function statsOf(wide: boolean): json.Check<ColumnStats> {
  const end = wide ? bigInteger : json.finite;
  const spread = json.check<number>(
    'zero or more',
    value => Number.isFinite(value) && Number(value) >= 0
  );
  const read = json.fields<ColumnStats>({
    count: json.natural,
    min: end,
    max: end,
    whole: json.flag,
    deviation: spread,
    interquartileRange: spread,
    quartileRatio: json.optional(spread),
    minPositive: json.optional(spread),
    body: json.optional(json.listOf(json.finite, 2, 2) as json.Check<[number, number]>)
  });
  return value => {
    const stats = read(value);
    return stats.min > stats.max
      ? json.refuse('no more than the maximum', stats.min, { path: ['min'] })
      : stats;
  };
}

const column: json.Check<ColumnInfo> = value => {
  const given = json.mapping(value);
  const named = { name: json.text, key: json.optional(key), label: json.optional(json.text) };
  const measured = {
    ...named,
    wide: json.optional(json.flag),
    stats: json.optional(statsOf(given.wide === true))
  };
  const readers = {
    number: json.fields({
      ...measured,
      kind: json.oneOf(['number']),
      dtype: json.oneOf(['float64', 'float32', 'integer', 'decimal', 'object', 'duration']),
      period: json.optional(json.oneOf(DURATION_PERIODS))
    }),
    datetime: json.fields({
      ...measured,
      kind: json.oneOf(['datetime']),
      dtype: json.oneOf(['datetime', 'date']),
      unit: json.oneOf(['ms', 'us', 'ns']),
      zone: json.optional(zone)
    }),
    category: json.fields({
      ...named,
      kind: json.oneOf(['category']),
      categories: json.listOf(category, 0, MAX_CATEGORIES),
      asText: json.optional(json.flag)
    })
  };
  const kind = json.at('kind', json.oneOf(['number', 'datetime', 'category']), given.kind);
  return readers[kind](value);
};

const columnList = json.listOf(column, 1, MAX_COLUMNS);

const origin = json.fields<Origin>({
  library: json.oneOf(['pandas', 'polars', 'pyarrow', 'dask', 'numpy', 'duckdb', 'python']),
  shape: json.oneOf(['frame', 'series']),
  lazy: json.optional(json.flag),
  // This is written into a cell, so an output must not be able to put code here.
  variable: json.optional(json.matching('a Python name', /^[\p{XID_Start}_]\p{XID_Continue}*$/u))
});

const details = json.fields({
  title: json.optional(json.text),
  rows: json.optional(json.natural),
  columns: columnList,
  strategy: json.optional(json.oneOf(STRATEGIES)),
  split: json.optional(json.natural),
  weights: json.optional(json.natural),
  note: json.optional(json.text),
  origin: json.optional(origin),
  ticket: json.optional(json.text)
});

/** An axis lists only the edges that `shown` lacks, so those first shown are always stored. */
function axisOf(
  columns: readonly ColumnInfo[],
  shown: readonly BinnedColumn[]
): json.Check<BinnedColumn> {
  return value => {
    const given = json.fields({ column: json.natural, edges: json.optional(json.text) })(value);
    const info =
      columns[given.column] ??
      json.refuse(`below ${columns.length}`, given.column, { path: ['column'] });
    if (info.kind === 'category') {
      return { column: given.column, edges: categoryEdges(info) };
    }
    const own = given.edges
      ? json.at('edges', () => readEdges(given.edges!, isWide(info)), given.edges)
      : [];
    const first = shown.find(axis => axis.column === given.column)?.edges ?? [];
    const edges = Edges.from<Value>([...first, ...own]).toArray();
    return edges.length < 2
      ? json.refuse('two or more edges', given.edges, { path: ['edges'] })
      : { column: given.column, edges };
  };
}

function tablesOf({ columns, shown, rows, weights }: Subject): json.Check<CountTable[]> {
  let room = MAX_CELLS;
  const table: json.Check<CountTable> = value => {
    const given = json.fields({
      axes: json.listOf(axisOf(columns, shown), 1, 12),
      counts: json.text
    })(value);
    const cells = cellsOf(given.axes);
    if ((room -= cells) < 0) {
      json.refuse('within the limit of 16 million grid cells', value);
    }
    const counts = json.at('counts', () => readCounts(given.counts, cells), given.counts);
    const total = counts.reduce((sum, count) => (count < 0 ? NaN : sum + count), 0);
    if (rows !== undefined && weights === undefined && total !== rows) {
      json.refuse(`counts that add up to ${rows} rows`, total, { path: ['counts'] });
    }
    return { axes: given.axes, counts };
  };
  return json.listOf(table, 1, MAX_COLUMNS + 1);
}

/** Version 2 only adds fields, so one check reads both. */
const summary: json.Check<Summary> = value => {
  const [given, found] = [json.mapping(value), details(value)];
  const { columns, split, weights } = found;
  if (weights !== undefined && columns[weights]?.kind !== 'number') {
    json.refuse('a column of numbers', weights, { path: ['weights'] });
  }
  const look = json.at('look', json.optional(lookOf(columns)), given.look);
  if (split !== undefined && columns[split]?.kind !== 'category') {
    json.refuse('a column of categories', split, { path: ['split'] });
  }
  const shown = json.at('shown', json.listOf(axisOf(columns, []), 1, MAX_COLUMNS), given.shown);
  if (new Set(shown.map(axis => axis.column)).size < shown.length) {
    json.refuse('a list of different columns', given.shown, { path: ['shown'] });
  }
  const tables = json.at('tables', tablesOf({ ...found, shown }), given.tables);
  const stored = new Set(tables.flatMap(table => table.axes.map(axis => axis.column)));
  if (!shown.every(axis => stored.has(axis.column))) {
    json.refuse('a list with the counts of every chart', given.tables, { path: ['tables'] });
  }
  return { ...found, ...(look && { look }), shown, tables };
};

function damaged([{ path, expected }]: json.Fault[]): never {
  throw new SummaryError(
    `This stored histogram is damaged: ${pathText(path) || 'its data'} should be ${expected}. Run its cell again.`
  );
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
  return readStored({ versions: [summary, summary], newer, damaged }, payload);
}

/** Checks the columns that a kernel describes in its reply. */
export function readColumns(reply: unknown): ColumnInfo[] {
  return json.checked(json.fields({ columns: columnList }), reply, damaged).columns;
}
