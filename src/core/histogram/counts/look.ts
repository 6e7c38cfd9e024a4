/** How a histogram's counts are drawn, as its call asked. A view starts from this. */
import * as json from '../../json/checks.js';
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
  /** The columns that start on a log axis. */
  logAxes?: readonly number[];
  /** The columns that start on round bins, with a bar for each tail. */
  round?: readonly number[];
  lines?: readonly ReferenceLine[];
}

export function linesOf(columns: readonly ColumnInfo[]): json.Check<ReferenceLine[]> {
  const line = json.fields<ReferenceLine>({
    column: json.oneOf([...columns.keys()].filter(i => columns[i].kind !== 'category')),
    label: json.text,
    value: json.finite,
    at: json.optional(json.matching('"mean" or a percentile', STATISTIC)),
    estimate: json.optional(json.flag),
    split: json.optional(json.natural),
    groups: json.optional(json.listOf(json.orElse(json.finite, () => null)))
  });
  return json.listOf(line, 0, MAX_LINES * columns.length);
}

export function lookOf(columns: readonly ColumnInfo[]): json.Check<Look> {
  const positions = json.optional(json.listOf(json.oneOf([...columns.keys()])));
  return json.fields<Look>({
    measure: json.optional(json.oneOf(MEASURES)),
    logCounts: json.optional(json.flag),
    layout: json.optional(json.oneOf(LAYOUTS)),
    linked: json.optional(json.flag),
    logAxes: positions,
    round: positions,
    lines: json.optional(linesOf(columns))
  });
}
