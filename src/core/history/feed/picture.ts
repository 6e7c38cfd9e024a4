/** A column in doubt, drawn over the same column of the last period. */
import { DAY } from '../../day.js';
import { escapeHtml } from '../../report/markup.js';
import { dayOf, SCALE, type ColumnProfile, type DateRange } from '../profile.js';
import { columnOf, count, percent, type Delivery, type Finding } from './comparison.js';
import { coversPeriod, rangeOf, startOf } from './dates.js';

interface Bar {
  /** What the axis may say under it. */
  label?: string;
  /** Of this period and the last. */
  heights: number[];
}

interface Chart {
  bars: Bar[];
  /** The rows with no value, which stand apart. */
  gaps?: Bar;
  measure: string;
  format(height: number): string;
}

const [WIDTH, HEIGHT] = [420, 190];
const PLOT = { left: 46, right: WIDTH - 12, top: 48, bottom: HEIGHT - 24 };
const [NOW, BEFORE, QUIET] = ['#f0b04a', '#1d232b', '#5a6472'];
const GAPS_WIDTH = 44;
const LETTER_WIDTH = 7;
const MOST_LABELS = 12;

/** Days are set side by side from the start of each period. */
function daysChart(deliveries: Delivery[], ranges: DateRange[]): Chart {
  const { days } = deliveries[1].period;
  const hasDays = days && days[1] > days[0] && coversPeriod(deliveries[1]);
  const spans = ranges.map(
    (range, i) => (hasDays && deliveries[i].period.days) || [startOf(range), dayOf(range.last)]
  );
  const length = Math.max(...spans.map(([first, last]) => last - first + 1));
  const format = { day: 'numeric', month: 'short', timeZone: 'UTC' } as const;
  const bars = Array.from({ length }, (_, day) => ({
    label: new Date((spans[0][0] + day) * DAY).toLocaleDateString('en-GB', format),
    heights: ranges.map((range, i) => range.counts[spans[i][0] + day - startOf(range)] ?? 0)
  }));
  return { bars, measure: 'rows a day', format: count };
}

/** Bins that neither period has are left out around zero, where the scale has no end. */
function numberBars(columns: ColumnProfile[]): Bar[] {
  const counts = columns.map(({ bins }) => new Map(bins));
  const used = SCALE.filter(edge => counts.some(bins => bins.has(edge)));
  const sides = [-1, 0, 1].map(sign => used.filter(edge => Math.sign(edge) === sign));
  return SCALE.filter(edge => sides.some(side => edge >= side[0] && edge <= side.at(-1)!)).map(
    (edge, _, all) => ({
      label:
        all.length < MOST_LABELS || /^-?[01]e/.test(edge.toExponential())
          ? edge.toLocaleString('en', { notation: 'compact' }).replace('-', '−')
          : undefined,
      heights: counts.map(bins => bins.get(edge) ?? 0)
    })
  );
}

function labelBars(columns: ColumnProfile[]): Bar[] {
  const counts = columns.map(({ common }) => new Map(common?.values));
  return [...new Set(counts.flatMap(values => [...values.keys()]))]
    .slice(0, MOST_LABELS)
    .map(text => ({ label: text.slice(0, 10), heights: counts.map(each => each.get(text) ?? 0) }));
}

function sharesChart(deliveries: Delivery[], columns: ColumnProfile[]): Chart {
  const asShares = ({ label, heights }: Bar): Bar => ({
    label,
    heights: heights.map((rows, i) => rows / (deliveries[i].profile.rows || 1))
  });
  const hasBins = columns.some(({ bins }) => bins);
  return {
    bars: (hasBins ? numberBars(columns) : labelBars(columns)).map(asShares),
    gaps: asShares({ label: 'Gaps', heights: columns.map(({ gaps }) => gaps) }),
    measure: hasBins ? 'share of rows, by values on a log scale' : 'share of rows',
    format: percent
  };
}

const text = (x: number, y: number, content: string, more = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y}"${more}>${escapeHtml(content)}</text>`;

function drawBars(bars: Bar[], left: number, right: number, most: number): string {
  const step = (right - left) / bars.length;
  const outline = (series: number): string => {
    const steps = bars.map(({ heights }, i) => {
      const y = PLOT.bottom - ((PLOT.bottom - PLOT.top) * heights[series]) / most;
      return `V${y.toFixed(1)}H${(left + (i + 1) * step).toFixed(1)}`;
    });
    return `M${left} ${PLOT.bottom}${steps.join('')}V${PLOT.bottom}`;
  };
  let free = left - GAPS_WIDTH / 2;
  const labels = bars.map(({ label }, i) => {
    const [x, half] = [left + (i + 0.5) * step, ((label?.length ?? 0) * LETTER_WIDTH) / 2];
    if (!label || x - half < free || x + half > right + 10) {
      return '';
    }
    free = x + half + LETTER_WIDTH;
    return text(x, PLOT.bottom + 16, label, ' text-anchor="middle"');
  });
  return `<path d="${outline(0)}" fill="${NOW}"/><path d="${outline(1)}" fill="none" stroke="${BEFORE}"/>${labels.join('')}`;
}

/** An SVG document. This period is filled and the last is an outline, which paper keeps apart too. */
export function drawFinding(finding: Finding, now: Delivery, last: Delivery): string | undefined {
  const column = finding.days ?? finding.column;
  if (column === undefined) {
    return undefined;
  }
  const both = [now, last];
  const { bars, gaps, measure, format } = finding.days
    ? daysChart(
        both,
        both.map(each => rangeOf(each, column)!)
      )
    : sharesChart(
        both,
        both.map(each => columnOf(each, column)!)
      );
  const most = Math.max(...[...bars, ...(gaps ? [gaps] : [])].flatMap(bar => bar.heights)) || 1;
  const { left, right, top, bottom } = PLOT;
  const [ours, theirs] = both.map(({ period }) => period.label.slice(0, 20));
  const second = 40 + LETTER_WIDTH * ours.length;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="12" fill="${QUIET}">`,
    text(8, 16, `${column.slice(0, 20)}: ${measure}`, ` fill="${BEFORE}"`),
    `<rect x="8" y="25" width="12" height="10" fill="${NOW}"/>${text(24, 34, ours)}`,
    `<rect x="${second}" y="25" width="12" height="10" fill="none" stroke="${BEFORE}"/>${text(second + 16, 34, theirs)}`,
    `<path d="M${left} ${top}H${right}M${left} ${bottom}H${right}" stroke="#d5dae0"/>`,
    text(left - 5, top + 4, format(most), ' text-anchor="end"'),
    text(left - 5, bottom + 4, '0', ' text-anchor="end"'),
    bars.length ? drawBars(bars, left, gaps ? right - GAPS_WIDTH - 10 : right, most) : '',
    gaps ? drawBars([gaps], right - GAPS_WIDTH + 20, right, most) : '',
    '</svg>'
  ].join('');
}
