/** From one column of a file, and what was asked for it, to an axis to count on. */
import { only, SlotbookError, UsageError } from '../../../core/errors.js';
import { ENGLISH } from '../../../core/histogram/chart/translator.js';
import {
  type CategoryColumn,
  categoryEdges,
  type ColumnInfo,
  type Value
} from '../../../core/histogram/counts/column.js';
import { askedEdges, BIN_LIMITS, type AskedBins } from '../../../core/histogram/explore/edges.js';
import { parseEdges, parseRange, parseWidth } from '../../../core/histogram/explore/typed-edges.js';
import {
  Bins,
  Categories,
  Edges,
  statisticsFor,
  type Axis
} from '../../../core/histogram/grid/index.js';
import { MAX_CELLS } from '../../../core/histogram/grid/errors.js';
import { nextUp } from '../../../core/histogram/grid/order.js';
import { mostFrequent } from '../../../core/table/explorable.js';
import type { TableColumn } from '../../../core/table/table.js';
import { surveyed } from './survey.js';
import { groupAt } from './tallying.js';
import type { Choice } from './view-flags.js';

export interface Dimension {
  column: ColumnInfo;
  axis: Axis;
  /** As charts take them: a closed last bin ends just above its edge, and categories are 0, 1, … */
  edges: Value[];
}

const MAX_LABELS = 1_000_000;
const MOST_GROUPS = 20;

function infoOf(column: Exclude<TableColumn, { kind: 'category' }>): ColumnInfo {
  const { name } = column;
  if (column.kind === 'datetime') {
    const unit = column.unit as 'ms' | 'us' | 'ns';
    return { name, kind: 'datetime', dtype: 'datetime', unit, zone: column.timeZone, wide: true };
  }
  return column.kind === 'integer'
    ? { name, kind: 'number', dtype: 'integer', wide: true }
    : { name, kind: 'number', dtype: 'float64', period: column.hours ? 'hour' : undefined };
}

async function categorical(name: string, chunks: AsyncIterable<TableColumn>): Promise<Dimension> {
  const tally = new Map<string, number>();
  for await (const chunk of chunks) {
    for (let row = 0; row < chunk.values.length; row++) {
      const label = groupAt(chunk, row);
      if (label !== undefined) {
        tally.set(label, (tally.get(label) ?? 0) + 1);
      }
    }
    if (tally.size > MAX_LABELS) {
      throw new SlotbookError(
        `The column ${name} has more different texts than the limit of a million.`
      );
    }
  }
  const labels = [...tally.keys()];
  const categories = mostFrequent(labels, [...tally.values()]).map(code => labels[code]);
  const column = { name, kind: 'category', categories } as const;
  return { column, axis: Categories.from(categories), edges: categoryEdges(column) };
}

/** The column of `--by`, with its most frequent values. Numbers are listed in their order. */
export async function splitOf(
  { name, kind }: TableColumn,
  chunks: AsyncIterable<TableColumn>
): Promise<CategoryColumn> {
  if (kind === 'datetime') {
    throw new UsageError(`--by takes a column of text or numbers, and ${name} holds dates.`);
  }
  const { column } = await categorical(name, chunks);
  const categories = (column as CategoryColumn).categories.slice(0, MOST_GROUPS);
  return {
    name,
    kind: 'category',
    categories: kind === 'category' ? categories : categories.sort((a, b) => +a - +b)
  };
}

const justAbove = (value: Value): Value => (typeof value === 'bigint' ? value + 1n : nextUp(value));

/** The edges that the flags ask for, for one of `columns` columns. */
export function chosenEdges(column: ColumnInfo, choice: Choice, columns = 1): Value[] {
  const { log, closed, round } = choice;
  if (choice.edges !== undefined) {
    const edges = parseEdges(column, choice.edges, ENGLISH);
    if (log && !(column.kind === 'number' && edges[0] > 0)) {
      throw new SlotbookError('A log axis needs edges above zero.');
    }
    return edges;
  }
  const { bins: count, strategy = round ? 'round' : 'auto' } = choice.bins ?? {};
  const width = choice.width === undefined ? undefined : parseWidth(column, choice.width);
  const bins: AskedBins['bins'] = width ? { ...width, round } : count ? { count } : { strategy };
  const range = parseRange(column, choice.range ?? '', ENGLISH);
  // JSON can hold more bins than a picture.
  const limits = { ...BIN_LIMITS[columns === 2 ? 'heatmap' : 'bars'], asked: MAX_CELLS };
  const edges = [...askedEdges({ column, limits, trans: ENGLISH }, { bins, range, log })];
  const max = column.stats?.max ?? NaN;
  // A closed last bin needs no edge above the maximum.
  const isAbove = closed && !range && edges.at(-1) === justAbove(max) && edges.at(-2)! < max;
  return isAbove ? edges.with(-1, max) : edges;
}

export async function dimensionOf(
  empty: TableColumn,
  chunks: () => AsyncIterable<TableColumn>,
  choice: Choice,
  columns: number
): Promise<Dimension> {
  if (empty.kind === 'category') {
    return categorical(empty.name, chunks());
  }
  const { closed, round, log, width } = choice;
  const byRule = round || log || width !== undefined;
  const needs = { ...statisticsFor(byRule ? { bins: 1 } : (choice.bins ?? {})), body: round };
  const column = await (choice.edges === undefined
    ? surveyed(infoOf(empty), chunks, needs)
    : infoOf(empty));
  try {
    const edges = chosenEdges(column, choice, columns);
    const axis = new Bins(Edges.from(edges), { closed });
    return { column, axis, edges: closed ? edges.with(-1, justAbove(edges.at(-1)!)) : edges };
  } catch (error) {
    const flag = choice.edges === undefined ? 'The bins of' : '--edges for';
    throw new UsageError(`${flag} ${column.name}: ${only(SlotbookError, error).message}`);
  }
}
