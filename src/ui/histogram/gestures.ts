/** What the pointer and the keys mean on a chart. */
import {
  binCount,
  binsIn,
  type Panel,
  type PanelAxis,
  type Places,
  type Run
} from '../../core/histogram/chart/panel.js';
import { runsOf } from '../../core/histogram/explore/selection.js';

/** The selected bins of each axis of a panel, or undefined for none. */
export type Brush = (readonly Run[] | undefined)[];

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

/** The first and the last bin of an axis. A tail counts as a bin where it has a bar. */
function reachOf({ pixels, tails = [] }: Places, dimension: number): [number, number] {
  return [tails[0] ? -1 : 0, pixels[dimension].length - (tails[1] ? 1 : 2)];
}

/** The bin at a pixel, or the nearest one. The edges' pixels may rise or fall. */
export function binAt(places: Places, dimension: number, pixel: number): number {
  const pixels = places.pixels[dimension];
  const sign = Math.sign(pixels.at(-1)! - pixels[0]);
  const passed = pixels.findLastIndex(edge => edge * sign <= pixel * sign);
  return clamp(passed, ...reachOf(places, dimension));
}

export function spanning(from: readonly number[], to: readonly number[]): Brush {
  return from.map((bin, i) => [[Math.min(bin, to[i]), Math.max(bin, to[i]) + 1]]);
}

/** Whether a drag from these bins carries the selection along, instead of making a new one. */
export function grabs({ axes }: Panel, bins: readonly number[]): boolean {
  const runs = axes.map(({ selection }) => (selection?.length === 1 ? selection[0] : undefined));
  const lengths = runs.map(run => (run ? run[1] - run[0] : 0));
  return (
    runs.every((run, i) => run && run[0] <= bins[i] && bins[i] < run[1]) &&
    lengths.some(length => length > 1) &&
    lengths.some((length, i) => length < binCount(axes[i]))
  );
}

export function carried(
  axes: readonly PanelAxis[],
  from: readonly number[],
  to: readonly number[]
): Brush {
  return axes.map((axis, i) => {
    const [[start, end]] = axis.selection!;
    const by = clamp(to[i] - from[i], Math.min(0, -start), Math.max(0, binCount(axis) - end));
    return [[start + by, end + by]];
  });
}

/**
 * A click selects a bin, or clears the selection that there is. Among categories it moves the
 * selection instead, and with `adding` it adds or removes one.
 */
export function clicked({ axes }: Panel, bins: readonly number[], adding: boolean): Brush {
  const [{ column, selection }] = axes;
  if (axes.length > 1 || column.kind !== 'category') {
    return axes.some(axis => axis.selection) ? [] : spanning(bins, bins);
  }
  const before = binsIn(selection ?? []);
  const others = before.filter(bin => bin !== bins[0]);
  const removing = others.length < before.length && (adding || !others.length);
  const after = removing ? others : [...(adding ? others : []), bins[0]];
  return after.length ? [runsOf(after)] : [];
}

/** Where a key takes the cursor, or undefined if it does not move it. */
export function stepped(
  key: string,
  cursor: readonly number[],
  places: Places
): number[] | undefined {
  const { pixels } = places;
  const bins = pixels[0].length - 1;
  const page = Math.ceil(bins / 10);
  const across: Record<string, number | undefined> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    PageUp: -page,
    PageDown: page,
    Home: -bins - 1,
    End: bins + 1
  };
  const down = pixels[1] && { ArrowUp: -1, ArrowDown: 1 }[key];
  const steps = [across[key] ?? 0, down ? down * Math.sign(pixels[1].at(-1)! - pixels[1][0]) : 0];
  return steps.some(step => step)
    ? cursor.map((bin, i) => clamp(bin + steps[i], ...reachOf(places, i)))
    : undefined;
}
