import { checkCells } from '../grid/errors.js';
import { axesOf, cellsOf, forEachCell, type SlotTable, slotsOf, tallyOf } from './table.js';
import { type Cut, StoredAxis } from './snapping.js';
import type { Counts, CountSource, Filter, Query, Reason, Status } from './source.js';
import type { Summary } from './summary.js';

/** For each slot along one dimension of a stored table: its slot in the answer, or -1 to drop it. */
interface Regrouping {
  dimension: number;
  slots: Int32Array;
}

interface Plan {
  table: SlotTable;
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
  private readonly stored: StoredAxis[][];

  constructor(
    readonly subject: Summary,
    reason: Reason
  ) {
    const complete = subject.rows !== undefined;
    this.status = { level: 'stored', reason: complete ? reason : 'counts' };
    this.stored = subject.tables.map(table =>
      table.axes.map(({ column }, i) => new StoredAxis(table, i, subject.columns[column], complete))
    );
  }

  subscribe(): () => void {
    return () => undefined;
  }

  snap(query: Query): Query | undefined {
    return this.plan(query)?.query;
  }

  async count(queries: readonly Query[]): Promise<(Counts | undefined)[]> {
    return queries.map(wanted => {
      const plan = this.plan(wanted);
      if (!plan) {
        return undefined;
      }
      const { query, snapped } = plan;
      return { query, snapped, ...tallyOf(query, this.subject.columns, this.merge(plan).counts) };
    });
  }

  /** The table that answers `query` and holds nothing more. */
  table(query: Query): SlotTable | undefined {
    const plan = this.plan(query);
    return plan && this.merge(plan);
  }

  dispose(): void {
    // It holds nothing but the summary.
  }

  /** Tables come finest first, but a coarser one may happen to have the very edges asked for. */
  private plan(query: Query): Plan | undefined {
    const plans = this.subject.tables.flatMap((_, index) => this.planOn(index, query) ?? []);
    return plans.find(plan => !plan.snapped) ?? plans[0];
  }

  private planOn(index: number, query: Query): Plan | undefined {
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
      return { axis, dimension, slots: slotsBetween(cuts, stored[dimension].slots) };
    };
    const axes = wanted.map(regroup);
    const filters = (query.filters ?? []).map((filter): Regrouping & { filter: Filter } => {
      const { column } = filter;
      if ('codes' in filter) {
        const dimension = dimensionOf(column);
        const slots = new Int32Array(stored[dimension].slots).fill(-1);
        filter.codes.forEach(code => (slots[code + 1] = 0));
        slots[slots.length - 1] = -1;
        return { filter, dimension, slots };
      }
      const { axis, dimension, slots } = regroup({ column, edges: [filter.from, filter.to] });
      const [from, to] = axis.edges;
      return { filter: { column, from, to }, dimension, slots: slots.map(s => (s === 1 ? 0 : -1)) };
    });
    const answered = {
      ...query,
      axes: axes.slice(0, query.axes.length).map(({ axis }) => axis),
      filters: filters.map(({ filter }) => filter)
    };
    const table = this.subject.tables[index];
    return { table, query: snapped ? answered : query, snapped, axes, filters };
  }

  private merge(plan: Plan): SlotTable {
    const axes = axesOf(plan.query, this.subject.columns);
    checkCells(cellsOf(axes), 'This histogram');
    const counts = new Float64Array(cellsOf(axes));
    forEachCell(plan.table, (at, count) => {
      if (plan.filters.every(({ dimension, slots }) => slots[at[dimension]] >= 0)) {
        let cell = 0;
        plan.axes.forEach(({ dimension, slots }, i) => {
          cell = cell * slotsOf(axes[i]) + slots[at[dimension]];
        });
        counts[cell] += count;
      }
    });
    return { axes, counts };
  }
}

function slotsBetween(cuts: readonly Cut[], stored: number): Int32Array {
  const slots = new Int32Array(stored);
  cuts.forEach(({ cut }, i) => slots.fill(i + 1, cut, cuts[i + 1]?.cut));
  slots[stored - 1] = cuts.length + 1;
  return slots;
}
