import { type BlockKernels, type Extent, plainKernels, readBlock } from './blocks.js';
import { type Column, describe, type DescribedColumn, type TimeUnit, valueAt } from './column.js';
import { Bracket, Sample, select } from './selection.js';
import { BLOCK, Simd } from './simd.js';
import { vectorKernels } from './vectorized.js';

/** All that choosing bins needs to know of a column's finite values. */
export interface Statistics {
  /** How many there are. With none, `min` and `max` are 0. */
  count: number;
  /** Bigints here give edges that are bigints. */
  min: number | bigint;
  max: number | bigint;
  /** Whether all are whole numbers. */
  whole: boolean;
  /** Between quartiles interpolated as by numpy. Without it `auto` and `fd` use Sturges. */
  interquartileRange?: number;
  /** The third quartile over the first, where both are above zero: the same for logarithmic bins. */
  quartileRatio?: number;
  /** The population's standard deviation. Without it `scott` uses Sturges. */
  deviation?: number;
  /** Where logarithmic bins start when `min` is not above zero. */
  minPositive?: number;
  /** The values are ticks of time; calendar bins need this. */
  unit?: TimeUnit;
}

/** The dearer statistics can be left out. */
export interface StatisticsOptions {
  quartiles?: boolean;
  deviation?: boolean;
}

/**
 * Sums up a column of numbers, bigints or dates. The quartiles are exact, and found by selection.
 *
 * @example statisticsOf([1, 2, 3, NaN]) // { count: 3, min: 1, max: 3, interquartileRange: 1, … }
 */
export function statisticsOf(column: Column, options: StatisticsOptions = {}): Statistics {
  const survey = new Survey(options);
  do {
    survey.add(describe(column));
  } while (survey.readAgain());
  return survey.statistics;
}

/**
 * The same for a column that comes in chunks, in memory that does not grow. `read` is called once,
 * or for the quartiles of a long column twice and seldom more, and must give the same rows.
 *
 * @example await statisticsOfChunks(() => [[1, 2], [3]])
 */
export async function statisticsOfChunks(
  read: () => AsyncIterable<Column> | Iterable<Column>,
  options: StatisticsOptions = {}
): Promise<Statistics> {
  const survey = new Survey(options);
  do {
    for await (const chunk of read()) {
      survey.add(describe(chunk));
    }
  } while (survey.readAgain());
  return survey.statistics;
}

class Survey {
  private readonly extent: Extent = {
    min: Infinity,
    max: -Infinity,
    minPositive: Infinity,
    whole: true
  };
  private readonly sample = new Sample(1 << 16);
  private count = 0;
  private mean = 0;
  private deviation = 0;
  private unit?: TimeUnit;
  /** Bigints are read as doubles from an origin among them, and their ends are kept exactly. */
  private integers?: { origin: bigint; min: bigint; max: bigint };
  /** After the first reading: what is known of the value at each rank that a quartile needs. */
  private ranks?: Map<number, number | Bracket>;

  constructor(private readonly options: StatisticsOptions) {}

  add(column: DescribedColumn): void {
    if (this.count === 0) {
      this.noteType(column);
    }
    const rows = column.values.length;
    const brackets = new Set([...(this.ranks?.values() ?? [])].filter(b => b instanceof Bracket));
    Simd.use(rows, simd => {
      const kernels = simd ? vectorKernels(simd) : plainKernels(rows);
      for (let start = 0; start < rows; start += BLOCK) {
        const size = Math.min(BLOCK, rows - start);
        readBlock(column, start, start + size, this.integers?.origin ?? 0n, kernels.block);
        if (!this.ranks) {
          this.noteIntegers(column, start, kernels.block.subarray(0, size));
          this.measure(kernels, size);
        }
        for (const bracket of brackets) {
          bracket.add(...kernels.sift(size, bracket.low, bracket.high));
        }
      }
    });
  }

