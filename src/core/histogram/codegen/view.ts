/** The call of `slotbook.histogram` that draws what is on screen. */
import { sectionsOf } from '../chart/figure.js';
import { closingValue, distance, exactText } from '../chart/labels.js';
import { measureOf } from '../chart/measure.js';
import { binCount, type PanelAxis } from '../chart/panel.js';
import { isoTime } from '../chart/time-text.js';
import { periodWithin, ticksIn } from '../chart/time.js';
import { ENGLISH } from '../chart/translator.js';
import type { ColumnInfo, DatetimeColumn, Subject, Value } from '../counts/index.js';
import { BIN_LIMITS, edgesFor } from '../explore/edges.js';
import type { Scene } from '../explore/scene.js';
import { hasSelection } from '../explore/selection.js';
import { isRound } from '../explore/state.js';
import { valueOfLine } from '../explore/typed-lines.js';
import { steppedEdges } from '../grid/spacing.js';
import { bracketed, dataNamed, indent, keyOf, literal } from './phrasebook.js';

type Arguments = Partial<Record<'bins' | 'width' | 'range', string>>;

function valueOf(column: ColumnInfo, value: Value): string {
  if (column.kind === 'datetime') {
    return literal(isoTime(column, value));
  }
  if (column.kind === 'category' || !column.period) {
    return literal(value);
  }
  return column.period === 'nanosecond'
    ? `timedelta64(${Math.ceil(Number(value))}, 'ns')`
    : `timedelta(${column.period}s=${literal(value)})`;
}

/** The width of which these edges are the decimal steps, if they are. */
function widthOf({ column, edges }: PanelAxis): Value | undefined {
  const [first, second] = edges;
  const width =
    typeof first === 'bigint' ? BigInt(second) - first : +distance(first, second).toPrecision(12);
  const even = Math.abs(distance(first, edges.at(-1)!) / Number(width) - binCount({ edges })) < 0.5;
  const same = even && `${steppedEdges(first, edges.at(-2)!, width, false)}` === `${edges}`;
  return column.kind === 'number' && same ? width : undefined;
}

/** The mean width of bins of time, as a call takes it. */
function calendarWidthOf({ edges }: PanelAxis, column: DatetimeColumn): string {
  const ticks = distance(edges[0], edges.at(-1)!) / binCount({ edges });
  const period = periodWithin(column, ticks);
  return `${Math.max(1, Math.round(ticks / ticksIn(column, period)))} ${period}s`;
}

/** The shortest arguments that give an axis these very edges. */
function binningOf(
  subject: Subject,
  { state, panels }: Scene,
  axis: PanelAxis,
  closed: boolean
): Arguments {
  const { column, edges, index } = axis;
  const { bins: rule, zoom } = state.axes[index] ?? {};
  const round = isRound(subject, state, index);
  const hasFilters = panels.some(({ isFilter }) => isFilter);
  const ends = [edges[0], closed ? closingValue(column, edges.at(-1)!)! : edges.at(-1)!];
  const range = `(${ends.map(end => valueOf(column, end)).join(', ')})`;
  const width = axis.log ? undefined : widthOf(axis);
  if (round && column.stats && isOnRoundEdges(axis)) {
    return { bins: "'round'" };
  }
  if (width !== undefined && !closed) {
    return {
      bins: round ? "'round'" : hasFilters ? "'auto'" : undefined,
      width: valueOf(column, width),
      range
    };
  }
  if (round && rule && 'period' in rule && rule.period) {
    return { bins: "'round'", width: literal(`${rule.width} ${rule.period}s`), range };
  }
  if (round) {
    // No list of edges has tails.
    const days = column.kind === 'datetime' ? calendarWidthOf(axis, column) : undefined;
    return { bins: "'round'", width: days && literal(days), range };
  }
  const first = subject.shown.find(shown => shown.column === index)?.edges;
  if (subject.strategy && !hasFilters && !rule && !zoom && `${first}` === `${edges}`) {
    return { bins: subject.strategy === 'auto' ? undefined : literal(subject.strategy) };
  }
  const values = [...edges.slice(0, -1), ends[1]].map(edge => valueOf(column, edge));
  return { bins: bracketed('[', values, ']') };
}

function isOnRoundEdges({ column, edges, log }: PanelAxis): boolean {
  const binning = { column, limits: BIN_LIMITS.bars, trans: ENGLISH };
  return `${edgesFor(binning, { bins: { strategy: 'round' }, log })}` === `${edges}`;
}

function dict(entries: readonly (readonly [string, string | undefined])[]): string | undefined {
  const items = entries.flatMap(([key, value]) => (value ? [`${key}: ${value}`] : []));
  return items.length ? bracketed('{', items, '}') : undefined;
}

