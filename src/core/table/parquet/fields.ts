/** How each type of Parquet field becomes a typed column, and text. */
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { NAT } from '../../histogram/grid/column.js';
import type { Annotation } from './annotations.js';
import { categoriesOf } from '../types/converters.js';
import { isoOf } from '../types/value-text.js';
import type { Precision, TableColumn } from '../table.js';

/** What it takes to hold a column's whole numbers exactly, where doubles do not. */
export type Width = 'integer' | 'text';

export interface Field {
  name: string;
  /** For whole numbers that can be beyond what a double holds: a cell as an integer, if it is one. */
  integerOf?(cell: unknown): bigint | undefined;
  /** Whether its cells are the digits of decimals. */
  isDecimal?: boolean;
  /** For the levels of an index that are not stored. */
  range?: { start: number; step: number };
  column(cells: ArrayLike<unknown>, width?: Width): TableColumn;
  text(cell: unknown): string;
}

/** The library's own parsers would round times to milliseconds and parse JSON. */
export const parsers = {
  timestampFromMilliseconds: (ticks: bigint): bigint => ticks,
  timestampFromMicroseconds: (ticks: bigint): bigint => ticks,
  timestampFromNanoseconds: (ticks: bigint): bigint => ticks,
  dateFromDays: (days: number): bigint => BigInt(days) * 86_400_000n,
  jsonFromBytes: (bytes: Uint8Array): string => labelOf(bytes)
};

const UNITS: Record<string, Precision> = { MILLIS: 'ms', MICROS: 'us', NANOS: 'ns' };

const isoDay = (days: number) => isoOf(BigInt(days) * 86_400_000n, 'ms').split('T')[0];
const yearOf = (count: number, perYear: number) => 1970 + Math.floor(count / perYear);
const partOf = (count: number, perYear: number) =>
  count - (yearOf(count, perYear) - 1970) * perYear + 1;

/** pandas counts periods from 1970, and writes them so. */
const PERIODS: [RegExp, (count: number) => string][] = [
  [/^[AY]-/, count => `${1970 + count}`],
  [/^Q-/, count => `${yearOf(count, 4)}Q${partOf(count, 4)}`],
  [/^M$/, count => `${yearOf(count, 12)}-${String(partOf(count, 12)).padStart(2, '0')}`],
  [/^W-SUN$/, count => `${isoDay(7 * count - 10)}/${isoDay(7 * count - 4)}`],
  [/^D$/, isoDay]
];

function textField(name: string, text: Field['text']): Field {
  const label = (cell: unknown) => (cell == null ? undefined : text(cell));
  return { name, text, column: cells => categoriesOf(name, cells, label) };
}

export function rangeField(name: string, range: Field['range']): Field {
  const column = (cells: ArrayLike<unknown>) => ({
    ...numbersOf(name, cells, Number),
    whole: true
  });
  return { name, range, column, text: String };
}

/** Undefined for lists, maps, structs, shapes and rare periods, which only a frame can hold. */
export function fieldOf(
  { element, children }: SchemaTree,
  { zone, period, ticksPerHour }: Annotation = {}
): Field | undefined {
  const { name, type, converted_type: converted, logical_type: logical } = element;
  const kind = logical?.type ?? converted ?? '';
  if (
    children.length ||
    element.repetition_type === 'REPEATED' ||
    /^(GEO|BSON|INTERVAL)/.test(kind)
  ) {
    return undefined;
  }
  if (period) {
    const spell = PERIODS.find(([frequency]) => frequency.test(period))?.[1];
    return spell && textField(name, cell => spell(Number(cell)));
  }
  if (ticksPerHour) {
    const hoursOf = (cell: unknown) => Number(cell) / ticksPerHour;
    const column = (cells: ArrayLike<unknown>) => ({
      ...numbersOf(name, cells, hoursOf),
      hours: true
    });
    return { name, column, text: cell => String(hoursOf(cell)) };
  }
  if (/^TIME(_|$)/.test(kind)) {
    const unit = UNITS[logical?.type === 'TIME' ? logical.unit : kind.slice('TIME_'.length)];
    return textField(name, cell => isoOf(BigInt(cell as number | bigint), unit).split('T')[1]);
  }
  if (kind === 'DECIMAL') {
    return decimalField(element);
  }
  if (kind === 'DATE') {
    const { column } = timeField(name, 'ms');
    return {
      name,
      column: cells => ({ ...column(cells), days: true }),
      text: cell => isoOf(cell as bigint, 'ms').split('T')[0]
    };
  }
  if (logical?.type === 'TIMESTAMP') {
    return timeField(
      name,
      UNITS[logical.unit],
      logical.isAdjustedToUTC ? (zone ?? 'UTC') : undefined
    );
  }
  if (kind.startsWith('TIMESTAMP_')) {
    return timeField(name, UNITS[kind.slice('TIMESTAMP_'.length)], zone ?? 'UTC');
  }
  if (type === 'INT96') {
    return timeField(name, 'ns', zone);
  }
  if (type === 'BOOLEAN' || (type?.endsWith('BYTE_ARRAY') && kind !== 'FLOAT16')) {
    const field = textField(name, labelOf);
    const flags = type === 'BOOLEAN' && { boolean: true };
    return { ...field, column: cells => ({ ...field.column(cells), ...flags }) };
  }
  const unsigned = converted === 'UINT_64' || (logical?.type === 'INTEGER' && !logical.isSigned);
  return {
    name,
    integerOf: type === 'INT64' ? cell => cell as bigint : undefined,
    column: (cells, width) =>
      width
        ? integersOf(name, cells, unsigned)
        : { ...numbersOf(name, cells, Number), ...(type?.startsWith('INT') && { whole: true }) },
    text: cell => (Number.isNaN(cell) ? '' : String(cell))
  };
}