  /** Ends a reading, and says whether the quartiles need another. */
  readAgain(): boolean {
    if (this.options.quartiles === false || this.count === 0) {
      return false;
    }
    const { sample } = this;
    if (this.ranks) {
      for (const [rank, known] of this.ranks) {
        this.ranks.set(rank, known instanceof Bracket ? known.resolve(rank) : known);
      }
    } else {
      this.ranks = new Map();
      for (const place of this.places) {
        const bracket = sample.isComplete ? undefined : Bracket.around(sample, place);
        for (const rank of [Math.floor(place), Math.ceil(place)]) {
          this.ranks.set(rank, bracket ?? select(sample.values, rank));
        }
      }
    }
    return [...this.ranks.values()].some(known => known instanceof Bracket);
  }

  get statistics(): Statistics {
    const { count, unit, integers, ranks, extent } = this;
    if (count === 0) {
      const zero = integers ? 0n : 0;
      return { count, min: zero, max: zero, whole: true, unit };
    }
    const origin = integers?.origin ?? 0n;
    const [first, third] = this.places.map(place => {
      const [low, high] = [Math.floor, Math.ceil].map(round => Number(ranks?.get(round(place))));
      return low === high ? low : low * (1 - (place % 1)) + high * (place % 1);
    });
    const base = Number(origin) + first;
    const { min, max } = integers && extent.whole ? integers : extent;
    const least = origin ? Math.max(1, Number(min)) : extent.minPositive;
    return {
      count,
      min,
      max,
      whole: extent.whole,
      interquartileRange: ranks && Math.min(third - first, Number.MAX_VALUE),
      quartileRatio: base > 0 ? (Number(origin) + third) / base : undefined,
      deviation: this.options.deviation === false ? undefined : this.deviation,
      minPositive: max > 0 ? least : undefined,
      unit
    };
  }

  private get places(): number[] {
    return [0.25, 0.75].map(share => share * (this.count - 1));
  }

  private noteType(column: DescribedColumn): void {
    const first: unknown[] = [];
    for (let row = 0; row < column.values.length && first.length < 15; row++) {
      const value = valueAt(column, row);
      if (value !== undefined) {
        first.push(value);
      }
    }
    this.unit = first[0] instanceof Date ? 'ms' : column.unit;
    if (first.length && first.every(value => typeof value === 'bigint')) {
      const middle = first.sort((a, b) => Number(a - b))[first.length >> 1];
      const origin = Number.isSafeInteger(Number(middle)) ? 0n : middle;
      this.integers = { origin, min: middle, max: middle };
    }
  }

  /** Rounding keeps the order, so only a row whose double ties or beats an end can be an end. */
  private noteIntegers(column: DescribedColumn, start: number, block: Float64Array): void {
    const { integers } = this;
    if (!integers) {
      return;
    }
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < block.length; i++) {
      low = block[i] < low ? block[i] : low;
      high = block[i] > high ? block[i] : high;
    }
    for (let i = 0; i < block.length; i++) {
      if (block[i] === low || block[i] === high) {
        const value = valueAt(column, start + i) as bigint | number;
        if ((value < integers.min || value > integers.max) && Number.isInteger(block[i])) {
          integers[value < integers.min ? 'min' : 'max'] = BigInt(value);
        }
      }
    }
  }

  private measure(kernels: BlockKernels, size: number): void {
    const finite = kernels.block.subarray(0, kernels.measure(size, this.extent));
    if (this.options.quartiles !== false) {
      this.sample.add(finite);
    }
    if (this.options.deviation !== false && finite.length) {
      this.spread(finite);
    }
    this.count += finite.length;
  }

  /** Chan's update, on values scaled to about 1 so that no square overflows or vanishes. */
  private spread(values: Float64Array): void {
    const size = Math.max(-this.extent.min, this.extent.max, 2 ** -1000);
    const scale = 2 ** -Math.min(1000, Math.round(Math.log2(size)));
    let sum = 0;
    for (let i = 0; i < values.length; i++) {
      sum += values[i] * scale;
    }
    const mean = sum / values.length;
    let squares = 0;
    for (let i = 0; i < values.length; i++) {
      const distance = values[i] * scale - mean;
      squares += distance * distance;
    }
    const total = this.count + values.length;
    const shift = mean - this.mean * scale;
    squares += this.count * ((this.deviation * scale) ** 2 + (shift ** 2 * values.length) / total);
    this.mean = (this.mean * scale + (shift * values.length) / total) / scale;
    this.deviation = Math.sqrt(squares / total) / scale;
  }
}
