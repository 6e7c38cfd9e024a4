import { drawBars } from './bars.js';
import { FONT_SIZE, type Shape, shape, shorten, text, toMarkup, wrap } from './drawing.js';
import { captionOf, FAINT } from './frame.js';
import { drawHeatmap } from './heatmap.js';
import type { Chart, Display, Panel, Size } from './panel.js';
import type { Translator } from './translator.js';

const PANEL_GAP = 12;
const NARROWEST_PANEL = 280;
const SMALLEST = { width: 200, height: 190 };

export function drawPanel(panel: Panel, display: Display, size: Size): Chart {
  return (panel.axes.length > 1 ? drawHeatmap : drawBars)(panel, display, size);
}

export function panelName({ axes: [across, up], split }: Panel, trans: Translator): string {
  const { name } = across.column;
  if (up) {
    return trans.__('Heatmap of %1 and %2', name, up.column.name);
  }
  return split
    ? trans.__('Histogram of %1 by %2', name, split.name)
    : trans.__('Histogram of %1', name);
}

/** How many panels go in a row of this width, and the size of each. `height` is for all rows. */
export function arrange(
  panels: readonly Panel[],
  width: number,
  height?: number
): Size & { perRow: number; rows: number } {
  const count = Math.max(1, panels.length);
  const fitting = Math.max(1, Math.floor((width + PANEL_GAP) / (NARROWEST_PANEL + PANEL_GAP)));
  const rows = Math.ceil(count / Math.min(3, fitting));
  const perRow = Math.ceil(count / rows);
  const usual = count > 1 ? 240 : panels[0]?.axes.length === 2 ? 400 : 320;
  const shared = height === undefined ? usual : (height + PANEL_GAP) / rows - PANEL_GAP;
  return {
    perRow,
    rows,
    width: Math.max(SMALLEST.width, Math.floor((width + PANEL_GAP) / perRow - PANEL_GAP)),
    height: Math.max(SMALLEST.height, Math.floor(shared))
  };
}

/** The root element of a drawing, whose text takes the colour that it inherits. */
export function svgOf(shapes: Shape[], { width, height }: Size, more: Shape['attributes']): Shape {
  const viewBox = `0 0 ${width} ${height}`;
  const ink = { fill: 'currentColor', 'font-size': FONT_SIZE };
  return shape('svg', { width, height, viewBox, ...ink, ...more }, shapes);
}

export interface FigureOptions {
  width: number;
  title?: string;
  /** Text under the charts, such as what is selected. */
  note?: string;
  /** Dark ink on white, for a file. Otherwise the figure takes the colours of its page. */
  paper: boolean;
}

/** All panels as the text of one SVG picture. */
export function figureSvg(
  panels: readonly Panel[],
  display: Display,
  { width, title, note, paper }: FigureOptions
): string {
  const margin = paper ? 12 : 0;
  const inner = width - 2 * margin;
  const { perRow, rows, ...size } = arrange(panels, inner);
  const notes = note ? wrap(note, inner) : [];
  const top = margin + (title ? 26 : 0);
  const foot = top + rows * (size.height + PANEL_GAP) - PANEL_GAP;
  const height = foot + notes.length * 18 + margin;
  const description = panels
    .map(panel => `${panelName(panel, display.trans)}: ${captionOf(panel, display).join(', ')}`)
    .join('. ');
  const shapes = [
    shape('title', {}, description),
    ...(paper ? [shape('rect', { width, height, fill: '#fff' })] : []),
    ...(title
      ? [
          text(margin, margin + 15, shorten(title, inner * 0.8), {
            'font-size': 15,
            'font-weight': 600
          })
        ]
      : []),
    ...panels.map((panel, i) => {
      const x = margin + (i % perRow) * (size.width + PANEL_GAP);
      const y = top + Math.floor(i / perRow) * (size.height + PANEL_GAP);
      const transform = `translate(${x} ${y})`;
      return shape('g', { transform }, drawPanel(panel, display, size).shapes);
    }),
    ...notes.map((line, i) => text(margin, foot + 14 + i * 18, line, FAINT))
  ];
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    role: 'img',
    'font-family': 'system-ui, Helvetica, Arial, sans-serif',
    ...(paper && { color: '#1c1e21' })
  };
  return toMarkup(svgOf(shapes, { width, height }, root));
}
