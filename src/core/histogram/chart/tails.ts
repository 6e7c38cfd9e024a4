/** Where the bars of the tails stand: one at each end, set apart from the bins. */
import { textWidth } from './drawing.js';
import { runLabel } from './labels.js';
import { type Area, binCount, type Panel } from './panel.js';
import { mergeParts } from './series.js';
import type { Translator } from './translator.js';

export type Sides = Pick<Area, 'left' | 'right'>;

export interface TailPlace {
  label: string;
  /** The left and right of its bar. */
  span: [number, number];
}

/** The width of a plot, shared between its bins and its tails. */
export interface Across {
  bins: Sides;
  /** The lower and the upper. One that holds no rows has no place. */
  tails: (TailPlace | undefined)[];
}

/** The conditions that the tails stand for, such as `< 0` and `≥ 120`. */
export function tailLabels({ axes: [axis] }: Panel): string[] {
  return [-1, binCount(axis)].map(bin => runLabel(axis, [bin, bin + 1], '').trim());
}

export function placeTails(panel: Panel, { left, right }: Sides, trans: Translator): Across {
  const [axis] = panel.axes;
  if (!panel.drawsTails || !panel.total.tails) {
    return { bins: { left, right }, tails: [] };
  }
  const { tails } = panel.total;
  const held = mergeParts(panel, tails.map(Math.abs));
  const bar = Math.round(Math.max(8, Math.min(26, (right - left) / (binCount(axis) + 4))));
  const [lower, upper] = tailLabels(panel).map((exact, side) => {
    const plain = side ? trans.__('above') : trans.__('below');
    const words = axis.column.kind === 'datetime' ? [trans.__('earlier'), trans.__('later')] : [];
    const label = textWidth(exact) > (right - left) / 3 ? (words[side] ?? plain) : exact;
    return { label, room: held[side] ? Math.ceil(Math.max(bar + 14, textWidth(label) * 0.85)) : 0 };
  });
  const around = (middle: number): [number, number] => {
    const start = Math.round(middle - bar / 2);
    return [start, start + bar];
  };
  return {
    bins: { left: left + lower.room, right: right - upper.room },
    tails: [
      lower.room ? { label: lower.label, span: around(left + lower.room / 2 - 2) } : undefined,
      upper.room ? { label: upper.label, span: around(right - upper.room / 2 + 2) } : undefined
    ]
  };
}
