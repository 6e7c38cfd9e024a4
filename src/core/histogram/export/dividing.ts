/** Which stored edges an export keeps inside the bins that it draws, so that readers can rebin. */
import { zoneOf } from '../chart/zone.js';
import type { ColumnInfo, Value } from '../counts/column.js';
import { type CountTable, filledCells } from '../counts/table.js';
import { statisticsOf } from '../explore/edges.js';
import { roundBins } from '../explore/round.js';

/** The fewest rows that a part of a drawn bin may hold, unless it holds none. */
const FEWEST_ROWS = 5;
/** The numbers of round bins into which a part is cut, tried in turn. */
const CUTS = [3, 8, 20];

/** For each cell of the other axes, the sum of its counts below each edge of the first. */
function runningSums(table: CountTable): Float64Array[] {
  const { positions, counts } = filledCells(table);
  const [along, ...others] = positions;
  const { length } = table.axes[0].edges;
  const groups = new Map<string, Float64Array>();
  counts.forEach((count, i) => {
    const key = others.map(other => other[i]).join();
    const sums = groups.get(key) ?? groups.set(key, new Float64Array(length + 2)).get(key)!;
    sums[along[i]] += Math.abs(count);
  });
  return [...groups.values()].map(sums => {
    let total = 0;
    return sums.map(count => (total += count));
  });
}

/**
 * The drawn edges, with those of the table's first axis that part them safely. Every part then
 * holds no rows or at least five, in each cell of the table's other axes. No row weighs more than
 * `heaviest`.
 *
 * Only round edges are kept, the roundest first. Any others were worked out from the least and the
 * greatest value, and edges put after every fifth row would be quantiles.
 */
export function dividedEdges(
  table: CountTable,
  column: ColumnInfo,
  drawn: readonly Value[],
  heaviest: number
): Value[] {
  const { edges } = table.axes[0];
  const ranks = new Map(edges.map((edge, rank) => [edge, rank]));
  const groups = runningSums(table);
  const few = (FEWEST_ROWS - 1) * heaviest * (1 + 1e-9);
  const rowsIn = (from: number, to: number) =>
    groups.reduce((total, sums) => total + sums[to] - sums[from], 0);
  const isSafe = (from: number, to: number) =>
    groups.every(sums => sums[to] === sums[from] || sums[to] - sums[from] > few);
  // An empty part at either end of the data would tell where the data ends.
  const isAmongRows = (rank: number) => rowsIn(0, rank) > 0 && rowsIn(rank, edges.length - 1) > 0;
  const timeZone = column.kind === 'datetime' ? zoneOf(column).name : undefined;

  /** The ranks of the edges to keep, from `from` on and without `to`. */
  const divide = (from: number, to: number): number[] => {
    // Cutting empty parts off a handful of rows would close in on their values.
    const worthCutting = to - from > 1 && rowsIn(from, to) > 2 * few;
    for (const count of worthCutting ? CUTS : []) {
      const part = { column: { ...column, stats: undefined }, first: [edges[from], edges[to]] };
      const kept = [from];
      for (const edge of roundBins(statisticsOf(part), count, timeZone)) {
        const [last, rank = from] = [kept.at(-1)!, ranks.get(edge)];
        if (
          rank > last &&
          rank < to &&
          isSafe(last, rank) &&
          isSafe(rank, to) &&
          isAmongRows(rank)
        ) {
          kept.push(rank);
        }
      }
      if (kept.length > 1) {
        return kept.flatMap((rank, i) => divide(rank, kept[i + 1] ?? to));
      }
    }
    return [from];
  };
  const starts = drawn.map(edge => ranks.get(edge)!);
  return starts
    .flatMap((rank, i) => (i < starts.length - 1 ? divide(rank, starts[i + 1]) : [rank]))
    .map(rank => edges[rank]);
}
