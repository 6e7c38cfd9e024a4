/** A panel's counts as rows of text: to read on screen, and to save as CSV. */
import { depthOf } from '../counts/table.js';
import { closingValue, formatCount, formatDensity, formatShare, runLabel } from './labels.js';
import { countTitle, measured, measuredTails, measureOf, measureTitle } from './measure.js';
import { binCount, type Display, type Panel, type PanelAxis } from './panel.js';
import { paintedSeries, type Series, seriesOf, wholeOf } from './series.js';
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

function csvField(value: unknown): string {
  // A spreadsheet would run text that starts like a formula.
  const words = typeof value === 'string' ? value.replace(/^[=+\-@\t\r]/, "'$&") : `${value ?? ''}`;
  return /[",\n\r]/.test(words) ? `"${words.replaceAll('"', '""')}"` : words;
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

/** One row a bin, with exact edges, and two more a panel for the missing and outside rows. */
export function countsCsv(panels: readonly Panel[]): string {
  const prefixes = panels[0].axes.length > 1 ? ['x_', 'y_'] : [''];
  const anyFiltered = panels.some(({ filtered }) => filtered);
  const split = panels.find(panel => panel.split)?.split;
  const header = [
    ...prefixes.flatMap(prefix => ['column', 'bin', 'from', 'to'].map(name => prefix + name)),
    ...(split ? [split.name] : []),
    'count',
    ...(anyFiltered ? ['filtered'] : [])
  ];
  const lines = [header.map(csvField).join(',')];
  const add = (bins: unknown[], part: unknown, count: number, filtered?: number) => {
    const row = [...bins, ...(split ? [part] : []), count, ...(anyFiltered ? [filtered] : [])];
    lines.push(row.map(csvField).join(','));
  };
  for (const panel of panels) {
    const { axes, total } = panel;
    const [all, filtered] = [undefined, panel.filtered].map(counts =>
      seriesOf({ ...panel, filtered: counts }, ENGLISH, Infinity)
    );
    for (let cell = 0; cell < total.counts.length / depthOf(panel); cell++) {
      const bins = binsAt(panel, cell).flatMap((bin, i) => binFields(axes[i], bin));
      all.forEach(({ label, counts }, i) =>
        add(bins, panel.split && label, counts[cell], filtered[i].counts[cell])
      );
    }
    for (const place of ['missing', 'outside'] as const) {
      add(
        axes.flatMap(axis => binFields(axis, `(${place})`)),
        '',
        total[place]
      );
    }
  }
  return `${lines.join('\r\n')}\r\n`;
}
