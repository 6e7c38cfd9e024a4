/** The rules about each column: its name, type, gaps, unit and categories. */
import { quoted } from '../../errors.js';
import { nearMatches } from '../../text/suggestion.js';
import { nextSize, type ColumnProfile } from '../profile.js';
import {
  columnOf,
  count,
  hasJumped,
  percent,
  rowsText,
  type Comparison,
  type Finding
} from './comparison.js';

const GAPS = { fromNone: 0.05, fromSome: 0.2 };
/** A column that every period filled this often does not come empty by chance. */
const FEWEST_FILLED = 20;
/** The median size may change by less than this factor, or a quartile by less than half of it. */
const UNIT_FACTOR = 6;
/** A median size that kept `within` a factor for some `periods` may change by less than `factor`. */
const STEADY = { periods: 4, within: 1.1, factor: 1.5, values: 100 };
const FEWEST_VALUES = 5;
/** A category is new, or has vanished, if it is this many times as common as any that was not kept. */
const RARER = 4;

const TYPE_NAMES = { number: 'numbers', date: 'dates', text: 'text', boolean: 'true or false' };

export function changedColumns({ now, earlier, last }: Comparison): Finding[] {
  const added = now.profile.columns.filter(({ name }) => !columnOf(last, name));
  const { label } = last.period;
  return last.profile.columns.flatMap(({ name, type: had }, place): Finding[] => {
    const column = columnOf(now, name);
    if (!column) {
      const names = added.filter(({ type }) => type === had).map(each => each.name);
      const inPlace = names.find(each => each === now.profile.columns[place]?.name);
      const other = nearMatches(name, names)[0] ?? inPlace;
      const instead = other === undefined ? '' : ` It has a new column ${quoted(other)}.`;
      return [{ message: `has no column ${quoted(name)}, which ${label} had.${instead}` }];
    }
    const filled = earlier.findLast(each => (columnOf(each, name)?.type ?? 'empty') !== 'empty');
    const type = filled && columnOf(filled, name)!.type;
    if (!type || type === 'empty' || column.type === 'empty' || column.type === type) {
      return [];
    }
    const message = `has ${TYPE_NAMES[column.type]} in ${quoted(name)}, where ${filled.period.label} had ${TYPE_NAMES[type]}.`;
    return [{ message }];
  });
}

/** Each column that the last period had too, with what it was in every period that had it. */
function lasting({ now, earlier, last }: Comparison) {
  return now.profile.columns.flatMap(column => {
    const before = columnOf(last, column.name);
    const all = earlier.flatMap(each => {
      const found = columnOf(each, column.name);
      return found ? [{ ...found, rows: each.profile.rows }] : [];
    });
    return before ? [{ column, before, all }] : [];
  });
}

export function gaps(comparison: Comparison): Finding[] {
  const { now, last } = comparison;
  return lasting(comparison).flatMap(({ column: { name, type, gaps }, all }) => {
    const shares = all.map(each => each.gaps / (each.rows || 1));
    const isEmptied = type === 'empty' && all.every(each => each.rows - each.gaps >= FEWEST_FILLED);
    if (!isEmptied && !hasJumped(gaps, comparison, shares, GAPS)) {
      return [];
    }
    const message = `has more gaps in ${quoted(name)}: ${percent(gaps / now.profile.rows)} of its rows, where ${last.period.label} had ${percent(shares.at(-1)!)}.`;
    return [{ message, column: name }];
  });
}

/** The quartiles of the sizes of a column's values, whatever their sign and leaving out zeros. */
function sizesOf({ whole, bins = [] }: ColumnProfile): { values: number; quartiles: number[] } {
  const bySize = new Map<number, number>();
  for (const [edge, rows] of bins.filter(([edge]) => edge !== 0)) {
    const size = Math.abs(edge);
    bySize.set(size, (bySize.get(size) ?? 0) + rows);
  }
  const sizes = [...bySize].sort(([a], [b]) => a - b);
  const values = sizes.reduce((sum, [, rows]) => sum + rows, 0);
  const quartiles = [0.25, 0.5, 0.75].map(share => {
    let left = share * values;
    const [size, rows] = sizes.find(([, rows]) => (left -= rows) <= 0) ?? [NaN, NaN];
    const most = whole ? Math.ceil(nextSize(size)) - 1 : nextSize(size);
    return size + Math.max(0, most - size) * (1 + left / rows);
  });
  return { values, quartiles };
}

/** Whole numbers that can be a month, a week or a day of the year, which start again at 1. */
function isOfCalendar({ name, whole, bins = [] }: ColumnProfile): boolean {
  const most = /year|doy|yday/i.test(name) ? 366 : 53;
  return !!whole && bins.every(([edge]) => edge >= 0 && edge <= most);
}

const roughly = (number: number): string =>
  number.toLocaleString('en', { maximumSignificantDigits: 2 });

export function units(comparison: Comparison): Finding[] {
  return lasting(comparison).flatMap(({ column, before, all }) => {
    const [ours, theirs] = [column, before].map(sizesOf);
    const values = Math.min(ours.values, theirs.values);
    if (values < FEWEST_VALUES || (isOfCalendar(column) && isOfCalendar(before))) {
      return [];
    }
    const rose = ours.quartiles[1] > theirs.quartiles[1];
    const [lower, median, upper] = ours.quartiles.map(
      (size, i) => (size / theirs.quartiles[i]) ** (rose ? 1 : -1)
    );
    const medians = all.map(each => sizesOf(each).quartiles[1]);
    const isSteady =
      values >= STEADY.values &&
      medians.length >= STEADY.periods &&
      Math.max(...medians) <= STEADY.within * Math.min(...medians);
    const isChanged =
      (median >= UNIT_FACTOR && Math.min(lower, upper) >= UNIT_FACTOR / 2) ||
      (isSteady && Math.min(lower, median, upper) >= STEADY.factor);
    const message = `may have ${quoted(column.name)} in another unit: its typical size is about ${roughly(ours.quartiles[1])}, where in ${comparison.last.period.label} it was about ${roughly(theirs.quartiles[1])}.`;
    return isChanged ? [{ message, column: column.name }] : [];
  });
}

/** The common values of `column` that are in none of `others`, where they would have been kept. */
function absentFrom(column: ColumnProfile, others: ColumnProfile[]): string[] {
  const kept = new Set(others.flatMap(({ common }) => common?.values.map(([text]) => text) ?? []));
  const unseen = Math.max(...others.map(({ common }) => common?.others ?? Infinity));
  return (column.common?.values ?? [])
    .filter(([text, rows]) => !kept.has(text) && rows > RARER * unseen)
    .map(([text, rows]) => `${quoted(text)} (${rowsText(rows)})`);
}

const some = (texts: string[]): string =>
  texts.slice(0, 3).join(', ') + (texts.length > 3 ? ` and ${count(texts.length - 3)} more` : '');

export function categories(comparison: Comparison): Finding[] {
  const { label } = comparison.last.period;
  return lasting(comparison).flatMap(({ column, before, all }) => {
    // A column of one value names the period itself, or the delivery.
    if (
      column.type !== 'text' ||
      [column, before].every(each => each.common?.values.length === 1)
    ) {
      return [];
    }
    const [added, gone] = [absentFrom(column, all), absentFrom(before, [column])];
    const name = quoted(column.name);
    return [
      added.length && `has values of ${name} that are new, or were very rare: ${some(added)}.`,
      gone.length && `has lost values of ${name} that were common in ${label}: ${some(gone)}.`
    ].flatMap(message => (message ? [{ message }] : []));
  });
}
