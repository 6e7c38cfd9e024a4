import { Float } from '../../python/literal.js';
import { isoTime } from '../chart/time-text.js';
import { PERIODS } from '../chart/time.js';
import { type ColumnInfo, isWide, type Value } from '../counts/column.js';
import {
  bracketed,
  type Data,
  indent,
  keyOf,
  type Phrasebook,
  literal,
  upperBound
} from './phrasebook.js';

/** A column's values as they were counted. */
function valuesOf({ variable, library }: Data, column: ColumnInfo): string {
  const name = literal(column.name);
  // To `col`, such a name is a pattern.
  const raw = /^(\*|\^.*\$)$/s.test(column.name)
    ? `pl.nth(${variable}.collect_schema().names().index(${name}))`
    : `pl.col(${name})`;
  if (column.kind === 'category') {
    const numbers = column.categories.some(label => typeof label === 'number');
    if (column.asText && library === 'pandas') {
      return raw;
    }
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
  if (column.period) {
    // Polars would multiply by the inverse of a plain number, which can miss an edge.
    const fine = PERIODS[column.period] < PERIODS.day;
    const ticks = `${raw}.dt.total_${fine ? 'nano' : 'micro'}seconds()`;
    return `(${ticks} / (${ticks} * 0 + ${PERIODS[column.period] / (fine ? 1 : 1000)}))`;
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
  imports: {
    'datetime.': 'from datetime import datetime',
    'pd.': 'import pandas as pd',
    'pl.': 'import polars as pl'
  },

  prepare({ library, shape, columns }, name) {
    if (library !== 'pandas') {
      return [];
    }
    const counted = columns.filter(column => column.kind === 'category' && column.asText);
    const own = counted.map(column =>
      shape === 'series' ? 'True' : `values.name == ${keyOf(column)}`
    );
    const odd = "kind in ('interval', 'period', 'complex', 'mixed', 'mixed-integer')";
    const body = [
      '"""Text in the place of what Polars cannot hold, such as intervals and mixed values."""',
      "kind = pd.api.types.infer_dtype(getattr(values.dtype, 'categories', values))",
      `if ${[odd, ...own].join(' or ')}:`,
      "    return values.astype(object).map(str, na_action='ignore')",
      'return values'
    ];
    return [`\ndef ${name('readable')}(values):\n${indent(body.join('\n'))}\n\n`];
  },

  convert({ library, shape, variable, columns }, name) {
    if (shape === 'series' && library === 'pandas') {
      const series = `${name('readable')}(pd.Series(${variable}))`;
      return `pl.DataFrame({${literal(columns[0].name)}: ${series}})`;
    }
    if (shape === 'series') {
      return `pl.DataFrame({${literal(columns[0].name)}: ${variable}}, strict=False)`;
    }
    return {
      polars: undefined,
      dask: undefined,
      pandas: `pl.DataFrame({str(key): ${name('readable')}(values) for key, values in ${variable}.items()})`,
      duckdb: `${variable}.pl(lazy=True)`,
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

  count(rows, axes, edges, weights) {
    const parts = axes.map(({ column, edges: codes }, i) => {
      const [values, name] = [valuesOf(rows, column), literal(column.name)];
      if (column.kind === 'category') {
        const labels = column.categories.slice(Number(codes[0]), Number(codes.at(-1)));
        const type =
          { string: 'String', number: 'Float64' }[typeof labels[0] as string] ?? 'Boolean';
        const bins = bracketed('pl.Series([', labels.map(literal), `], dtype=pl.${type})`);
        return { name, bins, key: `${values}.cast(pl.${type}).alias(${name})` };
      }
      const list = `pl.lit(${edges[i]})`;
      const rank = `${list}.search_sorted(${values}.cast(${edges[i]}.dtype), side='right')`;
      return {
        name,
        bins: `${edges[i]}[:-1]`,
        key: `${list}\n.gather(${rank} - 1)\n.alias(${name})`
      };
    });
    let total = 'count';
    while (axes.some(({ column }) => column.name === total)) {
      total += '_';
    }
    const size = weights ? `${valuesOf(rows, weights)}.sum()` : 'pl.len()';
    const keys = parts.map(({ key }) => key);
    const filled = bracketed(`${rows.variable}.lazy().group_by(`, keys, `).agg(${total}=${size})`);
    const [first, ...others] = parts.map(({ name, bins }) => `pl.LazyFrame({${name}: ${bins}})`);
    const on = `on=[${axes.map((_, i) => `pl.nth(${i})`).join(', ')}]`;
    const steps = [
      first,
      ...others.map(bins => `.join(${bins}, how='cross', maintain_order='left_right')`),
      bracketed('.join(', [filled, on, "how='left'", "maintain_order='left'"], ')'),
      `.with_columns(pl.col('${total}').fill_null(0))`,
      '.collect()'
    ];
    return `(\n${indent(steps.join('\n'))}\n)`;
  }
};
