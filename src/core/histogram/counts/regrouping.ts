/** A table's counts added up on other axes. */
import { checkCells } from '../grid/errors.js';
import type { BinnedColumn } from './source.js';
import { cellsOf, type CountTable, filledCells, positionCount } from './table.js';

/** Where each position along one dimension of a table goes. In a filter, -1 drops it. */
export interface Regrouping {
  dimension: number;
  positions: Int32Array;
}

export interface NewAxis extends Regrouping {
  axis: BinnedColumn;
}

/** The new flat place of each filled cell, or a negative number. A step of a brush runs this. */
function placesOf(
  table: CountTable,
  axes: readonly NewAxis[],
  filters: readonly Regrouping[]
): Float64Array {
  const filled = filledCells(table);
  const places = new Float64Array(filled.counts.length);
  const fold = ({ dimension, positions }: Regrouping, size: number) => {
    const along = filled.positions[dimension];
    for (let i = 0; i < places.length; i++) {
      places[i] = places[i] * size + positions[along[i]];
    }
  };
  filters.forEach(filter => fold(filter, 1));
  axes.forEach(own => fold(own, positionCount(own.axis)));
  return places;
}

export function regrouped(
  table: CountTable,
  onto: readonly NewAxis[],
  filters: readonly Regrouping[] = []
): CountTable {
  const axes = onto.map(({ axis }) => axis);
  checkCells(cellsOf(axes), 'This histogram');
  const [places, given] = [placesOf(table, onto, filters), filledCells(table).counts];
  const counts = new Float64Array(cellsOf(axes));
  for (let i = 0; i < places.length; i++) {
    if (places[i] >= 0) {
      counts[places[i]] += given[i];
    }
  }
  return { axes, counts };
}

/** The same as a sparse table, which can have any number of cells. */
export function sparselyRegrouped(table: CountTable, onto: readonly NewAxis[]): CountTable {
  const given = filledCells(table).counts;
  const sums = new Map<number, number>();
  placesOf(table, onto, []).forEach((place, i) =>
    sums.set(place, (sums.get(place) ?? 0) + given[i])
  );
  const cells = Float64Array.from(sums.keys()).sort();
  return { axes: onto.map(({ axis }) => axis), cells, counts: cells.map(cell => sums.get(cell)!) };
}