function marksOf({ state }: Scene, { column, index }: PanelAxis): string | undefined {
  const places = new Map<string, string[]>();
  for (const { label, at, value } of state.lines?.filter(line => line.column === index) ?? []) {
    const own = at ? 0 : valueOfLine(column, value);
    const key = literal(label || (at ?? exactText(column, own)));
    places.set(key, [...(places.get(key) ?? []), at ? literal(at) : valueOf(column, own)]);
  }
  return dict(
    [...places].map(([key, own]) => [key, own.length > 1 ? bracketed('[', own, ']') : own[0]])
  );
}

export function viewCode(subject: Subject, scene: Scene): string {
  const { panels, state } = scene;
  const origin = subject.origin!;
  const axes = panels.flatMap(panel => panel.axes);
  const binned = axes.filter(({ column }) => column.kind !== 'category');
  const closed =
    binned.length > 0 &&
    binned.every(({ column, edges }) => closingValue(column, edges.at(-1)!) !== undefined);
  const binnings = binned.map(axis => binningOf(subject, scene, axis, closed));
  const each = (of: (axis: PanelAxis, i: number) => string | undefined) =>
    axes.length === 1
      ? binned.map(of)[0]
      : dict(binned.map((axis, i) => [keyOf(axis.column), of(axis, i)]));

  const [charted, filters] = sectionsOf(panels).map(own => own.flatMap(panel => panel.axes));
  const numeric = binned.filter(axis => charted.includes(axis));
  const heatmap = panels[0].axes.length > 1;
  const [x, y] = heatmap
    ? charted.map(({ log }) => log)
    : [numeric.length > 0 && numeric.every(({ log }) => log), state.logCounts];
  const { split } = panels[0];
  const weights = subject.weights === undefined ? undefined : subject.columns[subject.weights];
  const used = [...axes.map(({ column }) => column), split, weights];
  const [keys, filterKeys] = [charted, filters].map(own => own.map(({ column }) => keyOf(column)));
  const keywords = {
    filters: filters.length > 0 && bracketed('[', filterKeys, ']'),
    bins: each((_, i) => binnings[i].bins),
    width: each((_, i) => binnings[i].width),
    range: each((_, i) => binnings[i].range),
    closed: closed && binnings.some(({ bins }) => bins?.startsWith('[')) && 'True',
    by: split && keyOf(split),
    layout: split && state.layout !== 'stack' && state.layout && literal(state.layout),
    weights: weights && keyOf(weights),
    stat: state.measure && literal(measureOf(panels[0], state)),
    log: (x || y) && literal(`${x ? 'x' : ''}${y ? 'y' : ''}`),
    marks: each(axis => marksOf(scene, axis)),
    labels: dict(
      [...new Set(used)].flatMap(own => (own?.label ? [[keyOf(own), literal(own.label)]] : []))
    ),
    title: subject.title !== undefined && literal(subject.title),
    // An output that kept no statistics must not be replaced by one that does.
    store: subject.shownOnly && "'shown'"
  };
  const { variable, comment } = dataNamed(origin);
  const items = [
    variable,
    keys.length > 1
      ? bracketed('[', keys, ']')
      : origin.shape === 'series'
        ? literal(axes[0].column.name)
        : keys[0],
    ...Object.entries(keywords).flatMap(([name, value]) => (value ? [`${name}=${value}`] : []))
  ];
  const line = `slotbook.histogram(${items.join(', ')})`;
  const call =
    line.length <= 88 && !line.includes('\n')
      ? line
      : `slotbook.histogram(\n${indent(items.map(item => `${item},`).join('\n'))}\n)`;
  const lost = [
    panels.some(hasSelection) && 'the selection',
    !heatmap && charted.length === 2 && 'linked charts of two columns, which become a heatmap',
    heatmap && state.logCounts && "a heatmap's log counts",
    ((!heatmap && !x && numeric.some(({ log }) => log)) || filters.some(({ log }) => log)) &&
      'a log axis for only some columns',
    axes.some(({ column, index }) => column.kind === 'category' && state.axes[index]?.zoom) &&
      'a zoom on categories'
  ].filter(part => part);
  return [
    ...(call.includes('timedelta(') ? ['from datetime import timedelta'] : []),
    ...(call.includes('timedelta64(') ? ['from numpy import timedelta64'] : []),
    'import slotbook\n',
    ...comment,
    ...(lost.length ? [`# No argument gives ${lost.join(', or ')}.`] : []),
    call
  ].join('\n');
}
