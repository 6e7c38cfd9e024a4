/** A stored histogram as it may leave the notebook: what its view draws, and nothing to single out a row. */
import { isWhole } from '../chart/labels.js';
import type { PanelAxis } from '../chart/panel.js';
import {
  axesOf,
  type BinnedColumn,
  categoryEdges,
  type ColumnInfo,
  type CountTable,
  type Look,
  type ReferenceLine,
  type StoredOutput,
  type StoredSource,
  type Value,
  writeOutput
} from '../counts/index.js';
import { regrouped, sparselyRegrouped } from '../counts/regrouping.js';
import { openOutput, sceneOf } from '../explore/picture.js';
import type { Scene } from '../explore/scene.js';
import { hasSelection, selectionOf } from '../explore/selection.js';
import { type AxisState, firstView, type SavedView, saveView } from '../explore/state.js';
import { drawnCodes, ontoCodes } from './categories.js';
import { dividedEdges } from './dividing.js';
import { withoutExtremes } from './extremes.js';

/** The format holds an axis of categories only whole. */
function whole(column: ColumnInfo, edges: readonly Value[]): readonly Value[] {
  return column.kind === 'category' ? categoryEdges(column) : edges;
}

/** A split can be by a column that is drawn too, and a table needs it once. */
function distinct(axes: readonly BinnedColumn[]): BinnedColumn[] {
  return axes.filter((axis, i) => axes.findIndex(({ column }) => column === axis.column) === i);
}

/** The table of one chart, with its bins divided as far as is safe, an axis at a time. */
function dividedTable(source: StoredSource, drawn: readonly BinnedColumn[]): CountTable {
  const { columns, tables, weights } = source.subject;
  const { min = Infinity, max = Infinity } =
    weights === undefined ? { min: 1, max: 1 } : (columns[weights].stats ?? {});
  const heaviest = Math.max(-Number(min), Number(max));
  const stored = tables.find(({ axes }) =>
    drawn.every(own => axes.some(axis => axis.column === own.column))
  )!;
  const axes = [...drawn];
  for (const [i, { column, edges }] of drawn.entries()) {
    const inside = stored.axes
      .find(axis => axis.column === column)!
      .edges.filter(edge => edge > edges[0] && edge < edges.at(-1)!);
    const all = [...new Set([...edges, ...inside])].sort((a, b) => (a < b ? -1 : 1));
    const fine = source.table([{ column, edges: all }, ...axes.toSpliced(i, 1)])!;
    if (columns[column].kind !== 'category' && fine.axes[0].edges.length === all.length) {
      axes[i] = { column, edges: dividedEdges(fine, columns[column], edges, heaviest) };
    }
  }
  return source.table(axes)!;
}

/** Facets draw the value of each group, and other charts that of all rows. */
function drawnLines({ panels, state }: Scene, codes: readonly number[][]): ReferenceLine[] {
  return panels.flatMap(({ lines = [], split, axes: [, up] }) =>
    lines.flatMap(({ groups, ...line }) => {
      if (groups && split && state.layout === 'facet') {
        return {
          ...line,
          value: NaN,
          groups: codes[line.split!].map(code => groups[code] ?? null)
        };
      }
      // A heatmap's upright axis has no arrow for a line beyond it.
      const isBeyond =
        up?.index === line.column && (line.value < up.edges[0] || line.value > up.edges.at(-1)!);
      return isBeyond ? [] : line;
    })
  );
}

/**
 * The output and the view to publish, which give the same picture. There are no statistics, no
 * undrawn categories or marks, and nothing of the kernel or the program. With `onlyShown` the drawn
 * bins are not divided. Throws for a damaged output.
 */
