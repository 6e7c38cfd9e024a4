import { condition, formatCount, runLabel } from '../../../core/histogram/chart/labels.js';
import { lineText } from '../../../core/histogram/chart/lines.js';
import { sum } from '../../../core/histogram/chart/panel.js';
import { tailLabels } from '../../../core/histogram/chart/tails.js';
import { type Counted, groupsOf } from './counting.js';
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

/** The groups of bars: those of the split, or each combination of the outer columns that has rows. */
function* barGroups(
  counted: Counted
): Generator<{ heading?: string; counts: number[]; code?: number }> {
  const { dimensions, columns, split, round } = counted;
  const [all, ...groups] = groupsOf(counted);
  const outer = dimensions.slice(0, -1);
  const bins = dimensions.at(-1)!.axis.length;
  if (!outer.length) {
    for (const { label, counts, tails, code } of split === undefined ? [all] : groups) {
      const heading = split === undefined ? undefined : oneLine(`${columns[split].name}: ${label}`);
      yield {
        heading,
        code,
        counts: round ? [tails![0], ...counts, tails![1]] : [...counts].slice(0, bins)
      };
    }
    return;
  }
  for (let start = 0; bins && start < all.counts.length; start += bins) {
    const counts = all.counts.subarray(start, start + bins);
    if (counts.some(Boolean)) {
      yield { heading: groupHeading(outer, start / bins), counts: [...counts] };
    }
  }
}

/** Bars for the last column. */
export function* drawBars(counted: Counted, width: number): Generator<string> {
  const { dimensions, tally, round, lines } = counted;
  const inner = dimensions.at(-1)!;
  const axis = panelAxis(inner);
  const bins = Array.from({ length: inner.axis.length }, (_, bin) =>
    oneLine(runLabel(axis, [bin, bin + 1], 'x'))
  );
  const [below, above] = round ? tailLabels({ axes: [axis], total: tally }) : [];
  const labels = round ? [`x ${below}`, ...bins, `x ${above}`] : bins;
  const groups = [...barGroups(counted)];
  const counts = groups.flatMap(group => group.counts);
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  const widest = (texts: string[]) => texts.reduce((size, text) => Math.max(size, text.length), 0);
  const [labelWidth, countWidth] = [widest(labels), widest(counts.map(formatCount))];
  const barWidth = Math.max(NARROWEST_BAR, width - labelWidth - countWidth - 7);
  const said = (line: (typeof lines)[0]) => lineText(panelAxis(dimensions[0]), line);

  yield oneLine(inner.column.name);
  for (const group of groups) {
    if (group.heading !== undefined) {
      yield `\n${group.heading}`;
    }
    for (const [bin, count] of group.counts.entries()) {
      const figures = `${labels[bin].padEnd(labelWidth)}  ${formatCount(count).padStart(countWidth)}`;
      const emptyTail = round && !count && (bin === 0 || bin === labels.length - 1);
      yield* emptyTail ? [] : [`  ${figures}  ${bar(count / most, barWidth)}`.trimEnd()];
    }
    for (const line of lines) {
      const value = line.groups?.[group.code ?? -1] ?? null;
      yield* value === null ? [] : [`  ${said({ ...line, value })}`];
    }
  }
  const [inBins, absent, beyond] = [sum(tally.counts), tally.missing, tally.outside].map(
    formatCount
  );
  const gap = dimensions.length > 1 || counted.split !== undefined ? '\n' : '';
  yield `${gap}${inBins} counted, ${absent} missing, ${beyond} outside`;
  yield* lines.map(said);
}
