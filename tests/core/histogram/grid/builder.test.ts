import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  type BinOptions,
  Bins,
  chooseBins,
  Edges,
  Grid,
  GridBuilder,
  Histogram,
  STRATEGIES
} from '../../../../src/core/histogram/grid/index.js';
import { nextUp } from '../../../../src/core/histogram/grid/order.js';
import { seeded } from '../../../support/property.js';

const gridOf = (column: any, options?: BinOptions): Grid<any> =>
  GridBuilder.fromColumns([column], options).build();
const edgesOf = (column: any, options?: BinOptions) => [
  ...gridOf(column, options).projections[0].edges
];

test('the automatic grid of twelve observations, given as rows', () => {
  const rows = [1, 4, 5, 2, 100, 20, 50, 65, 27, 40, 45, 23].map(value => [value]);
  const grid = GridBuilder.fromRows(rows, { strategy: 'auto' }).build();
  expect(grid.equals(Grid.from([new Bins(Edges.from([1, 20, 39, 58, 77, 96, 115]))]))).toBe(true);
  expect([...Histogram.fromRows(rows, grid).counts]).toEqual([4, 3, 3, 1, 0, 1]);
});

test('each strategy follows its formula, from statistics alone', () => {
  const data = {
    count: 1000,
    min: 0,
    max: 10.5,
    whole: false,
    interquartileRange: 2,
    deviation: 1
  };
  const lengths = (given: object) =>
    STRATEGIES.map(strategy => chooseBins({ ...data, ...given }, { strategy }).length);
  expect(STRATEGIES).toEqual(['auto', 'fd', 'scott', 'sturges', 'rice', 'sqrt']);
  expect(lengths({})).toEqual([27, 27, 31, 11, 20, 32]);
  expect(lengths({ interquartileRange: 9 }).slice(0, 2)).toEqual([11, 6]);
  expect(lengths({ interquartileRange: 0, deviation: undefined }).slice(0, 3)).toEqual([
    11, 11, 11
  ]);
  expect(lengths({ count: 1e12 })).toEqual([10_000, 10_000, 10_000, 41, 10_000, 10_000]);
});

test('a width that is whole by its formula is not rounded down past it', () => {
  for (let max = 60; max < 400; max++) {
    const data = { count: 1000, min: 0, max, whole: true, interquartileRange: 35 };
    expect([max, chooseBins(data, { strategy: 'fd' }).at(0)]).toEqual([max, [0, 7]]);
  }
});

const doubles = fc.oneof(
  fc.array(fc.double()),
  fc.array(fc.integer({ min: -50, max: 50 })),
  fc.array(fc.double({ noNaN: true }).map(Math.round)),
  fc
    .tuple(fc.double(), fc.array(fc.boolean()))
    .map(([x, ups]) => ups.map(up => (up ? nextUp(x) : x)))
);
const columns = fc.oneof(
  doubles,
  doubles.map(values => Float64Array.from(values)),
  fc.array(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)).map(values => BigInt64Array.from(values)),
  fc.array(fc.bigInt(0n, 40n)).map(values => values.map(value => value + 2n ** 60n)),
  fc.array(fc.date({ min: new Date('1700-01-01'), max: new Date('2300-01-01') }))
);
const finiteIn = (column: any) => [...column].filter(value => Number.isFinite(Number(value)));

test('any strategy holds every finite value of any data, within the limit', () => {
  const options = fc.record({
    strategy: fc.constantFrom(...STRATEGIES),
    round: fc.boolean(),
    closed: fc.boolean(),
    maxBins: fc.constantFrom(1, 3, 50, 20_000)
  });
  fc.assert(
    fc.property(columns, options, (column, chosen) => {
      const grid = gridOf(column, chosen);
      const finite = finiteIn(column);
      expect(Histogram.fromColumns([column], grid).total).toBe(finite.length);
      const constant = finite.every(value => !(value < finite[0] || value > finite[0]));
      expect(grid.size).toBeGreaterThan(0);
      expect(grid.size).toBeLessThanOrEqual(constant ? 1 : Math.min(chosen.maxBins, 10_000));
    }),
    seeded(1000)
  );
});

test('a bin count gives exactly that many bins, which hold every finite value', () => {
  fc.assert(
    fc.property(columns, fc.integer({ min: 1, max: 60 }), fc.boolean(), (column, bins, closed) => {
      const grid = gridOf(column, { bins, closed });
      expect([grid.size, Histogram.fromColumns([column], grid).total]).toEqual([
        bins,
        finiteIn(column).length
      ]);
    }),
    seeded(500)
  );
});

