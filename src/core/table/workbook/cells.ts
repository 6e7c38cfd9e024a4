/** A sheet's cells, and what their number formats make of them. */
import { format, getFormatInfo } from 'numfmt';
import { DAY } from '../../day.js';
import { unmistakable } from '../types/numbers.js';

/** A number with a format. A date counts days as Excel's 1900 calendar does. */
export interface Formatted {
  number: number;
  pattern: string;
  kind: 'number' | 'percent' | 'code' | 'date' | 'time' | 'duration';
}

export type SheetCell = string | number | boolean | Formatted | null;

/** Excel counts a 29 February 1900, so only from the day after are its days those of the calendar. */
const [DAY_ZERO, FIRST_OF_MARCH] = [Date.UTC(1899, 11, 30), 61];
const DAYS_TO_1904 = 1462;

/** Excel shows these as the computer's own country writes a date. */
const LOCAL_DATE = /^m\/d\/yyyy( h:mm)?$/;

export function kindOfPattern(pattern: string): Formatted['kind'] {
  const { type, isDate, isPercent } = getFormatInfo(pattern);
  if (!isDate) {
    return isPercent ? 'percent' : /^00+$/.test(pattern) ? 'code' : 'number';
  }
  return /\[(h+|m+|s+)\]/i.test(pattern) ? 'duration' : type === 'time' ? 'time' : 'date';
}

export function formatted(
  number: number,
  pattern: string,
  kind: Formatted['kind'],
  is1904: boolean
): Formatted {
  // A format can hide the day of a time, and it can show a day for a time that has none.
  if (kind === 'time' && number >= FIRST_OF_MARCH) {
    kind = 'date';
  } else if (kind === 'date' && number >= 0 && number < 1 && !is1904) {
    kind = 'time';
  }
  return { number: number + (kind === 'date' && is1904 ? DAYS_TO_1904 : 0), pattern, kind };
}

function isoOf(days: number): string {
  const time = DAY_ZERO + Math.round((days + +(days > 0 && days < FIRST_OF_MARCH - 1)) * DAY);
  return new Date(time).toJSON()?.replace(/(T00:00:00)?\.000Z$|Z$/, '') ?? String(days);
}

function clockOf(days: number): string {
  const time = Math.round(Math.abs(days) * DAY);
  const hours = String(Math.floor(time / 3_600_000)).padStart(2, '0');
  const rest = new Date(time % DAY).toJSON().slice(13, time % 1000 ? -1 : -5);
  return `${days < 0 ? '-' : ''}${hours}${rest}`;
}

export function isFormatted(cell: SheetCell | undefined): cell is Formatted {
  return typeof cell === 'object' && cell !== null;
}

/** Undefined for text, and for dates and times. */
export function amountOf(cell: SheetCell | undefined): number | undefined {
  if (isFormatted(cell)) {
    return ['number', 'percent', 'code'].includes(cell.kind) ? cell.number : undefined;
  }
  return typeof cell === 'number' ? cell : undefined;
}

/** All that the cell holds, whatever its format hides. A code keeps the zeros that its format adds. */
export function textOfCell(cell: SheetCell): string {
  if (!isFormatted(cell)) {
    return String(cell ?? '');
  }
  const { number, pattern, kind } = cell;
  if (kind === 'code' && Number.isInteger(number)) {
    return format(pattern, number);
  }
  return amountOf(cell) !== undefined
    ? String(number)
    : kind === 'date'
      ? isoOf(number)
      : clockOf(number);
}

/** The same, with a number spelled so that it can be read in one way only. */
export function valueOfCell(cell: SheetCell): string {
  const amount = amountOf(cell);
  return amount === undefined ? textOfCell(cell) : unmistakable(amount);
}

/** As the sheet shows it. */
export function shownText(cell: SheetCell): string {
  if (!isFormatted(cell) || LOCAL_DATE.test(cell.pattern)) {
    return textOfCell(cell);
  }
  return format(cell.pattern, cell.number, { throws: false, dateSpanLarge: true }).trim();
}
