import { expect, test } from '@jest/globals';
import { Bins, Edges, Grid, GridBuilder, Histogram } from '../../../src/core/grid/index.js';
import { readCases } from '../../support/cases.js';

const cases = readCases('histograms').flatMap(given => [
  { ...given, kind: 'array', column: given.values.map(Number) },
  { ...given, kind: 'Float64Array', column: Float64Array.from(given.values, Number) }
]);

test.each(cases)('$name, as $kind', given => {
  const grid: Grid<any> = given.edges
    ? Grid.from([new Bins(Edges.from(given.edges))])
    : GridBuilder.fromColumns([given.column], { strategy: given.strategy }).build();
  const histogram = Histogram.fromColumns([given.column], grid);
  const found = {
    expectEdges: grid.projections[0].edges.toArray(),
    expectCounts: [...histogram.counts],
    bins: grid.size,
    total: histogram.total,
    missing: histogram.missing,
    outside: histogram.outside
  };
  const expected = Object.entries(given).filter(([key]) => key in found);
  expect(found).toMatchObject({ missing: 0, outside: 0, ...Object.fromEntries(expected) });
  expect(grid.size).toBeLessThanOrEqual(given.maxBins ?? 10_000);
  expect(found.total + found.missing + found.outside).toBe(given.values.length);
});
