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
  convert(data: Data, name: (wanted: string) => string): string | undefined;
  /** Statements that `convert` needs before it. `name` gives one that the data does not have. */
  prepare?(data: Data, name: (wanted: string) => string): string[];
  /** The two conditions that a column's value is in [from, to): the lower, then the upper. */
  between(data: Data, column: ColumnInfo, from: Value, to: Value): string[];
  among(data: Data, column: CategoryColumn, codes: readonly number[]): string;
  /** An expression for the rows that meet all conditions. */
  filter(data: Data, conditions: readonly string[]): string;
  /** An expression for a column's edges. */
  edges(column: ColumnInfo, edges: readonly Value[]): string;
  /**
   * An expression for the counts of `rows`, which all lie in the bins. `edges` has, for each axis,
   * the Python that names its edges. Every bin has a count, also an empty one.
   */
  count(
    rows: Data,
    axes: readonly PanelAxis[],
    edges: readonly string[],
    weights?: ColumnInfo
  ): string;
}

const LINE = 88;
const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/**
 * Data such as `df[df.month == 7]` has no name. The code then fails until it is told, and
 * never runs on other rows.
 */
export function dataNamed({ variable }: Origin): { variable: string; comment: string[] } {
  // The origin comes from a stored output, which anyone may have written.
  if (variable !== undefined && IDENTIFIER.test(variable)) {
    return { variable, comment: [] };
  }
  return {
    variable: 'histogram_data',
    comment: [
      '# The data of the histogram had no name. Put it in the place of the dots.',
      'histogram_data = ...',
      'assert histogram_data is not ..., "Say which data the histogram was of, in the line above."'
    ]
  };
}

/** A column's label in its frame. */
export function keyOf({ key, name }: ColumnInfo): string {
  return typeof key === 'object'
    ? `(${key.map(literal).join(', ')}${key.length > 1 ? '' : ','})`
    : literal(key ?? name);
}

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
