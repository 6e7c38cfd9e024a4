import { bottomAxis } from './axis.js';
import { box, round, type Shape, shape, text } from './drawing.js';
import {
  emptiness,
  gridLines,
  leftMargin,
  legend,
  rule,
  sharp,
  shownCaption,
  sideTitle
} from './frame.js';
import { type Heights, type HeightScale, heightScale, heightsOf, type Layer } from './heights.js';
import { formatCount, nameOf } from './labels.js';
import { lineStrip, ofAllRows } from './lines.js';
import { measureOf, measureTitle } from './measure.js';
import {
  type Area,
  binCount,
  type Chart,
  type Display,
  isSelected,
  type Panel,
  pixelsOf,
  type Places,
  type Size
} from './panel.js';
import { edgeFractions } from './scale.js';
import { paintedSeries, wholeOf } from './series.js';
import { type Across, placeTails } from './tails.js';

/** Bars that are on average fewer pixels wide than this have no gaps between them. */
const NARROW = 7;
const UNSELECTED_OPACITY = 0.32;
/** A tail is paler than a bin, as its width says nothing. */
const TAIL_OPACITY = 0.6;
/** In pixels from the top of a plot: where a cut bar's cap ends, and where the rest begins. */
const CAP = { height: 4, depth: 10 };

interface Geometry {
  xs: readonly number[];
  y: (value: number) => number;
  /** The left and right of a bin's bar. */
  span: (bin: number) => [number, number];
}

function barPath({ bases, tops }: Layer, { y, span }: Geometry, keep: (bin: number) => boolean) {
  let path = '';
  // Bars that share a pixel are drawn as their envelope, so that a spike is not washed out.
  let pending: [number, number, number, number] | undefined;
  tops.forEach((top, bin) => {
    const base = bases?.[bin] ?? 0;
    if (top === base || !keep(bin)) {
      return;
    }
    const [x0, x1] = span(bin);
    // A bin that holds anything shows at least a pixel.
    const length = Math.sign(top - base) * Math.max(base ? 0 : 1, Math.abs(y(base) - y(top)));
    const [y0, y1] = [Math.min(y(base), y(base) - length), Math.max(y(base), y(base) - length)];
    if (pending && x1 - x0 <= 1 && pending[0] === x0 && pending[2] === x1) {
      pending = [x0, Math.min(y0, pending[1]), x1, Math.max(y1, pending[3])];
    } else {
      path += pending ? box(...pending) : '';
      pending = [x0, y0, x1, y1];
    }
  });
  return path + (pending ? box(...pending) : '');
}

/** A cumulative outline only rises, and is left open and unfilled. */
function outline({ color, tops }: Layer, { xs, y }: Geometry, cumulative: boolean): Shape {
  let d = '';
  // The line stops at empty bins, where every category's would lie on the axis.
  tops.forEach((top, bin) => {
    if (top) {
      d += tops[bin - 1] ? '' : `M${round(xs[bin])} ${round(y(0))}`;
      d += `V${round(y(top))}H${round(xs[bin + 1])}`;
      d += tops[bin + 1] || cumulative ? '' : `V${round(y(0))}`;
    }
  });
  return shape('path', {
    d,
    fill: color,
    'fill-opacity': cumulative ? 0 : 0.14,
    stroke: color,
    'stroke-width': 1.6
  });
}

function barSpan(xs: readonly number[], categories: boolean): Geometry['span'] {
  const gaps = (xs.at(-1)! - xs[0]) / (xs.length - 1) >= NARROW;
  return bin => {
    const width = xs[bin + 1] - xs[bin];
    if (categories && gaps) {
      const gap = Math.max(width * 0.1, (width - 120) / 2);
      return [xs[bin] + gap, xs[bin + 1] - gap];
    }
    const x0 = Math.round(xs[bin]);
    return [x0, Math.max(x0 + 1, Math.round(xs[bin + 1]) - (gaps ? 1 : 0))];
  };
}

function selectionBands({ axes: [{ selection = [] }] }: Panel, places: Places): Shape[] {
  const { plot } = places;
  return selection.flatMap(run => {
    const [x0, x1] = pixelsOf(places, 0, run).map(x => sharp(x - 1));
    const d = box(x0, plot.top, x1, plot.bottom);
    return [
      shape('path', { d, 'fill-opacity': 0.06 }),
      rule(`M${x0} ${plot.top}V${plot.bottom}M${x1} ${plot.top}V${plot.bottom}`, 0.6)
    ];
  });
}

/** Layers as bars: on one another if they are stacked, and else each in its share of the bin. */
function barsOf(
  layers: readonly Layer[],
  stacked: boolean,
  geometry: Geometry,
  opacityOf: (bin: number) => number
): Shape[] {
  const opacities = new Set(Array.from(layers[0]?.tops ?? [], (_, bin) => opacityOf(bin)));
  opacities.delete(0);
  return layers.flatMap((layer, i) => {
    const sideBySide: Geometry['span'] = bin => {
      const [x0, x1] = geometry.span(bin);
      const width = (x1 - x0) / layers.length;
      return [x0 + i * width, x0 + (i + 1) * width];
    };
    const own = stacked ? geometry : { ...geometry, span: sideBySide };
    return [...opacities].map(opacity =>
      shape('path', {
        d: barPath(layer, own, bin => opacityOf(bin) === opacity),
        ...(layer.color && { fill: layer.color }),
        'fill-opacity': opacity
      })
    );
  });
}

