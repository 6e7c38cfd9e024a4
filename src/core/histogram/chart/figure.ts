import { axisLabels } from './axis.js';
import { drawBars } from './bars.js';
import { FONT_SIZE, type Shape, shape, text, toMarkup, wrap } from './drawing.js';
import { drawFacets, facetsHeight } from './facets.js';
import { captionOf, FAINT } from './frame.js';
import { drawHeatmap } from './heatmap.js';
import { nameOf } from './labels.js';
import { binCount, type Chart, type Display, type Panel, type Size } from './panel.js';
import { seriesOf } from './series.js';
import { ENGLISH, type Translator } from './translator.js';

const PANEL_GAP = 12;
const NARROWEST_PANEL = 280;
const FILTER = { narrowest: 230, height: 170 };
const SMALLEST = { width: 200, height: 190 };
/** The pixels that turned labels may take on screen, and in a picture, which must have them whole. */
const DEEPEST = { screen: 220, picture: 900 };
/** The pixels that a category needs for its label, across a picture or down it. */
const PER_CATEGORY = 14;

function hasFacets(panel: Panel): boolean {
  return panel.layout === 'facet' && !!panel.split && seriesOf(panel, ENGLISH).length > 0;
}

export function drawPanel(panel: Panel, display: Display, size: Size): Chart {
  return (panel.axes.length > 1 ? drawHeatmap : hasFacets(panel) ? drawFacets : drawBars)(
    panel,
    display,
    size
  );
}

export function panelName({ axes: [across, up], split }: Panel, trans: Translator): string {
  const name = nameOf(across.column);
  if (up) {
    return trans.__('Heatmap of %1 and %2', name, nameOf(up.column));
  }
  return split
    ? trans.__('Histogram of %1 by %2', name, nameOf(split))
    : trans.__('Histogram of %1', name);
}

function categoriesOn({ axes }: Panel, dimension: number): number {
  return axes[dimension]?.column.kind === 'category' ? binCount(axes[dimension]) : 0;
}

/** What long labels of categories add to a panel's usual height. */
function labelsHeight(panel: Panel, width: number, depth: number): number {
  const across = { bins: { left: 70, right: width - 12 }, tails: [] };
  const room = { left: 0, right: width, depth };
  return categoriesOn(panel, 0) && Math.max(0, axisLabels(panel.axes[0], across, room).height - 60);
}

/** The charts, and then the filters that go under them. Each of the two is arranged by itself. */
export function sectionsOf(panels: readonly Panel[]): Panel[][] {
  return [panels.filter(({ isFilter }) => !isFilter), panels.filter(({ isFilter }) => isFilter)];
}

/** How many panels go in a row of this width, and the size of each. `height` is for all rows. */
export function arrange(
  panels: readonly Panel[],
  width: number,
  height?: number,
  deepest = DEEPEST.screen
): Size & { perRow: number; rows: number } {
  const count = Math.max(1, panels.length);
  const facets = panels.filter(hasFacets);
  const small = panels[0]?.isFilter;
  const narrowest = small ? FILTER.narrowest : NARROWEST_PANEL;
  const fitting = Math.max(1, Math.floor((width + PANEL_GAP) / (narrowest + PANEL_GAP)));
  const rows = Math.ceil(count / Math.min(facets.length ? 1 : small ? 4 : 3, fitting));
  const perRow = Math.ceil(count / rows);
  const each = Math.max(SMALLEST.width, Math.floor((width + PANEL_GAP) / perRow - PANEL_GAP));
  const usual = small ? FILTER.height : count > 1 ? 240 : panels[0]?.axes.length === 2 ? 400 : 320;
  const labels = Math.max(0, ...panels.map(panel => labelsHeight(panel, each, deepest)));
  const shared = height === undefined ? usual + labels : (height + PANEL_GAP) / rows - PANEL_GAP;
  const least = Math.max(
    small ? 0 : SMALLEST.height,
    ...facets.map(own => facetsHeight(own, each) + labels)
  );
  return { perRow, rows, width: each, height: Math.floor(Math.max(least, shared)) };
}

/** Like `arrange` for a file, which grows until each category has its whole label. */
function arrangePicture(panels: readonly Panel[], width: number): ReturnType<typeof arrange> {
  const [across, up] = [0, 1].map(i => Math.max(0, ...panels.map(own => categoriesOn(own, i))));
  const wide = panels.length > 1 ? width : Math.max(width, across * PER_CATEGORY + 110);
  const arranged = arrange(panels, wide, undefined, DEEPEST.picture);
  return { ...arranged, height: arranged.height + Math.max(0, up * PER_CATEGORY - 260) };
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
  { width: asked, title, note, paper }: FigureOptions
): string {
  const margin = paper ? 12 : 0;
  const sections = sectionsOf(panels)
    .filter((own, i) => !i || own.length)
    .map(own => ({
      own,
      ...(paper ? arrangePicture(own, asked - 2 * margin) : arrange(own, asked))
    }));
  const width = Math.max(asked, ...sections.map(section => section.width + 2 * margin));
  const inner = width - 2 * margin;
  const notes = note ? wrap(note, inner) : [];
  const titles = title ? wrap(title, inner * 0.76) : [];
  let top = margin + (title ? titles.length * 20 + 6 : 0);
  const charts = sections.flatMap(({ own, perRow, rows, ...size }) => {
    const start = top;
    top += rows * (size.height + PANEL_GAP);
    return own.map((panel, i) => {
      const x = margin + (i % perRow) * (size.width + PANEL_GAP);
      const y = start + Math.floor(i / perRow) * (size.height + PANEL_GAP);
      const { shapes } = drawPanel(panel, { ...display, branded: !paper }, size);
      return shape('g', { transform: `translate(${x} ${y})` }, shapes);
    });
  });
  const foot = top - PANEL_GAP;
  const height = foot + notes.length * 18 + margin;
  const description = panels
    .map(panel => `${panelName(panel, display.trans)}: ${captionOf(panel, display).join(', ')}`)
    .join('. ');
  const shapes = [
    shape('title', {}, description),
    ...(paper ? [shape('rect', { width, height, fill: '#fff' })] : []),
    ...titles.map((line, i) =>
      text(margin, margin + 15 + i * 20, line, { 'font-size': 15, 'font-weight': 600 })
    ),
    ...charts,
    ...notes.map((line, i) => text(margin, foot + 14 + i * 18, line, FAINT))
  ];
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    role: 'img',
    ...(paper && { 'font-family': 'system-ui, Helvetica, Arial, sans-serif', color: '#1c1e21' })
  };
  return toMarkup(svgOf(shapes, { width, height }, root));
}
