/** A small plot for each group of a split. All share both axes, so that they can be compared. */
import type { ReferenceLine } from '../counts/look.js';
import { axisLabels, baseline, footer } from './axis.js';
import { plotBars } from './bars.js';
import { LINE_HEIGHT, type Shape, shortenMiddle, text, textWidth, wrap } from './drawing.js';
import { emptiness, FAINT, gridLines, leftMargin, shownCaption, sideTitle } from './frame.js';
import { heightScale, heightsOf } from './heights.js';
import { formatCount, nameOf } from './labels.js';
import { lineStrip } from './lines.js';
import { measureOf, measureTitle } from './measure.js';
import { type Chart, type Display, type Panel, type Size, sum } from './panel.js';
import { paintedSeries, type Series, seriesOf } from './series.js';
import { placeTails } from './tails.js';
import { ENGLISH } from './translator.js';

const GAP = 26;
const HEADING = 20;

/** Few groups stand above one another, where a shift along the axis is easiest to see. */
function gridOf(count: number, width: number): { perRow: number; rows: number } {
  const three = count === 6 || count > 8 || (count > 4 && width >= 1000);
  const wanted = count <= 3 ? 1 : three ? 3 : 2;
  const perRow = Math.max(1, Math.min(wanted, Math.floor((width - 50) / 200)));
  return { perRow, rows: Math.ceil(count / perRow) };
}

/** The height that a panel's facets need at this width. */
export function facetsHeight(panel: Panel, width: number): number {
  const { rows } = gridOf(seriesOf(panel, ENGLISH).length, width);
  return 70 + rows * ((rows > 2 ? 150 : 176) + 14 * (panel.lines?.length ?? 0));
}

/** A group's own percentile or mean. One that is known only for all rows says so. */
function linesFor(
  { lines = [], filtered }: Panel,
  { code }: Series,
  display: Display
): ReferenceLine[] {
  return lines.flatMap(line => {
    if (!line.at) {
      return [line];
    }
    const ofAll = display.trans.__('%1 of all', line.label);
    if (!line.groups) {
      return [{ ...line, label: ofAll }];
    }
    const value = code === undefined ? null : (line.groups[code] ?? null);
    return value === null ? [] : [{ ...line, value, label: filtered ? ofAll : line.label }];
  });
}

export function drawFacets(panel: Panel, display: Display, size: Size): Chart {
  const [axis] = panel.axes;
  const series = paintedSeries(panel, display);
  const unfiltered = panel.filtered && seriesOf({ ...panel, filtered: undefined }, display.trans);
  const heights = series.map((own, i) => heightsOf(panel, display, [own], unfiltered?.[i]));
  const { perRow, rows } = gridOf(series.length, size.width);
  const scale = heightScale(panel, display, heights, size.height / rows > 190 ? 4 : 3);

  const sides = { left: leftMargin(scale.ticks), right: size.width - 12 };
  const foot = footer(axis, sides, size, shownCaption(panel, display));
  const width = Math.floor((sides.right - sides.left + GAP) / perRow - GAP);
  const cells = series.map((own, i) => {
    const left = sides.left + (i % perRow) * (width + GAP);
    const cell = { left, right: left + width };
    const across = placeTails(panel, cell, display.trans);
    const room = { left: left - 4, right: cell.right + 4, depth: 110 };
    const rowsIn = formatCount(sum(own.counts) + (own.tails ? sum(own.tails) : 0));
    const note = display.countsRows && own.tails ? `n = ${rowsIn}` : '';
    const titleRoom = (width - textWidth(note)) * 0.88;
    const [line, ...more] = wrap(own.label, titleRoom);
    return {
      ...cell,
      across,
      note,
      title: more.length ? [line, shortenMiddle(more.join(' '), titleRoom)] : [line],
      labels: axisLabels(axis, across, room),
      strip: lineStrip(axis, linesFor(panel, own, display), across.bins, cell)
    };
  });
  const tallest = (of: (cell: (typeof cells)[0]) => number) => Math.max(...cells.map(of));
  const above =
    tallest(({ title }) => title.length * LINE_HEIGHT) + tallest(c => c.strip.height) + 5;
  // Turned labels are written once, under the last plot of each column.
  const labelHeight = tallest(({ labels }) => labels.height);
  const everywhere = labelHeight <= 2 * LINE_HEIGHT;
  const between = (everywhere ? labelHeight : 0) + 18;
  const pitch = (foot.top - labelHeight - HEADING + between) / rows;

  const shapes: Shape[] = [text(sides.left, 13, nameOf(panel.split!), FAINT)];
  const facets = cells.map(({ left, right, across, note, title, labels, strip }, i) => {
    const head = Math.round(HEADING + Math.floor(i / perRow) * pitch);
    const bottom = head + Math.max(above + 20, Math.round(pitch - between));
    const plot = { left, right, top: head + above, bottom };
    const bars = plotBars(panel, display, heights[i], scale, plot, across);
    const last = i + perRow >= cells.length && (everywhere || i >= (rows - 1) * perRow);
    shapes.push(
      ...title.map((words, line) =>
        text(left, head + 12 + line * LINE_HEIGHT, words, { 'font-weight': 600 })
      ),
      text(left + textWidth(title[0]) * 1.1 + 8, head + 12, note, { ...FAINT, 'font-size': 11 }),
      ...gridLines(scale.ticks, plot, i % perRow === 0),
      bars.shape,
      baseline(across, bottom),
      ...(everywhere || last ? labels.draw(bottom) : []),
      ...strip.draw(plot)
    );
    return bars.places;
  });
  const whole = { ...sides, top: HEADING, bottom: foot.top - labelHeight };
  const title = measureTitle(panel, measureOf(panel, display), display);
  shapes.push(sideTitle(title, whole), ...foot.shapes, ...emptiness(panel, display, whole));
  return { ...size, ...facets[0], facets, shapes };
}
