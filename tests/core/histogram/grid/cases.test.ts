import { describe, expect, test } from '@jest/globals';
import { readCases } from '../../../support/cases.js';
import { PATHS, repeated } from './paths.js';

const cases = readCases('histograms').flatMap(given => [
  { ...given, kind: 'array', column: given.values.map(Number) },
  { ...given, kind: 'Float64Array', column: Float64Array.from(given.values, Number) }
]);

describe.each(PATHS)('in %s', (_, { Bins, Edges, Grid, GridBuilder, Histogram }) => {
  test.each(cases)('$name, as $kind', given => {
    const grid: any = given.edges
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

    // The cases are too short for the vector path, so count each many times over as well.
    const long = Float64Array.from(repeated<number>(given.column, 1024 * given.column.length));
    expect(Histogram.fromColumns([long], grid).counts).toEqual(histogram.counts.map(n => 1024 * n));
  });
});
