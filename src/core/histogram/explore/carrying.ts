/** The view of a cell's last output, for the output of its next run. */
import { attempt, SlotbookError } from '../../errors.js';
import { isSameJson } from '../../json/values.js';
import { type ColumnInfo, readOutput, type Span, type Summary } from '../counts/index.js';
import { fullRange } from './edges.js';
import { type AxisState, readView, type SavedView, saveView } from './state.js';

/** What the call asked for, without what its rows gave. */
function callOf({ columns, shown, split, weights, strategy, look }: Summary): string {
  const named = columns.map(({ stats, ...column }) => ({ ...column, categories: undefined }));
  const lines = look?.lines?.map(({ column, label, at, value }) => [column, label, at ?? value]);
  return JSON.stringify([named, shown.length, split, weights, strategy, { ...look, lines }]);
}

/** The choices that mean on other rows what they meant on the last. */
function carriedAxis(before: ColumnInfo, column: ColumnInfo, axis: AxisState): AxisState {
  if (column.kind === 'category') {
    const same = JSON.stringify(before) === JSON.stringify(column);
    return same ? axis : {};
  }
  const full = fullRange({ column });
  // Last month's dates would hide this month's rows.
  const holds = ({ from = -Infinity, to = Infinity }: Span) =>
    column.kind !== 'datetime' && from < full.to && to > full.from;
  const { bins, log, zoom, selection } = axis;
  const stale = bins && 'edges' in bins && !holds({ from: bins.edges[0], to: bins.edges.at(-1)! });
  return {
    bins: stale ? undefined : bins,
    log,
    zoom: zoom && holds(zoom) ? zoom : undefined,
    selection: selection && !('codes' in selection) && holds(selection) ? selection : undefined
  };
}

function countsOf(payload: unknown): unknown[] {
  const { columns, tables } = payload as Record<string, unknown>;
  return [columns, tables];
}

/**
 * Undefined where the new output is of another call, or either cannot be read. Where the rows have
 * changed, no value that was found in the old ones is kept.
 */
export function carriedView(view: unknown, from: unknown, to: unknown): SavedView | undefined {
  return attempt(SlotbookError, () => {
    const [before, after] = [from, to].map(readOutput);
    const state = readView(view, before);
    if (callOf(before) !== callOf(after)) {
      return undefined;
    }
    const sameRows = isSameJson(countsOf(from), countsOf(to));
    const lines = state.lines?.flatMap(line => {
      const anew = after.look?.lines?.find(own => own.column === line.column && own.at === line.at);
      return !line.at
        ? [line]
        : anew
          ? [{ ...anew, label: line.label }]
          : sameRows && before.columns[line.column].stats
            ? [line]
            : [];
    });
    const axes = Object.entries(state.axes).map(([index, axis]) => [
      index,
      axis && !sameRows ? carriedAxis(before.columns[+index], after.columns[+index], axis) : axis
    ]);
    return saveView({ ...state, lines, axes: Object.fromEntries(axes) });
  });
}
