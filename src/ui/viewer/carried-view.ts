import { type ColumnInfo, isWide } from '../../core/histogram/counts/index.js';
import type { AxisState, ViewState } from '../../core/histogram/explore/state.js';

/** Edges are in a column's own unit and type of number. */
function scaleOf(column: ColumnInfo): string {
  return [column.kind, isWide(column), column.kind === 'datetime' && column.unit].join();
}

/** Bars are in order of frequency, so a selection follows its labels. */
function carriedAxis(axis: AxisState, before: ColumnInfo, after: ColumnInfo): AxisState {
  if (before.kind !== 'category' || after.kind !== 'category') {
    return axis;
  }
  const codes = (axis.selection && 'codes' in axis.selection ? axis.selection.codes : [])
    .map(code => after.categories.indexOf(before.categories[code]))
    .filter(code => code >= 0);
  return codes.length ? { selection: { codes } } : {};
}

/** A view of a file, for the columns that it has when read again. Undefined if none shown is left. */
export function carriedView(
  view: ViewState,
  before: readonly ColumnInfo[],
  after: readonly ColumnInfo[]
): ViewState | undefined {
  const moved = before.map(column =>
    after.findIndex(other => other.name === column.name && scaleOf(other) === scaleOf(column))
  );
  const columns = view.columns.map(column => moved[column]).filter(column => column >= 0);
  if (!columns.length) {
    return undefined;
  }
  const axes = moved.flatMap((to, from) => {
    const axis = view.axes[from];
    return axis && to >= 0 ? [[to, carriedAxis(axis, before[from], after[to])]] : [];
  });
  const split = view.split === undefined ? -1 : moved[view.split];
  // A mean or a percentile was that of the earlier rows.
  const lines = view.lines
    ?.filter(({ at }) => !at)
    .map(line => ({ ...line, column: moved[line.column] }));
  return {
    ...view,
    columns,
    filters: view.filters?.map(column => moved[column]).filter(column => column >= 0),
    split: split < 0 ? undefined : split,
    lines: lines?.filter(({ column }) => column >= 0),
    axes: Object.fromEntries(axes)
  };
}
