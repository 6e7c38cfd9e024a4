import { nice } from 'd3-array';
import { box, round, type Shape, shape } from './drawing.js';
import {
  bottomAxis,
  captionOf,
  emptiness,
  leftAxis,
  leftMargin,
  legend,
  rule,
  sharp
} from './frame.js';
import { allowsLogCounts, extentOf, measured, measureOf, measureTitle } from './measure.js';
import { type Area, type Chart, type Display, isSelected, type Panel, type Size } from './panel.js';
import { edgeFractions, fractionScale } from './scale.js';
import { mergeParts, seriesOf } from './series.js';
import { heightLabels } from './ticks.js';

/** Bars that are on average fewer pixels wide than this have no gaps between them. */
const NARROW = 5;
const UNSELECTED_OPACITY = 0.32;

interface Layer {
  color: string;
  /** Where the bars start, if not at the baseline. */
  bases?: Float64Array;
  tops: Float64Array;
}

interface Geometry {
  xs: readonly number[];
  y: (value: number) => number;
  /** The left and right of a bin's bar. */
  span: (bin: number) => [number, number];
}

function stack(layers: readonly Layer[]): Layer[] {
  let bases = new Float64Array(layers[0]?.tops.length ?? 0);
  return layers.map(({ color, tops }) => {
    const layer = { color, bases, tops: tops.map((top, bin) => top + bases[bin]) };
    bases = layer.tops;
    return layer;
  });
}

function heightDomain(lists: Float64Array[], log: boolean, count: number): [number, number] {
  if (log) {
    const [low, high] = extentOf(lists, value => value > 0) ?? [1, 10];
    // The floor is under the lowest bar, which would otherwise have no height.
    const floor = Math.max(Number.MIN_VALUE, 10 ** Math.floor(Math.log10(low)) / 2);
    return [floor, Math.min(Number.MAX_VALUE, Math.max(high * 1.3, floor * 20))];
  }
  const [low, high] = extentOf(lists, value => value !== 0) ?? [0, 1];
  const domain: [number, number] = [Math.min(0, low), Math.max(0, high)];
  const rounded = nice(...domain, count);
  return rounded.every(Number.isFinite) ? rounded : domain;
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

function selectionBands({ axes: [{ selection = [] }] }: Panel, xs: number[], plot: Area): Shape[] {
  return selection.flatMap(([start, end]) => {
    const [x0, x1] = [sharp(xs[start] - 1), sharp(xs[end] - 1)];
    const d = box(x0, plot.top, x1, plot.bottom);
    return [
      shape('path', { d, 'fill-opacity': 0.06 }),
      rule(`M${x0} ${plot.top}V${plot.bottom}M${x1} ${plot.top}V${plot.bottom}`, 0.6)
    ];
  });
}

/**
 * Bars on true edges. A split is stacked only where heights add up, which they do not for a
 * density or on a log scale: there each category gets an outline, or a bar of its own.
 */
export function drawBars(panel: Panel, display: Display, size: Size): Chart {
  const [axis] = panel.axes;
  const categories = axis.column.kind === 'category';
  const measure = measureOf(panel, display);
  const log = !!display.logCounts && allowsLogCounts(panel);
  const stacked = !panel.split || (measure === 'count' && !log);
  const series = seriesOf(panel, display.trans);
  const apart = series.map(({ color, counts }) => ({
    color,
    tops: measured(panel, counts, measure)
  }));
  const layers = stacked ? stack(apart) : apart;
  const behind = panel.filtered && measured(panel, mergeParts(panel, panel.total.counts), measure);

  const count = Math.max(2, Math.round((size.height - 80) / 45));
  const heights = [...layers.map(({ tops }) => tops), ...(behind ? [behind] : [])];
  const domain = heightDomain(heights, log, count);
  const fraction = fractionScale(...domain, log);
  const whole =
    measure !== 'density' && (domain[1] >= 5 || panel.total.counts.every(Number.isInteger));
  const ticks = heightLabels(domain, count + (log ? 2 : 0), { log, whole }).map(tick => ({
    ...tick,
    at: fraction(tick.value)
  }));

  const sides = { left: leftMargin(ticks), right: size.width - 12 };
  const key = panel.split && legend(panel.split.name, series, sides.left, sides.right);
  const { shapes, bottom } = bottomAxis(axis, sides, size, captionOf(panel, display));
  const plot = { ...sides, top: Math.min((key?.height ?? 0) + 10, bottom - 20), bottom };
  const xs = edgeFractions(axis).map(at => plot.left + at * (plot.right - plot.left));
  const y = (value: number) =>
    bottom - (log && value <= 0 ? 0 : fraction(value)) * (bottom - plot.top);
  const geometry = { xs, y, span: barSpan(xs, categories) };

  const bars = layers.flatMap((layer, i) => {
    if (!stacked && !categories) {
      return [outline(layer, geometry, measure === 'cumulative')];
    }
    const sideBySide: Geometry['span'] = bin => {
      const [x0, x1] = geometry.span(bin);
      const width = (x1 - x0) / layers.length;
      return [x0 + i * width, x0 + (i + 1) * width];
    };
    const own = stacked ? geometry : { ...geometry, span: sideBySide };
    return (axis.selection ? [true, false] : [true]).map(selected =>
      shape('path', {
        d: barPath(layer, own, bin => isSelected(axis, bin) === selected),
        fill: layer.color,
        'fill-opacity': selected ? 1 : UNSELECTED_OPACITY
      })
    );
  });
  if (behind) {
    const d = barPath({ color: '', tops: behind }, geometry, () => true);
    bars.unshift(shape('path', { d, 'fill-opacity': 0.18 }));
  }
  if (domain[0] < 0) {
    bars.push(rule(`M${plot.left} ${sharp(y(0))}H${plot.right}`, 0.55));
  }
  return {
    ...size,
    plot,
    pixels: [xs],
    shapes: [
      ...leftAxis(ticks, measureTitle(panel, measure, display), plot, true),
      shape('g', {}, [...selectionBands(panel, xs, plot), ...bars]),
      ...shapes,
      ...(key?.shapes ?? []),
      ...emptiness(panel, display, plot)
    ]
  };
}
