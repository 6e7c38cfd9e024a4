/** A panel's counts as rows of text: to read on screen, and to save as CSV. */
import { csvField } from '../../text/csv.js';
import { depthOf } from '../counts/table.js';
import { closingValue, formatCount, formatDensity, formatShare, runLabel } from './labels.js';
import { countTitle, measured, measuredTails, measureOf, measureTitle } from './measure.js';
import { binCount, type Display, type Panel, type PanelAxis } from './panel.js';
import { paintedSeries, type Series, seriesOf, wholeOf } from './series.js';
import { tailLabels } from './tails.js';
import { isoTime } from './time-text.js';
import { ENGLISH } from './translator.js';

export interface Figures {
  label: string;
  /** The series' colour, for a category of a split. */
  color?: string;
  values: Float64Array;
  /** For the lower and the upper tail, where those are drawn. */
  tails?: Float64Array;
  format: (value: number) => string;
}

/** Every number that a panel has for a bin: its count, then what the drawing adds. */
export function figuresOf(panel: Panel, display: Display): Figures[] {
  const { trans } = display;
  const { total, filtered } = panel;
  const counted = ({ counts, tails }: Series, label: string): Figures => ({
    label,
    values: counts,
    tails,
    format: formatCount
  });
  const all = wholeOf(panel, total.counts, total.tails);
  const drawn = filtered ? wholeOf(panel, filtered, panel.filteredTails) : all;
  const figures = [counted(all, countTitle(display))];
  if (filtered) {
    figures.push(counted(drawn, trans.__('Filtered')));
  }
  const measure = measureOf(panel, display);
  const formats = { density: formatDensity, percent: (share: number) => formatShare(share, 100) };
  const asDrawn = ({ counts, tails }: Series, label: string): Figures => ({
    label,
    values: measured(panel, counts, measure, tails),
    tails: tails && measuredTails(panel, counts, measure, tails),
    format: measure === 'density' || measure === 'percent' ? formats[measure] : formatCount
  });
  for (const series of panel.split ? paintedSeries(panel, display) : []) {
    const figure = (measure === 'percent' ? asDrawn : counted)(series, series.label);
    figures.push({ ...figure, color: series.color });
  }
  if (measure !== 'count') {
    figures.push(asDrawn(drawn, measureTitle({ ...panel, split: undefined }, measure, display)));
  }
  return figures;
}

/** The bin on each axis of the cell at a place in the flat counts. */
function binsAt({ axes }: Panel, cell: number): number[] {
  const rows = axes[1] && binCount(axes[1]);
  return rows ? [Math.floor(cell / rows), cell % rows] : [cell];
}

export function cellAt({ axes }: Panel, [across, up]: readonly number[]): number {
  return axes[1] ? across * binCount(axes[1]) + up : across;
}

export function cellLabels(panel: Panel, cell: number): string[] {
  return binsAt(panel, cell).map((bin, i) => runLabel(panel.axes[i], [bin, bin + 1], 'xy'[i]));
}

/** The fields `column`, `bin`, `from` and `to` of a bin, or of a row that is in none. */
function binFields(axis: PanelAxis, bin: number | string): unknown[] {
  const { column, edges } = axis;
  if (typeof bin === 'string') {
    return [column.name, bin, '', ''];
  }
  if (column.kind === 'category') {
    return [column.name, column.categories[Number(edges[bin])], '', ''];
  }
  const bounds = [edges[bin], edges[bin + 1]].map(edge =>
    column.kind === 'datetime' ? isoTime(column, edge) : edge
  );
  const closed = bin === binCount(axis) - 1 ? closingValue(column, edges[bin + 1]) : undefined;
  const label = closed === undefined ? `[${bounds.join(', ')})` : `[${bounds[0]}, ${closed}]`;
  return [column.name, label, ...bounds];
}

/** The fields of a tail, which has an edge on one side only. */
function tailFields(panel: Panel, side: number): unknown[] {
  const [axis] = panel.axes;
  const [name, , from, to] = binFields(axis, side ? binCount(axis) - 1 : 0);
  return [name, tailLabels(panel)[side], side ? to : '', side ? '' : from];
}

/**
 * What Table shows, with exact edges: a row for each bin and drawn tail of each group, then the
 * rows in no bar. A measure other than the count has a column, and is of the filtered rows.
 */
export function countsCsv(panels: readonly Panel[], display: Pick<Display, 'measure'>): string {
  const prefixes = panels[0].axes.length > 1 ? ['x_', 'y_'] : [''];
  const anyFiltered = panels.some(({ filtered }) => filtered);
  const split = panels.find(panel => panel.split)?.split;
  const measures = [...new Set(panels.map(panel => measureOf(panel, display)))].filter(
    own => own !== 'count'
  );
  const places = prefixes.flatMap(prefix =>
    ['column', 'bin', 'from', 'to'].map(name => prefix + name)
  );
  const lines: string[] = [];
  const add = (
    bins: unknown[],
    part: unknown,
    count: unknown,
    filtered: unknown,
    more: unknown[] = []
  ) => {
    const row = [
      ...places.map((_, i) => bins[i]),
      ...(split ? [part] : []),
      count,
      ...(anyFiltered ? [filtered] : []),
      ...measures.map((_, i) => more[i])
    ];
    lines.push(row.map(csvField).join(','));
  };
  add(places, split?.name, 'count', 'filtered', measures);
  for (const panel of panels) {
    const { axes, total, filteredRest } = panel;
    const measure = measureOf(panel, display);
    const [all, filtered] = [undefined, panel.filtered].map(counts =>
      seriesOf({ ...panel, filtered: counts }, ENGLISH, Infinity)
    );
    const drawn = filtered.map(({ counts, tails }) => ({
      counts: measured(panel, counts, measure, tails),
      tails: tails && measuredTails(panel, counts, measure, tails)
    }));
    const addGroups = (fields: unknown[], part: 'counts' | 'tails', at: number) =>
      all.forEach((series, i) => {
        const more = measures.map(own => (own === measure ? drawn[i][part]![at] : ''));
        add(fields, panel.split && series.label, series[part]![at], filtered[i][part]![at], more);
      });
    for (let cell = 0; cell < total.counts.length / depthOf(panel); cell++) {
      addGroups(
        binsAt(panel, cell).flatMap((bin, i) => binFields(axes[i], bin)),
        'counts',
        cell
      );
    }
    for (const side of panel.drawsTails ? [0, 1] : []) {
      addGroups(tailFields(panel, side), 'tails', side);
    }
    for (const place of panel.drawsTails
      ? (['missing'] as const)
      : (['missing', 'outside'] as const)) {
      add(
        axes.flatMap(axis => binFields(axis, `(${place})`)),
        '',
        total[place],
        filteredRest?.[place]
      );
    }
  }
  return `${lines.join('\r\n')}\r\n`;
}
