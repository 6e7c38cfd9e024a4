import type { ColumnValues, Value } from '../counts/column.js';
import { Edges } from '../grid/edges.js';

/** One block of the rows that a query counts. */
export interface Block {
  axes: ColumnValues[];
  /** Each row's part of the split. */
  parts?: Float64Array;
  weights?: Float64Array;
}

/** Adds a block's rows that lie below and above the last axis, laid out as `Tally.tails` says. */
export function addTails(
  tails: Float64Array,
  edges: readonly (readonly Value[])[],
  depth: number,
  { axes, parts, weights }: Block
): void {
  const { values, valid } = axes.at(-1)!;
  const [from, to] = [edges.at(-1)![0], edges.at(-1)!.at(-1)!];
  const outer = axes.length > 1 ? Edges.from(edges[0]) : undefined;
  const add = (row: number, side: number) => {
    const bin = !outer ? 0 : axes[0].valid?.[row] === 0 ? -1 : binOf(outer, axes[0].values[row]);
    if (bin >= 0 && valid?.[row] !== 0) {
      tails[(bin * 2 + side) * depth + (parts ? parts[row] : 0)] += weights ? weights[row] : 1;
    }
  };
  if (values instanceof Float64Array) {
    return findDoubles(values, Number(from), Number(to), add);
  }
  values.forEach((value, row) => (value < from ? add(row, 0) : value >= to && add(row, 1)));
}

function binOf(edges: Edges<Value>, value: Value): number {
  return edges.indicesOf(value)?.[0] ?? -1;
}

/** A loop of its own, which sees only doubles and so stays fast. */
function findDoubles(
  values: Float64Array,
  from: number,
  to: number,
  add: (row: number, side: number) => void
): void {
  for (let row = 0; row < values.length; row++) {
    if (values[row] < from) {
      add(row, 0);
    } else if (values[row] >= to) {
      add(row, 1);
    }
  }
}
