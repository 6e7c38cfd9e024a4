import { withStoredBody } from './body.js';
import { type NewAxis, regrouped, type Regrouping, sparselyRegrouped } from './regrouping.js';
import { type Cut, StoredAxis } from './snapping.js';
import type { Counts, CountSource, Filter, Query, Reason, Status } from './source.js';
import type { Summary } from './summary.js';
import { axesOf, type CountTable, tallyOf } from './table.js';

interface Merge {
  table: CountTable;
  query: Query;
  snapped: boolean;
  axes: NewAxis[];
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
    const { columns, tables, shown, rows, weights } = subject;
    const stored = tables.flatMap(({ axes }) => axes);
    this.subject = {
      ...subject,
      columns: columns.map((own, i) => withStoredBody(own, i, tables)),
      divided: shown
        .filter(({ column, edges }) =>
          stored.some(axis => axis.column === column && axis.edges.length > edges.length)
        )
        .map(({ column }) => column)
    };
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
      const { query, snapped, table, axes, filters } = merge;
      const { counts } = regrouped(table, axes, filters);
      return { query, snapped, ...tallyOf(query, this.subject.columns, counts) };
    });
  }

  /** A sparse table of all rows on these axes, which holds nothing more. */
  table(axes: Query['axes']): CountTable | undefined {
    const merge = this.merge({ axes });
    return merge && sparselyRegrouped(merge.table, merge.axes);
  }

  dispose(): void {
    // It holds nothing but the summary.
  }

  /** Tables come finest first, but a coarser one may happen to have the very edges asked for. */
  private merge(query: Query): Merge | undefined {
    const tables = query.sums ? [] : this.subject.tables;
    const merges = tables.flatMap((_, index) => this.mergeOn(index, query) ?? []);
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
      const dimension = dimensionOf(filter.column);
      const axis = stored[dimension];
      const positions = new Int32Array(axis.positions).fill(-1);
      if ('codes' in filter) {
        filter.codes.forEach(code => (positions[code + 1] = 0));
        positions[positions.length - 1] = -1;
        return { filter, dimension, positions };
      }
      const { column, from, to } = filter;
      const [low, high] =
        from !== undefined && to !== undefined
          ? axis.snap([from, to])
          : [from, to].map(end => (end === undefined ? end : axis.cutAt(end)));
      snapped ||= low?.edge !== from || high?.edge !== to;
      positions.fill(0, low?.cut ?? 0, high?.cut ?? -1);
      return { filter: { column, from: low?.edge, to: high?.edge }, dimension, positions };
    });
    const answered = {
      ...query,
      axes: axes.slice(0, query.axes.length).map(({ axis }) => axis),
      filters: filters.map(({ filter }) => filter)
    };
    const table = this.subject.tables[index];
    return { table, query: snapped ? answered : query, snapped, axes, filters };
  }
}

function positionsBetween(cuts: readonly Cut[], stored: number): Int32Array {
  const positions = new Int32Array(stored);
  cuts.forEach(({ cut }, i) => positions.fill(i + 1, cut, cuts[i + 1]?.cut));
  positions[stored - 1] = cuts.length + 1;
  return positions;
}
