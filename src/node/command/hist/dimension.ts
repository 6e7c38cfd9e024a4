/** From one column of a file, and what was asked for it, to an axis to count on. */
import { messageOf, SlotbookError } from '../../../core/errors.js';
import { ENGLISH } from '../../../core/histogram/chart/translator.js';
import { zoneOf } from '../../../core/histogram/chart/zone.js';
import {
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
import type { TableColumn, TableFile } from '../../../core/table/types.js';
import { UsageError } from '../usage.js';

export interface Dimension {
  column: ColumnInfo;
  axis: Axis;
  /** As charts take them: a closed last bin ends just above its edge, and categories are 0, 1, … */
  edges: Value[];
}

export interface Choice {
  bins?: BinOptions;
  edges?: string;
  closed?: boolean;
}

const MAX_LABELS = 1_000_000;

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
    const labels = chunk.kind === 'category' ? chunk.labels : [];
    for (const code of chunk.values as Int32Array) {
      if (code >= 0) {
        tally.set(labels[code], (tally.get(labels[code]) ?? 0) + 1);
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

function givenBins(column: ColumnInfo, text: string, closed?: boolean): Bins<Value> {
  try {
    return new Bins(Edges.from(parseEdges(column, text, ENGLISH)), { closed });
  } catch (error) {
    throw new UsageError(`--edges for ${column.name}: ${messageOf(error)}`);
  }
}

export async function dimensionOf(
  table: TableFile,
  index: number,
  choice: Choice
): Promise<Dimension> {
  async function* chunks(): AsyncIterable<TableColumn> {
    for await (const columns of table.chunks()) {
      yield columns[index];
    }
  }

  const empty = table.columns[index];
  if (empty.kind === 'category') {
    return categorical(empty.name, chunks());
  }
  const column = infoOf(empty);
  const { edges: given, closed } = choice;
  const calendar = column.kind === 'datetime' && {
    round: !choice.bins?.bins,
    timeZone: zoneOf(column).name
  };
  const options: BinOptions = { ...choice.bins, ...calendar, closed };
  let axis: Bins<Value>;
  if (given === undefined) {
    const statistics = await statisticsOfChunks(chunks, statisticsFor(options));
    axis = chooseBins(statistics, options);
    if (column.kind === 'number' && statistics.whole) {
      column.dtype = 'integer';
    }
  } else {
    axis = givenBins(column, given, closed);
  }

  const edges = axis.edges.toArray();
  if (closed) {
    const last = edges.pop()!;
    edges.push(typeof last === 'bigint' ? last + 1n : nextUp(last));
  }
  return { column, axis, edges };
}
