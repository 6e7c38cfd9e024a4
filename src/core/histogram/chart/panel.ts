import type { CategoryColumn, ColumnInfo, Value, Tally } from '../counts/index.js';
import type { Layout, Measure, ReferenceLine } from '../counts/look.js';
import type { Shape } from './drawing.js';
import type { Translator } from './translator.js';

/** The bins from `start` up to, and without, `end`. The tails are the bins -1 and `binCount`. */
export type Run = readonly [start: number, end: number];

export interface PanelAxis {
  /** The column's position in its subject. */
  index: number;
  column: ColumnInfo;
  edges: readonly Value[];
  log: boolean;
  /** The selected bins, in rising order. Only categories can have more than one run. */
  selection?: readonly Run[];
}

/** What one chart shows: bars for one axis, a heatmap for two. */
export interface Panel {
  axes: readonly PanelAxis[];
  split?: CategoryColumn;
  total: Tally;
  /** Like `total.counts`, for the rows selected in the other panels. */
  filtered?: Float64Array;
  filteredTails?: Float64Array;
  /** Those of them that are in no bin, where they were counted. */
  filteredRest?: Pick<Tally, 'missing' | 'outside'>;
  /** A small chart of plain counts, whose job is to filter the others. */
  isFilter?: boolean;
  /** Whether `total.tails` are drawn, as a bar at each end. */
  drawsTails?: boolean;
  layout?: Layout;
  lines?: readonly ReferenceLine[];
}

export interface Display {
  /** By default counts, or density where the bins are uneven. */
  measure?: Measure;
  logCounts?: boolean;
  /** False for counts made elsewhere, whose sum need not be a number of rows. */
  countsRows: boolean;
  /** The name of the weights, where counts are their sums. */
  weights?: string;
  /** By default the caption accounts for all rows. `undrawn` tells only of those in no bar. */
  caption?: 'undrawn' | 'none';
  /** Whether a filtered chart fills its plot, in place of standing before all rows in grey. */
  rescales?: boolean;
  /** Whether bars take the colours of the page's brand. A file has no page. */
  branded?: boolean;
  trans: Translator;
}

export interface Size {
  width: number;
  height: number;
}

export interface Area {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** The places that pointing at a plot needs. */
export interface Places {
  plot: Area;
  /** The pixel of every edge, one list an axis. */
  pixels: number[][];
  /** The left and right of the lower and the upper tail's bar, where each is drawn. */
  tails?: ([number, number] | undefined)[];
}

/** The pixels at which a run of bins starts and ends along one axis, tails and all. */
export function pixelsOf(
  { pixels, tails = [] }: Pick<Places, 'pixels' | 'tails'>,
  dimension: number,
  [start, end]: Run
): [number, number] {
  const edges = pixels[dimension];
  const side = (bin: number, right: number) => {
    const tail = bin < 0 ? tails[0] : bin >= edges.length - 1 ? tails[1] : undefined;
    return tail?.[right] ?? edges[Math.max(0, Math.min(bin + right, edges.length - 1))];
  };
  return [side(start, 0), side(end - 1, 1)];
}

/** A drawn panel. With facets, its own places are those of the first. */
export interface Chart extends Size, Places {
  shapes: Shape[];
  facets?: Places[];
}

export function binCount({ edges }: { edges: readonly Value[] }): number {
  return edges.length - 1;
}

/** Whether a bin is in the axis's selection. With no selection, every bin is. */
export function isSelected({ selection }: PanelAxis, bin: number): boolean {
  return selection?.some(([start, end]) => start <= bin && bin < end) ?? true;
}

export function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}

export function binsIn(runs: readonly Run[]): number[] {
  return runs.flatMap(([start, end]) => Array.from({ length: end - start }, (_, i) => start + i));
}

export function selectedOrAll(axis: PanelAxis): readonly Run[] {
  return axis.selection ?? [[0, binCount(axis)]];
}