export async function exportOutput(
  payload: unknown,
  view?: unknown,
  onlyShown = false
): Promise<{ payload: StoredOutput; view: SavedView }> {
  const chosen = openOutput(payload, view);
  const opened = chosen.arrangement.panels.length ? chosen : openOutput(payload, undefined);
  const { source, arrangement } = opened;
  const { subject } = source;
  const scene = await sceneOf(opened);
  const { panels, state } = scene;
  const axes = panels.flatMap(panel => panel.axes);

  const codes = subject.columns.map(column => drawnCodes(panels, column));
  const columns = subject.columns.map((column, i): ColumnInfo => {
    const { stats, ...plain } = column;
    return plain.kind === 'category'
      ? { ...plain, categories: codes[i].map(code => plain.categories[code]) }
      : { ...plain, ...(plain.kind === 'number' && isWhole(column) && { whole: true }) };
  });
  const edges = new Map(
    axes.map(axis => {
      const rule = state.axes[axis.index]?.bins;
      const byStrategy = rule
        ? 'strategy' in rule && rule.strategy !== 'round'
        : !!subject.strategy;
      return [axis.index, whole(columns[axis.index], withoutExtremes(axis, byStrategy))];
    })
  );

  const charts = arrangement.panels.map(({ query }) =>
    axesOf(query, subject.columns).map(axis => ({
      ...axis,
      edges: whole(subject.columns[axis.column], axis.edges)
    }))
  );
  // Joint counts can single out a row, so they leave only where they were asked for or are in use.
  const asked =
    subject.tables.some(({ cells }) => cells) ||
    panels.some(own => own.isFilter || hasSelection(own));
  const joint = scene.filters && asked ? source.table(distinct(charts.flat())) : undefined;
  const apart = () =>
    charts.map(distinct).map(own => (onlyShown ? source.table(own)! : dividedTable(source, own)));
  const tables = (joint ? [joint] : apart()).map(table => {
    const onto = ontoCodes(table, columns, codes).map(own => {
      const { column, edges: all } = own.axis;
      const outer = edges.get(column) ?? all;
      return { ...own, axis: { column, edges: all.with(0, outer[0]).with(-1, outer.at(-1)!) } };
    });
    return joint ? sparselyRegrouped(table, onto) : regrouped(table, onto);
  });

  const charted = panels.filter(({ isFilter }) => !isFilter);
  const indexes = (kept: readonly PanelAxis[]) =>
    kept.length ? kept.map(({ index }) => index) : undefined;
  const lines = drawnLines(scene, codes);
  const look: Look = {
    measure: state.measure,
    logCounts: state.logCounts,
    layout: state.layout,
    linked: charted.length === 2 || undefined,
    filters: indexes(panels.flatMap(panel => (panel.isFilter ? panel.axes : []))),
    logAxes: indexes(axes.filter(({ log }) => log)),
    round: indexes(panels.flatMap(panel => (panel.drawsTails ? panel.axes : []))),
    lines: lines.length ? lines : undefined
  };
  const { title, rows, weights, note } = subject;
  const shown = [...edges].map(([column, own]) => ({ column, edges: own }));
  const split = arrangement.panels.find(({ query }) => query.split !== undefined)?.query.split;
  const summary = { title, rows, weights, note, look, columns, shown, split, tables };

  // A selection that filters nothing would mislead.
  const selects = !!joint || panels.length === 1;
  const stateOf = (axis: PanelAxis): AxisState => {
    const isCategory = axis.column.kind === 'category';
    const start = isCategory ? Math.max(0, codes[axis.index].indexOf(Number(axis.edges[0]))) : 0;
    const own: readonly Value[] = edges.get(axis.index)!.slice(start, start + axis.edges.length);
    const zoomed = own.length < edges.get(axis.index)!.length;
    return {
      log: axis.log,
      zoom: zoomed ? { from: own[0], to: own.at(-1)! } : undefined,
      selection:
        selects && axis.selection ? selectionOf({ ...axis, edges: own }, axis.selection) : undefined
    };
  };
  const states = Object.fromEntries(axes.map(axis => [axis.index, stateOf(axis)]));
  return {
    payload: writeOutput(summary),
    view: saveView({ ...firstView(summary), table: state.table, axes: states })
  };
}
