import { Edges } from '../grid/edges.js';
import { distance, type ColumnInfo, type Value } from './column.js';
import { type CountTable, filledCells, positionCount } from './table.js';

/** An edge at which stored counts can be parted exactly, with `cut` positions below it. */
export interface Cut {
  edge: Value;
  cut: number;
}

/** One axis of a stored table, and the edges that it can count on. */
export class StoredAxis {
  readonly column: number;
  readonly positions: number;
  private readonly edges: Edges<Value>;
  private readonly filled: Uint8Array;

  /** `complete` says that the counts are of real rows, so that a bin of zero holds none. */
  constructor(
    table: CountTable,
    dimension: number,
    private readonly info: ColumnInfo,
    complete: boolean
  ) {
    const axis = table.axes[dimension];
    this.column = axis.column;
    this.positions = positionCount(axis);
    this.edges = Edges.from(axis.edges);
    this.filled = new Uint8Array(this.positions).fill(complete ? 0 : 1);
    filledCells(table).positions[dimension].forEach(position => (this.filled[position] = 1));
  }

  /** Each edge as it is where its count is known, or else the nearest stored one. At least two. */
  snap(wanted: readonly Value[]): Cut[] {
    const cuts: Cut[] = [];
    for (const cut of wanted.map(edge => this.cutAt(edge))) {
      if (cuts.length === 0 || cut.edge > cuts[cuts.length - 1].edge) {
        cuts.push(cut);
      }
    }
    if (cuts.length > 1) {
      return cuts;
    }
    const rank = Math.max(1, Math.min(this.edges.rankOf(wanted[0]), this.edges.length - 1));
    return [this.stored(rank - 1), this.stored(rank)];
  }

  /** One edge as it is, or else the nearest stored one. */
  cutAt(edge: Value): Cut {
    return this.exact(edge) ?? this.nearest(edge);
  }

  private stored(index: number): Cut {
    return { edge: this.edges.at(index), cut: index + 1 };
  }

  /** An edge that is not stored is as good as one that is, if no row can lie between the two. */
  private exact(edge: Value): Cut | undefined {
    const { edges } = this;
    const { stats } = this.info;
    const rank = edges.rankOf(edge);
    if (rank === 0) {
      return stats && stats.min >= edges.at(0) ? { edge, cut: 1 } : undefined;
    }
    const below = edges.at(rank - 1);
    if (below >= edge) {
      return { edge, cut: rank };
    }
    if (rank === edges.length) {
      return stats && stats.max < below ? { edge, cut: rank } : undefined;
    }
    const whole = stats?.whole ?? (this.info.kind === 'number' && this.info.whole);
    const wholeBetween = (from: Value, to: Value) =>
      !whole || (typeof from === 'bigint' ? from : Math.ceil(from)) < to;
    if (!this.filled[rank] || !wholeBetween(below, edge)) {
      return { edge, cut: rank };
    }
    return wholeBetween(edge, edges.at(rank)) ? undefined : { edge, cut: rank + 1 };
  }

  private nearest(edge: Value): Cut {
    const rank = this.edges.rankOf(edge);
    const [below, above] = [Math.max(rank - 1, 0), Math.min(rank, this.edges.length - 1)];
    const nearer = distance(this.edges.at(below), edge) <= distance(edge, this.edges.at(above));
    return this.stored(nearer ? below : above);
  }
}
