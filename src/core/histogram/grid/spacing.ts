/** The ways of laying edges over a range from `min` to `max`. Each holds both of them. */
import { checkCells } from './errors.js';
import { floorDivide, nextUp } from './order.js';

export type Quantity = number | bigint;

/** Exactly `count` equal bins, whose last edge is the next value above `max`. */
export function evenEdges(min: Quantity, max: Quantity, count: number): Quantity[] {
  if (typeof min === 'bigint' && typeof max === 'bigint') {
    const bins = BigInt(count);
    const span = max - min < bins ? bins : max - min + 1n;
    return Array.from({ length: count + 1 }, (_, i) => min + (BigInt(i) * span + bins - 1n) / bins);
  }
  const low = Number(min);
  const high = min < max ? Number(max) : Math.min(low + 1, Number.MAX_VALUE);
  const span = high - low;
  // Multiplying first gives 0.3 rather than 3 × 0.1, but can overflow.
  const at = Number.isFinite(span * count)
    ? (i: number) => low + (i * span) / count
    : (i: number) => low * (1 - i / count) + high * (i / count);
  return distinctEdges(
    count,
    i => (i ? at(i) : low),
    min < max || high === low ? nextUp(high) : high
  );
}

/** Exactly `count` bins of equal ratio. `min` is above zero. */
export function logEdges(min: number, max: number, count: number): number[] {
  const low = Math.log10(min);
  const span = min < max ? Math.log10(max) - low : 1;
  const at = (i: number) => {
    const exponent = low + (i * span) / count;
    return Math.min(Number.MAX_VALUE, exponent % 1 ? 10 ** exponent : Number(`1e${exponent}`));
  };
  return distinctEdges(count, i => (i ? at(i) : min), nextUp(min < max ? max : at(count)));
}

/** Where a range holds fewer doubles than bins, the edges spill past it rather than repeat. */
function distinctEdges(count: number, at: (i: number) => number, last: number): number[] {
  const edges = [at(0)];
  for (let i = 1; i <= count; i++) {
    const edge = i < count ? at(i) : last;
    edges.push(edge > edges[i - 1] ? edge : nextUp(edges[i - 1]));
  }
  for (let i = count - 1; i >= 0 && edges[i] >= edges[i + 1]; i--) {
    edges[i] = -nextUp(-edges[i + 1]);
  }
  return edges;
}

/** A number as the decimal that it prints as: `digits × 10 ** exponent`. */
function decimalOf(value: Quantity): [digits: bigint, exponent: number] {
  const [mantissa, exponent = '0'] = String(value).split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/**
 * Edges `width` apart, from `min` or else from a multiple of `width`, until one is above `max`.
 * The sums are decimal, so that a width of 0.1 has an edge at 0.3 and not just above it.
 */
export function steppedEdges(
  min: Quantity,
  max: Quantity,
  width: Quantity,
  aligned: boolean
): Quantity[] {
  const decimals = [min, max, width].map(decimalOf);
  const exponent = Math.min(0, ...decimals.map(decimal => decimal[1]));
  const [low, high, step] = decimals.map(([digits, own]) => digits * 10n ** BigInt(own - exponent));
  const first = aligned ? floorDivide(low, step) * step : low;
  const count = Number((high - first) / step) + 1;
  checkCells(count, `A bin width of ${width}`);
  const digitsAt = (i: number) => first + BigInt(i) * step;
  if (typeof min === 'bigint' && exponent === 0) {
    return Array.from({ length: count + 1 }, (_, i) => digitsAt(i));
  }
  const doubles = Array.from({ length: count + 1 }, (_, i) => Number(`${digitsAt(i)}e${exponent}`));
  // Beyond 2 ** 53, and at the ends of the doubles, rounding can pull an edge across the data.
  doubles[0] = Math.max(-Number.MAX_VALUE, doubles[0] > min ? -nextUp(-doubles[0]) : doubles[0]);
  const last = doubles[count];
  doubles[count] = last > max && last < Infinity ? last : nextUp(Number(max));
  return doubles;
}

/** The widths 1, 2 and 5 times a power of ten, upwards from the one nearest to `width`. */
export function* roundWidths(width: number): Generator<number> {
  for (let exponent = Math.floor(Math.log10(width)); exponent <= 308; exponent++) {
    for (const digit of [1, 2, 5]) {
      const round = Number(`${digit}e${exponent}`);
      if (round * 1.5 >= width && round < Infinity) {
        yield round;
      }
    }
  }
}

/** The round width nearest to `bins` bins of which both ends are multiples, if one is near enough. */
export function dividingWidth(
  from: Quantity,
  to: Quantity,
  bins: number,
  whole: boolean
): number | undefined {
  const wanted = (Number(to) - Number(from)) / bins;
  const isMultiple = (end: Quantity, width: number) => {
    const [[digits, exponent], [step, own]] = [end, width].map(decimalOf);
    const scaled = (value: bigint, by: number) => value * 10n ** BigInt(Math.max(0, by));
    return scaled(digits, exponent - own) % scaled(step, own - exponent) === 0n;
  };
  const fitting: number[] = [];
  for (const width of wanted > 1e-300 && wanted < 1e300 ? roundWidths(wanted / 2) : []) {
    if (width > 2.5 * wanted) {
      break;
    }
    if ((!whole || width >= 1) && isMultiple(from, width) && isMultiple(to, width)) {
      fitting.push(width);
    }
  }
  return fitting.find(width => width * 1.5 >= wanted) ?? fitting.at(-1);
}

/** Round numbers in every decade, or every few decades: the finest that give about `count` bins. */
export function roundLogEdges(min: number, max: number, count: number): number[] {
  const [low, high] = [Math.floor(Math.log10(min)) - 1, Math.floor(Math.log10(max)) + 1];
  const perDecade = count / Math.max(1, Math.log10(max) - Math.log10(min));
  const series = [[1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.3, 8], [1, 1.6, 2.5, 4, 6.3], [1, 2, 5], [1]];
  const digits = series.find(({ length }) => length <= perDecade) ?? [1];
  const stride = Math.ceil(1 / Math.min(1, perDecade));
  const edges: number[] = [];
  for (let power = Math.floor(low / stride) * stride; power <= high + stride; power += stride) {
    edges.push(...digits.map(digit => Math.max(Number.MIN_VALUE, Number(`${digit}e${power}`))));
  }
  return edges.slice(
    edges.findLastIndex(edge => edge <= min),
    edges.findIndex(edge => edge > max) + 1
  );
}
