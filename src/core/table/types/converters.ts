/** Makes typed columns of cells, and joins their chunks. */
import { NAT, TICKS_PER_SECOND } from '../../histogram/grid/column.js';
import { type DateOrder, LAST_SHORT_YEAR, momentOf } from './dates.js';
import { TableLimitError } from '../errors.js';
import { labelOf } from './labels.js';
import { type DecimalMark, hundredthOf, isMissingLabel, numberOf, numeralOf } from './numbers.js';
import { codeOf, type RowBlock, type Spelling } from '../layout/row-block.js';
import type { Precision, TableColumn } from '../table.js';

export interface Converter {
  /** Converters with the same key give the same values. */
  key: string;
  /** What its cells are expected to look like, unless they are taken one by one. */
  spelling?: Spelling;
  convert(block: RowBlock, column: number): TableColumn;
}

const MAX_LABELS = 10_000_000;

/** With `fractions`, `12%` is 0.12. */
export function numbers(
  name: string,
  mark: DecimalMark,
  type: { whole?: boolean; hours?: boolean } = {},
  fractions = false
): Converter {
  const careful = (cell: string) =>
    fractions && cell.includes('%') ? hundredthOf(numberOf(cell, mark)) : numberOf(cell, mark);
  return {
    key: `numbers ${mark} ${fractions}`,
    spelling: { mark },
    convert: (block, column) => ({
      name,
      kind: 'number',
      values: block.numbers(column, mark, careful),
      ...type
    })
  };
}

export function integers(name: string, decimal: DecimalMark): Converter {
  return {
    key: `integers ${decimal}`,
    convert(block, column) {
      const { texts, indices } = block.distinct(column);
      const numerals = texts.map(cell => numeralOf(cell.trim(), decimal));
      const values = BigInt64Array.from(indices, index => BigInt(numerals[index] ?? 0));
      const valid = Uint8Array.from(indices, index => +(numerals[index] !== undefined));
      return { name, kind: 'integer', values, valid };
    }
  };
}

export function moments(
  name: string,
  order: DateOrder,
  type: { unit: Precision; timeZone?: string; days?: boolean },
  lastYear = LAST_SHORT_YEAR
): Converter {
  const perSecond = TICKS_PER_SECOND[type.unit];
  const tick = 1e9 / Number(perSecond);
  const ticksOf = (cell: string) => {
    const moment = momentOf(cell.trim(), order, lastYear);
    return moment
      ? BigInt(moment.seconds) * perSecond + BigInt(Math.floor(moment.nanoseconds / tick))
      : NAT;
  };
  return {
    key: `moments ${order} ${type.unit} ${lastYear}`,
    spelling: { order, perSecond },
    convert: (block, column) => ({
      name,
      kind: 'datetime',
      values: block.moments(column, order, perSecond, ticksOf),
      ...type
    })
  };
}

/** `kept` are labels here, though they are missing values elsewhere. */
export function labels(name: string, kept: string[] = []): Converter {
  return relabelled(name, `labels ${kept}`, cell => {
    const text = labelOf(cell);
    return isMissingLabel(text) && !kept.includes(text) ? undefined : text;
  });
}

export function booleans(name: string): Converter {
  const truthOf = (cell: string) => /^(true|false)$/.exec(cell.trim().toLowerCase())?.[0];
  const { key, convert } = relabelled(name, 'booleans', truthOf);
  return { key, convert: (block, column) => ({ ...convert(block, column), boolean: true }) };
}

export function asTyped(name: string): Converter {
  return relabelled(name, 'as typed', cell => cell || undefined);
}

function relabelled(
  name: string,
  key: string,
  labelFor: (cell: string) => string | undefined
): Converter {
  function convert(block: RowBlock, column: number): TableColumn {
    const { texts, indices: values } = block.distinct(column);
    const given = texts.map(labelFor);
    if (given.every((label, i) => label === texts[i])) {
      return { name, kind: 'category', values, labels: texts };
    }
    const seen = new Map<string, number>();
    const codes = given.map(label => (label === undefined ? -1 : codeOf(label, seen)));
    for (let row = 0; row < values.length; row++) {
      values[row] = codes[values[row]];
    }
    return { name, kind: 'category', values, labels: [...seen.keys()] };
  }
  return { key, convert };
}

export function categoriesOf<T>(
  name: string,
  cells: ArrayLike<T>,
  labelFor: (cell: T) => string | undefined
): TableColumn {
  const codes = new Map<string, number>();
  const seen = new Map<T, number>();
  const values = new Int32Array(cells.length);
  for (let i = 0; i < cells.length; i++) {
    let code = seen.get(cells[i]);
    if (code === undefined) {
      const label = labelFor(cells[i]);
      code = label === undefined ? -1 : codeOf(label, codes);
      seen.set(cells[i], code);
    }
    values[i] = code;
  }
  return { name, kind: 'category', values, labels: [...codes.keys()] };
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
