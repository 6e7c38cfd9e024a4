import { Float } from '../../python/literal.js';
import { isoTime } from '../chart/time-text.js';
import { type ColumnInfo, isWide, type Value } from '../counts/column.js';
import { bracketed, type Data, type Phrasebook, literal, upperBound } from './phrasebook.js';

/** A column's values as they were counted. */
function valuesOf({ variable }: Data, column: ColumnInfo): string {
  const name = literal(column.name);
  // To `col`, such a name is a pattern.
  const raw = /^(\*|\^.*\$)$/s.test(column.name)
    ? `pl.nth(${variable}.collect_schema().names().index(${name}))`
    : `pl.col(${name})`;
  if (column.kind === 'category') {
    const numbers = column.categories.some(label => typeof label === 'number');
    return column.asText
      ? `${raw}.map_elements(str, return_dtype=pl.String)`
      : `${raw}${numbers ? '.cast(pl.Float64)' : ''}`;
  }
  if (column.kind === 'datetime') {
    if (column.unit === 'ns') {
      // Python's datetime has no nanoseconds.
      return `${raw}.dt.epoch('ns')`;
    }
    return column.zone ? `${raw}.dt.convert_time_zone('UTC')` : raw;
  }
  if (column.dtype === 'integer') {
    return isWide(column) ? `${raw}.cast(pl.Int128)` : raw;
  }
  return column.dtype === 'float64' ? raw : `${raw}.cast(pl.Float64)`;
}

function valueOf(column: ColumnInfo, value: Value): string {
  return column.kind === 'datetime' && column.unit !== 'ns'
    ? `datetime.fromisoformat(${literal(isoTime(column, value))})`
    : literal(value);
}

/** The one type in which a column's values and edges are searched. */
function typeOf(column: ColumnInfo): string {
  if (column.kind === 'datetime' && column.unit !== 'ns') {
    return `pl.Datetime('us'${column.zone ? ", 'UTC'" : ''})`;
  }
  return column.kind === 'datetime' || isWide(column) ? 'pl.Int128' : 'pl.Float64';
}

export const POLARS: Phrasebook = {
  imports: { 'datetime.': 'from datetime import datetime', 'pl.': 'import polars as pl' },

  convert({ library, shape, variable, columns }) {
    if (shape === 'series') {
      return `pl.DataFrame({${literal(columns[0].name)}: ${variable}}, strict=False)`;
    }
    return {
      polars: undefined,
      dask: undefined,
      pandas: `pl.from_pandas(${variable})`,
      pyarrow: `pl.from_arrow(${variable})`,
      numpy: `pl.from_numpy(${variable})`,
      python: `pl.DataFrame(${variable}, strict=False)`
    }[library];
  },

  between(data, column, from, to) {
    const values = valuesOf(data, column);
    const [operator, bound] = column.kind === 'datetime' ? ['<', to] : upperBound(column, to);
    return [
      `${values} >= ${valueOf(column, from)}`,
      `${values} ${operator} ${valueOf(column, bound)}`
    ];
  },

  among(data, column, codes) {
    const labels = codes.map(code => column.categories[code]);
    const written = labels.map(label =>
      literal(typeof label === 'number' ? new Float(label) : label)
    );
    return bracketed(`${valuesOf(data, column)}.is_in([`, written, '])');
  },

  filter({ variable }, conditions) {
    return bracketed(`${variable}.filter(`, conditions, ')');
  },

  edges(column, edges) {
    const values = edges.map(edge => valueOf(column, edge));
    return bracketed('pl.Series([', values, `], dtype=${typeOf(column)})`);
  },

  count(rows, axes, edges) {
    const keys = axes.map(({ column }, i) => {
      const values = valuesOf(rows, column);
      if (column.kind === 'category') {
        return values;
      }
      const list = `pl.lit(${edges[i]})`;
      const rank = `${list}.search_sorted(${values}.cast(${edges[i]}.dtype), side='right')`;
      return `${list}\n.gather(${rank} - 1)\n.alias(${literal(column.name)})`;
    });
    let total = 'count';
    while (axes.some(({ column }) => column.name === total)) {
      total += '_';
    }
    const order = `pl.nth(${[...axes.keys()].join(', ')})`;
    return bracketed(`${rows.variable}.group_by(`, keys, `).len(${literal(total)}).sort(${order})`);
  }
};
