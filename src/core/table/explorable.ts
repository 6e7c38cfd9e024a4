/** Restates a table's columns in the form that the histogram view explores. */
import { withBody } from '../histogram/counts/body.js';
import type { ColumnInfo, ColumnStats, ColumnValues } from '../histogram/counts/column.js';
import { inFittingPeriod } from '../histogram/counts/durations.js';
import { NAT, TICKS_PER_SECOND } from '../histogram/grid/column.js';
import { statisticsOf } from '../histogram/grid/statistics.js';
import type { TableColumn } from './table.js';

type Explorable = { info: ColumnInfo } & ColumnValues;
type Kind<K> = Extract<TableColumn, { kind: K }>;

const MAX_CATEGORIES = 200;

export function explorable(column: TableColumn): Explorable {
  if (column.kind === 'category') {
    return categories(column);
  }
  if (column.kind === 'datetime') {
    return times(column);
  }
  const stats = statsOf(column);
  const info = { name: column.name, kind: 'number', stats } as const;
  if (column.kind === 'integer') {
    const { values, valid } = column;
    return { info: { ...info, dtype: 'integer', wide: true }, values, valid };
  }
  const plain = { info: { ...info, dtype: 'float64' }, values: column.values } as const;
  if (!column.hours) {
    return plain;
  }
  const body = withBody(plain.info, plain).stats?.body ?? [0];
  const { values, period } = inFittingPeriod(column.values, Math.max(...body.map(Math.abs)));
  return { info: { ...info, dtype: 'duration', period, stats: statsOf({ values }) }, values };
}

function statsOf(column: ColumnValues): ColumnStats | undefined {
  const { deviation = 0, interquartileRange = 0, ...rest } = statisticsOf(column);
  return rest.count ? { ...rest, deviation, interquartileRange } : undefined;
}

/** The indices of the labels that get a bar, in the order to draw them. */
export function mostFrequent(labels: readonly string[], counts: ArrayLike<number>): number[] {
  return Array.from(labels.keys())
    .sort((a, b) => counts[b] - counts[a] || (labels[a] < labels[b] ? -1 : 1))
    .slice(0, MAX_CATEGORIES);
}

/** Labels that get no bar share the position after the last. */
function categories({ name, values: codes, labels }: Kind<'category'>): Explorable {
  const counts = new Float64Array(labels.length);
  for (const code of codes) {
    if (code >= 0) {
      counts[code]++;
    }
  }
  const listed = mostFrequent(labels, counts);
  const positions = new Int32Array(labels.length).fill(listed.length);
  listed.forEach((code, position) => (positions[code] = position));
  return {
    info: { name, kind: 'category', categories: listed.map(code => labels[code]) },
    values: new Float64Array(codes).map(code => (code < 0 ? NaN : positions[code]))
  };
}

/** In the coarsest unit that is exact, and as doubles where those are exact too. */
function times({
  name,
  values: ticks,
  unit: stored,
  timeZone: zone
}: Kind<'datetime'>): Explorable {
  const perSecond = TICKS_PER_SECOND[stored];
  const allAre = (multiple: bigint) => ticks.every(tick => tick === NAT || tick % multiple === 0n);
  const unit = (['ms', 'us'] as const).find(u => allAre(perSecond / TICKS_PER_SECOND[u])) ?? 'ns';
  const divisor = perSecond / TICKS_PER_SECOND[unit];
  const doubles = new Float64Array(ticks.length);
  ticks.forEach((tick, i) => (doubles[i] = tick === NAT ? NaN : Number(tick / divisor)));
  const wide = doubles.some(tick => Math.abs(tick) > Number.MAX_SAFE_INTEGER);
  const values: ColumnValues = wide
    ? {
        values: ticks.map(tick => tick / divisor),
        valid: new Uint8Array(ticks.length).map((_, i) => +(ticks[i] !== NAT))
      }
    : { values: doubles };
  const dtype = !zone && allAre(perSecond * 86_400n) ? 'date' : 'datetime';
  return {
    info: { name, kind: 'datetime', dtype, unit, zone, wide, stats: statsOf(values) },
    ...values
  };
}
