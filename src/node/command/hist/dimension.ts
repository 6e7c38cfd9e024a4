/** From one column of a file, and what was asked for it, to an axis to count on. */
import { messageOf, SlotbookError, UsageError } from '../../../core/errors.js';
import { ENGLISH } from '../../../core/histogram/chart/translator.js';
import { zoneOf } from '../../../core/histogram/chart/zone.js';
import {
  type CategoryColumn,
  categoryEdges,
  type ColumnInfo,
  type Value
} from '../../../core/histogram/counts/column.js';
import { parseEdges } from '../../../core/histogram/explore/typed-edges.js';
import {
  Bins,
  Categories,
  chooseBins,
  Edges,
  statisticsFor,
  statisticsOfChunks,
  type Axis,
  type BinOptions
} from '../../../core/histogram/grid/index.js';
import { nextUp } from '../../../core/histogram/grid/order.js';
import { mostFrequent } from '../../../core/table/explorable.js';
import type { TableColumn } from '../../../core/table/table.js';
import { presentedEdges, surveyed } from './presenting.js';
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
    : { name, kind: 'number', dtype: 'float64' };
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

function givenBins(column: ColumnInfo, text: string, closed?: boolean): Bins<Value> {
  try {
    return new Bins(Edges.from(parseEdges(column, text, ENGLISH)), { closed });
  } catch (error) {
    throw new UsageError(`--edges for ${column.name}: ${messageOf(error)}`);
  }
}

export async function dimensionOf(
  empty: TableColumn,
  chunks: () => AsyncIterable<TableColumn>,
  choice: Choice
): Promise<Dimension> {
  if (empty.kind === 'category') {
    return categorical(empty.name, chunks());
  }
  let column = infoOf(empty);
  const { edges: given, closed } = choice;
  const calendar = column.kind === 'datetime' && {
    round: !choice.bins?.bins,
    timeZone: zoneOf(column).name
  };
  const options: BinOptions = { ...choice.bins, ...calendar, closed };
  let axis: Bins<Value>;
  if (given === undefined && (choice.round || choice.log || (choice.width ?? choice.range))) {
    column = await surveyed(column, chunks);
    axis = new Bins(Edges.from(presentedEdges(column, choice)), { closed });
    if (column.kind === 'number' && column.stats?.whole) {
      column.dtype = 'integer';
    }
  } else if (given === undefined) {
    const statistics = await statisticsOfChunks(chunks, statisticsFor(options));
    axis = chooseBins(statistics, options);
    if (column.kind === 'number' && statistics.whole) {
      column.dtype = 'integer';
    }
  } else {
    axis = givenBins(column, given, closed);
    if (choice.log && !(column.kind === 'number' && axis.edges.at(0) > 0)) {
      throw new UsageError(`--log for ${column.name}: A log axis needs edges above zero.`);
    }
  }

  const edges = axis.edges.toArray();
  if (closed) {
    const last = edges.pop()!;
    edges.push(typeof last === 'bigint' ? last + 1n : nextUp(last));
  }
  return { column, axis, edges };
}
