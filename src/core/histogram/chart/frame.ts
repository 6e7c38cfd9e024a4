/** What surrounds a plot: its axes, legend and caption. Ink is `currentColor`, for any theme. */
import { LINE_HEIGHT, round, type Shape, shape, shorten, text, textWidth } from './drawing.js';
import { formatCount } from './labels.js';
import { type Area, type Display, type Panel, type PanelAxis, type Size, sum } from './panel.js';
import { axisTitle, type Tick, ticksOf } from './scale.js';
import type { Series } from './series.js';

export const FAINT = { 'fill-opacity': 0.78 };
const TITLE = { 'text-anchor': 'middle', 'font-weight': 600 };
const LONGEST_LABEL = 110;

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
export function thinned(ticks: readonly Tick[], pixels: number): Tick[] {
  const stride = Math.ceil((ticks.length * (LINE_HEIGHT - 2)) / Math.max(1, pixels));
  return ticks
    .filter((_, i) => i % stride === 0)
    .map(tick => ({ ...tick, label: shorten(tick.label, LONGEST_LABEL) }));
}

/** Where the rows went, in as many lines as the width needs. */
export function captionOf({ total }: Panel, { countsRows, trans }: Display): string[] {
  const { counts, missing, outside } = total;
  const apart = [
    (countsRows || missing !== 0) && trans.__('%1 missing', formatCount(missing)),
    (countsRows || outside !== 0) && trans.__('%1 outside', formatCount(outside))
  ];
  return [
    trans.__('%1 in bins', formatCount(sum(counts))),
    ...apart.filter(part => part !== false)
  ];
}

/** Says so where a plot has nothing to draw. */
export function emptiness({ total }: Panel, { trans }: Display, plot: Area): Shape[] {
  const [x, y] = [(plot.left + plot.right) / 2, (plot.top + plot.bottom) / 2];
  return total.counts.some(count => count !== 0)
    ? []
    : [text(x, y, trans.__('These bins are empty'), { ...FAINT, 'text-anchor': 'middle' })];
}

function caption(parts: readonly string[], { width, height }: Size): [Shape[], number] {
  const line = parts.join(' · ');
  const lines = textWidth(line) * 0.9 <= width ? [line] : [parts[0], parts.slice(1).join(' · ')];
  const top = height - lines.length * LINE_HEIGHT - 3;
  const style = { ...FAINT, 'text-anchor': 'end', 'font-size': 11 };
  return [lines.map((words, i) => text(width - 4, top + 12 + i * LINE_HEIGHT, words, style)), top];
}

/** The horizontal axis and the caption, built upwards from the foot. Gives the plot's bottom. */
export function bottomAxis(
  axis: PanelAxis,
  { left, right }: Pick<Area, 'left' | 'right'>,
  size: Size,
  captionParts: readonly string[]
): { shapes: Shape[]; bottom: number } {
  const [shapes, foot] = caption(captionParts, size);
  const width = right - left;
  const categories = axis.column.kind === 'category';
  const all = ticksOf(axis, width, true);
  const turned = categories && widest(all) + 4 > width / all.length;
  const ticks = turned ? thinned(all, width * 0.75) : all;
  const lines = ticks.some(({ context }) => context) ? 2 : 1;
  const bottom = Math.round(foot - 25 - (turned ? widest(ticks) * 0.66 + 12 : lines * LINE_HEIGHT));
  const x = ({ at }: Tick) => left + at * width;
  const centred = (tick: Tick, words: string, line: number) => {
    const half = textWidth(words) / 2;
    const inside = Math.max(half, Math.min(x(tick), size.width - half));
    return text(inside, bottom + 3 + line * LINE_HEIGHT, words, { 'text-anchor': 'middle' });
  };
  let contextEnd = -Infinity;
  let lastContext: string | undefined;
  const labels = ticks.flatMap(tick => {
    if (turned) {
      const transform = `translate(${round(x(tick) + 4)} ${bottom + 12})rotate(-45)`;
      const words = shorten(tick.label, x(tick) * 1.45);
      return [text(0, 0, words, { transform, 'text-anchor': 'end' })];
    }
    const { label, context } = tick;
    if (!context || context === lastContext || x(tick) - textWidth(context) / 2 < contextEnd) {
      return [centred(tick, label, 1)];
    }
    [lastContext, contextEnd] = [context, x(tick) + textWidth(context) / 2];
    return [centred(tick, label, 1), centred(tick, context, 2)];
  });
  const notches =
    categories && ticks.length === all.length
      ? []
      : ticks.map(tick => `M${sharp(x(tick) - 0.5)} ${bottom}v5`);
  shapes.push(
    rule(`M${left} ${sharp(bottom)}H${right}${notches.join('')}`, 0.55),
    shape('g', FAINT, labels),
    text(left + width / 2, foot - 6, shorten(axisTitle(axis), width), TITLE)
  );
  return { shapes, bottom };
}

/** The room that `leftAxis` needs for these ticks. */
export function leftMargin(ticks: readonly Tick[]): number {
  return Math.ceil(Math.max(22, widest(ticks))) + 32;
}

export function leftAxis(
  ticks: readonly Tick[],
  title: string,
  plot: Area,
  grid: boolean
): Shape[] {
  const { left, right, top, bottom } = plot;
  const y = ({ at }: Tick) => bottom - at * (bottom - top);
  const lines = ticks.map(tick => `M${left} ${sharp(y(tick))}H${grid ? right : left - 4}`);
  const labels = ticks.map(tick => text(left - 7, y(tick) + 4, tick.label));
  const transform = `translate(13 ${round((top + bottom) / 2)})rotate(-90)`;
  return [
    grid
      ? rule(lines.join(''), 0.13)
      : rule(`M${left - 0.5} ${top}V${bottom}${lines.join('')}`, 0.55),
    shape('g', { ...FAINT, 'text-anchor': 'end' }, labels),
    text(0, 0, shorten(title, bottom + top + 20), { ...TITLE, transform })
  ];
}

/** The key to a split, in rows from the top. Gives the height that it takes. */
export function legend(
  name: string,
  series: readonly Series[],
  left: number,
  right: number
): { shapes: Shape[]; height: number } {
  const title = shorten(name, LONGEST_LABEL * 1.5);
  const shapes = [text(left, 13, title, { 'font-weight': 600 })];
  let [x, y] = [left + textWidth(title) + 14, 13];
  for (const { label, color } of series) {
    const words = shorten(label, LONGEST_LABEL * 1.5);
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