/**
 * A tail that is taller than the plot ends under a torn-off cap, with its count beside that. Its
 * layers shrink alike, so a stack keeps its shares.
 */
function cutTails(
  heights: Heights,
  scale: HeightScale,
  { plot, tails = [] }: Places
): { layers: Layer[]; behind: Layer[]; shapes: Shape[] } {
  const all = [...heights.tails, ...(heights.behind?.tails ?? [])];
  const reach = [0, 1].map(side => Math.max(...all.map(({ tops }) => scale.fraction(tops[side]))));
  const body = 1 - CAP.depth / (plot.bottom - plot.top);
  const shrink = (value: number, side: number) =>
    reach[side] > 1 + 1e-9 ? (value / reach[side]) * body : value;
  const shrunk = ({ color, bases, tops }: Layer) => ({
    color,
    bases: bases?.map(shrink),
    tops: tops.map(shrink)
  });
  const shapes = tails.flatMap((span, side) => {
    if (!span || shrink(1, side) === 1) {
      return [];
    }
    const [[x0, x1], y] = [span, plot.top];
    const words = formatCount(heights.tailCounts[side]);
    const tear = (at: number) => `M${x0 - 2} ${y + at + 2}L${x1 + 2} ${y + at - 2}`;
    const style = { 'font-size': 11, 'font-weight': 600, 'text-anchor': side ? 'end' : 'start' };
    return [
      shape('path', { d: box(x0, y, x1, y + CAP.height), 'fill-opacity': 0.3 }),
      rule(tear(CAP.height + 1) + tear(CAP.depth - 1), 0.7),
      text(side ? x0 - 6 : x1 + 6, y + 12, words, style)
    ];
  });
  return {
    layers: heights.tails.map(shrunk),
    behind: all.slice(heights.tails.length).map(shrunk),
    shapes
  };
}

/** The bars of one plot, on true edges. Groups that are not stacked get an outline each. */
export function plotBars(
  panel: Panel,
  display: Display,
  heights: Heights,
  scale: HeightScale,
  plot: Area,
  across: Across
): { shape: Shape; places: Places } {
  const { stacked, bins, behind } = heights;
  const [axis] = panel.axes;
  const categories = axis.column.kind === 'category';
  const { left, right } = across.bins;
  const xs = edgeFractions(axis).map(at => left + at * (right - left));
  const y = (value: number) => plot.bottom - scale.fraction(value) * (plot.bottom - plot.top);
  const geometry = { xs, y, span: barSpan(xs, categories) };
  const ends = { xs, y, span: (side: number) => across.tails[side]!.span };
  const places = { plot, pixels: [xs], tails: across.tails.map(tail => tail?.span) };
  const tails = cutTails(heights, scale, places);
  const tailOpacity = (side: number) =>
    isSelected(axis, side ? binCount(axis) : -1) ? TAIL_OPACITY : UNSELECTED_OPACITY;
  const cumulative = measureOf(panel, display) === 'cumulative';
  const shapes = [
    ...selectionBands(panel, places),
    ...barsOf(behind?.bins ?? [], true, geometry, () => 0.18),
    ...barsOf(tails.behind, true, ends, side => (across.tails[side] ? 0.18 : 0)),
    ...(stacked || categories
      ? barsOf(bins, stacked, geometry, bin => (isSelected(axis, bin) ? 1 : UNSELECTED_OPACITY))
      : bins.map(layer => outline(layer, geometry, cumulative))),
    ...barsOf(tails.layers, stacked, ends, side => (across.tails[side] ? tailOpacity(side) : 0)),
    ...tails.shapes,
    ...(scale.negative ? [rule(`M${plot.left} ${sharp(y(0))}H${plot.right}`, 0.55)] : [])
  ];
  return { shape: shape('g', {}, shapes), places };
}

export function drawBars(panel: Panel, display: Display, size: Size): Chart {
  const [axis] = panel.axes;
  const { trans } = display;
  const series = paintedSeries(panel, display);
  const all = panel.filtered && wholeOf(panel, panel.total.counts, panel.total.tails);
  const heights = heightsOf(panel, display, series, all);
  const scale = heightScale(
    panel,
    display,
    [heights],
    Math.max(2, Math.round((size.height - 80) / 45))
  );

  // A filter's heights are plain counts, which need no title.
  const titled = !panel.isFilter || measureOf(panel, display) !== 'count';
  const sides = { left: leftMargin(scale.ticks) - (titled ? 0 : 22), right: size.width - 12 };
  const across = placeTails(panel, sides, trans);
  const key = panel.split && legend(nameOf(panel.split), series, sides.left, sides.right);
  const strip = lineStrip(axis, ofAllRows(panel, display), across.bins, sides);
  const { shapes, bottom } = bottomAxis(axis, across, size, shownCaption(panel, display));
  const top = Math.min((key?.height ?? 0) + strip.height + 10, bottom - 20);
  const plot = { ...sides, top, bottom };
  const bars = plotBars(panel, display, heights, scale, plot, across);
  return {
    ...size,
    ...bars.places,
    shapes: [
      ...gridLines(scale.ticks, plot),
      ...(titled ? [sideTitle(measureTitle(panel, measureOf(panel, display), display), plot)] : []),
      bars.shape,
      ...shapes,
      ...strip.draw(plot),
      ...(key?.shapes ?? []),
      ...emptiness(panel, display, plot)
    ]
  };
}
