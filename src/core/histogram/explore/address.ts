/**
 * A view's selections as parameters of a page's address: `chart1.origin=JFK&chart1.hour=16..24`.
 * They are in labels and values, so that a link also fits next month's report.
 */
import { exactText } from '../chart/labels.js';
import type { ColumnInfo } from '../counts/column.js';
import { filtersOf, type Selection, type ViewState, withAxis } from './state.js';
import { parseValue } from './typed-edges.js';

export type Parameter = [name: string, value: string];

function written(column: ColumnInfo, selection: Selection): string[] {
  if ('codes' in selection) {
    return selection.codes.map(code =>
      String(column.kind === 'category' && column.categories[code])
    );
  }
  const ends = [selection.from, selection.to];
  return [ends.map(end => (end === undefined ? '' : exactText(column, end))).join('..')];
}

/** Undefined unless the column has all that is named. */
function read(column: ColumnInfo, values: readonly string[]): Selection | undefined {
  if (column.kind === 'category') {
    const labels = column.categories.map(String);
    const codes = [...new Set(values)].map(value => labels.indexOf(value));
    return codes.includes(-1) ? undefined : { codes };
  }
  const words = values[0].split('..');
  const [from, to] = words.map(word => parseValue(column, word));
  const isRead = words.length === 2 && [from, to].every((end, i) => end !== undefined || !words[i]);
  return isRead && (from ?? -Infinity) < (to ?? Infinity) ? { from, to } : undefined;
}

export function isOf(chart: string, [name]: Parameter): boolean {
  return name === chart || name.startsWith(`${chart}.`);
}

/** With nothing selected it is `chart1=all`, since the report may open on a selection. */
export function toParameters(
  chart: string,
  state: ViewState,
  columns: readonly ColumnInfo[]
): Parameter[] {
  const parameters = [...state.columns, ...filtersOf(state)].flatMap(index => {
    const [column, selection] = [columns[index], state.axes[index]?.selection];
    const values = selection ? written(column, selection) : [];
    return values.map((value): Parameter => [`${chart}.${column.name}`, value]);
  });
  return parameters.length ? parameters : [[chart, 'all']];
}

/** The view with the selections of an address, and what it names that the chart lacks. */
export function fromParameters(
  chart: string,
  parameters: readonly Parameter[],
  first: ViewState,
  columns: readonly ColumnInfo[]
): { state: ViewState; unknown: string[] } {
  let left = parameters.filter(parameter => isOf(chart, parameter));
  let state = first;
  for (const index of left.length ? [...first.columns, ...filtersOf(first)] : []) {
    const own = left.filter(([name]) => name === `${chart}.${columns[index].name}`);
    const selection = own.length
      ? read(
          columns[index],
          own.map(([, value]) => value)
        )
      : undefined;
    state = withAxis(state, index, { selection });
    left = selection ? left.filter(parameter => !own.includes(parameter)) : left;
  }
  const unknown = left.filter(([name]) => name !== chart);
  return {
    state,
    unknown: unknown.map(([name, value]) => `${name.slice(chart.length + 1)}: ${value}`)
  };
}
