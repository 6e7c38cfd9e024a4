import { asJson, type Json } from '../../json/values.js';
import { checkCells } from '../grid/errors.js';
import { type ColumnInfo, isWide, type Value } from './column.js';
import { writeCells, writeCounts, writeEdges } from './encoding.js';
import type { BinnedColumn, Subject, Tally } from './source.js';
import { OUTPUT_VERSION, type Summary } from './summary.js';
import { axesOf, cellsOf, tableOf } from './table.js';

/** The data of a histogram output. */
export type StoredOutput = Record<string, Json>;

export function writeOutput({ shown, tables, ...details }: Summary): StoredOutput {
  const write = ({ column, edges }: BinnedColumn, known: readonly BinnedColumn[]) => {
    const info = details.columns[column];
    const first = new Set(known.find(axis => axis.column === column)?.edges);
    const own = info.kind === 'category' ? [] : edges.filter(edge => !first.has(edge));
    return { column, edges: own.length ? writeEdges(own, isWide(info)) : undefined };
  };
  const output = {
    version: OUTPUT_VERSION,
    ...details,
    shown: shown.map(axis => write(axis, [])),
    tables: tables.map(({ axes, counts, cells }) => ({
      axes: axes.map(axis => write(axis, shown)),
      counts: writeCounts(counts),
      sparse: cells && { filled: cells.length, gaps: writeCells(cells) }
    }))
  };
  return asJson(output);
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
