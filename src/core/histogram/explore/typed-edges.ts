import { SlotbookError } from '../../errors.js';
import { closingValue, exactText } from '../chart/labels.js';
import { parseTime } from '../chart/time-text.js';
import { PERIODS, type Period } from '../chart/time.js';
import type { Translator } from '../chart/translator.js';
import { type ColumnInfo, isWide, type Value } from '../counts/column.js';
import { nextUp } from '../grid/order.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function parseValue(column: ColumnInfo, words: string): Value | undefined {
  if (column.kind === 'datetime') {
    return parseTime(column, words);
  }
  const number = NUMBER.test(words) ? Number(words) + 0 : NaN;
  if (!Number.isFinite(number)) {
    return undefined;
  }
  if (!isWide(column)) {
    return number;
  }
  // Going through a double would move an edge such as 9007199254740993.
  const [, digits, power = '0'] = /^([+-]?\d+)(?:e\+?(\d\d?))?$/i.exec(words) ?? [];
  return digits ? BigInt(digits) * 10n ** BigInt(power) : undefined;
}

/** Reads edges such as `0, 18, 65`. A `]` after the last one closes the last bin. */
export function parseEdges(column: ColumnInfo, typed: string, trans: Translator): Value[] {
  const list = typed.trim().replace(/^\[/, '').replaceAll('−', '-');
  const closed = list.endsWith(']');
  const parts = list
    .slice(0, closed ? -1 : undefined)
    .split(column.kind === 'datetime' ? /[,;]/ : /[,;\s]/)
    .map(part => part.trim())
    .filter(part => part);
  const edges = parts.map(part => {
    const value = parseValue(column, part);
    if (value !== undefined) {
      return value;
    }
    if (column.kind === 'datetime') {
      throw new SlotbookError(
        trans.__('“%1” is not a date like 2024-01-31 or 2024-01-31 18:30.', part)
      );
    }
    throw new SlotbookError(
      isWide(column)
        ? trans.__('“%1” is not a whole number.', part)
        : trans.__('“%1” is not a number.', part)
    );
  });
  if (edges.length < 2) {
    throw new SlotbookError(trans.__('Type at least two edges, with commas between them.'));
  }
  const fall = edges.findIndex((edge, i) => i > 0 && edge <= edges[i - 1]);
  if (fall > 0) {
    throw new SlotbookError(
      trans.__('Edges must rise, but %1 comes after %2.', parts[fall], parts[fall - 1])
    );
  }
  const last = edges.at(-1)!;
  if (closed && last < Number.MAX_VALUE) {
    const next = column.kind === 'datetime' ? Number(last) + 1 : nextUp(Number(last));
    edges[edges.length - 1] = typeof last === 'bigint' ? last + 1n : next;
  }
  return edges;
}

/** Reads a lower and an upper end, such as `-30, 120`. Blank text is no range. */
export function parseRange(
  column: ColumnInfo,
  typed: string,
  trans: Translator
): { from: Value; to: Value } | undefined {
  if (!typed.trim()) {
    return undefined;
  }
  const separators = column.kind === 'datetime' ? /[,;]/ : /[,;\s]+/;
  if (typed.trim().split(separators).length !== 2) {
    throw new SlotbookError(trans.__('A range is a lower and an upper end, with a comma between.'));
  }
  const [from, to] = parseEdges(column, typed, trans);
  return { from, to };
}

/** Reads a width such as `5`, or for dates `2 weeks` or `quarter`. */
export function parseWidth(column: ColumnInfo, typed: string): { width: number; period?: Period } {
  const [, digits, name] = /^(\d*) *([a-z]+?)s?$/.exec(typed.trim()) ?? [];
  const size = Number(digits || 1);
  if (column.kind === 'number' && Number(typed) > 0 && Number.isFinite(Number(typed))) {
    return { width: Number(typed) };
  }
  if (
    column.kind === 'datetime' &&
    size > 0 &&
    (name === 'quarter' || Object.hasOwn(PERIODS, name))
  ) {
    const [width, period] =
      name === 'quarter' ? [3 * size, 'month' as const] : [size, name as Period];
    // Whole weeks start on a Monday, however they are written.
    const weeks = PERIODS[period] < PERIODS.week ? (width * PERIODS[period]) / PERIODS.week : NaN;
    return Number.isInteger(weeks) ? { width: weeks, period: 'week' } : { width, period };
  }
  const wanted =
    column.kind === 'number' ? 'a number above zero' : 'a length such as "2 weeks" or month';
  throw new SlotbookError(`The width must be ${wanted}, not "${typed}".`);
}

/** Text that `parseEdges` reads back as the same edges. */
export function formatEdges(column: ColumnInfo, edges: readonly Value[]): string {
  const parts = edges.map(edge => exactText(column, edge));
  const closing = closingValue(column, edges.at(-1)!);
  if (closing !== undefined && closing > edges.at(-2)!) {
    parts[parts.length - 1] = `${closing}]`;
  }
  return parts.join(', ');
}
