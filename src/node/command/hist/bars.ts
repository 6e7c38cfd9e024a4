import { condition, formatCount, runLabel } from '../../../core/histogram/chart/labels.js';
import type { Histogram } from '../../../core/histogram/grid/index.js';
import type { Dimension } from './dimension.js';

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
const LONGEST_LABEL = 50;
const NARROWEST_BAR = 10;

function bar(share: number, width: number): string {
  // However rare, a bin that holds something shows something.
  const eighths = share > 0 ? Math.max(1, Math.round(share * width * 8)) : 0;
  return '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7];
}

function oneLine(label: string): string {
  const text = label.replace(/\s+/g, ' ');
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
}

const panelAxis = (dimension: Dimension) => ({ ...dimension, index: 0, log: false });

/** The bins of the other columns that one group of bars stands for. */
function groupHeading(outer: Dimension[], group: number): string {
  const conditions = outer.toReversed().map(dimension => {
    const bin = group % dimension.axis.length;
    group = Math.floor(group / dimension.axis.length);
    return oneLine(condition(panelAxis(dimension), [[bin, bin + 1]]));
  });
  return conditions.reverse().join(', ');
}

/** Bars for the last column, in a group for each combination of the others that has rows. */
export function* drawBars(
  histogram: Histogram,
  dimensions: Dimension[],
  width: number
): Generator<string> {
  const { counts, missing, outside, total } = histogram;
  const outer = dimensions.slice(0, -1);
  const inner = dimensions.at(-1)!;
  const labels = Array.from({ length: inner.axis.length }, (_, bin) =>
    oneLine(runLabel(panelAxis(inner), [bin, bin + 1], 'x'))
  );
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  const labelWidth = labels.reduce((widest, label) => Math.max(widest, label.length), 0);
  const countWidth = formatCount(most).length;
  const barWidth = Math.max(NARROWEST_BAR, width - labelWidth - countWidth - 7);

  yield oneLine(inner.column.name);
  for (let start = 0; start < counts.length; start += labels.length) {
    const group = counts.subarray(start, start + labels.length);
    if (outer.length) {
      if (!group.some(Boolean)) {
        continue;
      }
      yield `\n${groupHeading(outer, start / labels.length)}`;
    }
    for (const [bin, count] of group.entries()) {
      const figures = `${labels[bin].padEnd(labelWidth)}  ${formatCount(count).padStart(countWidth)}`;
      yield `  ${figures}  ${bar(count / most, barWidth)}`.trimEnd();
    }
  }
  const [counted, absent, beyond] = [total, missing, outside].map(formatCount);
  yield `${outer.length ? '\n' : ''}${counted} counted, ${absent} missing, ${beyond} outside`;
}
