import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { nextUp } from '../../../../src/core/histogram/grid/order.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';
import { LONG, PATHS, randomFrom, repeated } from './paths.js';

type Quantity = number | bigint;

/** The rule, by plain binary search and with nothing from the grid. */
function position(edges: Quantity[], closed: boolean, value: Quantity): number {
  if (value !== value) {
    return edges.length + 1;
  }
  if (value === Infinity || value === -Infinity) {
    return value > 0 ? edges.length : 0;
  }
  let [low, high] = [0, edges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = edges[middle] <= value ? [middle + 1, high] : [low, middle];
  }
  return closed && low === edges.length && value <= edges[low - 1] ? low - 1 : low;
}

const SPECIAL = [0, -0, NaN, Infinity, -Infinity, 5e-324, -5e-324, 2e-308, 1e-310].concat(
  [1, -1].map(sign => sign * Number.MAX_VALUE)
);

/** The edges, the doubles next to them, and values from just off an edge to mid-bin. */
function probes(edges: number[]): number[] {
  const random = randomFrom(edges.length);
  const near = edges.flatMap((edge, i) => {
    const nudge = ((edges[i + 1] ?? edges[i - 1]) - edge) * 2 ** (-24 * random());
    return [edge, nextUp(edge), -nextUp(-edge), edge + nudge, edge - nudge];
  });
  const all = [...SPECIAL, ...near];
  return repeated(all, Math.max(LONG, all.length));
}

const anyDouble = fc.double({ noNaN: true });
const modest = fc.integer({ min: -1e6, max: 1e6 }).map(n => n / 1000);
const count = fc.oneof(fc.integer({ min: 1, max: 130 }), fc.constantFrom(61, 62, 253, 1021, 9999));
const steps = (n: number, at: (i: number) => number) =>
  Array.from({ length: n + 1 }, (_, i) => at(i));
const edgeLists = fc
  .oneof(
    fc.array(fc.oneof(anyDouble, fc.constantFrom(...SPECIAL)), { maxLength: 40 }),
    fc.array(modest, { maxLength: 200, size: 'max' }),
    fc.tuple(modest, modest, count).map(([a, b, n]) => steps(n, i => a + (i * (b - a)) / n)),
    fc.tuple(anyDouble, anyDouble, count).map(([a, width, n]) => steps(n, i => a + i * width)),
    fc
      .tuple(fc.integer({ min: -170, max: 170 }), count)
      .map(([e, n]) => steps(n, i => (i - 7) * 2 ** e)),
    fc.tuple(modest, count).map(([e, n]) => [-1, 0, ...steps(n, i => 10 ** ((e * i) / n / 4))]),
    // Nearly even, around the limit of what the arithmetic guess accepts.
    fc.tuple(fc.nat(24), count).map(([e, n]) => steps(n, i => i + Math.sin(i) * 2 ** -e))
  )
  .map(list => [...new Set(list.filter(edge => !Number.isNaN(edge)))].sort((a, b) => a - b))
  .filter(list => list.length > 1);

const firstDifference = (
  found: ArrayLike<number>,
  expected: number[],
  values: ArrayLike<unknown>
) => {
  const row = expected.findIndex((wanted, i) => found[i] !== wanted);
  return row < 0 ? undefined : { value: values[row], found: found[row], expected: expected[row] };
};

const numpyCases = fc
  .sample(edgeLists, seeded(30))
  .map(edges => edges.filter(edge => Math.abs(edge) < 1e300).slice(0, 300))
  .filter(edges => edges.length > 1)
  .map(edges => ({ edges, values: probes(edges).slice(0, 1600).filter(Number.isFinite) }));
const numpyCounts = askPython(
  `import numpy as np
result = []
for case in data:
    x, edges = (np.array(case[key], dtype=float) for key in ("values", "edges"))
    joint = np.histogram2d(x, x[::-1], [edges[:9], edges])[0]
    result.append([np.histogram(x, edges)[0].tolist(), joint.ravel().tolist()])`,
  numpyCases
);

