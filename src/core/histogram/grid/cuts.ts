/**
 * Cuts are a `Bins`' edges restated in a column's own type, so that a value's position is simply
 * the number of cuts at or below it. Closed bins, infinities and mixed types all end here, and the
 * hot loops need not know of them. Unlike edges, cuts can repeat.
 */
import { getOrInsert } from '../../grouping.js';
import { Bins } from './bins.js';
import { TICKS_PER_SECOND, type TimeUnit } from './column.js';
import { Edges } from './edges.js';
import type { Axis } from './grid.js';
import { floorDivide, isQuantity, naturalOrder, nextUp } from './order.js';

type Quantity = number | bigint | Date;

/** Whether an axis has bins of numbers, bigints or dates in their natural order. */
export function hasCuts(axis: Axis): axis is Bins<Quantity> {
  return (
    axis instanceof Bins &&
    !axis.isEmpty &&
    axis.edges.compare === naturalOrder &&
    isQuantity(axis.edges.at(0))
  );
}

/** The axis with any edges that are dates restated as ticks. */
export function inTicks(axis: Axis, unit: TimeUnit | undefined): Axis {
  if (!unit || !hasCuts(axis) || !(axis.edges.at(0) instanceof Date)) {
    return axis;
  }
  // A date can fall between two seconds, and only a number can say so.
  const tick = (edge: Quantity) =>
    unit === 's' ? Number(edge) / 1000 : ticksOf(Number(edge), unit);
  return new Bins(Edges.from(axis.edges.toArray().map(tick)), axis);
}

export function ticksOf(milliseconds: number, unit: TimeUnit): bigint {
  return floorDivide(BigInt(milliseconds) * TICKS_PER_SECOND[unit], 1000n);
}

/** Chunks of one column come with the same bins. */
const known = /* @__PURE__ */ new WeakMap<Bins<Quantity>, Float64Array>();

/** For each edge, the smallest finite double that has passed it, or else infinity. */
export function doubleCuts(bins: Bins<Quantity>): Float64Array {
  return getOrInsert(known, bins, () =>
    Float64Array.from(bins.edges, (edge, i) => {
      const nearest = Number(edge);
      const order = naturalOrder<Quantity>(nearest, edge);
      const passed = bins.closed && i === bins.length ? order > 0 : order >= 0;
      return Math.max(passed ? nearest : nextUp(nearest), -Number.MAX_VALUE);
    })
  );
}

/** The same for 64-bit integers. Edges that no such integer passes are left off the end. */
export function integerCuts(bins: Bins<Quantity>, signed: boolean): bigint[] {
  const least = signed ? -(2n ** 63n) : 0n;
  const cuts = Array.from(bins.edges, (edge, i) => {
    const bounded = typeof edge === 'bigint' ? edge : Math.max(-1e20, Math.min(1e20, +edge));
    const floor = typeof bounded === 'bigint' ? bounded : BigInt(Math.floor(bounded));
    const passed = floor >= bounded && !(bins.closed && i === bins.length);
    const cut = passed ? floor : floor + 1n;
    return cut < least ? least : cut;
  });
  return cuts.filter(cut => cut < least + 2n ** 64n);
}
