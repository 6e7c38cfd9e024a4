import type { Value } from '../counts/column.js';
import { textWidth } from './drawing.js';
import { categoryLabel, columnTitle, distance, exactText, isWhole } from './labels.js';
import type { PanelAxis } from './panel.js';
import { bigintLabels, linearLabels, logLabels, type TickLabel, timeLabels } from './ticks.js';
import { zoneOf } from './zone.js';

/** A label and its place along its axis, from 0 to 1. */
export interface Tick extends TickLabel {
  at: number;
}

/** Maps `from` to 0 and `to` to 1, without the precision that a bigint would lose as a double. */
export function fractionScale(from: Value, to: Value, log: boolean): (value: Value) => number {
  // The edge above the largest double is infinite.
  const finite = (value: Value) => Math.min(Number(value), Number.MAX_VALUE);
  const ratio = (value: Value) => Math.log(finite(value)) - Math.log(Number(from));
  if (log && ratio(to) > 1e-9) {
    return value => ratio(value) / ratio(to);
  }
  const span = distance(from, to);
  if (Number.isFinite(span)) {
    return value => distance(from, value) / span;
  }
  const half = (value: Value) => finite(value) / 2 - Number(from) / 2;
  return value => half(value) / half(to);
}

export function scaleOf({ edges, log }: PanelAxis): (value: Value) => number {
  return fractionScale(edges[0], edges.at(-1)!, log);
}

export function edgeFractions(axis: PanelAxis): number[] {
  return axis.edges.map(scaleOf(axis));
}

/** Whether some bin is drawn much wider than another. Months, of 28 to 31 days, are not. */
export function isUneven(axis: PanelAxis): boolean {
  const fractions = edgeFractions(axis);
  const widths = fractions.slice(1).map((end, bin) => end - fractions[bin]);
  const widest = widths.reduce((a, b) => Math.max(a, b));
  return widths.some(width => width * 1.15 < widest);
}

export function axisTitle({ column }: PanelAxis): string {
  return column.kind === 'datetime' && column.zone !== undefined
    ? `${columnTitle(column)} (${zoneOf(column).name})`
    : columnTitle(column);
}

/** Whether each bin holds one whole number, whose tick then goes under the middle of its bar. */
function isDiscrete({ column, edges, log }: PanelAxis): boolean {
  return (
    column.kind === 'number' &&
    isWhole(column) &&
    !log &&
    Number.isInteger(Number(edges[0])) &&
    edges.every((edge, i) => distance(edges[0], edge) === i)
  );
}

function labelsOf({ column, edges, log }: PanelAxis, count: number): TickLabel[] {
  const [from, to] = [edges[0], edges.at(-1)!];
  if (column.kind === 'datetime') {
    return timeLabels(column, from, to, count);
  }
  if (log) {
    return logLabels(Number(from), Math.min(Number(to), Number.MAX_VALUE), count);
  }
  return typeof from === 'bigint' && typeof to === 'bigint'
    ? bigintLabels(from, to, count)
    : linearLabels(Number(from), Number(to), count, isWhole(column));
}

/**
 * Ticks for an axis `pixels` long, whose labels do not collide. For categories it gives one a bin,
 * since how many fit depends on how they are turned.
 */
export function ticksOf(axis: PanelAxis, pixels: number, across: boolean): Tick[] {
  const { column, edges } = axis;
  const scale = scaleOf(axis);
  if (column.kind === 'category') {
    return edges.slice(0, -1).map((value, bin) => ({
      value,
      at: (scale(value) + scale(edges[bin + 1])) / 2,
      label: categoryLabel(column.categories[Number(value)] ?? '…')
    }));
  }
  const shift = isDiscrete(axis) ? 0.5 / (edges.length - 1) : 0;
  const room = ({ label }: Tick) => (across ? textWidth(label) + 14 : 32);
  for (let count = Math.min(14, Math.ceil(pixels / (across ? 52 : 36))); count > 0; count--) {
    const ticks = labelsOf(axis, count)
      .map(tick => ({ ...tick, at: scale(tick.value) + shift }))
      .filter(({ at }) => at >= 0 && at <= 1);
    const collide = (tick: Tick, i: number) =>
      i > 0 && (tick.at - ticks[i - 1].at) * pixels < (room(tick) + room(ticks[i - 1])) / 2;
    if (ticks.length && !ticks.some(collide)) {
      return ticks;
    }
  }
  return [{ value: edges[0], at: shift, label: exactText(column, edges[0]) }];
}
