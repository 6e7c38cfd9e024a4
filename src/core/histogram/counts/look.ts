/** How a histogram's counts are drawn, as its call asked. A view starts from this. */
import * as v from 'valibot';
import { fields, finite, natural, type Schema } from '../../json/validation.js';
import type { ColumnInfo } from './column.js';

export const MEASURES = ['count', 'percent', 'density', 'cumulative'] as const;
export type Measure = (typeof MEASURES)[number];

/** How the groups of a split are drawn. */
export const LAYOUTS = ['stack', 'overlay', 'facet'] as const;
export type Layout = (typeof LAYOUTS)[number];

/** What a line can be placed at, besides a value. */
export const STATISTIC = /^(mean|p(100(\.0+)?|0*\d?\d(\.\d+)?))$/;
export const MAX_LINES = 12;

/** A labelled line across a chart, which users call a mark. */
export interface ReferenceLine {
  column: number;
  label: string;
  /** NaN in an export that draws only the value of each group. It is stored as null. */
  value: number;
  /** `mean` or a percentile such as `p50`, where the value was found in the data. */
  at?: string;
  /** The value was worked out from bins, and not from rows. */
  estimate?: boolean;
  /** The column whose categories `groups` has a value for. One with no rows has null. */
  split?: number;
  groups?: readonly (number | null)[];
}

export interface Look {
  measure?: Measure;
  logCounts?: boolean;
  layout?: Layout;
  /** Two columns as linked histograms, instead of a heatmap. */
  linked?: boolean;
  /** The columns that are drawn as small charts, to filter by. */
  filters?: readonly number[];
  /** The columns that start on a log axis. */
  logAxes?: readonly number[];
  /** The columns that start on round bins, with a bar for each tail. */
  round?: readonly number[];
  lines?: readonly ReferenceLine[];
}

/** The position of one of the columns that `isFit` accepts. */
export function positionIn(
  columns: readonly ColumnInfo[],
  isFit: (column: ColumnInfo) => boolean = () => true,
  expected = `below ${columns.length}`
): Schema<number> {
  return v.picklist(
    [...columns.keys()].filter(i => isFit(columns[i])),
    expected
  );
}

export function linesSchema(columns: readonly ColumnInfo[]): Schema<ReferenceLine[]> {
  const line = fields({
    column: positionIn(columns, ({ kind }) => kind !== 'category', 'a column of numbers or dates'),
    label: v.string(),
    value: v.pipe(
      v.nullable(finite),
      v.transform(value => value ?? NaN)
    ),
    at: v.optional(v.pipe(v.string(), v.regex(STATISTIC, '"mean" or a percentile'))),
    estimate: v.optional(v.boolean()),
    split: v.optional(natural),
    groups: v.optional(v.array(v.nullable(finite)))
  });
  const placed = v.pipe(
    line,
    v.check(own => !!own.at || !Number.isNaN(own.value), 'a line with a value')
  );
  return v.pipe(v.array(placed), v.maxLength(MAX_LINES * columns.length, 'a shorter list'));
}

export function lookSchema(columns: readonly ColumnInfo[]): Schema<Look> {
  const positions = v.optional(v.array(positionIn(columns)));
  return fields({
    measure: v.optional(v.picklist(MEASURES)),
    logCounts: v.optional(v.boolean()),
    layout: v.optional(v.picklist(LAYOUTS)),
    linked: v.optional(v.boolean()),
    filters: positions,
    logAxes: positions,
    round: positions,
    lines: v.optional(linesSchema(columns))
  });
}
