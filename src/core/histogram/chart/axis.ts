/** The horizontal axis: its ticks and labels, and under them its title and the caption. */
import {
  LINE_HEIGHT,
  round,
  type Shape,
  shape,
  shortenMiddle,
  text,
  textWidth,
  wrap
} from './drawing.js';
import { FAINT, rule, sharp, thinned, TITLE, widest } from './frame.js';
import type { PanelAxis, Size } from './panel.js';
import { axisTitle, type Tick, ticksOf } from './scale.js';
import type { Across, Sides } from './tails.js';

const MIDDLE = { 'text-anchor': 'middle' };
const MOST_LINES = 3;
/** The digits of DejaVu Sans and Verdana are this much wider than `textWidth` says. */
const WIDE_DIGITS = 1.1;

/** Labels that know their height before they are told where the plot ends. */
export interface AxisLabels {
  height: number;
  draw(bottom: number): Shape[];
}

/** How far labels may reach to each side, and down. */
export interface LabelRoom extends Sides {
  depth: number;
}

/** Labels as they are where there is room, else in lines, and else turned. */
function categoryLabels(axis: PanelAxis, { left, right }: Sides, room: LabelRoom): AxisLabels {
  const all = ticksOf(axis, right - left, true);
  const x = ({ at }: Tick) => left + at * (right - left);
  const each = (right - left) / all.length - 4;
  const fits = ({ label }: Tick) => label.split(' ').every(word => textWidth(word) <= each);
  const lines = all.every(fits) ? all.map(({ label }) => wrap(label, each)) : [];
  const most = Math.max(0, ...lines.map(({ length }) => length));
  if (most && most <= MOST_LINES + 1) {
    const row = (bottom: number, tick: Tick) => (words: string, i: number) =>
      text(x(tick), bottom + 3 + (i + 1) * LINE_HEIGHT, words, MIDDLE);
    return {
      height: most * LINE_HEIGHT,
      draw: bottom => [
        shape(
          'g',
          FAINT,
          all.flatMap((tick, i) => lines[i].map(row(bottom, tick)))
        )
      ]
    };
  }
  const slanted = thinned(all, (right - left) * 0.75);
  const slants =
    slanted.length === all.length &&
    widest(all) * 0.66 + 12 <= room.depth &&
    all.every(tick => textWidth(tick.label) * 0.66 <= x(tick) - room.left);
  const ticks = slants ? all : thinned(all, right - left, room.depth - 4);
  const turn = (bottom: number) => (tick: Tick) => {
    const place = `${round(x(tick) + 4)} ${bottom + (slants ? 12 : 8)}`;
    return text(0, 0, tick.label, {
      transform: `translate(${place})rotate(${slants ? -45 : -90})`
    });
  };
  const notches = (bottom: number) => ticks.map(tick => `M${sharp(x(tick) - 0.5)} ${bottom}v5`);
  return {
    height: slants ? widest(ticks) * 0.66 + 12 : widest(ticks) + 4,
    draw: bottom => [
      ...(ticks.length < all.length ? [rule(notches(bottom).join(''), 0.55)] : []),
      shape('g', { ...FAINT, 'text-anchor': 'end' }, ticks.map(turn(bottom)))
    ]
  };
}

function valueLabels(axis: PanelAxis, { bins, tails }: Across, room: Sides): AxisLabels {
  const x = ({ at }: Tick) => bins.left + at * (bins.right - bins.left);
  const within = (middle: number, words: string) => {
    const half = (textWidth(words) * WIDE_DIGITS) / 2;
    return Math.max(room.left + half, Math.min(middle, room.right - half));
  };
  const ends = tails.flatMap(tail =>
    tail ? [{ label: tail.label, x: within((tail.span[0] + tail.span[1]) / 2, tail.label) }] : []
  );
  const all = ticksOf(axis, bins.right - bins.left, true);
  const ticks = all.filter(tick =>
    ends.every(end => Math.abs(end.x - x(tick)) > textWidth(end.label + tick.label) / 2 + 3)
  );
  const draw = (bottom: number) => {
    const centred = (middle: number, words: string, line: number) =>
      text(within(middle, words), bottom + 3 + line * LINE_HEIGHT, words, MIDDLE);
    let contextEnd = -Infinity;
    let lastContext: string | undefined;
    const labels = ticks.flatMap(tick => {
      const { label, context } = tick;
      if (!context || context === lastContext || x(tick) - textWidth(context) / 2 < contextEnd) {
        return [centred(x(tick), label, 1)];
      }
      [lastContext, contextEnd] = [context, x(tick) + textWidth(context) / 2];
      return [centred(x(tick), label, 1), centred(x(tick), context, 2)];
    });
    const notches = all.map(tick => `M${sharp(x(tick) - 0.5)} ${bottom}v5`);
    return [
      rule(notches.join(''), 0.55),
      shape('g', FAINT, [...labels, ...ends.map(end => centred(end.x, end.label, 1))])
    ];
  };
  return { height: (ticks.some(({ context }) => context) ? 2 : 1) * LINE_HEIGHT, draw };
}

export function axisLabels(axis: PanelAxis, across: Across, room: LabelRoom): AxisLabels {
  return axis.column.kind === 'category'
    ? categoryLabels(axis, across.bins, room)
    : valueLabels(axis, across, room);
}

/** The axis's line, which is broken before each tail. */
export function baseline({ bins, tails }: Across, bottom: number): Shape {
  const spans = tails.flatMap(tail => (tail ? [[tail.span[0] - 2, tail.span[1] + 2]] : []));
  const parts = [[bins.left, bins.right], ...spans];
  return rule(
    parts.map(([from, to]) => `M${round(from)} ${sharp(bottom)}H${round(to)}`).join(''),
    0.55
  );
}

/** The axis's title and the caption, built upwards from the foot. Gives where they start. */
export function footer(
  axis: PanelAxis,
  { left, right }: Sides,
  { width, height }: Size,
  caption: readonly string[]
): { shapes: Shape[]; top: number } {
  const line = caption.join(' · ');
  const fits = textWidth(line) * 0.9 <= width;
  const lines = !line ? [] : fits ? [line] : [caption[0], caption.slice(1).join(' · ')];
  const foot = height - lines.length * LINE_HEIGHT - 3;
  const style = { ...FAINT, 'text-anchor': 'end', 'font-size': 11 };
  const all = wrap(axisTitle(axis), right - left);
  const rest = shortenMiddle(all.slice(MOST_LINES - 1).join(' '), right - left);
  const title = all.length > MOST_LINES ? [...all.slice(0, MOST_LINES - 1), rest] : all;
  const top = foot - 10 - title.length * LINE_HEIGHT;
  return {
    top,
    shapes: [
      ...lines.map((words, i) => text(width - 4, foot + 12 + i * LINE_HEIGHT, words, style)),
      ...title.map((words, i) => text((left + right) / 2, top + 19 + i * LINE_HEIGHT, words, TITLE))
    ]
  };
}

/** The whole axis under one plot. Gives the plot's bottom. */
export function bottomAxis(
  axis: PanelAxis,
  across: Across,
  size: Size,
  caption: readonly string[]
): { shapes: Shape[]; bottom: number } {
  const { shapes, top } = footer(axis, across.bins, size, caption);
  const depth = Math.max(80, size.height - 170);
  const labels = axisLabels(axis, across, { left: 0, right: size.width, depth });
  const bottom = Math.round(top - labels.height);
  return { shapes: [...shapes, baseline(across, bottom), ...labels.draw(bottom)], bottom };
}
