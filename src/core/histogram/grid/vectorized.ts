/** Drives the SIMD kernels: the twins of the loops in locator.ts, counting.ts and blocks.ts. */
import type { BlockKernels } from './blocks.js';
import { isSigned, NAT, type NumberArray } from './column.js';
import { setupFor } from './simd-setup.js';
import { BLOCK, type Simd } from './simd.js';
import type { Tally, Locator } from './tally.js';

/** The table has two entries of 16 bytes for each cut, or up to 16,384 entries. */
function hasRoom(simd: Simd, cuts: number): boolean {
  return cuts > 1 && simd.fits(48 * cuts + 16 * 16_384);
}

/** A locator whose `positions` must be in the kernels' memory; undefined for too many cuts. */
export function vectorLocator(
  simd: Simd,
  values: NumberArray,
  cuts: Float64Array
): Locator | undefined {
  if (!hasRoom(simd, cuts.length)) {
    return undefined;
  }
  const block = simd.allocate(Float64Array, BLOCK);
  const locate = blockLocator(simd, block, cuts);
  return (start, end, positions) => {
    block.set(values.subarray(start, end));
    locate(end - start, positions.byteOffset);
  };
}

/** The same for 64-bit integers, where the smallest has the position `notATime` if there is one. */
export function vectorIntegerLocator(
  simd: Simd,
  values: BigInt64Array | BigUint64Array,
  cuts: bigint[],
  notATime = 0
): Locator | undefined {
  if (!hasRoom(simd, cuts.length)) {
    return undefined;
  }
  const { approximate, correct } = simd.kernels;
  const signed = isSigned(values);
  const moved = signed ? cuts : cuts.map(cut => cut + NAT);
  const cutsAt = simd.copy(BigInt64Array.from([NAT, ...moved])) + 8;
  const integers = signed
    ? simd.allocate(BigInt64Array, BLOCK)
    : simd.allocate(BigUint64Array, BLOCK);
  const block = simd.allocate(Float64Array, BLOCK);
  const locate = blockLocator(simd, block, Float64Array.from(moved, Number));
  return (start, end, positions) => {
    integers.set(values.subarray(start, end));
    approximate(integers.byteOffset, end - start, block.byteOffset, +!signed);
    locate(end - start, positions.byteOffset);
    correct(integers.byteOffset, end - start, positions.byteOffset, cutsAt, signed ? notATime : 0);
  };
}

function blockLocator(simd: Simd, block: Float64Array, cuts: Float64Array) {
  const { locateEven, locateUneven } = simd.kernels;
  const { constants, uneven } = setupFor(cuts);
  const padded = simd.allocate(Float64Array, cuts.length + 3).fill(NaN);
  padded.set(cuts, 1);
  const [blockAt, cutsAt] = [block.byteOffset, padded.byteOffset + 8];
  const constantsAt = simd.copy(constants);
  const scratchAt = simd.copy(uneven?.table ?? new Int32Array(BLOCK / 8));
  return (size: number, into: number) => {
    if (uneven) {
      locateUneven(blockAt, size, into, constantsAt, cutsAt, scratchAt, +uneven.logarithmic);
    } else {
      locateEven(blockAt, size, into, constantsAt, cutsAt, scratchAt);
    }
  };
}

/** Tables up to this size are kept in four copies. */
const SMALL_TABLE = 2048;

/**
 * Counts every combination of positions, those below, above and missing too, so that the loop has
 * no branch, and sorts them out at the end. False, with nothing done, when there are too many.
 */
export function vectorCount(
  simd: Simd,
  locators: Locator[],
  shape: number[],
  rows: number,
  tally: Tally
): boolean {
  const size = shape.reduce((cells, length) => cells * (length + 3), 1);
  if (size > 8 * rows || !simd.fits(4 * size)) {
    return false;
  }
  const { kernels } = simd;
  const gap = size <= SMALL_TABLE ? size : 0;
  const table = simd.allocate(Uint32Array, size + 3 * gap).fill(0);
  const [cells, positions] = [simd.allocate(Int32Array, BLOCK), simd.allocate(Int32Array, BLOCK)];
  for (let start = 0; start < rows; start += BLOCK) {
    const end = Math.min(start + BLOCK, rows);
    locators[0](start, end, cells);
    for (let axis = 1; axis < shape.length; axis++) {
      locators[axis](start, end, positions);
      kernels.combine(cells.byteOffset, positions.byteOffset, end - start, shape[axis] + 3);
    }
    kernels.tally(cells.byteOffset, end - start, table.byteOffset, 4 * gap);
  }
  for (let i = 0; i < gap; i++) {
    table[i] += table[i + gap] + table[i + 2 * gap] + table[i + 3 * gap];
  }
  unpad(table, shape, tally);
  return true;
}

function unpad(table: Uint32Array, shape: number[], tally: Tally): void {
  let from = 0;
  let to = 0;
  const visit = (axis: number, fate: 'counts' | 'outside' | 'missing'): void => {
    const length = shape[axis];
    for (let position = 0; position < length + 3; position++) {
      const inBin = position > 0 && position <= length;
      const next = inBin
        ? fate
        : fate === 'missing' || position > length + 1
          ? 'missing'
          : 'outside';
      if (axis + 1 < shape.length) {
        visit(axis + 1, next);
      } else if (next === 'counts') {
        tally.counts[to++] += table[from++];
      } else {
        tally[next] += table[from++];
      }
    }
  };
  visit(0, 'counts');
}

export function vectorKernels(simd: Simd): BlockKernels {
  const { measure, sift } = simd.kernels;
  const [block, within, results] = [BLOCK, BLOCK, 4].map(size => simd.allocate(Float64Array, size));
  return {
    block,
    measure(size, extent) {
      results.set([extent.min, extent.max, extent.minPositive, +extent.whole]);
      const finite = measure(block.byteOffset, size, results.byteOffset);
      const [min, max, minPositive, whole] = results;
      Object.assign(extent, { min, max, minPositive, whole: whole === 1 });
      return finite;
    },
    sift(size, low, high) {
      results.set([Math.max(low, -Number.MAX_VALUE), Math.min(high, Number.MAX_VALUE), -Infinity]);
      const kept = sift(block.byteOffset, size, results.byteOffset, within.byteOffset);
      return [results[0], within.subarray(0, kept)];
    }
  };
}
