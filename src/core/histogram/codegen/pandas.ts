import { isoTime } from '../chart/time-text.js';
import { zoneOf } from '../chart/zone.js';
import { type ColumnInfo, isWide, type Value } from '../counts/column.js';
import {
  bracketed,
  type Data,
  type Phrasebook,
  indent,
  keyOf,
  literal,
  upperBound
} from './phrasebook.js';

function isWideInteger(column: ColumnInfo): boolean {
  return column.kind === 'number' && isWide(column);
}

/** A column's values as they were counted. */
function valuesOf({ variable, shape, library }: Data, column: ColumnInfo): string {
  const raw = shape === 'series' ? variable : `${variable}[${keyOf(column)}]`;
  if (column.kind === 'category') {
    return column.asText ? `${raw}.astype(object).map(str, na_action='ignore')` : raw;
  }
  if (column.kind === 'datetime') {
    return column.dtype === 'date' && library !== 'dask' ? `pd.to_datetime(${raw})` : raw;
  }
  if (column.period) {
    return `(${raw} / pd.Timedelta(1, '${column.period}'))`;
  }
  return column.dtype === 'float64' || column.dtype === 'integer'
    ? raw
    : `${raw}.astype('float64')`;
}

function valueOf(column: ColumnInfo, value: Value): string {
  return column.kind === 'datetime'
    ? `pd.Timestamp(${literal(isoTime(column, value))})`
    : literal(value);
}

export const PANDAS: Phrasebook = {
  imports: { 'pd.': 'import pandas as pd' },

  convert({ library, shape, lazy, variable, columns }) {
    // Beside a missing value, pandas would turn these into doubles.
    const exact = columns.some(isWideInteger);
    switch (library) {
      case 'pandas':
      case 'dask':
        return undefined;
      case 'polars':
        return `${variable}${lazy ? '.collect()' : ''}.to_pandas(${exact ? 'use_pyarrow_extension_array=True' : ''})`;
      case 'duckdb':
        return `${variable}.df()`;
      case 'pyarrow':
        return `${variable}.to_pandas(${exact ? 'types_mapper=pd.ArrowDtype' : ''})`;
      default:
        return `pd.${shape === 'series' ? 'Series' : 'DataFrame'}(${variable}${exact ? ', dtype=object' : ''})`;
    }
  },

  between(data, column, from, to) {
    const [operator, bound] = column.kind === 'datetime' ? ['<', to] : upperBound(column, to);
    // Past int64, a column that Arrow holds is compared wrongly, and with no error.
    const past = [from, bound, column.stats?.max ?? 2 ** 63].some(
      end => end >= 2 ** 63 || end < -(2 ** 63)
    );
    const values =
      valuesOf(data, column) + (isWideInteger(column) && past ? '.astype(object)' : '');
    return [
      `(${values} >= ${valueOf(column, from)})`,
      `(${values} ${operator} ${valueOf(column, bound)})`
    ];
  },

  among(data, column, codes) {
    const labels = codes.map(code => literal(column.categories[code]));
    return bracketed(`${valuesOf(data, column)}.isin([`, labels, '])');
  },

  filter({ variable }, conditions) {
    const line = `${variable}[${conditions.join(' & ')}]`;
    return line.length < 76 ? line : `${variable}[\n${indent(conditions.join('\n& '))}\n]`;
  },

  edges(column, edges) {
    if (column.kind !== 'datetime') {
      // Left to itself, numpy makes doubles of integers on both sides of 2**63.
      const [open, close] = isWide(column) ? ['pd.Index([', '], dtype=object)'] : ['[', ']'];
      return bracketed(open, edges.map(literal), close);
    }
    const times = edges.map(edge => literal(isoTime(column, edge)));
    const zone = column.zone && `, utc=True).tz_convert(${literal(zoneOf(column).name)}`;
    return bracketed('pd.to_datetime([', times, `], format='ISO8601'${zone ?? ''})`);
  },

  count(rows, axes, edges, weights) {
    const keys = axes.map(({ column }, i) => {
      const values = valuesOf(rows, column);
      if (column.kind === 'category') {
        return `${values}.astype(object)`;
      }
      // `cut` does not see the zone of times that Arrow holds.
      const plain = column.kind === 'datetime' ? `pd.DatetimeIndex(${values})` : values;
      const exact = isWideInteger(column) ? '.astype(object)' : '';
      return `pd.cut(${plain}${exact}, ${edges[i]}, right=False, labels=${edges[i]}[:-1])`;
    });
    const by = keys.length > 1 ? bracketed('[', keys, ']') : keys[0];
    const [of, total] = weights ? [valuesOf(rows, weights), 'sum'] : [rows.variable, 'size'];
    return bracketed(`${of}.groupby(`, [by, 'observed=False'], `).${total}()`);
  }
};
