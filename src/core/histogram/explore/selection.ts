/** Selections are kept in values and applied to whole bins, so that every count stays exact. */
import { distance } from '../chart/labels.js';
import {
  binCount,
  binsIn,
  selectedOrAll,
  type Panel,
  type PanelAxis,
  type Run
} from '../chart/panel.js';
import { mergeParts } from '../chart/series.js';
import type { Value, Filter } from '../counts/index.js';
import { type AxisState, type Selection, type ViewState, withAxis } from './state.js';

/** The edge nearest to a value that lies between the first and the last. */
function nearestEdge(edges: readonly Value[], value: Value): number {
  const above = edges.findIndex(edge => edge >= value);
  if (above <= 0) {
    return above ? edges.length - 1 : 0;
  }
  return distance(edges[above - 1], value) < distance(value, edges[above]) ? above - 1 : above;
}

export function runsOf(bins: Iterable<number>): Run[] {
  const runs: [number, number][] = [];
  for (const bin of [...bins].sort((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last?.[1] === bin) {
      last[1]++;
    } else {
      runs.push([bin, bin + 1]);
    }
  }
  return runs;
}

/** The bins that best match a selection, or undefined where it is out of view. */
export function selectedRuns(
  edges: readonly Value[],
  selection?: Selection,
  tails = false
): Run[] | undefined {
  if (!selection) {
    return undefined;
  }
  if ('codes' in selection) {
    const bins = selection.codes.map(code => edges.indexOf(code));
    const runs = runsOf(bins.filter(bin => bin >= 0 && bin < edges.length - 1));
    return runs.length ? runs : undefined;
  }
  const { from = -Infinity, to = Infinity } = selection;
  const [lower, upper] = [from === -Infinity, to === Infinity].map(open => open && tails);
  if ((to <= edges[0] && !lower) || (from >= edges.at(-1)! && !upper)) {
    return undefined;
  }
  const start = lower ? -1 : nearestEdge(edges, from);
  const end = upper ? edges.length : nearestEdge(edges, to);
  const holding = Math.max(
    0,
    edges.findLastIndex(edge => edge <= from)
  );
  return [start < end ? [start, end] : [holding, holding + 1]];
}

export function selectionOf({ column, edges }: PanelAxis, runs: readonly Run[]): Selection {
  return column.kind === 'category'
    ? { codes: binsIn(runs).map(bin => Number(edges[bin])) }
    : { from: edges[runs[0][0]], to: edges[runs.at(-1)![1]] };
}

export function withEach(
  state: ViewState,
  axes: readonly PanelAxis[],
  change: (axis: PanelAxis, i: number) => AxisState
): ViewState {
  return axes.reduce((next, axis, i) => withAxis(next, axis.index, change(axis, i)), state);
}

/** Selects these bins on each axis, and nothing on an axis that is given none. */
export function withSelection(
  state: ViewState,
  axes: readonly PanelAxis[],
  bins: readonly (readonly Run[] | undefined)[]
): ViewState {
  return withEach(state, axes, (axis, i) => ({ selection: bins[i] && selectionOf(axis, bins[i]) }));
}

/** What keeps the rows of an axis's selected bins, or of all its bins where none is selected. */
export function filterOf(axis: PanelAxis): Filter {
  return { column: axis.index, ...selectionOf(axis, selectedOrAll(axis)) };
}

export function hasSelection({ axes }: Pick<Panel, 'axes'>): boolean {
  return axes.some(({ selection }) => selection);
}

/** The rows in a panel's selected bins that pass the other panels' selections. */
export function selectedCount(panel: Panel): number {
  const { filtered, filteredTails, total } = panel;
  const counts = mergeParts(panel, filtered ?? total.counts);
  const sides = filtered ? filteredTails : total.tails;
  const tails = sides && mergeParts(panel, sides);
  const [across, up = [0]] = panel.axes.map(axis => binsIn(selectedOrAll(axis)));
  const rows = counts.length / binCount(panel.axes[0]);
  let count = 0;
  across.forEach(x => up.forEach(y => (count += counts[x * rows + y] ?? tails![x < 0 ? 0 : 1])));
  return count;
}

/** Whether a selection takes in a tail. */
export function reachesTail(axis: PanelAxis): boolean {
  return !!axis.selection?.some(([start, end]) => start < 0 || end > binCount(axis));
}
