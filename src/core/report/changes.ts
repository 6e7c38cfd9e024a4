/** How a headline figure has changed since earlier periods, as a page shows it. */
import { escapeHtml, unescapeHtml } from './markup.js';
import { isPercentage, readNumeral, type Numeral } from './numerals.js';

/** A figure with its plain value, if it is a number. */
export interface Measure {
  name: string;
  text: string;
  number?: number;
  better?: 'higher' | 'lower';
}

/** One report's figures in an earlier period. */
export interface EarlierFigures {
  period: string;
  figures: Measure[];
}

export interface Change {
  /** Signed, as in `+1.2 pt`, or else `No change`. */
  text: string;
  since: string;
  verdict?: 'better' | 'worse';
  /** From three periods on: the corners of the sparkline. */
  points?: string;
}

const NO_CHANGE = 'No change';
const SPARKLINE = { width: 64, height: 20, margin: 3, fewest: 3 };
const MOST_DECIMALS = 5;
/** Doubles that differ by this share may differ only in the order of a sum. */
const NOISE = 1e-13;

export const CHANGES_STYLE =
  '.slotbook-figures dd.slotbook-change{display:flex;flex-wrap:wrap;align-items:center;gap:0 .35em;contain:inline-size;min-width:7.5rem;margin-top:.2rem;color:var(--quiet);font-size:.8125rem;font-weight:400;white-space:normal}' +
  '.slotbook-change>*{white-space:nowrap}.slotbook-change b{color:var(--ink);font-weight:600}' +
  '.slotbook-change .slotbook-better{color:var(--green)}.slotbook-change .slotbook-worse{color:var(--red)}' +
  '.slotbook-figures .slotbook-change>b{white-space:normal}' +
  '.slotbook-sparkline{flex:none;color:var(--quiet);vertical-align:middle}' +
  '.slotbook-figures .slotbook-trend{flex-basis:100%;margin-top:.2rem}';

const unitOf = ({ prefix, unit }: Numeral): string => prefix + unit.trim().replace(/(?<=..)s$/, '');

/** A figure in the unit of its text, with all the digits of its value: 16.23 for `16%`. */
function amountOf({ text, number }: Measure): Numeral | undefined {
  const shown = readNumeral(text);
  if (!shown || number === undefined) {
    return undefined;
  }
  const distance = (amount: number): number => Math.abs(amount - shown.number);
  const isShare = isPercentage(shown) && distance(100 * number) <= distance(number);
  return { ...shown, number: isShare ? 100 * number : number };
}

function differenceText(now: Numeral, before: Numeral): string {
  const difference = now.number - before.number;
  const decimals = Math.min(Math.max(now.decimals, before.decimals), MOST_DECIMALS);
  const size = Math.max(Math.abs(now.number), Math.abs(before.number));
  if (Math.abs(difference) <= NOISE * size) {
    return NO_CHANGE;
  }
  const written = (options: Intl.NumberFormatOptions): string =>
    Math.abs(difference).toLocaleString('en', options);
  const rounded = written({ minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  // A figure that was not rounded has more digits than its change needs.
  const digits =
    decimals === MOST_DECIMALS
      ? written({
          maximumSignificantDigits: 3,
          maximumFractionDigits: 2,
          roundingPriority: 'morePrecision'
        })
      : /[1-9]/.test(rounded)
        ? rounded
        : written({ maximumSignificantDigits: 1 });
  const unit = isPercentage(now) ? ' pt' : now.unit;
  return `${difference < 0 ? '−' : '+'}${now.prefix}${digits}${unit}`;
}

function pointsOf(amounts: (number | undefined)[]): string | undefined {
  const { width, height, margin, fewest } = SPARKLINE;
  const known = amounts.filter(amount => amount !== undefined);
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const points = amounts.flatMap((amount, i) => {
    const x = margin + ((width - 2 * margin) * i) / (amounts.length - 1);
    const share = most > least ? (most - amount!) / (most - least) : 0.5;
    const y = margin + (height - 2 * margin) * share;
    return amount === undefined ? [] : `${x.toFixed(1)},${y.toFixed(1)}`;
  });
  return known.length >= fewest ? points.join(' ') : undefined;
}

/** `earlier` is oldest first. A figure has no change unless the last has it, in the same unit. */
export function changeOf(figure: Measure, earlier: readonly EarlierFigures[]): Change | undefined {
  const now = amountOf(figure);
  const amounts = earlier.map(({ figures }) => {
    const found = figures.find(({ name }) => name === figure.name);
    const amount = found && amountOf(found);
    return now && amount && unitOf(amount) === unitOf(now) ? amount : undefined;
  });
  const before = amounts.at(-1);
  if (!now || !before) {
    return undefined;
  }
  const text = differenceText(now, before);
  const isBetter = now.number > before.number === (figure.better === 'higher');
  return {
    text,
    since: earlier.at(-1)!.period,
    verdict: figure.better && text !== NO_CHANGE ? (isBetter ? 'better' : 'worse') : undefined,
    points: pointsOf([...amounts, now].map(amount => amount?.number))
  };
}

/** The arrow and the word say what the colour does. */
export function renderDifference({ text, verdict }: Change): string {
  const arrow =
    text === NO_CHANGE ? '' : `<span aria-hidden="true">${text[0] === '+' ? '▲' : '▼'}</span> `;
  return verdict
    ? `<b class="slotbook-${verdict}">${arrow}${escapeHtml(text)}, ${verdict}</b>`
    : `<b>${arrow}${escapeHtml(text)}</b>`;
}

export function renderSparkline({ points }: Change): string {
  if (!points) {
    return '';
  }
  const { width, height } = SPARKLINE;
  const corners = points.split(' ');
  const [x, y] = corners.at(-1)!.split(',');
  return (
    `<svg class="slotbook-sparkline" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="Trend over ${corners.length} periods">` +
    `<polyline points="${points}" fill="none" stroke="currentColor" stroke-width="1.5" stroke-linejoin="round"/>` +
    `<circle cx="${x}" cy="${y}" r="2.5" fill="currentColor"/></svg>`
  );
}

export function renderChange(change: Change): string {
  const word = change.verdict ? 'than' : 'since';
  const trend = change.points
    ? `<span class="slotbook-trend">${renderSparkline(change)}</span>`
    : '';
  return `<dd class="slotbook-change">${renderDifference(change)} <span>${word} <span>${escapeHtml(change.since)}</span></span>${trend}</dd>`;
}

const CHANGE =
  /^<dd class="slotbook-change"><b[^>]*>(?:<span[^>]*>.<\/span> )?([^<]*?)(?:, (better|worse))?<\/b> <span>\w+ <span>([^<]*)(?:.*? points="([\d., ]+)")?/s;

/** The change that `renderChange` wrote. */
export function readChange(html: string): Change | undefined {
  const [, text, verdict, since, points] = CHANGE.exec(html) ?? [];
  return text === undefined
    ? undefined
    : {
        text: unescapeHtml(text),
        since: unescapeHtml(since),
        verdict: verdict as Change['verdict'],
        points
      };
}
