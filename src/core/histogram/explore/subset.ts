import type { ColumnValues, Filter } from '../counts/index.js';
import { nextUp } from '../grid/order.js';

/** Keeps, at the front of `rows`, those of the first `size` that pass. Gives how many did. */
function narrow(rows: Int32Array, size: number, column: ColumnValues, filter: Filter): number {
  const { values, valid } = column;
  if ('codes' in filter) {
    return keepCodes(rows, size, values as Float64Array, filter.codes);
  }
  const { from = -Infinity, to = Infinity } = filter;
  if (values instanceof Float64Array) {
    // An open end takes in infinity too.
    const most = filter.to === undefined ? Infinity : -nextUp(-Number(to));
    return keepRange(rows, size, values, Number(from), most);
  }
  let kept = 0;
  for (let i = 0; i < size; i++) {
    const row = (rows[kept] = rows[i]);
    kept += +(valid?.[row] !== 0 && values[row] >= from && values[row] < to);
  }
  return kept;
}

// These loops have no branch on the data, which a processor would guess wrong half of the time.

function keepRange(
  rows: Int32Array,
  size: number,
  values: Float64Array,
  from: number,
  most: number
) {
  let kept = 0;
  for (let i = 0; i < size; i++) {
    const value = values[(rows[kept] = rows[i])];
    kept += +(value >= from) & +(value <= most);
  }
  return kept;
}

function keepCodes(rows: Int32Array, size: number, values: Float64Array, codes: readonly number[]) {
  // NaN + 1 is cut to 0, so missing rows have the first place.
  const wanted = new Uint8Array(1 << 16);
  codes.forEach(code => (wanted[code + 1] = 1));
  let kept = 0;
  for (let i = 0; i < size; i++) {
    kept += wanted[(values[(rows[kept] = rows[i])] + 1) & 0xffff];
  }
  return kept;
}

function gather({ values, valid }: ColumnValues, rows: Int32Array): ColumnValues {
  if (values instanceof Float64Array) {
    const doubles = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      doubles[i] = values[rows[i]];
    }
    return { values: doubles };
  }
  const integers = values.slice(0, rows.length);
  const present = valid?.slice(0, rows.length);
  for (let i = 0; i < rows.length; i++) {
    integers[i] = values[rows[i]];
    if (present) {
      present[i] = valid![rows[i]];
    }
  }
  return { values: integers, valid: present };
}

function withMissingAs(code: number, values: Float64Array): ColumnValues {
  const codes = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    codes[i] = values[i] === values[i] ? values[i] : code;
  }
  return { values: codes };
}

/**
 * The rows of one block that pass some filters. It keeps the columns that it has gathered, so that
 * rebinning a filtered or split chart costs no more than rebinning a plain one.
 */
export class Subset {
  /** The memory that it holds. */
  bytes = 0;
  private readonly rows?: Int32Array;
  private readonly gathered = new Map<string, ColumnValues>();

  /** `read` gives a column's part of the block. */
  constructor(
    private readonly read: (column: number) => ColumnValues,
    filters: readonly Filter[]
  ) {
    if (filters.length) {
      const rows = new Int32Array(read(filters[0].column).values.length);
      for (let i = 0; i < rows.length; i++) {
        rows[i] = i;
      }
      const size = filters.reduce(
        (left, filter) => narrow(rows, left, read(filter.column), filter),
        rows.length
      );
      this.rows = rows.slice(0, size);
      this.bytes = this.rows.byteLength;
    }
  }

  /** A split counts the rows of no category too, under the code `missing`. */
  column(column: number, missing?: number): ColumnValues {
    if (!this.rows && missing === undefined) {
      return this.read(column);
    }
    const key = `${column} ${missing}`;
    if (!this.gathered.has(key)) {
      const kept = this.rows ? gather(this.read(column), this.rows) : this.read(column);
      const made =
        missing === undefined ? kept : withMissingAs(missing, kept.values as Float64Array);
      this.gathered.set(key, made);
      this.bytes += made.values.byteLength;
    }
    return this.gathered.get(key)!;
  }
}
