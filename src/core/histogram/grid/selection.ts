/** Order statistics by selection, in bounded memory, for data that is read a few times over. */

/** The values kept, at most, while looking for one rank. */
const CAPACITY = 1 << 18;

/** Partly orders `values` so that `values[rank]` is what sorting would put there. */
export function select(values: Float64Array, rank: number): number {
  let left = 0;
  let right = values.length - 1;
  while (left < right) {
    // A random pivot changes only the time taken, and no order of the data can make it quadratic.
    const pivot = values[left + Math.floor(Math.random() * (right - left + 1))];
    let i = left;
    let j = right;
    while (i <= j) {
      while (values[i] < pivot) {
        i++;
      }
      while (values[j] > pivot) {
        j--;
      }
      if (i <= j) {
        const swapped = values[i];
        values[i++] = values[j];
        values[j--] = swapped;
      }
    }
    if (rank <= j) {
      right = j;
    } else if (rank >= i) {
      left = i;
    } else {
      break;
    }
  }
  return values[rank];
}

/** Keeps every value until it is full, and from then on an evenly spread part of them. */
export class Sample {
  seen = 0;
  private kept = new Float64Array(0);
  private size = 0;
  private stride = 1;
  private skip = 0;

  constructor(private readonly capacity = CAPACITY) {}

  get values(): Float64Array {
    return this.kept.subarray(0, this.size);
  }

  get isComplete(): boolean {
    return this.stride === 1;
  }

  add(block: Float64Array): void {
    let i = this.skip;
    for (; i < block.length; i += this.stride) {
      if (this.size === this.kept.length) {
        this.makeRoom();
      }
      this.kept[this.size++] = block[i];
    }
    this.skip = i - block.length;
    this.seen += block.length;
  }

  private makeRoom(): void {
    if (this.size < this.capacity) {
      const larger = new Float64Array(Math.max(64, this.size * 4));
      larger.set(this.kept);
      this.kept = larger;
      return;
    }
    // Thinning by three keeps the stride odd, so that data that alternates is seen from both sides.
    this.size = Math.ceil(this.size / 3);
    for (let i = 1; i < this.size; i++) {
      this.kept[i] = this.kept[3 * i];
    }
    this.stride *= 3;
  }
}

/**
 * Looks for the values at some neighbouring ranks. A sample suggests a narrow range; one reading
 * counts what lies below that range and keeps what lies in it; selection among those gives the
 * answer. When the sample misled, or the range holds too much, the range moves and it reads again.
 */
export class Bracket {
  private below = 0;
  private atLow = 0;
  private atHigh = 0;
  private readonly inside = new Sample();

  constructor(
    readonly low: number,
    readonly high: number
  ) {}

  /** A range that very likely holds the value at `rank` among those that `sample` has seen. */
  static around(sample: Sample, rank: number, low = -Infinity, high = Infinity): Bracket {
    const { values } = sample;
    const centre = (rank / sample.seen) * values.length;
    const margin = 2 * Math.sqrt(values.length);
    const [first, last] = [Math.floor(centre - margin), Math.ceil(centre + margin)];
    return new Bracket(
      first < 0 ? low : select(values, first),
      last >= values.length ? high : select(values, last)
    );
  }

  /** Takes the number of a block's values below the range, and its values from `low` to `high`. */
  add(below: number, within: Float64Array): void {
    this.below += below;
    let size = 0;
    for (let i = 0; i < within.length; i++) {
      const value = within[i];
      if (value === this.low) {
        this.atLow++;
      } else if (value === this.high) {
        this.atHigh++;
      } else {
        within[size++] = value;
      }
    }
    this.inside.add(within.subarray(0, size));
  }

  /** After a whole reading: the value at `rank`, or the range to try next. */
  resolve(rank: number): number | Bracket {
    const { low, high, inside } = this;
    const inner = rank - this.below - this.atLow;
    if (rank < this.below) {
      return new Bracket(-Infinity, low);
    }
    if (inner < 0) {
      return low;
    }
    if (inner >= inside.seen) {
      return inner < inside.seen + this.atHigh ? high : new Bracket(high, Infinity);
    }
    return inside.isComplete
      ? select(inside.values, inner)
      : Bracket.around(inside, inner, low, high);
  }
}
