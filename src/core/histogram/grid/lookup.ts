const double = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** A double's first 32 bits, which above zero grow about as its logarithm does. */
function magnitudeOf(value: number): number {
  double.setFloat64(0, value, true);
  return double.getInt32(4, true);
}

/**
 * A table in front of the search among cuts. The range is divided into buckets, and only the cuts
 * in a value's own bucket need comparing with it. That is exact whatever the rounding, because
 * cuts and values go through the same function, and that function never decreases.
 */
export class Lookup {
  readonly origin: number;
  readonly scale: number;
  /** The number of the last bucket. */
  readonly top: number;
  /** For each bucket, and one more, the number of cuts in earlier buckets. */
  readonly starts: Int32Array;
  /** How many cuts are not the first in their bucket. */
  private crowding = 0;

  private constructor(
    readonly cuts: Float64Array,
    /** Whether buckets have about equal ratios rather than equal widths. */
    readonly logarithmic: boolean
  ) {
    const spanned = (cut: number) => Math.abs(cut) < Number.MAX_VALUE && (cut > 0 || !logarithmic);
    this.top = Math.max(2 * cuts.length, Math.min(16_384, 32 * cuts.length));
    this.origin = this.keyOf(cuts.find(spanned) ?? 1);
    const scale = this.top / (this.keyOf(cuts.findLast(spanned) ?? 1) - this.origin);
    this.scale = scale > 0 && scale < Infinity ? scale : 1;
    this.starts = new Int32Array(this.top + 2);
    for (const cut of cuts) {
      this.crowding += +(this.starts[this.bucketOf(cut) + 1]++ > 0);
    }
    for (let bucket = 1; bucket < this.starts.length; bucket++) {
      this.starts[bucket] += this.starts[bucket - 1];
    }
  }

  /** With whichever kind of bucket spreads these cuts better. */
  static of(cuts: Float64Array): Lookup {
    const linear = new Lookup(cuts, false);
    const other = linear.crowding > cuts.length / 8 ? new Lookup(cuts, true) : linear;
    return other.crowding < linear.crowding ? other : linear;
  }

  /** The number of cuts at or below `value`, which is not NaN. */
  rankOf(value: number): number {
    const { cuts, starts } = this;
    const bucket = this.bucketOf(value);
    let low = starts[bucket];
    let high = starts[bucket + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (cuts[middle] <= value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private keyOf(value: number): number {
    return this.logarithmic ? magnitudeOf(value) : value;
  }

  private bucketOf(value: number): number {
    const offset = (this.keyOf(value) - this.origin) * this.scale;
    // Adding 2 ** 52 rounds to a whole number, as it does in the kernel.
    return offset > 0 ? (offset < this.top ? (offset + 2 ** 52 - 2 ** 52) | 0 : this.top) : 0;
  }
}
