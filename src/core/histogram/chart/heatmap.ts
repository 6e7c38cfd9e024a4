import { bottomAxis } from './axis.js';
import { heatColor } from './colors.js';
import { box, type Shape, shape, text, textWidth } from './drawing.js';
import {
  emptiness,
  FAINT,
  leftAxis,
  leftMargin,
  rule,
  sharp,
  shownCaption,
  sideTitle,
  thinned,
  widest
} from './frame.js';
import { dashed, lineStrip, lineText, ofAllRows } from './lines.js';
import { allowsLogCounts, extentOf, measured, measureOf, measureTitle } from './measure.js';
import {
  type Area,
  type Chart,
  type Display,
  type Panel,
  type PanelAxis,
  selectedOrAll,
  type Size
} from './panel.js';
import { axisTitle, edgeFractions, fractionScale, scaleOf, type Tick, ticksOf } from './scale.js';
import type { Sides } from './tails.js';
import { heightLabels } from './ticks.js';

/** Cells are gathered into one path a shade, which keeps a large grid quick to draw. */
const SHADES = 48;

function shadeColor(shade: number): string {
  return heatColor(shade / (SHADES - 1));
}

function cells(shadeOf: (cell: number) => number | undefined, xs: number[], ys: number[]): Shape[] {
  const paths = Array<string>(SHADES).fill('');
  const rows = ys.length - 1;
  // Whole pixels leave no seams, and at least one leaves no cell out.
  const reach = (from: number, to: number): [number, number] => {
    const start = Math.round(Math.min(from, to));
    return [start, Math.max(start + 1, Math.round(Math.max(from, to)))];
  };
  for (let i = 0; i < xs.length - 1; i++) {
    const [x0, x1] = reach(xs[i], xs[i + 1]);
    for (let start = 0, end = 1; start < rows; start = end++) {
      const shade = shadeOf(i * rows + start);
      while (end < rows && shadeOf(i * rows + end) === shade) {
        end++;
      }
      if (shade !== undefined) {
        const [y0, y1] = reach(ys[start], ys[end]);
        paths[shade] += box(x0, y0, x1, y1);
      }
    }
  }
  return paths.flatMap((d, shade) => (d ? [shape('path', { d, fill: shadeColor(shade) })] : []));
}

function colorKey(ticks: readonly Tick[], title: string, plot: Area, width: number): Shape[] {
  const x = plot.right + 12;
  const y = (at: number) => plot.bottom - at * (plot.bottom - plot.top);
  const bands = Array.from({ length: SHADES }, (_, shade) => {
    const d = box(x, Math.round(y(shade / SHADES)), x + 10, Math.round(y((shade + 1) / SHADES)));
    return shape('path', { d, fill: shadeColor(shade) });
  });
  const transform = `translate(${width - 5} ${y(0.5)})rotate(-90)`;
  return [
    shape('g', { 'shape-rendering': 'crispEdges' }, bands),
    shape(
      'g',
      FAINT,
      ticks.map(({ at, label }) => text(x + 14, y(at) + 4, label))
    ),
    text(0, 0, title, { transform, 'text-anchor': 'middle', 'font-weight': 600 })
  ];
}

function selectionFrame({ axes }: Panel, pixels: number[][]): Shape[] {
  if (!axes.some(({ selection }) => selection)) {
    return [];
  }
  const [across, up] = axes.map(selectedOrAll);
  const [xs, ys] = pixels.map(list => list.map(Math.round));
  const d = across
    .flatMap(([x0, x1]) => up.map(([y0, y1]) => box(xs[x0], ys[y0], xs[x1], ys[y1])))
    .join('');
  // Two strokes, so that one of them shows on any shade and any background.
  return [
    shape('path', { d, fill: 'none', stroke: '#fff', 'stroke-width': 4 }),
    shape('path', { d, fill: 'none', stroke: '#d81b60', 'stroke-width': 2 })
  ];
}

function sideTicks(axis: PanelAxis, pixels: number, longest: number): Tick[] {
  const ticks = ticksOf(axis, pixels, false);
  if (axis.column.kind === 'category') {
    return thinned(ticks, pixels, longest).map(tick => ({ ...tick, at: 1 - tick.at }));
  }
  // There is no second line here, so a context joins its label: a year after, anything else before.
  const joined = (label: string, context: string) =>
    /^-?\d+$/.test(context) ? `${label} ${context}` : `${context} ${label}`.replace('… …', '');
  return ticks.map(({ context, ...tick }, i) =>
    context && context !== ticks[i - 1]?.context
      ? { ...tick, label: joined(tick.label, context) }
      : tick
  );
}

