/** From a file and the flags to counts. */
import { messageOf, UsageError } from '../../../core/errors.js';
import { type Series, seriesOf, wholeOf } from '../../../core/histogram/chart/series.js';
import { ENGLISH } from '../../../core/histogram/chart/translator.js';
import {
  type CategoryColumn,
  type ColumnInfo,
  MAX_LINES,
  type ReferenceLine,
  type Tally
} from '../../../core/histogram/counts/index.js';
import { fullRange } from '../../../core/histogram/explore/edges.js';
import { measureByCounts } from '../../../core/histogram/explore/percentiles.js';
import {
  type AskedLine,
  measuredLine,
  parseLine
} from '../../../core/histogram/explore/typed-lines.js';
import { Grid, Histogram } from '../../../core/histogram/grid/index.js';
import type { TableColumn, TableFile } from '../../../core/table/table.js';
import { type Dimension, dimensionOf, splitOf } from './dimension.js';
import { surveyed } from './survey.js';
import { meansOf, type Tallied, tallyFile } from './tallying.js';
import type { Choice, ViewFlags } from './view-flags.js';

export interface Counted {
  dimensions: Dimension[];
  /** Those of the dimensions, then the split and the weights. */
  columns: readonly ColumnInfo[];
  split?: number;
  weights?: number;
  tally: Tally;
  /** Whether the tails are shown. */
  round: boolean;
  lines: ReferenceLine[];
}

/** All rows, then each group of the split. */
export function groupsOf({ columns, split, tally }: Counted): Series[] {
  if (split === undefined) {
    return [{ label: '', color: '', ...tally }];
  }
  const panel = { axes: [], split: columns[split] as CategoryColumn, total: tally };
  return [wholeOf(panel, tally.counts, tally.tails), ...seriesOf(panel, ENGLISH, Infinity)];
}

/** The columns to read, each once. */
export function namesOf({ column, by, weights }: ViewFlags): string[] {
  const extras = [by, weights].filter(name => name !== undefined);
  return [...column, ...new Set(extras.filter(name => !column.includes(name)))];
}

export async function countTable(
  table: TableFile,
  flags: ViewFlags,
  choices: Choice[]
): Promise<Counted> {
  const names = namesOf(flags);
  const chunksOf = (index: number) =>
    async function* (): AsyncIterable<TableColumn> {
      for await (const chunk of table.chunks()) {
        yield chunk[index];
      }
    };
  const dimensions: Dimension[] = [];
  for (const [index, choice] of choices.entries()) {
    dimensions.push(
      await dimensionOf(table.columns[index], chunksOf(index), choice, choices.length)
    );
  }
  const columns = dimensions.map(({ column }) => column);
  const read = [...choices.keys()];
  const add = (name: string, column: ColumnInfo) =>
    read.push(names.indexOf(name)) && columns.push(column) - 1;
  let [split, weights]: (number | undefined)[] = [];
  if (flags.by !== undefined) {
    const index = names.indexOf(flags.by);
    split = add(flags.by, await splitOf(table.columns[index], chunksOf(index)()));
  }
  if (flags.weights !== undefined) {
    const { kind, name } = table.columns[names.indexOf(flags.weights)];
    if (kind !== 'number' && kind !== 'integer') {
      throw new UsageError(`--weights takes a column of numbers, and ${name} holds others.`);
    }
    weights = add(flags.weights, { name, kind: 'number', dtype: 'float64' });
  }
  async function* chunks(): AsyncIterable<TableColumn[]> {
    for await (const chunk of table.chunks()) {
      yield read.map(index => chunk[index]);
    }
  }
  const file = { chunks, columns, weights };

  const bars = dimensions.length === 1;
  const round = bars && !!choices[0].round && columns[0].kind !== 'category';
  const tails = bars && (round || split !== undefined);
  const lines = flags.mark ? await linesOf(file, flags.mark, split, chunksOf(0)) : [];
  const axes = dimensions.map(({ edges }, column) => ({ column, edges }));
  const tally =
    tails || weights !== undefined
      ? await tallyFile(file, { axes, split, tails })
      : await plainTally(table, dimensions);
  return { dimensions, columns, split, weights, tally, round, lines };
}

/** The Grid takes a file's columns as they are, which is quickest. */
async function plainTally(table: TableFile, dimensions: Dimension[]): Promise<Tally> {
  const histogram = new Histogram(Grid.from(dimensions.map(({ axis }) => axis)));
  for await (const chunk of table.chunks()) {
    histogram.add(chunk);
  }
  const { counts, missing, outside } = histogram;
  return { counts, missing, outside };
}

/** The lines of the first column. A percentile takes a few more readings of the file. */
async function linesOf(
  file: Tallied,
  marks: readonly string[],
  split: number | undefined,
  chunks: () => AsyncIterable<TableColumn>
): Promise<ReferenceLine[]> {
  let [column] = file.columns;
  if (column.kind === 'category') {
    throw new UsageError(`--mark needs numbers or dates, and ${column.name} holds text.`);
  }
  if (marks.length > MAX_LINES) {
    throw new UsageError(`Give --mark at most ${MAX_LINES} times.`);
  }
  const lines: ReferenceLine[] = [];
  for (const mark of marks) {
    const line = askedLine(column, mark);
    if ('value' in line) {
      lines.push({ ...line, column: 0 });
      continue;
    }
    const own = { ...line, column: 0, split };
    if (line.at === 'mean') {
      lines.push(...measuredLine(own, { values: await meansOf(file, split), estimate: false }));
      continue;
    }
    column = column.stats
      ? column
      : await surveyed(column, chunks, { quartiles: false, deviation: false });
    const weighted = file.weights !== undefined;
    const found = await measureByCounts(
      column,
      fullRange({ column }),
      line.at,
      weighted,
      async edges => {
        const { counts } = await tallyFile(file, { axes: [{ column: 0, edges }], split });
        return { edges, counts };
      }
    );
    lines.push(...measuredLine(own, found));
  }
  return lines;
}

function askedLine(column: ColumnInfo, mark: string): AskedLine {
  try {
    return parseLine(column, mark, ENGLISH);
  } catch (error) {
    throw new UsageError(`--mark: ${messageOf(error)}`);
  }
}
