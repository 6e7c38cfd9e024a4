/** Takes out of an export the categories that it does not draw. Their rows become unlisted. */
import type { Panel } from '../chart/panel.js';
import { seriesOf } from '../chart/series.js';
import { ENGLISH } from '../chart/translator.js';
import { categoryEdges, type ColumnInfo } from '../counts/column.js';
import type { NewAxis } from '../counts/regrouping.js';
import { type CountTable, positionCount } from '../counts/table.js';

/** The codes of a column that have a bar, a colour or a facet of their own, rising. */
export function drawnCodes(panels: readonly Panel[], column: ColumnInfo): number[] {
  const drawn = new Set(
    panels.flatMap(panel => [
      ...panel.axes.flatMap(axis => (axis.column === column ? axis.edges.slice(0, -1) : [])),
      ...(panel.split === column ? seriesOf(panel, ENGLISH).map(({ code }) => code) : [])
    ])
  );
  return column.kind === 'category'
    ? [...column.categories.keys()].filter(code => drawn.has(code))
    : [];
}

/** How a table's axes map to those of `columns`, which list only the categories `codes`. */
export function ontoCodes(
  { axes }: CountTable,
  columns: readonly ColumnInfo[],
  codes: readonly (readonly number[])[]
): NewAxis[] {
  return axes.map((axis, dimension) => {
    const [column, kept] = [columns[axis.column], codes[axis.column]];
    const same = Int32Array.from({ length: positionCount(axis) }, (_, position) => position);
    if (column.kind !== 'category' || !kept.length) {
      return { axis, dimension, positions: same };
    }
    const positions = same.map(position => position && kept.length + 1);
    kept.forEach((code, place) => (positions[code + 1] = place + 1));
    positions[positions.length - 1] = kept.length + 2;
    return { axis: { ...axis, edges: categoryEdges(column) }, dimension, positions };
  });
}
