/** How each type of Parquet field becomes a typed column, and text. */
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { NAT } from '../../histogram/grid/column.js';
import { categoriesOf } from '../types/converters.js';
import { isoOf } from '../types/value-text.js';
import type { Precision, TableColumn } from '../table.js';

export interface Field {
  name: string;
  /** Whether the values are 64-bit integers, which stay so if any is beyond what a double holds. */
  long?: boolean;
  column(cells: ArrayLike<unknown>, wide: boolean): TableColumn;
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

/** Undefined for lists, maps, structs and shapes, which have no one value a row. */
export function fieldOf({ element, children }: SchemaTree, zone?: string): Field | undefined {
  const { name, type, converted_type: converted, logical_type: logical } = element;
  const kind = logical?.type ?? converted ?? '';
  if (
    children.length ||
    element.repetition_type === 'REPEATED' ||
    /^(GEO|BSON|INTERVAL)/.test(kind)
  ) {
    return undefined;
  }
  if (kind === 'DECIMAL') {
    return decimalField(element);
  }
  if (kind === 'DATE') {
    const { column } = timeField(name, 'ms');
    return {
      name,
      column: cells => ({ ...column(cells, false), days: true }),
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
    const label = (cell: unknown) => (cell == null ? undefined : labelOf(cell));
    const flags = type === 'BOOLEAN' && { boolean: true };
    const column = (cells: ArrayLike<unknown>) => ({
      ...categoriesOf(name, cells, label),
      ...flags
    });
    return { name, column, text: labelOf };
  }
  const unsigned = converted === 'UINT_64' || (logical?.type === 'INTEGER' && !logical.isSigned);
  return {
    name,
    long: type === 'INT64',
    column: (cells, wide) =>
      wide
        ? integersOf(name, cells, unsigned)
        : { ...numbersOf(name, cells, Number), ...(type?.startsWith('INT') && { whole: true }) },
    text: cell => (Number.isNaN(cell) ? '' : String(cell))
  };
}

function labelOf(cell: unknown): string {
  return ArrayBuffer.isView(cell) ? new TextDecoder().decode(cell) : String(cell);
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
  return {
    name,
    column: cells => numbersOf(name, cells, cell => Number(`${digitsOf(cell)}e${-scale}`)),
    text(cell) {
      const digits = digitsOf(cell);
      const text = String(digits < 0n ? -digits : digits).padStart(scale + 1, '0');
      const point = text.length - scale;
      return `${digits < 0n ? '-' : ''}${text.slice(0, point)}${scale ? '.' : ''}${text.slice(point)}`;
    }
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
