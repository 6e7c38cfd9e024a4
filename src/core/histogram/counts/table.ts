import { categoryEdges, type CategoryColumn, type ColumnInfo } from './column.js';
import type { BinnedColumn, Query, Tally } from './source.js';

/**
 * Counts in which every row has a cell. Along each axis the positions are: below the first edge,
 * each bin, from the last edge up, and missing. Stored outputs and kernels both give these.
 */
export interface CountTable {
  axes: readonly BinnedColumn[];
  /** Flat and row-major. */
  counts: Float64Array;
  /** In a sparse table, the flat place of each count, rising. All other cells are zero. */
  cells?: Float64Array;
}

export function positionCount(axis: BinnedColumn): number {
  return axis.edges.length + 2;
}

export function cellsOf(axes: readonly BinnedColumn[]): number {
  return axes.reduce((cells, axis) => cells * positionCount(axis), 1);
}

/** The parts of each bin's count under a split: one a category, then `unlisted`, then `missing`. */
export function partsOf({
  categories
}: CategoryColumn): Record<'unlisted' | 'missing' | 'length', number> {
  const unlisted = categories.length;
  return { unlisted, missing: unlisted + 1, length: unlisted + 2 };
}

/** How many counts each bin has: one, or one for each part of the split. */
export function depthOf({ split }: { split?: CategoryColumn }): number {
  return split ? partsOf(split).length : 1;
}

/** The axes of the table that answers a query: its own, then that of its split. */
export function axesOf(
  { axes, split }: Query,
  columns: readonly ColumnInfo[]
): readonly BinnedColumn[] {
  return split === undefined
    ? axes
    : [...axes, { column: split, edges: categoryEdges(columns[split] as CategoryColumn) }];
}

/** The cells that are not zero, with a list of their positions for each axis. */
interface FilledCells {
  positions: Int32Array[];
  counts: Float64Array;
}

const filled = new WeakMap<CountTable, FilledCells>();

export function filledCells(table: CountTable): FilledCells {
  if (!filled.has(table)) {
    const { axes, counts, cells } = table;
    const kept: number[] = [];
    counts.forEach((count, i) => count && kept.push(i));
    const positions = axes.map((axis, dimension) => {
      const [stride, size] = [cellsOf(axes.slice(dimension + 1)), positionCount(axis)];
      return new Int32Array(kept.map(i => Math.floor((cells ? cells[i] : i) / stride) % size));
    });
    filled.set(table, { positions, counts: new Float64Array(kept.map(i => counts[i])) });
  }
  return filled.get(table)!;
}

/** Calls `visit` for each cell of a dense table that is not zero. `positions` is reused. */
function forEachCell(
  { axes, counts }: CountTable,
  visit: (positions: readonly number[], count: number) => void
): void {
  const sizes = axes.map(positionCount);
  const positions = sizes.map(() => 0);
  for (let cell = 0; cell < counts.length; cell++) {
    if (counts[cell]) {
      visit(positions, counts[cell]);
    }
    for (let axis = sizes.length - 1; axis >= 0 && ++positions[axis] === sizes[axis]; axis--) {
      positions[axis] = 0;
    }
  }
}

/** The answer to `query`, from the counts of a table on `axesOf(query)`. */
export function tallyOf(query: Query, columns: readonly ColumnInfo[], table: Float64Array): Tally {
  const bins = query.axes.map(axis => axis.edges.length - 1);
  const split = query.split === undefined ? undefined : (columns[query.split] as CategoryColumn);
  const groups = depthOf({ split });
  const counts = new Float64Array(bins.reduce((cells, size) => cells * size, groups));
  const tally: Tally = { counts, missing: 0, outside: 0 };
  const last = bins.length - 1;
  if (query.tails) {
    tally.tails = new Float64Array((counts.length / bins[last]) * 2);
  }
  forEachCell({ axes: axesOf(query, columns), counts: table }, (positions, count) => {
    let [cell, missing, outside] = [0, false, false];
    for (let axis = 0; axis < bins.length; axis++) {
      missing ||= positions[axis] === bins[axis] + 2;
      outside ||= positions[axis] === 0 || positions[axis] > bins[axis];
      cell = cell * bins[axis] + positions[axis] - 1;
    }
    const part = split ? Math.min(positions[bins.length], groups) - 1 : 0;
    if (!missing && !outside) {
      counts[cell * groups + part] += count;
      return;
    }
    tally[missing ? 'missing' : 'outside'] += count;
    const outer = last ? positions[0] - 1 : 0;
    // Counts that were made elsewhere may not say which group an outside row is of.
    if (tally.tails && !missing && part >= 0 && outer >= 0 && (!last || outer < bins[0])) {
      tally.tails[(outer * 2 + (positions[last] ? 1 : 0)) * groups + part] += count;
    }
  });
  return tally;
}

/**
 * The reverse, for a tally with no filter. Without its tails all outside rows are put below, and no
 * missing row has a category. `axes` end with that of the split, if there is one.
 */
export function tableOf(axes: readonly BinnedColumn[], tally: Tally, split = false): CountTable {
  const counts = new Float64Array(cellsOf(axes));
  // The parts of a split fill all its positions but the first.
  const sizes = axes.map(
    (axis, i) => axis.edges.length + (split && i === axes.length - 1 ? 1 : -1)
  );
  tally.counts.forEach((count, bin) => {
    let [cell, stride, rest] = [0, 1, bin];
    for (let i = axes.length - 1; i >= 0; i--) {
      cell += ((rest % sizes[i]) + 1) * stride;
      stride *= positionCount(axes[i]);
      rest = Math.floor(rest / sizes[i]);
    }
    counts[cell] = count;
  });
  const [depth, stride] = split ? [sizes[1], positionCount(axes[1])] : [1, 1];
  counts[0] = tally.tails ? 0 : tally.outside;
  tally.tails?.forEach((count, i) => {
    counts[(i < depth ? 0 : axes[0].edges.length) * stride + (split ? (i % depth) + 1 : 0)] = count;
  });
  counts[counts.length - 1] = tally.missing;
  return { axes, counts };
}

/** Adds a tally of other rows to `total`. */
export function addTally(total: Tally, { counts, missing, outside, tails }: Tally): Tally {
  for (let i = 0; i < counts.length; i++) {
    total.counts[i] += counts[i];
  }
  tails?.forEach((count, i) => (total.tails![i] += count));
  return { ...total, missing: total.missing + missing, outside: total.outside + outside };
}