describe.each(PATHS)('in %s', (_, { Bins, Categories, digitize, Edges, Grid, Histogram }) => {
  const binsOf = (edges: Quantity[], closed = false) => new Bins(Edges.from(edges), { closed });

  function check(values: ArrayLike<Quantity>, edges: Quantity[], closed: boolean) {
    const bins = binsOf(edges, closed);
    const expected = Array.from(values, value => position(edges, closed, value));
    expect(firstDifference(digitize(values, bins), expected, values)).toBeUndefined();
    const tally = new Array(edges.length + 2).fill(0);
    expected.forEach(place => tally[place]++);
    const { counts, missing, outside } = Histogram.fromColumns([values], Grid.from([bins]));
    expect([counts.join(), missing, outside]).toEqual([
      tally.slice(1, -2).join(),
      tally.at(-1),
      tally[0] + tally.at(-2)
    ]);
  }

  test('doubles on and beside edges land where a binary search puts them', () => {
    fc.assert(
      fc.property(edgeLists, fc.boolean(), (edges, closed) =>
        check(Float64Array.from(probes(edges)), edges, closed)
      ),
      seeded(120)
    );
  });

  test('so do plain arrays and every narrower typed array, at any offset and length', () => {
    const types = [Array, Float32Array, Int8Array, Uint8Array, Uint8ClampedArray, Int16Array];
    const type = fc.constantFrom<any>(...types, Uint16Array, Int32Array, Uint32Array);
    fc.assert(
      fc.property(type, edgeLists, fc.boolean(), fc.nat(LONG), (Type, edges, closed, start) => {
        const values = Type.from(probes(edges));
        check(values.subarray?.(start) ?? values, edges, closed);
      }),
      seeded(50)
    );
  });

  test('64-bit integers stay exact past 2^53, against edges of either type', () => {
    const centre = fc.constantFrom(
      0n,
      2n ** 53n,
      -(2n ** 63n),
      2n ** 63n,
      2n ** 64n,
      17n * 10n ** 17n
    );
    const near = fc.tuple(centre, fc.bigInt(-3000n, 3000n)).map(([a, b]) => a + b);
    const type = fc.constantFrom<any>(BigInt64Array, BigUint64Array, Float64Array);
    const lists = fc.uniqueArray(near, { minLength: 2, maxLength: 30 });
    fc.assert(
      fc.property(type, lists, fc.boolean(), fc.boolean(), (Type, list, asDoubles, closed) => {
        const given: Quantity[] = asDoubles ? [...list.map(n => Number(n) + 0.5), Infinity] : list;
        const edges = [...new Set(given)].sort((a, b) => (a < b ? -1 : 1));
        const beside = list.flatMap(n => [n, BigInt(Number(n))]).flatMap(n => [n - 1n, n, n + 1n]);
        const values = repeated(beside, 1201);
        check(Type.from(Type === Float64Array ? values.map(Number) : values), edges, closed);
      }),
      seeded(80)
    );
  });

  test('the smallest int64 is missing among ticks, and a value anywhere else', () => {
    const least = -(2n ** 63n);
    const values = BigInt64Array.from(repeated([least, least + 1n]));
    const bins = binsOf([least, 0n]);
    const ends = (column: any) => [...digitize(column, bins).subarray(-2)];
    expect([ends({ values, unit: 'ns' }), ends(values)]).toEqual([
      [1, 3],
      [1, 1]
    ]);
  });

  test('more bins than the kernels have room for are counted all the same', () => {
    const edges = steps(400_000, i => i ** 1.01);
    check(Float64Array.from([...edges, ...probes(edges.slice(0, 99))]), edges, false);
    const bins = binsOf(steps(2100, i => i));
    const values = new Float64Array(600_000).map((_, i) => i % 3000);
    const joint = Histogram.fromColumns([values, values], Grid.from([bins, bins]));
    expect([joint.counts[2099 * 2101], joint.outside]).toEqual([200, 180_000]);
  });

  test('grids of any dimension agree with indexOf, and every row is somewhere', () => {
    const axes = fc.array(
      edgeLists.map(edges => edges.slice(0, 6)),
      { minLength: 1, maxLength: 5 }
    );
    fc.assert(
      fc.property(axes, fc.boolean(), fc.nat(), (lists, weighted, seed) => {
        const random = randomFrom(seed);
        const rows = 1500;
        const pick = <T>(from: T[]) =>
          steps(rows - 1, random).map(r => from[Math.floor(r * from.length)]);
        const columns = lists.map(edges => Float64Array.from(pick([...edges, ...edges, NaN, 0.5])));
        const valid = Uint8Array.from(pick([1, 1, 1, 0]));
        const codes = Int8Array.from(pick([0, 1, 1, 2, -1]));
        const labels = ['b', 'a', 'other'];
        const weights = weighted ? pick([0.5, -2, 3]) : undefined;
        const grid = Grid.from([...lists.map(edges => binsOf(edges)), Categories.from(['a', 'b'])]);
        const expected = new Histogram(grid);
        for (let row = 0; row < rows; row++) {
          const point = [...columns.map(column => column[row]), labels[codes[row]]];
          const cell = grid.indexOf(point)?.reduce((flat, i, d) => flat * grid.shape[d] + i, 0);
          const weight = weights?.[row] ?? 1;
          if (!valid[row] || point.some(value => value === undefined || value !== value)) {
            expected.missing += weight;
          } else if (cell === undefined) {
            expected.outside += weight;
          } else {
            expected.counts[cell] += weight;
          }
        }
        const found = Histogram.fromColumns([...columns, { values: codes, labels, valid }], grid, {
          weights
        });
        const summary = (h: typeof found) => [h.counts.join(), h.missing, h.outside];
        expect(summary(found)).toEqual(summary(expected));
        expect(found.total + found.missing + found.outside).toBe(
          weights?.reduce((a, b) => a + b) ?? rows
        );
      }),
      seeded(25)
    );
  });

  test('with the last bin closed, the counts are those of numpy', () => {
    expect(numpyCases.length).toBeGreaterThan(15);
    numpyCases.forEach(({ edges, values }, i) => {
      const x = Float64Array.from(values);
      const [few, all] = [binsOf(edges.slice(0, 9), true), binsOf(edges, true)];
      const one = Histogram.fromColumns([x], Grid.from([all]));
      const two = Histogram.fromColumns([x, x.toReversed()], Grid.from([few, all]));
      expect([one.counts.join(), two.counts.join()]).toEqual(numpyCounts[i].map(String));
    });
  });
});