/** The lines of the upright axis, each with its label on a patch that any shade shows through. */
function levelLines({ axes: [, up], lines = [] }: Panel, plot: Area): Shape[] {
  return lines.flatMap(line => {
    const at = scaleOf(up)(line.value);
    const y = sharp(plot.bottom - at * (plot.bottom - plot.top));
    const words = lineText(up, line);
    const d = box(plot.right - textWidth(words) - 4, y - 16, plot.right, y - 2);
    const style = { 'text-anchor': 'end', 'font-size': 11, fill: '#1c1e21' };
    return line.column === up.index && at >= 0 && at <= 1
      ? [
          dashed(`M${plot.left} ${y}H${plot.right}`),
          shape('path', { d, fill: '#fff', 'fill-opacity': 0.85 }),
          text(plot.right - 4, y - 5, words, style)
        ]
      : [];
  });
}

function drawCells(panel: Panel, display: Display, size: Size): Chart {
  const [across, up] = panel.axes;
  const measure = measureOf(panel, display);
  const values = measured(panel, panel.filtered ?? panel.total.counts, measure);
  const log = !!display.logCounts && allowsLogCounts(panel);
  const [low, high] = extentOf([values], value => value !== 0) ?? [1, 1];
  const domain: [number, number] = log
    ? [low, high > low ? high : low * 10]
    : [Math.min(0, low), Math.max(0, high)];
  const fraction = fractionScale(...domain, log);
  const whole = measure === 'count' && values.every(Number.isInteger);
  const suffix = measure === 'percent' ? '%' : '';
  const keyTicks = heightLabels(domain, 5, { log, whole, suffix }).map(tick => ({
    ...tick,
    at: fraction(tick.value)
  }));

  const right = size.width - Math.ceil(widest(keyTicks)) - 48;
  const caption = shownCaption(panel, display);
  // The labels of each axis take room from the other, so the bottom is first estimated.
  const under = (bins: Sides) => bottomAxis(across, { bins, tails: [] }, size, caption);
  const estimate = under({ left: 120, right: Math.max(160, right) });
  const ticks = sideTicks(up, estimate.bottom - 10, size.width * 0.4);
  const sides = { left: Math.min(leftMargin(ticks), right - 40), right };
  const { shapes, bottom } = under(sides);
  const lines = ofAllRows(panel, display);
  const upright = lines.filter(({ column }) => column === across.index);
  const strip = lineStrip(across, upright, sides, sides);
  const top = 10 + strip.height;
  const plot = { ...sides, top, bottom };
  const xs = edgeFractions(across).map(at => plot.left + at * (right - plot.left));
  // Categories read from the top down.
  const ys = edgeFractions(up).map(
    at => bottom - (up.column.kind === 'category' ? 1 - at : at) * (bottom - top)
  );
  const shadeOf = (cell: number) =>
    values[cell] === 0
      ? undefined
      : Math.min(SHADES - 1, Math.floor(fraction(values[cell]) * SHADES)) || 0;
  return {
    ...size,
    plot,
    pixels: [xs, ys],
    shapes: [
      rule(`M${plot.left} ${top - 0.5}H${right + 0.5}V${bottom}`, 0.13),
      shape('g', { 'shape-rendering': 'crispEdges' }, cells(shadeOf, xs, ys)),
      ...leftAxis(ticks, plot),
      sideTitle(axisTitle(up), plot),
      ...shapes,
      ...strip.draw(plot),
      ...levelLines({ ...panel, lines }, plot),
      ...colorKey(keyTicks, measureTitle(panel, measure, display), plot, size.width),

      ...emptiness(panel, display, plot)
    ]
  };
}

/** A step of the brush moves only the frame, so the cells of each tally are drawn once. */
const drawn = new WeakMap<Float64Array, { look: string; chart: Chart }>();

/** Cells on true edges, coloured by their measure. Empty cells are left blank. */
export function drawHeatmap(panel: Panel, display: Display, size: Size): Chart {
  const logs = panel.axes.map(({ log }) => log);
  const look = JSON.stringify([
    size,
    display.measure,
    display.logCounts,
    display.caption,
    logs,
    panel.lines
  ]);
  const counts = panel.filtered ?? panel.total.counts;
  if (drawn.get(counts)?.look !== look) {
    drawn.set(counts, { look, chart: drawCells(panel, display, size) });
  }
  const { chart } = drawn.get(counts)!;
  return { ...chart, shapes: [...chart.shapes, ...selectionFrame(panel, chart.pixels)] };
}
