/** Makes typed columns of cells, and joins their chunks. */
import { NAT, TICKS_PER_SECOND } from '../histogram/grid/column.js';
import { type DateOrder, momentOf } from './dates.js';
import { TableLimitError } from './errors.js';
import { type DecimalMark, isMissingLabel, numeralOf } from './numbers.js';
import type { Precision, TableColumn } from './types.js';

export type Converter = (cells: string[]) => TableColumn;

const MAX_LABELS = 10_000_000;

export function numbers(name: string, decimal: DecimalMark, whole: boolean): Converter {
  return cells => {
    const values = new Float64Array(cells.length);
    for (let i = 0; i < cells.length; i++) {
      values[i] = Number(numeralOf(cells[i].trim(), decimal));
    }
    return { name, kind: 'number', values, ...(whole && { whole }) };
  };
}

export function integers(name: string, decimal: DecimalMark): Converter {
  return cells => {
    const numerals = cells.map(cell => numeralOf(cell.trim(), decimal));
    const values = BigInt64Array.from(numerals, numeral => BigInt(numeral ?? 0));
    const valid = Uint8Array.from(numerals, numeral => +(numeral !== undefined));
    return { name, kind: 'integer', values, valid };
  };
}

export function moments(
  name: string,
  order: DateOrder,
  unit: Precision,
  zoned: boolean
): Converter {
  const perSecond = TICKS_PER_SECOND[unit];
  const tick = 1e9 / Number(perSecond);
  return cells => {
    const values = new BigInt64Array(cells.length);
    for (let i = 0; i < cells.length; i++) {
      const moment = momentOf(cells[i].trim(), order);
      values[i] = moment
        ? BigInt(moment.seconds) * perSecond + BigInt(Math.floor(moment.nanoseconds / tick))
        : NAT;
    }
    return { name, kind: 'datetime', values, unit, ...(zoned && { timeZone: 'UTC' }) };
  };
}

/** Labels that look the same are the same: spaces around them and the form of accents aside. */
export function labels(name: string, booleans: boolean): Converter {
  const labelOf = (cell: string) => {
    const text = cell.trim().replaceAll('\u00a0', ' ').normalize();
    if (booleans) {
      return /^(true|false)$/i.test(text) ? text.toLowerCase() : undefined;
    }
    return isMissingLabel(text) ? undefined : text;
  };
  return cells => categoriesOf(name, cells, labelOf);
}

export function asTyped(name: string): Converter {
  return cells => categoriesOf(name, cells, cell => cell || undefined);
}

export function categoriesOf<T>(
  name: string,
  cells: ArrayLike<T>,
  labelOf: (cell: T) => string | undefined
): TableColumn {
  const codes = new Map<string, number>();
  const seen = new Map<T, number>();
  const values = new Int32Array(cells.length);
  for (let i = 0; i < cells.length; i++) {
    let code = seen.get(cells[i]);
    if (code === undefined) {
      const label = labelOf(cells[i]);
      code = label === undefined ? -1 : codeOf(label, codes);
      seen.set(cells[i], code);
    }
    values[i] = code;
  }
  return { name, kind: 'category', values, labels: [...codes.keys()] };
}

function codeOf(label: string, codes: Map<string, number>): number {
  const code = codes.get(label) ?? codes.size;
  codes.set(label, code);
  return code;
}

/** A whole column, allocated once and filled from its chunks. */
export class ColumnJoiner {
  private readonly whole: TableColumn;
  private readonly codes = new Map<string, number>();
  private filled = 0;

  constructor(
    private readonly file: string,
    empty: TableColumn,
    rows: number
  ) {
    const values = new (empty.values.constructor as new (length: number) => never)(rows);
    this.whole = { ...empty, values };
    if (this.whole.kind === 'integer') {
      this.whole.valid = new Uint8Array(rows);
    }
  }

  get column(): TableColumn {
    const { whole } = this;
    return whole.kind === 'category' ? { ...whole, labels: [...this.codes.keys()] } : whole;
  }

  add(chunk: TableColumn): void {
    const { whole } = this;
    let { values } = chunk;
    if (chunk.kind === 'category') {
      const codes = chunk.labels.map(label => codeOf(label, this.codes));
      if (this.codes.size > MAX_LABELS) {
        const cause = `Column ${whole.name} has more than the limit of 10 million different labels.`;
        throw new TableLimitError(this.file, cause);
      }
      values = chunk.values.map(code => (code < 0 ? -1 : codes[code]));
    } else if (chunk.kind === 'integer' && whole.kind === 'integer') {
      whole.valid.set(chunk.valid, this.filled);
    }
    whole.values.set(values as never, this.filled);
    this.filled += values.length;
  }
}
