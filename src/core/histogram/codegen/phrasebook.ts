/** What the code for pandas and for Polars have in common. */
import { UNENCLOSED } from '../../python/contexts.js';
import { repr } from '../../python/literal.js';
import { closingValue } from '../chart/labels.js';
import type { PanelAxis } from '../chart/panel.js';
import type { CategoryColumn, ColumnInfo, Value, Origin } from '../counts/index.js';

/** The user's data, under the name that Python knows it by. */
export interface Data extends Origin {
  variable: string;
  /** The columns that the code reads. */
  columns: readonly ColumnInfo[];
}

/** How one library spells each step. Statements are lists of lines. */
export interface Phrasebook {
  /** Modules that the code may need, by the prefix that would show it does. */
  imports: Record<string, string>;
  /** The data as this library's own, or undefined if it already is. */
  convert(data: Data): string | undefined;
  /** The conditions that a column's value is in [from, to). */
  between(data: Data, column: ColumnInfo, from: Value, to: Value): string[];
  among(data: Data, column: CategoryColumn, codes: readonly number[]): string;
  /** An expression for the rows that meet all conditions. */
  filter(data: Data, conditions: readonly string[]): string;
  /** An expression for a column's edges. */
  edges(column: ColumnInfo, edges: readonly Value[]): string;
  /**
   * An expression for the counts of `rows`, which all lie in the bins. `edges` has, for each axis,
   * the Python that names its edges.
   */
  count(rows: Data, axes: readonly PanelAxis[], edges: readonly string[]): string;
}

const LINE = 88;

export function literal(value: unknown): string {
  return repr(value, { enclosure: UNENCLOSED });
}

export function indent(code: string): string {
  return code.replaceAll(/^/gm, '    ');
}

/** Items between brackets: on one line if they fit, or else on as many as they need. */
export function bracketed(open: string, items: readonly string[], close: string): string {
  const joined = items.join(', ');
  if (open.length + joined.length < LINE - 24 && !joined.includes('\n')) {
    return open + joined + close;
  }
  const short = items.every(item => item.length < 30);
  const lines = [''];
  for (const item of items) {
    const last = lines.pop()!;
    const fits = !last || (short && last.length + item.length < LINE - 10);
    lines.push(...(fits ? [`${last}${last && ' '}${item},`] : [last, `${item},`]));
  }
  return `${open}\n${indent(lines.join('\n'))}\n${close}`;
}

/** The operator and number that put a value under `to`. */
export function upperBound(column: ColumnInfo, to: Value): [operator: string, bound: Value] {
  // One past the largest int64 does not fit the column's type.
  const closing = typeof to === 'bigint' ? to - 1n : closingValue(column, to);
  return closing === undefined ? ['<', to] : ['<=', closing];
}
