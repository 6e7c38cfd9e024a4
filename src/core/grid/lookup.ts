/**
 * A table in front of the search among cuts. The range is divided into equal buckets, and only the
 * cuts in a value's own bucket need comparing with it. That is exact whatever the rounding, because
 * cuts and values go through the same function, and that function never decreases.
 */
export class Lookup {
  readonly origin: number;
  readonly scale: number;
  /** The number of the last bucket. */
  readonly top: number;
  /** For each bucket, and one more, the number of cuts in earlier buckets. */
  readonly starts: Int32Array;

  constructor(readonly cuts: Float64Array) {
    const finite = cuts.filter(cut => Math.abs(cut) < Number.MAX_VALUE);
    this.top = Math.max(cuts.length, Math.min(16_384, 32 * cuts.length));
    this.origin = finite[0] ?? 0;
    const scale = this.top / (finite[finite.length - 1] - this.origin);
    this.scale = scale > 0 && scale < Infinity ? scale : 1;
    this.starts = new Int32Array(this.top + 2);
    for (const cut of cuts) {
      this.starts[this.bucketOf(cut) + 1]++;
    }
    for (let bucket = 1; bucket < this.starts.length; bucket++) {
      this.starts[bucket] += this.starts[bucket - 1];
    }
  }

  /** The number of cuts at or below `value`, which is not NaN. */
  rankOf(value: number): number {
    const bucket = this.bucketOf(value);
    let low = this.starts[bucket];
    let high = this.starts[bucket + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.cuts[middle] <= value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private bucketOf(value: number): number {
    const offset = (value - this.origin) * this.scale;
    return offset > 0 ? (offset < this.top ? offset | 0 : this.top) : 0;
  }
}
