/** Reference lines as a person types them: `Late=15, Median=p50, mean`. */
import { SlotbookError } from '../../errors.js';
import { exactText } from '../chart/labels.js';
import { ENGLISH, type Translator } from '../chart/translator.js';
import { type ColumnInfo, isWide, type Value } from '../counts/column.js';
import { MAX_LINES, type ReferenceLine, STATISTIC } from '../counts/look.js';
import type { Counts, CountSource, Query, QueryOptions } from '../counts/source.js';
import { fullRange } from './edges.js';
import { meansFrom, type Measured, measureByCounts } from './percentiles.js';
import type { ViewState } from './state.js';
import { parseValue } from './typed-edges.js';

/** A line at a value, or one whose value is yet to be found. */
export type AskedLine = { label: string } & ({ value: number } | { at: string });

/** A number with commas between its thousands. */
const THOUSANDS = /(?<![\w.,])\d{1,3}(?:,\d{3})+(?![\d,]*\d)/g;

/** Reads `15`, `p50`, `mean` or `LABEL=` before one of those. */
export function parseLine(column: ColumnInfo, typed: string, trans: Translator): AskedLine {
  const equals = typed.lastIndexOf('=');
  const place = typed.slice(equals + 1).trim();
  const label = typed.slice(0, Math.max(0, equals)).trim();
  const at = place.toLowerCase().replace(/^median$/, 'p50');
  if (STATISTIC.test(at)) {
    return { label: label || place, at };
  }
  const value = parseValue(
    column,
    place.replace('−', '-').replace(THOUSANDS, own => own.replaceAll(',', ''))
  );
  if (value === undefined) {
    throw new SlotbookError(
      trans.__('“%1” is not a value of %2, mean, or a percentile such as p50.', place, column.name)
    );
  }
  return { label, value: Number(value) };
}

export function parseLines(column: ColumnInfo, typed: string, trans: Translator): AskedLine[] {
  // A label that holds a comma is in double quotes.
  const parts = (
    typed.match(new RegExp(`(?:"[^"]*"|${THOUSANDS.source}|[^,;])+`, 'g')) ?? []
  ).filter(part => part.trim());
  const unclear = parts.map(part => part.trim()).find(part => /^[-−]?\d+(,[1-9]\d\d)+$/.test(part));
  if (unclear) {
    const readings = [unclear.replaceAll(',', ''), unclear.replaceAll(',', ', ')];
    throw new SlotbookError(trans.__('Write “%1” for one mark, or “%2” for several.', ...readings));
  }
  if (parts.length > MAX_LINES) {
    throw new SlotbookError(trans.__('A column takes at most %1 marks.', MAX_LINES));
  }
  return parts.map(part => parseLine(column, part.replace(/^\s*"([^"]*)"/, '$1'), trans));
}

/** A line's value as one of its column's. */
export function valueOfLine(column: ColumnInfo, value: number): Value {
  return isWide(column) ? BigInt(Math.round(value)) : value;
}

export function formatLines(column: ColumnInfo, lines: readonly ReferenceLine[]): string {
  const parts = lines.map(({ label, at, value }) => {
    const place = at ?? exactText(column, valueOfLine(column, value));
    const name = /[,;]/.test(label) ? `"${label}"` : label;
    return label && label !== place ? `${name}=${place}` : place;
  });
  return parts.join(', ');
}

/** The line of what was measured, or none where there are no rows. */
export function measuredLine(
  line: Pick<ReferenceLine, 'column' | 'label' | 'at' | 'split'>,
  { values: [value, ...parts], estimate }: Measured
): ReferenceLine[] {
  // The last two parts are the rows of no listed category.
  const groups = line.split === undefined ? undefined : parts.slice(0, -2);
  return value === null ? [] : [{ ...line, value, groups, estimate: estimate || undefined }];
}

/** Stands the rows below and above stored bins in a bin at each end, so that ranks are right. */
function withTails({ query, counts, tails }: Counts) {
  const edges = query.axes[0].edges.map(Number);
  const [from, to, depth] = [edges[0], edges.at(-1)!, tails!.length / 2];
  return {
    edges: [from - (to - from), ...edges, to + (to - from)],
    counts: new Float64Array([...tails!.subarray(0, depth), ...counts, ...tails!.subarray(depth)])
  };
}

/** The mean or a percentile over `query`, whose one bin holds all that the source knows of. */
async function measure(
  source: CountSource,
  query: Query,
  at: string,
  options: QueryOptions
): Promise<Measured | undefined> {
  const { columns, weights, rows } = source.subject;
  const [
    {
      column,
      edges: [from, to]
    }
  ] = query.axes;
  const summing = { ...query, sums: true };
  if (at === 'mean' && source.snap(summing)) {
    const [sums, counts] = await source.count([summing, query], options);
    if (sums) {
      return meansFrom(sums.counts, counts!.counts);
    }
  }
  // With no statistics, some rows may lie beyond the bins.
  const tails = !columns[column].stats && rows !== undefined;
  let beyond = false;
  const weighted = weights !== undefined || rows === undefined;
  const found = await measureByCounts(columns[column], { from, to }, at, weighted, async edges => {
    const answer = (
      await source.count([{ ...query, axes: [{ column, edges }], tails }], options)
    )[0]!;
    beyond = !!answer.tails?.some(count => count);
    return beyond
      ? withTails(answer)
      : { edges: answer.query.axes[0].edges, counts: answer.counts };
  });
  const isKnown = (value: number) => !beyond || (at !== 'mean' && value >= from && value < to);
  const values = found.values.map(value => (value !== null && isKnown(value) ? value : null));
  return beyond && values[0] === null
    ? undefined
    : { values, estimate: found.estimate || !columns[column].stats };
}

/** Finds the values of a column's lines, on the source's present level. */
export async function placeLines(
  source: CountSource,
  state: ViewState,
  column: number,
  asked: readonly AskedLine[],
  { trans = ENGLISH, ...options }: QueryOptions & { trans?: Translator } = {}
): Promise<ReferenceLine[]> {
  const { columns, shown, look } = source.subject;
  const first = shown.find(axis => axis.column === column)?.edges;
  const range = fullRange({ column: columns[column], first });
  const axes = [{ column, edges: [range.from, range.to] }];
  const split = source.snap({ axes, split: state.split }) ? state.split : undefined;
  const known = [...(look?.lines ?? []), ...(state.lines ?? [])].filter(
    line =>
      line.column === column &&
      line.split === split &&
      (!line.estimate || source.status.level === 'stored')
  );
  const lines: ReferenceLine[] = [];
  for (const line of asked) {
    const same = 'at' in line && known.find(({ at }) => at === line.at);
    if (same) {
      lines.push({ ...same, label: line.label });
    } else if ('value' in line) {
      lines.push({ ...line, column });
    } else {
      const found = await measure(source, { axes, split }, line.at, options);
      if (!found) {
        throw new SlotbookError(
          trans.__('“%1” depends on rows beyond the bins, whose values are not stored.', line.at)
        );
      }
      lines.push(...measuredLine({ ...line, column, split }, found));
    }
  }
  return lines;
}
