/** What surrounds a plot: its side axis, legend and caption. Ink is `currentColor`, for any theme. */
import {
  FONT_SIZE,
  LINE_HEIGHT,
  round,
  type Shape,
  shape,
  shorten,
  shortenMiddle,
  text,
  textWidth
} from './drawing.js';
import { formatCount } from './labels.js';
import { type Area, type Display, type Panel, sum } from './panel.js';
import type { Tick } from './scale.js';
import type { Series } from './series.js';

export const FAINT = { 'fill-opacity': 0.78 };
export const TITLE = { 'text-anchor': 'middle', 'font-weight': 600 };

export function rule(path: string, opacity: number): Shape {
  return shape('path', {
    d: path,
    fill: 'none',
    stroke: 'currentColor',
    'stroke-opacity': opacity
  });
}

/** The middle of a pixel, where a thin line is sharp. */
export function sharp(pixel: number): number {
  return Math.round(pixel) + 0.5;
}

export function widest(ticks: readonly Tick[]): number {
  return ticks.reduce((width, { label }) => Math.max(width, textWidth(label)), 0);
}

/** Every so many of the ticks of categories, so that each has a line of text to itself. */
export function thinned(ticks: readonly Tick[], pixels: number, longest = Infinity): Tick[] {
  const stride = Math.ceil((ticks.length * (LINE_HEIGHT - 2)) / Math.max(1, pixels));
  return ticks
    .filter((_, i) => i % stride === 0)
    .map(tick => ({ ...tick, label: shortenMiddle(tick.label, longest) }));
}

/** Where the rows went, in as many lines as the width needs. */
export function captionOf({ total }: Panel, { countsRows, weights, trans }: Display): string[] {
  const { counts, missing, outside } = total;
  const apart = [
    (countsRows || missing !== 0) && trans.__('%1 missing', formatCount(missing)),
    (countsRows || outside !== 0) && trans.__('%1 outside', formatCount(outside))
  ];
  const inBins = formatCount(sum(counts));
  return [
    weights === undefined
      ? trans.__('%1 in bins', inBins)
      : trans.__('Sum of %1: %2 in bins', weights, inBins),
    ...apart.filter(part => part !== false)
  ];
}

/** As much of the caption as the display asks for. */
export function shownCaption(panel: Panel, display: Display): string[] {
  const { caption, trans } = display;
  if (caption !== 'undrawn') {
    return caption ? [] : captionOf(panel, display);
  }
  const { missing, outside } = panel.filteredRest ?? panel.total;
  const parts = [
    ...(missing ? [trans.__('%1 missing', formatCount(missing))] : []),
    ...(outside && !panel.drawsTails ? [trans.__('%1 outside', formatCount(outside))] : [])
  ];
  return parts.map((part, i) => (i ? part : trans.__('Not shown: %1', part)));
}

/** Says so where a plot has nothing to draw. */
export function emptiness(
  { total, filtered, filteredTails }: Panel,
  { trans }: Display,
  plot: Area
): Shape[] {
  const [x, y] = [(plot.left + plot.right) / 2, (plot.top + plot.bottom) / 2];
  const isEmpty = (counts?: Float64Array) => !counts?.some(count => count !== 0);
  const words = isEmpty(total.counts)
    ? trans.__('These bins are empty')
    : filtered && isEmpty(filtered) && isEmpty(filteredTails) && trans.__('No rows match');
  return words ? [text(x, y, words, { ...FAINT, 'text-anchor': 'middle' })] : [];
}

/** The room that these ticks and a title need left of a plot. */
export function leftMargin(ticks: readonly Tick[]): number {
  return Math.ceil(Math.max(22, widest(ticks))) + 32;
}

function sideLabels(ticks: readonly Tick[], { left, top, bottom }: Area): Shape {
  const labels = ticks.map(({ at, label }) =>
    text(left - 7, bottom - at * (bottom - top) + 4, label)
  );
  return shape('g', { ...FAINT, 'text-anchor': 'end' }, labels);
}

function linesAt(ticks: readonly Tick[], { left, top, bottom }: Area, to: number): string {
  return ticks.map(({ at }) => `M${left} ${sharp(bottom - at * (bottom - top))}H${to}`).join('');
}

export function gridLines(ticks: readonly Tick[], plot: Area, labelled = true): Shape[] {
  return [
    rule(linesAt(ticks, plot, plot.right), 0.13),
    ...(labelled ? [sideLabels(ticks, plot)] : [])
  ];
}

/** A line with notches, for a plot that has no grid. */
export function leftAxis(ticks: readonly Tick[], plot: Area): Shape[] {
  const { left, top, bottom } = plot;
  const d = `M${left - 0.5} ${top}V${bottom}${linesAt(ticks, plot, left - 4)}`;
  return [rule(d, 0.55), sideLabels(ticks, plot)];
}

/** A long title is set smaller before any of it is cut. */
export function sideTitle(title: string, { top, bottom }: Area): Shape {
  const transform = `translate(13 ${round((top + bottom) / 2)})rotate(-90)`;
  const room = bottom + top + 20;
  const size = Math.max(0.7, Math.min(1, room / textWidth(title)));
  const smaller = size < 1 && { 'font-size': round(size * FONT_SIZE) };
  return text(0, 0, shorten(title, room / size + 1), { ...TITLE, ...smaller, transform });
}

/** The key to a split, in rows from the top. Gives the height that it takes. */
export function legend(
  name: string,
  series: readonly Series[],
  left: number,
  right: number
): { shapes: Shape[]; height: number } {
  const title = shorten(name, right - left);
  const shapes = [text(left, 13, title, { 'font-weight': 600 })];
  let [x, y] = [left + textWidth(title) + 14, 13];
  for (const { label, color } of series) {
    const words = shortenMiddle(label, right - left - 14);
    const width = textWidth(words) + 26;
    if (x + width - 12 > right) {
      [x, y] = [left, y + LINE_HEIGHT + 2];
    }
    shapes.push(
      shape('rect', { x: round(x), y: y - 9, width: 10, height: 10, rx: 2, fill: color }),
      text(x + 14, y, words)
    );
    x += width;
  }
  return { shapes, height: y + 4 };
}
