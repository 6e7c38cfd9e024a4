import { Bins } from './bins.js';
import { Categories } from './categories.js';
import { type BinOptions, binsFixedBy, chooseBins, statisticsFor } from './choice.js';
import { type Column, columnsOf, describe, type DescribedColumn, valueAt } from './column.js';
import { Edges } from './edges.js';
import { checkCells, GridError, MAX_CELLS } from './errors.js';
import { Grid } from './grid.js';
import { isMissing, isQuantity, naturalOrder } from './order.js';
import { statisticsOf } from './statistics.js';

/** What a builder makes of a column: bins of its own type, or categories for text and booleans. */
export type BuiltAxis = Bins<number | bigint> | Bins<Date> | Categories<unknown>;

/**
 * Chooses a grid that holds every finite value of some columns.
 *
 * @example
 * const values = [1, 4, 5, 2, 100, 20, 50, 65, 27, 40, 45, 23];
 * GridBuilder.fromColumns([values], { strategy: 'auto' }).build(); // 1, 20, 39, 58, 77, 96, 115
 */
export class GridBuilder {
  private constructor(
    private readonly columns: DescribedColumn[],
    private readonly options: readonly BinOptions[]
  ) {}

  /** @example GridBuilder.fromColumns([xs, ys], [{ bins: 20 }, { log: true }]) */
  static fromColumns(
    columns: readonly Column[],
    options: BinOptions | readonly BinOptions[] = {}
  ): GridBuilder {
    const each = 'length' in options ? options : columns.map(() => options);
    if (each.length !== columns.length) {
      throw new GridError(
        `There are ${each.length} sets of options for ${columns.length} columns.`
      );
    }
    return new GridBuilder(columns.map(describe), each);
  }

  /** @example GridBuilder.fromRows([[0.5, 2], [1.5, 0]], { strategy: 'sqrt' }) */
  static fromRows(
    rows: Iterable<ArrayLike<unknown>>,
    options?: BinOptions | readonly BinOptions[]
  ): GridBuilder {
    return GridBuilder.fromColumns(columnsOf(rows), options);
  }

  /** Throws when the grid would have more than 16 million cells. */
  build(): Grid<BuiltAxis> {
    const choosers = this.columns.map((column, i) => chooserOf(column, this.options[i]));
    const fixed = choosers.reduce((cells, chooser) => cells * chooser.fixed, 1);
    checkCells(fixed, 'This choice of bins');
    const axes = choosers.map(({ choose }) => choose(Infinity));
    if (axes.reduce((cells, axis) => cells * axis.length, 1) <= MAX_CELLS) {
      return Grid.from(axes);
    }
    // An outlier in each of two columns is no reason to refuse, so strategies share the limit.
    const share = Math.floor(MAX_CELLS ** (1 / axes.length));
    return Grid.from(choosers.map(({ choose }) => choose(Math.max(share, FEWEST_SHARED_BINS))));
  }
}

/** Fewer bins than this would no longer be the strategy that was asked for. */
const FEWEST_SHARED_BINS = 50;

interface Chooser {
  /** The bins that the axis has whatever the limit. */
  fixed: number;
  choose(limit: number): BuiltAxis;
}

function chooserOf(column: DescribedColumn, options: BinOptions): Chooser {
  let first: unknown;
  for (let row = 0; first === undefined && row < column.values.length; row++) {
    first = valueAt(column, row);
  }
  if (column.labels || (first !== undefined && !isQuantity(first))) {
    const categories = categoriesOf(column);
    return { fixed: categories.length, choose: () => categories };
  }
  const statistics = statisticsOf(column, statisticsFor(options));
  const choose = (limit: number) => {
    const maxBins = Math.min(limit, options.maxBins ?? MAX_CELLS);
    const bins = chooseBins(statistics, { ...options, maxBins });
    return first instanceof Date ? new Bins(Edges.from(datesOf(bins.edges)), bins) : bins;
  };
  return { fixed: binsFixedBy(statistics, options), choose };
}

function categoriesOf(column: DescribedColumn): Categories<unknown> {
  if (column.labels) {
    return Categories.from(column.labels.filter(label => !isMissing(label)));
  }
  const labels = new Set<unknown>();
  for (let row = 0; row < column.values.length; row++) {
    labels.add(valueAt(column, row));
    checkCells(labels.size - 1, 'A bin for each label');
  }
  labels.delete(undefined);
  return Categories.from([...labels].sort(naturalOrder));
}

const LATEST_DATE = 8.64e15;

/** Dates are whole milliseconds, so edges move up to the next one that is free. */
function datesOf(edges: Iterable<number | bigint>): Date[] {
  let previous = -Infinity;
  return Array.from(edges, edge => {
    previous = Math.max(previous + 1, Math.ceil(Number(edge)));
    return new Date(Math.min(previous, LATEST_DATE));
  });
}
