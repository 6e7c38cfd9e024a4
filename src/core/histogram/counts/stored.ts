import { checkCells } from '../grid/errors.js';
import { withStoredBody } from './body.js';
import { type Cut, StoredAxis } from './snapping.js';
import type { Counts, CountSource, Filter, Query, Reason, Status } from './source.js';
import type { Summary } from './summary.js';
import { axesOf, cellsOf, forEachCell, type CountTable, positionCount, tallyOf } from './table.js';

/** Where each position along one dimension of a stored table goes in the answer; -1 drops it. */
interface Regrouping {
  dimension: number;
  positions: Int32Array;
}

interface Merge {
  table: CountTable;
  query: Query;
  snapped: boolean;
  axes: Regrouping[];
  filters: Regrouping[];
}

/**
 * The stored level: exact counts from merging an output's fine bins.
 *
 * @example new StoredSource(readOutput(payload), 'exported')
 */
export class StoredSource implements CountSource {
  readonly status: Status;
  readonly subject: Summary;
  private readonly stored: StoredAxis[][];

  constructor(subject: Summary, reason: Reason) {
    const { columns, tables, rows, weights } = subject;
    this.subject = { ...subject, columns: columns.map((own, i) => withStoredBody(own, i, tables)) };
    this.status = { level: 'stored', reason: rows === undefined ? 'counts' : reason };
    // Weights of both signs can add up to zero in a bin that holds rows.
    const least = weights === undefined ? 0 : (columns[weights].stats?.min ?? -1);
    const complete = rows !== undefined && least >= 0;
    this.stored = subject.tables.map(table =>
      table.axes.map(({ column }, i) => new StoredAxis(table, i, subject.columns[column], complete))
    );
  }

  subscribe(): () => void {
    return () => undefined;
  }

  snap(query: Query): Query | undefined {
    return this.merge(query)?.query;
  }

  async count(queries: readonly Query[]): Promise<(Counts | undefined)[]> {
    return queries.map(wanted => {
      const merge = this.merge(wanted);
      if (!merge) {
        return undefined;
      }
      const { query, snapped } = merge;
      return { query, snapped, ...tallyOf(query, this.subject.columns, this.apply(merge).counts) };
    });
  }

  /** The table that answers `query` and holds nothing more. */
  table(query: Query): CountTable | undefined {
    const merge = this.merge(query);
    return merge && this.apply(merge);
  }

  dispose(): void {
    // It holds nothing but the summary.
  }

  /** Tables come finest first, but a coarser one may happen to have the very edges asked for. */
  private merge(query: Query): Merge | undefined {
    const merges = this.subject.tables.flatMap((_, index) => this.mergeOn(index, query) ?? []);
    return merges.find(merge => !merge.snapped) ?? merges[0];
  }

  private mergeOn(index: number, query: Query): Merge | undefined {
    const stored = this.stored[index];
    const dimensionOf = (column: number) => stored.findIndex(axis => axis.column === column);
    const wanted = axesOf(query, this.subject.columns);
    if ([...wanted, ...(query.filters ?? [])].some(({ column }) => dimensionOf(column) < 0)) {
      return undefined;
    }
    let snapped = false;
    const regroup = ({ column, edges }: (typeof wanted)[number]) => {
      const dimension = dimensionOf(column);
      const cuts = stored[dimension].snap(edges);
      snapped ||= cuts.length !== edges.length || cuts.some(({ edge }, i) => edge !== edges[i]);
      const axis = { column, edges: cuts.map(({ edge }) => edge) };
      return { axis, dimension, positions: positionsBetween(cuts, stored[dimension].positions) };
    };
    const axes = wanted.map(regroup);
    const filters = (query.filters ?? []).map((filter): Regrouping & { filter: Filter } => {
      const { column } = filter;
      if ('codes' in filter) {
        const dimension = dimensionOf(column);
        const positions = new Int32Array(stored[dimension].positions).fill(-1);
        filter.codes.forEach(code => (positions[code + 1] = 0));
        positions[positions.length - 1] = -1;
        return { filter, dimension, positions };
      }
      const { axis, dimension, positions } = regroup({ column, edges: [filter.from, filter.to] });
      const [from, to] = axis.edges;
      return {
        filter: { column, from, to },
        dimension,
        positions: positions.map(s => (s === 1 ? 0 : -1))
      };
    });
    const answered = {
      ...query,
      axes: axes.slice(0, query.axes.length).map(({ axis }) => axis),
      filters: filters.map(({ filter }) => filter)
    };
    const table = this.subject.tables[index];
    return { table, query: snapped ? answered : query, snapped, axes, filters };
  }

  private apply(merge: Merge): CountTable {
    const axes = axesOf(merge.query, this.subject.columns);
    checkCells(cellsOf(axes), 'This histogram');
    const counts = new Float64Array(cellsOf(axes));
    forEachCell(merge.table, (at, count) => {
      if (merge.filters.every(({ dimension, positions }) => positions[at[dimension]] >= 0)) {
        let cell = 0;
        merge.axes.forEach(({ dimension, positions }, i) => {
          cell = cell * positionCount(axes[i]) + positions[at[dimension]];
        });
        counts[cell] += count;
      }
    });
    return { axes, counts };
  }
}

function positionsBetween(cuts: readonly Cut[], stored: number): Int32Array {
  const positions = new Int32Array(stored);
  cuts.forEach(({ cut }, i) => positions.fill(i + 1, cut, cuts[i + 1]?.cut));
  positions[stored - 1] = cuts.length + 1;
  return positions;
}
