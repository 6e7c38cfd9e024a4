/** Moves counts from one grid's cells to another's, for projection and for merging bins. */
import { Bins } from './bins.js';
import { Edges } from './edges.js';
import { checkCount, GridError, quote } from './errors.js';
import type { Axis } from './grid.js';
import type { Tally } from './tally.js';

/** For each bin of an axis, what it adds to the index of its new cell; NaN drops it outside. */
export type Offsets = number[];

export function stridesOf(shape: number[]): number[] {
  return shape.map((_, i) => shape.slice(i + 1).reduce((cells, length) => cells * length, 1));
}

export function regroup(counts: Float64Array, offsets: Offsets[], into: Tally): void {
  let source = 0;
  const visit = (axis: number, cell: number): void => {
    if (axis < offsets.length) {
      for (const offset of offsets[axis]) {
        visit(axis + 1, cell + offset);
      }
    } else if (Number.isNaN(cell)) {
      into.outside += counts[source++];
    } else {
      into.counts[cell] += counts[source++];
    }
  };
  visit(0, 0);
}

/** The bin of `coarse` that holds each bin of `fine`, or NaN. Throws where one would be split. */
export function containingBins(fine: Axis, coarse: Axis): number[] {
  const indices = Array.from({ length: fine.length }, (_, i) => i);
  if (fine instanceof Bins && coarse instanceof Bins) {
    checkNested(fine, coarse);
    return indices.map(i => coarse.edges.indicesOf(fine.edges.at(i))?.[0] ?? NaN);
  }
  if (fine instanceof Bins || coarse instanceof Bins) {
    throw new GridError('Bins cannot be merged into categories, nor categories into bins.');
  }
  return indices.map(i => coarse.indexOf(fine.at(i)) ?? NaN);
}

function checkNested<T>(fine: Bins<T>, coarse: Bins<T>): void {
  const { edges } = fine;
  for (const edge of coarse.edges) {
    const rank = edges.rankOf(edge);
    if (rank === 0 || edges.compare(edges.at(rank - 1), edge) !== 0) {
      throw new GridError(
        `Bins cannot be merged at ${quote(edge)}, which is not one of the edges.`
      );
    }
  }
  if (!coarse.isEmpty) {
    const last = coarse.edges.at(coarse.length);
    const closed = fine.closed && edges.rankOf(last) === edges.length;
    if (coarse.closed !== closed) {
      const state = closed ? 'closed' : 'open';
      throw new GridError(
        `The counts were made with the bin that ends at ${quote(last)} ${state}.`
      );
    }
  }
}

/** Every `factor` neighbouring bins as one; the last takes what is left. */
export function coarsened(axis: Axis, factor: number): Axis {
  checkCount(factor, 'The number of bins to merge');
  if (!(axis instanceof Bins)) {
    return axis;
  }
  const kept = axis.edges.toArray().filter((_, i) => i % factor === 0 || i === axis.length);
  return new Bins(Edges.from(kept, axis.edges.compare), axis);
}
