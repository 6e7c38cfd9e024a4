import { asJson, type Json } from '../../json/values.js';
import { checkCells } from '../grid/errors.js';
import { type ColumnInfo, isWide, type Value } from './column.js';
import { writeCounts, writeEdges } from './encoding.js';
import type { BinnedColumn, Query, Subject, Tally } from './source.js';
import { StoredSource } from './stored.js';
import { readOutput, type Summary } from './summary.js';
import { axesOf, cellsOf, tableOf } from './table.js';

/** The data of a histogram output. */
export type StoredOutput = Record<string, Json>;

const VERSION = 2;

function writeOutput({ shown, tables, ...details }: Summary): StoredOutput {
  const write = ({ column, edges }: BinnedColumn, known: readonly BinnedColumn[]) => {
    const info = details.columns[column];
    const first = new Set(known.find(axis => axis.column === column)?.edges);
    const own = info.kind === 'category' ? [] : edges.filter(edge => !first.has(edge));
    return { column, edges: own.length ? writeEdges(own, isWide(info)) : undefined };
  };
  const output = {
    version: VERSION,
    ...details,
    shown: shown.map(axis => write(axis, [])),
    tables: tables.map(({ axes, counts }) => ({
      axes: axes.map(axis => write(axis, shown)),
      counts: writeCounts(counts)
    }))
  };
  return asJson(output);
}

/**
 * An output's data as it may leave the notebook: checked, and with nothing of its kernel or
 * program. With `onlyShown` it keeps no statistics and only the bins of those queries, unfiltered,
 * or for `true` the bins first shown.
 */
export function exportOutput(
  payload: unknown,
  { onlyShown }: { onlyShown?: readonly Query[] | boolean } = {}
): StoredOutput {
  const { ticket, origin, ...summary } = readOutput(payload);
  return writeOutput(onlyShown ? reduce(summary, onlyShown === true ? [] : onlyShown) : summary);
}

function reduce(summary: Summary, wanted: readonly Query[]): Summary {
  const source = new StoredSource(summary, 'exported');
  // A view that was chosen with a kernel may ask for a split or a pair that was never stored.
  const answerable = (queries: readonly Query[]) =>
    queries.flatMap(
      ({ axes, split }) => source.snap({ axes, split }) ?? source.snap({ axes }) ?? []
    );
  const { shown, split } = summary;
  const heatmap = shown.length === 2 && !summary.look?.linked ? [{ axes: shown }] : [];
  const bars = shown.map(axis => ({ axes: [axis], split }));
  const queries =
    [wanted, heatmap].map(answerable).find(({ length }) => length) ?? answerable(bars);
  const tables = queries.flatMap(query => source.table(query) ?? []);
  const axes = queries.flatMap(query => query.axes);
  const round = wanted.flatMap(query => (query.tails ? [query.axes[0].column] : []));
  const used = new Set(tables.flatMap(table => table.axes.map(axis => axis.column)));
  const columns = summary.columns.map(({ stats, ...column }, index) =>
    column.kind === 'category' && !used.has(index) ? { ...column, categories: [] } : column
  );
  return {
    title: summary.title,
    rows: summary.rows,
    weights: summary.weights,
    // The view that asked for these bins has all of the look that is shown, but for the tails.
    look: !wanted.length ? summary.look : round.length ? { round } : undefined,
    columns,
    shown: axes.filter((axis, i) => axes.findIndex(({ column }) => column === axis.column) === i),
    split: queries[0].split,
    tables
  };
}

export interface CountedColumns
  extends Tally, Pick<Subject, 'title' | 'split' | 'weights' | 'look'> {
  columns: readonly ColumnInfo[];
  /** One list for each of the first columns, which are drawn. */
  edges: readonly (readonly Value[])[];
}

/** The data of an output that shows a finished count, such as a `Histogram` of core/grid. */
export function outputFromCounts({
  title,
  columns,
  edges,
  split,
  weights,
  look,
  ...tally
}: CountedColumns): StoredOutput {
  const shown = edges.map((own, column) => ({ column, edges: own }));
  const axes = axesOf({ axes: shown, split }, columns);
  checkCells(cellsOf(axes), 'A stored histogram of these bins');
  const table = tableOf(axes, tally, split !== undefined);
  const rows = table.counts.reduce((sum, n) => (n >= 0 && n % 1 === 0 ? sum + n : NaN), 0);
  // Statistics would let a reader part the outside rows, whose side is not known.
  const plain = columns.map(({ stats, ...column }) => column);
  return writeOutput({
    title,
    rows: Number.isNaN(rows) || weights !== undefined ? undefined : rows,
    split,
    weights,
    look,
    columns: plain,
    shown,
    tables: [table]
  });
}
