import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Bracket, Sample } from '../../../../src/core/histogram/grid/selection.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';
import { PATHS, randomFrom, repeated } from './paths.js';

function interquartileRange(values: Float64Array): number {
  const sorted = values.filter(Number.isFinite).sort();
  const [first, third] = [0.25, 0.75].map(share => {
    const place = share * (sorted.length - 1);
    const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return low === high ? low : low * (1 - (place % 1)) + high * (place % 1);
  });
  return third - first;
}

const random = randomFrom(3);
const SHAPES: Record<string, (i: number) => number> = {
  random: () => random() ** 3 - 0.2,
  sorted: i => i / 7,
  'few values': () => Math.floor(random() * 4),
  // The sample keeps every third or ninth value, so it sees only one side of these.
  'high wherever the sample looks': i => (i % 3 ? random() : 5 + random()),
  'low wherever the sample looks': i => (i % 3 ? 5 + random() : random()),
  'with gaps': i => [NaN, Infinity, -Infinity][i % 50] ?? random()
};
const columns = Object.entries(SHAPES).map(([name, at]) => {
  const values = new Float64Array(420_002).map((_, i) => at(i));
  return { name, values, expected: interquartileRange(values) };
});

const small = [7, 100, 5001].map(length => Array.from({ length }, () => 1e6 + random() ** 2));
const numpy = askPython(
  `import numpy as np
result = [[np.std(x), np.subtract(*np.percentile(x, [75, 25])),
           *(len(np.histogram_bin_edges(x, rule)) - 1 for rule in ("fd", "scott"))] for x in data]`,
  small
);

describe.each(PATHS)('in %s', (_, { chooseBins, statisticsOf, statisticsOfChunks }) => {
  test.each(columns)('quartiles are those of a full sort: $name', ({ values, expected }) => {
    expect(statisticsOf(values, { deviation: false }).interquartileRange).toBe(expected);
  });

  test('chunks give the same statistics in two readings', async () => {
    const { values } = columns[0];
    let readings = 0;
    const chunked = await statisticsOfChunks(async function* () {
      readings++;
      yield* [[], values.subarray(0, 5), values.subarray(5, 70_001), values.subarray(70_001)];
    });
    const whole = statisticsOf(values);
    expect(chunked).toEqual({ ...whole, deviation: expect.closeTo(whole.deviation!, 12) });
    expect(readings).toBe(2);
  });

  test('the spread, and the bins of fd and scott, are those of numpy', () => {
    small.forEach((values, i) => {
      const found = statisticsOf(Float64Array.from(values));
      const bins = (['fd', 'scott'] as const).map(
        strategy => chooseBins(found, { strategy }).length
      );
      const [deviation, range, ...expected] = numpy[i];
      expect(found.deviation).toBeCloseTo(deviation, 8);
      expect(found.interquartileRange).toBeCloseTo(range, 8);
      expect(bins).toEqual(expected);
    });
  });

  test('the ends and wholeness take in every finite value and no other', () => {
    const value = fc.oneof(fc.double(), fc.integer(), fc.constantFrom(NaN, Infinity));
    fc.assert(
      fc.property(value, value, fc.nat(5000), fc.nat(7), (usual, odd, row, shorter) => {
        const values = Float64Array.from(repeated([usual, 3])).subarray(shorter);
        values[row] = odd;
        const finite = values.filter(Number.isFinite).map(x => x + 0);
        const { count, min, max, whole, minPositive, deviation } = statisticsOf(values);
        expect([count, Number(min) + 0, Number(max) + 0, whole, minPositive]).toEqual([
          finite.length,
          Math.min(...finite),
          Math.max(...finite),
          finite.every(Number.isInteger),
          Math.min(...finite.filter(x => x > 0))
        ]);
        expect(deviation).toBeLessThan(Infinity);
      }),
      seeded(60)
    );
  });

  test('int64 keeps its ends and its spread past 2^53, without masked rows and NaT', () => {
    const base = 2n ** 62n;
    const values = BigInt64Array.from(repeated([base + 1n, base + 5n, -(2n ** 63n), 7n], 4000));
    const valid = Uint8Array.from(repeated([1, 1, 1, 0], 4000));
    expect(statisticsOf({ values, valid, unit: 'ns' })).toMatchObject({
      count: 2000,
      min: base + 1n,
      max: base + 5n,
      interquartileRange: 4,
      deviation: 2
    });
    const wide = BigUint64Array.of(3n, 2n ** 64n - 2n, 2n, 2n ** 64n - 1n, 2n ** 64n - 3n);
    expect(statisticsOf(wide)).toMatchObject({ min: 2n, max: 2n ** 64n - 1n });
  });
});

test('a range that holds too many values to keep is narrowed', () => {
  const values = new Float64Array(600_000).map((_, i) => (i * 7919) % 600_000);
  const sample = new Sample(64);
  sample.add(values);
  expect(sample.values.length).toBeLessThanOrEqual(64);
  const all = new Bracket(-Infinity, Infinity);
  all.add(0, values.slice());
  const { low, high } = all.resolve(150_000) as Bracket;
  expect([low < 150_000, high > 150_000, high - low < 20_000]).toEqual([true, true, true]);
});
