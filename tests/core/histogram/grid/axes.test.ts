import { describe, expect, test } from '@jest/globals';
import {
  Bins,
  Categories,
  Edges,
  Grid,
  Histogram
} from '../../../../src/core/histogram/grid/index.js';

const binsOf = <T>(...edges: T[]) => new Bins(Edges.from(edges));

describe('Edges', () => {
  test('are sorted and distinct, from any iterable', () => {
    expect(Edges.from([1, 15, 10, 20]).at(1)).toBe(10);
    expect(Edges.from(Int32Array.of(1, 15, 10, 10, 20)).at(2)).toBe(15);
    expect(Edges.from([0, 5, 3]).toArray()).toEqual([0, 3, 5]);
    expect([...Edges.from(new Set([-0, 2]))]).toEqual([0, 2]);
  });

  test('have a length', () => {
    expect(Edges.from([0, 1, 3]).length).toBe(3);
    expect([Edges.from([]).isEmpty, Edges.from([0, 2, 5]).isEmpty]).toEqual([true, false]);
  });

  test('find the pair around a value', () => {
    const edges = Edges.from([0, 2, 3]);
    expect([1, 2, 3, 5, -1, NaN].map(value => edges.indicesOf(value))).toEqual([
      [0, 1],
      [1, 2],
      ...Array(4).fill(undefined)
    ]);
  });

  test('refuse an index out of bounds and an edge with no order', () => {
    const edges = Edges.from([1, 5, 10, 20]);
    expect(edges.at(1)).toBe(5);
    expect(() => edges.at(4)).toThrow('Index 4 is out of bounds for 4 edges');
    expect(() => edges.at(-1)).toThrow('Index -1');
    expect(() => Edges.from([1, NaN])).toThrow('NaN cannot be an edge');
    expect(() => Edges.from<unknown>([1, 'a'])).toThrow('Cannot compare');
  });

  test('are equal by value', () => {
    const edges = Edges.from<unknown>([1, 2]);
    const others = [[2n, 1n], [1, 3], [1], ['1', '2']];
    expect(others.map(other => edges.equals(Edges.from<unknown>(other)))).toEqual([
      true,
      false,
      false,
      false
    ]);
  });

  test('cannot be changed through what went in or came out', () => {
    const dates = [new Date(5), new Date(9)];
    const edges = Edges.from(dates);
    [dates[0], edges.at(0), edges.toArray()[0]].forEach(date => date.setTime(99));
    expect(edges.toArray()).toEqual([new Date(5), new Date(9)]);
  });
});

describe('Bins', () => {
  test('are closed on the left and open on the right', () => {
    expect([binsOf(0, 1).rangeOf(0), binsOf(0, 1).rangeOf(1)]).toEqual([[0, 1], undefined]);
  });

  test('can close the last bin', () => {
    const closed = new Bins(Edges.from([0, 1, 2]), { closed: true });
    expect([1, 2, 2.1].map(value => closed.indexOf(value))).toEqual([1, 1, undefined]);
    expect(closed.equals(binsOf(0, 1, 2))).toBe(false);
  });

  test('need two edges', () => {
    expect([binsOf().length, binsOf(1).isEmpty, binsOf(1).indexOf(1)]).toEqual([
      0,
      true,
      undefined
    ]);
    expect(() => binsOf(0, 1).at(1)).toThrow('Index 1 is out of bounds for 1 bins');
  });

  test('take bigints, dates, strings and a comparator', () => {
    const big = 2n ** 53n;
    expect(binsOf(big, big + 1n, big + 2n).indexOf(big + 1n)).toBe(1);
    expect(binsOf(new Date(0), new Date(9)).rangeOf(new Date(0))).toEqual([
      new Date(0),
      new Date(9)
    ]);
    expect(binsOf('a', 'n', 'z').indexOf('penguin')).toBe(1);
    const descending = new Bins(Edges.from([1, 5, 9], (a, b) => b - a));
    const values = new Float64Array(3000).fill(9, 1000).fill(4, 2500);
    expect([...Histogram.fromColumns([values], Grid.from([descending])).counts]).toEqual([
      1500, 500
    ]);
  });
});

test('categories keep their order, and know equal values of any type', () => {
  const sizes = Categories.from(['S', 'M', 'S', 'L']);
  expect([[...sizes], sizes.indexOf('L'), sizes.indexOf('XL')]).toEqual([
    ['S', 'M', 'L'],
    2,
    undefined
  ]);
  expect(sizes.equals(Categories.from(['M', 'S', 'L']))).toBe(false);
  expect(Categories.from<unknown>([1, 2]).indexOf(2n)).toBe(1);
  expect(Categories.from([new Date(7)]).indexOf(new Date(7))).toBe(0);
});

describe('Grid', () => {
  const axes = [binsOf(0, 1, 3), binsOf(-5, 0, 5, 10)];
  const grid = Grid.from(axes);

  test('is its projections', () => {
    expect([grid.ndim, grid.shape, grid.size, grid.projections]).toEqual([2, [2, 3], 6, axes]);
    expect(grid.equals(Grid.from([binsOf(0, 1, 3), axes[1]]))).toBe(true);
    expect(grid.equals(Grid.from(axes.toReversed()))).toBe(false);
  });

  test('goes from point to index to ranges', () => {
    expect([grid.indexOf([1, 7]), grid.indexOf([1, 10])]).toEqual([[1, 2], undefined]);
    expect(grid.at([1, 2])).toEqual([
      [1, 3],
      [5, 10]
    ]);
  });

  test('quotes a point or an index that does not fit', () => {
    expect(() => grid.indexOf([1])).toThrow('The point [1] has 1 dimensions, but the grid has 2');
    expect(() => grid.at([0, 3])).toThrow('Index 3');
  });

  test('is refused past the limit, and not at it', () => {
    const axis = (bins: number) => new Bins(Edges.from(Array(bins + 1).keys()));
    expect(Grid.from([axis(4000), axis(4000)]).size).toBe(16e6);
    expect(() => Grid.from([axis(4000), axis(4001)])).toThrow('limit is 16 million grid cells');
    expect(() => Grid.from(Array(200).fill(axis(1000)))).toThrow('limit is 16 million grid cells');
  });
});