test('logarithmic bins hold every finite value above zero', () => {
  const options = fc.record({
    round: fc.boolean(),
    closed: fc.boolean(),
    bins: fc.constantFrom(undefined, 1, 40)
  });
  fc.assert(
    fc.property(columns, options, (column, chosen) => {
      const positive = finiteIn(column).filter(value => value > 0);
      fc.pre(positive.length > 0);
      const grid = gridOf(column, { ...chosen, log: true });
      expect(Histogram.fromColumns([column], grid).total).toBe(positive.length);
    }),
    seeded(500)
  );
});

test.each<[string, unknown, BinOptions, unknown[]]>([
  ['no rows', [], {}, [0, 1]],
  ['only missing rows', [NaN, null], {}, [0, 1]],
  ['a count', [0, 1], { bins: 4 }, [0, 0.25, 0.5, 0.75, nextUp(1)]],
  ['a count, closed', [0, 1], { bins: 2, closed: true }, [0, 0.5, 1]],
  ['a count for a constant', [7], { bins: 2 }, [7, 7.5, 8]],
  ['a decimal width', [-0.1, 0.3], { width: 0.1 }, [-0.1, 0, 0.1, 0.2, 0.3, 0.4]],
  ['a width on its multiples', [-3, 12], { width: 5, round: true }, [-5, 0, 5, 10, 15]],
  ['round numbers', [0.13, 0.92], { bins: 4, round: true }, [0, 0.2, 0.4, 0.6, 0.8, 1]],
  ['a range', [0, 100], { bins: 2, range: [10, 20], closed: true }, [10, 15, 20]],
  ['decades', [-1, 1, 1000], { bins: 3, log: true }, [1, 10, 100, nextUp(1000)]],
  ['decades, closed', [1, 100], { bins: 2, log: true, closed: true }, [1, 10, 100]],
  ['round logarithms', [3, 70], { bins: 5, log: true, round: true }, [2, 5, 10, 20, 50, 100]],
  ['int64', BigInt64Array.of(2n ** 60n, 2n ** 60n + 1n), {}, [0n, 1n, 2n].map(n => n + 2n ** 60n)],
  ['dates', [new Date(0), new Date(9)], { width: 5 }, [0, 5, 10].map(time => new Date(time))],
  [
    'ticks by the day',
    { values: BigInt64Array.of(-1n, 5n), unit: 's' },
    { calendar: 'day' },
    [-86_400n, 0n, 86_400n]
  ],
  [
    'round times',
    [new Date('2024-01-20'), new Date('2024-03-25')],
    { bins: 2, round: true },
    ['01', '02', '03', '04'].map(month => new Date(`2024-${month}-01`))
  ]
])('edges for %s', (_, column, options, expected) => {
  expect(edgesOf(column, options)).toEqual(expected);
});

test('text and booleans get categories, and each column its own options', () => {
  const grid = GridBuilder.fromColumns(
    [
      ['b', null, 'a'],
      [true, false, true],
      [1, 2, 3]
    ],
    [{}, {}, { bins: 7 }]
  ).build();
  expect([grid.shape, grid.at([0, 1, 0]).slice(0, 2)]).toEqual([
    [2, 2, 7],
    ['a', true]
  ]);
});

test('an outlier gives no more bins than values, and two such columns share the limit', () => {
  expect(gridOf([0.1, 0.2, 0.3, 0.4, 0.5, 1e15]).size).toBe(6);
  const values = new Float64Array(20_000).map((_, i) => (i ? i / 7 : 1e15));
  expect(GridBuilder.fromColumns([values, values]).build().shape).toEqual([4000, 4000]);
});

test.each<[unknown, BinOptions, string]>([
  [[1, 2], { strategy: 'fast' as any }, '"fast" is not a strategy. Use auto, fd'],
  [[1, 2], { bins: 2.5 }, 'whole number of at least 1, not 2.5'],
  [[1, 2], { bins: 1e9 }, 'limit is 16 million grid cells'],
  [[1, 2], { width: 1e-300 }, 'limit is 16 million grid cells'],
  [[1, 2], { width: -1 }, 'above zero, not -1'],
  [[1, 2], { range: [3, 1] }, 'from 3 to 1'],
  [[-1, 0], { log: true }, 'need values above zero'],
  [[1, 2], { calendar: 'day' }, 'Only dates and times'],
  [[1, '2'], {}, 'Row 1 holds "2"']
])('%j with %j is refused', (column, options, message) => {
  expect(() => gridOf(column, options)).toThrow(message);
});

test('a grid past the limit is refused before any edge is made', () => {
  const started = process.memoryUsage().heapTotal;
  const build = () => GridBuilder.fromColumns([[1], [1]], { bins: 15e6 }).build();
  expect(build).toThrow('limit is 16 million grid cells');
  expect(process.memoryUsage().heapTotal - started).toBeLessThan(50e6);
});
