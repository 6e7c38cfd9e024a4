import { Edges } from '../grid/edges.js';
import { MAX_CELLS } from '../grid/errors.js';
import {
  type Check,
  check,
  damaged,
  fields,
  finite,
  flag,
  listOf,
  matching,
  natural,
  oneOf,
  optional,
  record,
  SummaryError,
  text
} from '../../json/checks.js';
import {
  type Category,
  categoryEdges,
  type ColumnInfo,
  type ColumnStats,
  isWide,
  type Value
} from './column.js';
import { INTEGER, readCounts, readEdges } from './encoding.js';
import { cellsOf, type CountTable } from './table.js';
import type { BinnedColumn, Origin, Subject } from './source.js';

export const VERSION = 1;

/** A stored output, checked and decoded. */
export interface Summary extends Subject {
  tables: readonly CountTable[];
  /** With this, the kernel that made the output gives its rows. */
  ticket?: string;
}

const MAX_COLUMNS = 100;
const MAX_CATEGORIES = 100_000;

const bigInteger: Check<Value> = (value, place) =>
  BigInt(matching('an integer in quotes', INTEGER)(value, place));

const zone = check<string>('a time zone', value => {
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

const category = check<Category>(
  'text, a number or a boolean',
  value => typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
);

function statsOf(wide: boolean): Check<ColumnStats> {
  const end = wide ? bigInteger : finite;
  const spread = check<number>(
    'zero or more',
    value => Number.isFinite(value) && Number(value) >= 0
  );
  const read = fields<ColumnStats>({
    count: natural,
    min: end,
    max: end,
    whole: flag,
    deviation: spread,
    interquartileRange: spread,
    quartileRatio: optional(spread),
    minPositive: optional(spread)
  });
  return (value, place) => {
    const stats = read(value, place);
    if (stats.min > stats.max) {
      throw damaged(`${place}.min`, 'no more than the maximum');
    }
    return stats;
  };
}

const column: Check<ColumnInfo> = (value, place) => {
  const given = record(value, place);
  const named = { name: text, key: optional(finite) };
  const measured = {
    ...named,
    wide: optional(flag),
    stats: optional(statsOf(given.wide === true))
  };
  const readers = {
    number: fields({
      ...measured,
      kind: oneOf('number'),
      dtype: oneOf('float64', 'float32', 'integer', 'decimal', 'object')
    }),
    datetime: fields({
      ...measured,
      kind: oneOf('datetime'),
      dtype: oneOf('datetime', 'date'),
      unit: oneOf('ms', 'us', 'ns'),
      zone: optional(zone)
    }),
    category: fields({
      ...named,
      kind: oneOf('category'),
      categories: listOf(category, 0, MAX_CATEGORIES),
      asText: optional(flag)
    })
  };
  const kind = oneOf('number', 'datetime', 'category')(given.kind, `${place}.kind`);
  return readers[kind](value, place);
};

/** Checks column descriptions, from an output or from a kernel. */
export const readColumns = listOf(column, 1, MAX_COLUMNS);

const origin = fields<Origin>({
  library: oneOf('pandas', 'polars', 'pyarrow', 'dask', 'numpy', 'python'),
  shape: oneOf('frame', 'series'),
  lazy: optional(flag),
  // This is written into a cell, so an output must not be able to put code here.
  variable: optional(matching('a Python name', /^[\p{XID_Start}_]\p{XID_Continue}*$/u))
});

const details = fields({
  title: optional(text),
  rows: optional(natural),
  columns: readColumns,
  strategy: optional(oneOf('auto', 'fd', 'scott', 'sturges', 'rice', 'sqrt')),
  split: optional(natural),
  origin: optional(origin),
  ticket: optional(text)
});

/** An axis lists only the edges that `shown` lacks, so those first shown are always stored. */
function axisOf(
  columns: readonly ColumnInfo[],
  shown: readonly BinnedColumn[]
): Check<BinnedColumn> {
  return (value, place) => {
    const given = fields({ column: natural, edges: optional(text) })(value, place);
    const info = columns[given.column];
    if (!info) {
      throw damaged(`${place}.column`, `below ${columns.length}`);
    }
    if (info.kind === 'category') {
      return { column: given.column, edges: categoryEdges(info) };
    }
    const own = given.edges ? readEdges(given.edges, isWide(info), `${place}.edges`) : [];
    const first = shown.find(axis => axis.column === given.column)?.edges ?? [];
    const edges = Edges.from<Value>([...first, ...own]).toArray();
    if (edges.length < 2) {
      throw damaged(`${place}.edges`, 'two or more edges');
    }
    return { column: given.column, edges };
  };
}

function tablesOf({ columns, shown, rows }: Subject): Check<CountTable[]> {
  let room = MAX_CELLS;
  const table: Check<CountTable> = (value, place) => {
    const given = record(value, place);
    const axes = listOf(axisOf(columns, shown), 1, 12)(given.axes, `${place}.axes`);
    if ((room -= cellsOf(axes)) < 0) {
      throw damaged('tables', 'within the limit of 16 million grid cells');
    }
    const at = `${place}.counts`;
    const counts = readCounts(text(given.counts, at), cellsOf(axes), at);
    const total = counts.reduce((sum, count) => (count < 0 ? NaN : sum + count), 0);
    if (rows !== undefined && total !== rows) {
      throw damaged(at, `counts that add up to ${rows} rows`);
    }
    return { axes, counts };
  };
  return listOf(table, 1, MAX_COLUMNS + 1);
}

/**
 * Checks and decodes the data of a histogram output, which may come from anyone's notebook.
 * Throws a `SummaryError` that says where it is damaged, or that it is from a newer Slotbook.
 */
export function readOutput(payload: unknown): Summary {
  const given = record(payload, 'its data');
  if (typeof given.version === 'number' && given.version > VERSION) {
    throw new SummaryError(
      `This histogram was saved by a newer Slotbook, in version ${given.version} of the format; ` +
        `this one reads version ${VERSION}. Update Slotbook, or run the cell again.`
    );
  }
  oneOf(VERSION)(given.version, 'version');
  const found = details(given, '');
  const { columns, split } = found;
  if (split !== undefined && columns[split]?.kind !== 'category') {
    throw damaged('split', 'a column of categories');
  }
  const shown = listOf(axisOf(columns, []), 1, MAX_COLUMNS)(given.shown, 'shown');
  if (new Set(shown.map(axis => axis.column)).size < shown.length) {
    throw damaged('shown', 'a list of different columns');
  }
  const tables = tablesOf({ ...found, shown })(given.tables, 'tables');
  const stored = new Set(tables.flatMap(table => table.axes.map(axis => axis.column)));
  if (!shown.every(axis => stored.has(axis.column))) {
    throw damaged('tables', 'a list with the counts of every chart');
  }
  return { ...found, shown, tables };
}
