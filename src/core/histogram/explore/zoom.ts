/** Zooming gives an axis a new range, which its bins are then chosen for. */
import { distance, isWhole } from '../chart/labels.js';
import { binCount, type Panel, type PanelAxis, type Run, sum } from '../chart/panel.js';
import { mergeParts } from '../chart/series.js';
import type { Value, Subject } from '../counts/index.js';
import { fullRange } from './edges.js';
import { withEach } from './selection.js';
import { filtersOf, type Range, type ViewState } from './state.js';

/** From the first selected bin to the last, without the tails. */
function selectedBins(axis: PanelAxis): Run | undefined {
  const start = Math.max(0, axis.selection?.[0][0] ?? Infinity);
  const end = Math.min(binCount(axis), axis.selection?.at(-1)![1] ?? 0);
  return start < end ? [start, end] : undefined;
}

export function canZoomIn({ column, edges }: PanelAxis): boolean {
  return !isWhole(column) || distance(edges[0], edges.at(-1)!) > 1;
}

/** The bin of each axis that has half of the rows in view on either side. */
function middleBins(panel: Panel): number[] {
  const counts = mergeParts(panel, panel.total.counts).map(Math.abs);
  const rows = counts.length / binCount(panel.axes[0]);
  return panel.axes.map((axis, dimension) => {
    const along = new Float64Array(binCount(axis));
    counts.forEach(
      (count, cell) => (along[dimension ? cell % rows : Math.floor(cell / rows)] += count)
    );
    let left = sum(along) / 2;
    return left ? along.findIndex(count => (left -= count) <= 0) : (along.length - 1) / 2;
  });
}

/**
 * Keeps half of the bins: around the selection or the middle of the data, or with the bins `towards`
 * staying where they are on screen. A selection stays in view, since it may filter other charts.
 */
export function zoomIn(state: ViewState, panel: Panel, towards?: readonly number[]): ViewState {
  const middles = middleBins(panel);
  return withEach(state, panel.axes, (axis, i) => {
    const bins = binCount(axis);
    const [first, last] = selectedBins(axis) ?? [bins, 0];
    const kept = Math.max(Math.ceil(bins / 2), last - first);
    const middle = first < last ? (first + last) / 2 : middles[i] + 0.5;
    const wanted = towards ? ((towards[i] + 0.5) / bins) * (bins - kept) : middle - kept / 2;
    const start = Math.max(0, last - kept, Math.min(Math.round(wanted), first, bins - kept));
    return { zoom: { from: axis.edges[start], to: axis.edges[start + kept] } };
  });
}

/** Twice the range, inside `full`. Undefined once that is all of it. */
function widened({ column, edges, log }: PanelAxis, full: Range): Range | undefined {
  const [from, to] = [edges[0], edges.at(-1)!];
  const floor = log ? (column.stats?.minPositive ?? full.from) : full.from;
  // At one end of the data, the other end moves twice as far.
  const share = from <= floor || to >= full.to ? 1 : 0.5;
  const moved = (end: Value, sign: number): Value => {
    const by = log
      ? Number(end) * ((Number(to) / Number(from)) ** (sign * share) - 1)
      : sign * share * distance(from, to);
    const whole = sign * Math.ceil(Math.min(Math.abs(by), Number.MAX_VALUE));
    return typeof end === 'bigint' ? end + BigInt(whole) : end + (isWhole(column) ? whole : by);
  };
  const [low, high] = [moved(from, -1), moved(to, 1)];
  const range = { from: low > floor ? low : floor, to: high < full.to ? high : full.to };
  return (low <= floor && high >= full.to) || range.from >= range.to ? undefined : range;
}

export function zoomOut(
  state: ViewState,
  axes: readonly PanelAxis[],
  { shown }: Subject
): ViewState {
  return withEach(state, axes, axis => {
    const first = shown.find(({ column }) => column === axis.index)?.edges;
    const full = fullRange({ column: axis.column, first });
    return { zoom: state.axes[axis.index]?.zoom && widened(axis, full) };
  });
}

export function zoomReset(state: ViewState, axes: readonly PanelAxis[]): ViewState {
  return withEach(state, axes, () => ({ zoom: undefined }));
}

/** A selection is kept only where it filters other charts. */
export function zoomToSelection(
  state: ViewState,
  panels: readonly Panel[],
  subject: Subject
): ViewState {
  const axes = panels.flatMap(panel => panel.axes).filter(({ selection }) => selection);
  const filters = state.columns.length + filtersOf(state).length > panels[0].axes.length;
  return withEach(state, axes, ({ index, column, edges, selection = [] }) => {
    // A tail reaches to the end of the data.
    const first = subject.shown.find(axis => axis.column === index)?.edges;
    const full = fullRange({ column, first });
    const [from, to] = [
      edges[selection[0][0]] ?? full.from,
      edges[selection.at(-1)![1]] ?? full.to
    ];
    return { ...(from < to && { zoom: { from, to } }), ...(!filters && { selection: undefined }) };
  });
}
