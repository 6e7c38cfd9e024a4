/** Reads any column of quantities as blocks of finite doubles, and sums them up, in TypeScript. */
import { type DescribedColumn, isNumberArray, isSigned, isWide, NAT, valueAt } from './column.js';
import { GridError, quote } from './errors.js';
import { isQuantity } from './order.js';
import { BLOCK } from './simd.js';

export interface Extent {
  min: number;
  max: number;
  minPositive: number;
  whole: boolean;
}

/** The loops over one block, which has a WebAssembly twin. */
export interface BlockKernels {
  /** Where a block is put. */
  readonly block: Float64Array;
  /** Moves the block's finite values to its front, widens `extent` to them and counts them. */
  measure(size: number, extent: Extent): number;
  /** Counts the block's finite values below `low`, and gives those from `low` to `high`. */
  sift(size: number, low: number, high: number): [below: number, within: Float64Array];
}

export function plainKernels(rows: number): BlockKernels {
  const block = new Float64Array(Math.min(BLOCK, rows));
  const within = new Float64Array(block.length);
  return {
    block,
    measure(size, extent) {
      let { min, max, minPositive, whole } = extent;
      let finite = 0;
      for (let i = 0; i < size; i++) {
        const value = block[i];
        if (value - value === 0) {
          block[finite++] = value;
          min = value < min ? value : min;
          max = value > max ? value : max;
          minPositive = value < minPositive && value > 0 ? value : minPositive;
          whole &&= Math.floor(value) === value;
        }
      }
      Object.assign(extent, { min, max, minPositive, whole });
      return finite;
    },
    sift(size, low, high) {
      let below = 0;
      let kept = 0;
      for (let i = 0; i < size; i++) {
        const value = block[i];
        if (value - value === 0) {
          below += +(value < low);
          within[kept] = value;
          kept += +(value >= low) & +(value <= high);
        }
      }
      return [below, within.subarray(0, kept)];
    }
  };
}

/** Writes rows `start` to `end`, less `origin`, into `block`, with NaN for the missing ones. */
export function readBlock(
  column: DescribedColumn,
  start: number,
  end: number,
  origin: bigint,
  block: Float64Array
): void {
  const { values, valid, labels } = column;
  if (isNumberArray(values) && !labels && !origin) {
    block.set(values.subarray(start, end));
  } else if (isWide(values) && !labels) {
    const halves = new Uint32Array(values.buffer, values.byteOffset, values.length * 2);
    const [originHigh, originLow] = [Number(origin >> 32n), Number(BigInt.asUintN(32, origin))];
    const signed = isSigned(values);
    for (let row = start; row < end; row++) {
      const high = signed ? halves[2 * row + 1] | 0 : halves[2 * row + 1];
      const absent = high === -(2 ** 31) && column.unit && values[row] === NAT;
      block[row - start] = absent
        ? NaN
        : (high - originHigh) * 2 ** 32 + (halves[2 * row] - originLow);
    }
  } else {
    for (let row = start; row < end; row++) {
      const value = valueAt(column, row) ?? NaN;
      if (!isQuantity(value)) {
        throw new GridError(`Row ${row} holds ${quote(value)}, which is not a number or a date.`);
      }
      block[row - start] =
        typeof value === 'bigint' ? Number(value - origin) : Number(value) - Number(origin);
    }
  }
  for (let row = start; valid && row < end; row++) {
    if (!valid[row]) {
      block[row - start] = NaN;
    }
  }
}
