/** Reference lines across a plot, with their labels in a strip above it. */
import { format } from 'd3-format';
import type { ReferenceLine } from '../counts/look.js';
import { type Shape, shape, shorten, text, textWidth } from './drawing.js';
import { sharp } from './frame.js';
import { distance } from './labels.js';
import type { Area, Display, Panel, PanelAxis } from './panel.js';
import { scaleOf } from './scale.js';
import type { Sides } from './tails.js';
import { formatTime, timeText } from './time-text.js';
import { ticksIn } from './time.js';

const ROW = 14;
const STYLE = { 'font-size': 11 };

interface Placed {
  words: string;
  /** Absent for a value beyond the axis, which only its label points to. */
  x?: number;
  left: number;
  right: number;
  row: number;
}

export interface LineStrip {
  height: number;
  draw(plot: Area): Shape[];
}

function valueText({ column, edges }: PanelAxis, { value, at }: ReferenceLine): string {
  const span = distance(edges[0], edges.at(-1)!);
  if (column.kind === 'datetime') {
    const day = at && span > 10 * ticksIn(column, 'day') && timeText(column, value)?.date;
    return day || formatTime(column, value);
  }
  const fine = 2 - Math.floor(Math.log10(Math.min(span, Math.abs(value) || span)));
  const digits = at ? `.${Math.max(0, Math.min(20, fine))}~f` : '';
  return format(`${Math.abs(value) >= 1e4 ? ',' : ''}${digits}`)(value);
}

export function lineText(axis: PanelAxis, line: ReferenceLine): string {
  const value = valueText(axis, line);
  const says = !line.at && line.label.split(/[^\d.,−-]+/).includes(value);
  if (!line.label || says) {
    return line.label || value;
  }
  return `${line.label}${line.estimate ? ' ≈' : ':'} ${value}`;
}

/** A panel's lines. A mean or percentile says that it is of all rows, where the bars are not. */
export function ofAllRows(
  { lines = [], split, filtered }: Panel,
  { trans }: Display
): ReferenceLine[] {
  return lines.map(line =>
    line.at && (split || filtered) ? { ...line, label: trans.__('%1 of all', line.label) } : line
  );
}

export function dashed(d: string): Shape {
  const stroke = { stroke: 'currentColor', 'stroke-opacity': 0.85, 'stroke-dasharray': '4 3' };
  return shape('path', { d, fill: 'none', ...stroke });
}

/** The starts at which a label stays in its room, first those at which it crosses no other line. */
function bestStarts(starts: number[], width: number, room: Sides, others: number[]): number[] {
  const inside = starts.filter(left => left >= room.left && left + width <= room.right);
  const crosses = (left: number) => +others.some(x => x > left - 3 && x < left + width + 3);
  return inside.length
    ? inside.sort((a, b) => crosses(a) - crosses(b))
    : [Math.max(room.left, Math.min(starts[0], room.right - width))];
}

/** The lowest row in which one of the starts is free. */
function freePlace(
  starts: number[],
  width: number,
  placed: Placed[]
): { left: number; row: number } {
  for (let row = 0; ; row++) {
    const taken = placed.filter(other => other.row === row);
    const left = starts.find(from =>
      taken.every(other => from > other.right + 6 || from + width < other.left - 6)
    );
    if (left !== undefined) {
      return { left, row };
    }
  }
}

/** `bins` is where the axis lies, and `room` how far a label may reach. */
export function lineStrip(
  axis: PanelAxis,
  lines: readonly ReferenceLine[],
  bins: Sides,
  room: Sides
): LineStrip {
  const scale = scaleOf(axis);
  const own = lines
    .filter(line => !Number.isNaN(line.value))
    .map(line => ({ line, at: axis.log && line.value <= 0 ? -1 : scale(line.value) }))
    .sort((a, b) => a.at - b.at);
  const pixel = (at: number) => bins.left + at * (bins.right - bins.left);
  const placed: Placed[] = [];
  for (const { line, at } of own) {
    const x = at >= 0 && at <= 1 ? sharp(pixel(at) - 0.5) : undefined;
    const said = shorten(lineText(axis, line), (room.right - room.left) * 1.1);
    const words = x !== undefined ? said : at < 0 ? `← ${said}` : `${said} →`;
    const others = own.flatMap(other => (other.line === line ? [] : [pixel(other.at)]));
    const width = textWidth(words) * 0.82;
    const starts = x === undefined ? [at < 0 ? -Infinity : Infinity] : [x + 4, x - 4 - width];
    const { left, row } = freePlace(bestStarts(starts, width, room, others), width, placed);
    placed.push({ words, x, left, right: left + width, row });
  }
  const rows = Math.max(0, ...placed.map(({ row }) => row + 1));
  return {
    height: rows * ROW,
    draw: ({ top, bottom }) =>
      placed.flatMap(({ words, x, left, right, row }) => {
        const y = top - row * ROW - 4;
        const before = x !== undefined && right <= x;
        const label = before
          ? text(right, y, words, { ...STYLE, 'text-anchor': 'end' })
          : text(left, y, words, STYLE);
        // A line stops under a label that it would run through.
        const under = placed.some(o => o.row <= row && o.left < x! && x! < o.right);
        return x === undefined
          ? [label]
          : [dashed(`M${x} ${bottom}V${under ? top : y - 9}`), label];
      })
  };
}