const UTF8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Bytes that are no text, such as a binary key, are given as hexadecimal digits. */
function labelOf(cell: unknown): string {
  if (!ArrayBuffer.isView(cell)) {
    return String(cell);
  }
  try {
    return UTF8.decode(cell);
  } catch {
    return Array.from(cell as Uint8Array, byte => byte.toString(16).padStart(2, '0')).join('');
  }
}

function numbersOf(
  name: string,
  cells: ArrayLike<unknown>,
  numberOf: (cell: unknown) => number
): TableColumn {
  const values = new Float64Array(cells.length);
  for (let i = 0; i < cells.length; i++) {
    values[i] = cells[i] == null ? NaN : numberOf(cells[i]);
  }
  return { name, kind: 'number', values };
}

function integersOf(name: string, cells: ArrayLike<unknown>, unsigned: boolean): TableColumn {
  const values = unsigned ? new BigUint64Array(cells.length) : new BigInt64Array(cells.length);
  const valid = new Uint8Array(cells.length);
  for (let i = 0; i < cells.length; i++) {
    values[i] = (cells[i] ?? 0n) as bigint;
    valid[i] = +(cells[i] != null);
  }
  return { name, kind: 'integer', values, valid };
}

/** The library divides doubles, which rounds twice and can move a value across an edge. */
function decimalField(element: SchemaElement): Field {
  const { name, logical_type: logical } = element;
  const scale = (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0;
  // With no type to convert to, the library hands over the digits as they are stored.
  delete element.converted_type;
  const digitsOf = (cell: unknown) => {
    if (!ArrayBuffer.isView(cell)) {
      return BigInt(cell as number | bigint);
    }
    const bytes = cell as Uint8Array;
    return BigInt.asIntN(
      8 * bytes.length,
      bytes.reduce((sum, byte) => (sum << 8n) + BigInt(byte), 0n)
    );
  };
  const one = 10n ** BigInt(scale);
  const integerOf = (cell: unknown) => (digitsOf(cell) % one ? undefined : digitsOf(cell) / one);
  function text(cell: unknown): string {
    const digits = digitsOf(cell);
    const all = String(digits < 0n ? -digits : digits).padStart(scale + 1, '0');
    const point = all.length - scale;
    return `${digits < 0n ? '-' : ''}${all.slice(0, point)}${scale ? '.' : ''}${all.slice(point)}`;
  }
  function column(cells: ArrayLike<unknown>, width?: Width): TableColumn {
    if (width === 'text') {
      return textField(name, text).column(cells);
    }
    return width
      ? integersOf(
          name,
          Array.from(cells, cell => (cell == null ? null : integerOf(cell))),
          false
        )
      : numbersOf(name, cells, cell => Number(`${digitsOf(cell)}e${-scale}`));
  }
  const precision = (logical?.type === 'DECIMAL' ? logical.precision : element.precision) ?? 38;
  return {
    name,
    column,
    text,
    isDecimal: true,
    integerOf: precision - scale > 15 ? integerOf : undefined
  };
}

function timeField(name: string, unit: Precision, timeZone?: string): Field {
  return {
    name,
    column(cells) {
      const values = new BigInt64Array(cells.length);
      for (let i = 0; i < cells.length; i++) {
        const ticks = (cells[i] ?? NAT) as bigint;
        // Only the old 96-bit times can be this far off; they stay at the end of the range.
        values[i] = ticks < NAT ? NAT + 1n : ticks > ~NAT ? ~NAT : ticks;
      }
      return { name, kind: 'datetime', values, unit, ...(timeZone && { timeZone }) };
    },
    text: cell => isoOf(cell as bigint, unit) + (timeZone ? 'Z' : '')
  };
}
