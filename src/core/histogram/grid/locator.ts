/** Finds the positions of a column's rows on an axis, a block at a time. */
import { Bins, positionAmong } from './bins.js';
import {
  type DescribedColumn,
  isNumberArray,
  isSigned,
  isWide,
  NAT,
  type NumberArray,
  valueAt
} from './column.js';
import { doubleCuts, hasCuts, inTicks, integerCuts } from './cuts.js';
import type { Axis } from './grid.js';
import { Lookup } from './lookup.js';
import { isMissing } from './order.js';
import { BLOCK, type Simd } from './simd.js';
import type { Locator } from './tally.js';
import { vectorIntegerLocator, vectorLocator } from './vectorized.js';

/** With `simd`, the locator must be given positions that are in its memory. */
export function locatorOf(column: DescribedColumn, given: Axis, simd?: Simd): Locator {
  const axis = inTicks(given, column.unit);
  const locate = unmasked(column, axis, simd);
  const { valid } = column;
  if (!valid) {
    return locate;
  }
  const absent = axis.length + 2;
  return (start, end, positions) => {
    locate(start, end, positions);
    for (let row = start; row < end; row++) {
      if (!valid[row]) {
        positions[row - start] = absent;
      }
    }
  };
}

function positionOf(axis: Axis, value: unknown): number {
  if (isMissing(value)) {
    return axis.length + 2;
  }
  return axis instanceof Bins ? positionAmong(axis, value) : (axis.indexOf(value) ?? -1) + 1;
}

function unmasked(column: DescribedColumn, axis: Axis, simd?: Simd): Locator {
  const { values, labels } = column;
  if (labels && isNumberArray(values)) {
    return locateCodes(values, labels, axis);
  }
  // With fewer rows than bins, building a table takes longer than searching.
  if (!labels && hasCuts(axis) && values.length > axis.length) {
    if (isNumberArray(values)) {
      const cuts = doubleCuts(axis);
      return (simd && vectorLocator(simd, values, cuts)) ?? locateNumbers(values, Lookup.of(cuts));
    }
    if (isWide(values)) {
      const cuts = integerCuts(axis, isSigned(values));
      const notATime = column.unit ? axis.length + 2 : undefined;
      return (
        (simd && vectorIntegerLocator(simd, values, cuts, notATime)) ??
        locateIntegers(values, cuts, notATime)
      );
    }
    const lookup = Lookup.of(doubleCuts(axis));
    return locateEach(column, value =>
      typeof value === 'number' ? lookup.rankOf(value) : positionOf(axis, value)
    );
  }
  return locateEach(column, value => positionOf(axis, value));
}

function locateEach(column: DescribedColumn, locate: (value: unknown) => number): Locator {
  return (start, end, positions) => {
    for (let row = start; row < end; row++) {
      positions[row - start] = locate(valueAt(column, row));
    }
  };
}

function locateCodes(codes: NumberArray, labels: readonly unknown[], axis: Axis): Locator {
  const known = Int32Array.from(labels, label => positionOf(axis, label));
  const absent = axis.length + 2;
  const block = new Int32Array(BLOCK);
  return (start, end, positions) => {
    block.set(codes.subarray(start, end));
    for (let i = 0; i < end - start; i++) {
      const code = block[i];
      positions[i] = code >= 0 && code < known.length ? known[code] : absent;
    }
  };
}

function locateNumbers(values: NumberArray, lookup: Lookup): Locator {
  const absent = lookup.cuts.length + 1;
  // Widening each block first lets one compiled loop serve every kind of typed array.
  const block = new Float64Array(BLOCK);
  return (start, end, positions) => {
    block.set(values.subarray(start, end));
    for (let i = 0; i < end - start; i++) {
      const value = block[i];
      positions[i] = value === value ? lookup.rankOf(value) : absent;
    }
  };
}

/** Works in doubles, which keep the order, and compares integers only where the doubles tie. */
function locateIntegers(
  values: BigInt64Array | BigUint64Array,
  cuts: bigint[],
  notATime: number | undefined
): Locator {
  const lookup = Lookup.of(Float64Array.from(cuts, Number));
  const halves = new Uint32Array(values.buffer, values.byteOffset, values.length * 2);
  const signed = isSigned(values);
  return (start, end, positions) => {
    for (let row = start; row < end; row++) {
      const high = halves[2 * row + 1];
      const nearest = (signed ? high | 0 : high) * 2 ** 32 + halves[2 * row];
      let rank = lookup.rankOf(nearest);
      if (rank > 0 && lookup.cuts[rank - 1] === nearest) {
        while (rank > 0 && cuts[rank - 1] > values[row]) {
          rank--;
        }
      }
      const absent = notATime !== undefined && nearest === -(2 ** 63) && values[row] === NAT;
      positions[row - start] = absent ? notATime : rank;
    }
  };
}
