import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  Bins,
  Categories,
  digitize,
  Edges,
  Grid,
  Histogram
} from '../../../../src/core/histogram/grid/index.js';
import { seeded } from '../../../support/property.js';

const binsOf = <T>(...edges: T[]) => new Bins(Edges.from(edges));
const summary = ({ counts, missing, outside }: Histogram) => [[...counts], missing, outside];
const [across, down] = [binsOf(0, 1, 2, 3, 4, 5), binsOf(0, 2, 4, 5)];
const grid = Grid.from([across, down]);
const line = Grid.from([binsOf(0, 1, 2)]);
const inside = fc.integer({ min: 0, max: 4 });
const anywhere = fc.oneof(inside, inside, fc.constantFrom(null, NaN, 5, -Infinity));
const rowsOf = (value: fc.Arbitrary<unknown>) =>
  fc.array(fc.tuple(value, value), { size: 'medium' });

test('counts are row-major, and missing outranks outside', () => {
  const rows = [
    [0, 1],
    [1, 0],
    [1, 0],
    [9, null],
    [undefined, 9],
    [9, 0]
  ];
  const square = Grid.from([binsOf(0, 1, 2), binsOf(0, 1, 2)]);
  expect(summary(Histogram.fromRows(rows, square))).toEqual([[0, 1, 2, 0], 2, 1]);
});

test('points, chunks and merged parts give the counts of the whole', () => {
  fc.assert(
    fc.property(rowsOf(anywhere), fc.nat(50), (rows, cut) => {
      const whole = summary(Histogram.fromRows(rows, grid));
      const parts = [rows.slice(0, cut), rows.slice(cut)];
      const [first, second] = parts.map(part => Histogram.fromRows(part, grid));
      expect(summary(first.merge(second))).toEqual(whole);
      expect(summary(first.add([0, 1].map(i => parts[1].map(row => row[i]))))).toEqual(whole);
      expect(summary(rows.reduce((sum, row) => sum.add(row), new Histogram(grid)))).toEqual(whole);
    }),
    seeded(40)
  );
});

test('merging bins and projecting give what counting again would', () => {
  fc.assert(
    fc.property(rowsOf(anywhere), rowsOf(inside), (rows, held) => {
      const coarse = Grid.from([binsOf(1, 3, 4), binsOf(0, 5)]);
      const fine = Histogram.fromRows(rows, grid);
      expect(summary(fine.rebin(coarse))).toEqual(summary(Histogram.fromRows(rows, coarse)));
      const pairs = Grid.from([binsOf(0, 2, 4, 5), down]);
      expect(summary(fine.coarsen([2, 1]))).toEqual(summary(Histogram.fromRows(rows, pairs)));
      for (const axes of [[0], [1], [1, 0]]) {
        const kept = held.map(row => axes.map(axis => row[axis]));
        const direct = Histogram.fromRows(
          kept,
          Grid.from(axes.map(axis => grid.projections[axis]))
        );
        expect(summary(Histogram.fromRows(held, grid).project(axes))).toEqual(summary(direct));
      }
    }),
    seeded(40)
  );
});

test('merging bins refuses whatever would not be exact', () => {
  const closed = (...edges: number[]) => Grid.from([new Bins(Edges.from(edges), { closed: true })]);
  expect(() => new Histogram(line).rebin(Grid.from([binsOf(0, 1.5)]))).toThrow('at 1.5');
  expect(() => new Histogram(line).rebin(closed(0, 2))).toThrow('ends at 2 open');
  expect(() => new Histogram(closed(0, 1, 2)).rebin(line)).toThrow('ends at 2 closed');
  expect([...Histogram.fromColumns([[0, 2]], closed(0, 1, 2)).coarsen(2).counts]).toEqual([2]);
  expect(() => new Histogram(line).merge(new Histogram(grid))).toThrow('grids differ');
  expect(() => new Histogram(grid).project([0, 0])).toThrow('repeat');
});

test('categories can be reordered and left out', () => {
  const all = Histogram.fromColumns([[...'abbccc']], Grid.from([Categories.from('abc')]));
  expect(summary(all.rebin(Grid.from([Categories.from('ca')])))).toEqual([[3, 1], 0, 2]);
});

test('counts made elsewhere can be negative', () => {
  expect(summary(Histogram.fromCounts([-1.5, 4], line, { missing: 2 }).coarsen(2))).toEqual([
    [2.5],
    2,
    0
  ]);
  expect(() => Histogram.fromCounts([1], line)).toThrow('1 counts for a grid of 2 cells');
});

test.each([
  ['s', 1n],
  ['ms', 1000n],
  ['us', 10n ** 6n],
  ['ns', 10n ** 9n]
] as const)('ticks of %s meet edges that are dates, and NaT is missing', (unit, second) => {
  const values = BigInt64Array.of(second - 1n, second, 2n * second, 3n * second, -(2n ** 63n));
  const dates = Grid.from([binsOf(new Date(1000), new Date(2001), new Date(3000))]);
  expect(summary(Histogram.fromColumns([{ values, unit }], dates))).toEqual([[2, 0], 1, 2]);
});

test('an axis with no bins leaves every row outside or missing', () => {
  const values = new Float64Array(2000).fill(NaN, 1500);
  expect(summary(Histogram.fromColumns([values], Grid.from([binsOf(0)])))).toEqual([[], 500, 1500]);
});

test('data that does not fit is refused by name, with nothing counted', () => {
  const histogram = new Histogram(line);
  expect(() => histogram.add([[...Array(9000).fill(1), 'one']])).toThrow('"one"');
  expect(() => histogram.add([[1, 1]], { weights: [1, NaN] })).toThrow('Weight 1 is NaN');
  expect(() => histogram.add([[1, 1]], { weights: [1] })).toThrow('1 weights for 2 rows');
  expect(() => histogram.add([[1], [1]])).toThrow('2 columns for 1 dimensions');
  expect(summary(histogram)).toEqual([[0, 0], 0, 0]);
  expect(() => Histogram.fromColumns([[1], [1, 2]], grid)).toThrow('differ in length: 1, 2');
  expect(() => Histogram.fromColumns([1, 2] as any, grid)).toThrow('must be an array');
  expect(() => Histogram.fromRows([[1, 2], [3]], grid)).toThrow('Row 1');
  const many = new Bins(Edges.from(Array(255).keys()));
  expect(() => digitize([1], many, new Uint8Array(1))).toThrow('cannot hold');
});
