import { isoTime } from '../../../core/histogram/chart/time-text.js';
import { valueOfLine } from '../../../core/histogram/explore/typed-lines.js';
import type { Value } from '../../../core/histogram/counts/column.js';
import type { Bins } from '../../../core/histogram/grid/index.js';
import { type Counted, groupsOf } from './counting.js';
import type { Dimension } from './dimension.js';

function edgesOf({ column, axis }: Dimension): string {
  if (column.kind === 'category') {
    return JSON.stringify(column.categories);
  }
  const edges = (axis as Bins<Value>).edges.toArray();
  // Not through JSON.stringify, which refuses bigints and writes an infinite edge as null.
  return column.kind === 'datetime'
    ? JSON.stringify(edges.map(edge => isoTime(column, edge)))
    : `[${edges.join(',').replace('Infinity', '1e999')}]`;
}

/** What only some flags add: the tails, the groups and the marks. */
function extrasOf(counted: Counted): Record<string, unknown> {
  const { columns, split, round, lines } = counted;
  const [all, ...groups] = groupsOf(counted);
  const [column] = columns;
  const written = (value: number | null) =>
    value !== null && column.kind === 'datetime'
      ? isoTime(column, valueOfLine(column, value))
      : value;
  const tailsOf = ({ tails }: typeof all) => (round ? [...tails!] : undefined);
  const marks = lines.map(({ label, value }) => ({ label, value: written(value) }));
  const listed = groups.map(group => ({
    name: group.label,
    counts: [...group.counts],
    tails: tailsOf(group),
    marks: lines.length
      ? lines.map(line =>
          written(line.groups ? (line.groups[group.code ?? -1] ?? null) : line.value)
        )
      : undefined
  }));
  return {
    tails: tailsOf(all),
    marks: marks.length ? marks : undefined,
    by: split === undefined ? undefined : columns[split].name,
    groups: split === undefined ? undefined : listed
  };
}

export function histogramJson(counted: Counted): string {
  const {
    dimensions,
    tally: { missing, outside }
  } = counted;
  const [{ counts }] = groupsOf(counted);
  const columns = JSON.stringify(dimensions.map(({ column }) => column.name));
  const edges = dimensions.map(edgesOf).join(',');
  const extras = JSON.stringify(extrasOf(counted))
    .slice(1, -1)
    .replace(/^(?=.)/, ',');
  return `{"columns":${columns},"edges":[${edges}],"counts":[${counts.join(',')}],"missing":${missing},"outside":${outside}${extras}}\n`;
}
