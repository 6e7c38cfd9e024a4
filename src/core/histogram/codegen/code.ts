/** Python that gives the very rows, and the very counts, that a chart shows. */
import type { Panel, PanelAxis } from '../chart/panel.js';
import type { ColumnInfo, Origin, Span } from '../counts/index.js';
import { filterOf, hasSelection } from '../explore/selection.js';
import { PANDAS } from './pandas.js';
import { type Data, dataNamed, type Phrasebook, indent, literal } from './phrasebook.js';
import { POLARS } from './polars.js';

export type Library = 'pandas' | 'polars';
type Axes = Pick<Panel, 'axes'>;

const PHRASEBOOKS: Record<Library, Phrasebook> = { pandas: PANDAS, polars: POLARS };

/** The data's own library first. Dask speaks pandas, and Polars would have to gather its rows. */
export function librariesFor({ library }: Origin): Library[] {
  if (library === 'dask') {
    return ['pandas'];
  }
  return library === 'polars' || library === 'duckdb' ? ['polars', 'pandas'] : ['pandas', 'polars'];
}

function conditionsOf(phrasebook: Phrasebook, data: Data, axes: readonly PanelAxis[]): string[] {
  return axes.flatMap(axis => {
    const { column } = axis;
    const filter = filterOf(axis);
    if (column.kind === 'category') {
      const codes = 'codes' in filter ? filter.codes : [];
      return phrasebook.among(
        data,
        column,
        codes.filter(code => code < column.categories.length)
      );
    }
    const { from, to } = filter as Span;
    const [lower, upper] = phrasebook.between(
      data,
      column,
      from ?? to ?? axis.edges[0],
      to ?? from ?? axis.edges[0]
    );
    // With both tails selected, a row need only have a value.
    return from === undefined && to === undefined
      ? [`((${lower}) | (${upper}))`]
      : [...(from === undefined ? [] : [lower]), ...(to === undefined ? [] : [upper])];
  });
}

/** Wraps the statements that `write` gives in the imports and conversion that they need. */
function program(
  phrasebook: Phrasebook,
  origin: Origin,
  axes: readonly PanelAxis[],
  write: (data: Data, name: (wanted: string) => string) => string[]
): string {
  const { variable, comment } = dataNamed(origin);
  const name = (wanted: string) => (wanted === variable ? `${wanted}_2` : wanted);
  const given = { ...origin, variable, columns: axes.map(({ column }) => column) };
  const converted = phrasebook.convert(given, name);
  const body = [
    ...comment,
    ...(phrasebook.prepare?.(given, name) ?? []),
    ...(converted ? [`${name('converted')} = ${converted}`] : []),
    ...write(converted ? { ...given, variable: name('converted') } : given, name)
  ].join('\n');
  const imports = Object.entries({ 'dask.': 'import dask', ...phrasebook.imports })
    .filter(([prefix]) => body.includes(prefix))
    .map(([, statement]) => `${statement}\n`);
  return imports.length ? `${imports.join('')}\n${body}` : body;
}

/** Code for the rows selected. With no selection, it is for the rows in the bins shown. */
export function selectionCode(panels: readonly Axes[], origin: Origin, library: Library): string {
  const phrasebook = PHRASEBOOKS[library];
  const selected = panels.filter(hasSelection);
  const axes = (selected.length ? selected : panels).flatMap(panel => panel.axes);
  return program(phrasebook, origin, axes, (data, name) => [
    `${name('selected')} = ${phrasebook.filter(data, conditionsOf(phrasebook, data, axes))}`,
    name('selected')
  ]);
}

/** Code for the edges shown, and for the count in each bin, which its lower edge names. */
export function edgesCode(
  panels: readonly Axes[],
  origin: Origin,
  library: Library,
  weights?: ColumnInfo
): string {
  const phrasebook = PHRASEBOOKS[library];
  const all = panels.flatMap(({ axes }) => axes).map(axis => ({ ...axis, selection: undefined }));
  const binned = all.filter(({ column }) => column.kind !== 'category');
  const keyOf = ({ column }: PanelAxis) => literal(column.name);

  return program(phrasebook, origin, all, (data, name) => {
    const [edges, counts, rows] = ['edges', 'counts', 'counted'].map(name);
    const listOf = (axis: PanelAxis) => phrasebook.edges(axis.column, axis.edges);
    const entries = binned.map(axis => `${keyOf(axis)}: ${listOf(axis)},`);
    const lists = binned.length > 1 ? `{\n${indent(entries.join('\n'))}\n}` : binned.map(listOf)[0];

    const counting = (axes: PanelAxis[], target: string): string[] => {
      const names = axes.map(axis => (binned.length > 1 ? `${edges}[${keyOf(axis)}]` : edges));
      const keep = (from: Data) =>
        `${rows} = ${phrasebook.filter(from, conditionsOf(phrasebook, from, axes))}`;
      if (origin.library !== 'dask') {
        return [
          keep(data),
          `${target} = ${phrasebook.count({ ...data, variable: rows }, axes, names, weights)}`
        ];
      }
      // Each partition is counted where it is, and only the counts are gathered.
      const part: Data = { ...data, library: 'pandas', variable: 'part' };
      const steps = [
        ...(origin.shape === 'series' ? ['part = pd.Series(part)'] : []),
        keep(part),
        `return ${phrasebook.count({ ...part, variable: rows }, axes, names, weights)}`
      ];
      const [count, parts] = ['count_partition', 'partitions'].map(name);
      const levels = literal([...axes.keys()]);
      return [
        `\n\ndef ${count}(part):\n${indent(steps.join('\n'))}\n\n`,
        `${parts} = dask.compute(*map(dask.delayed(${count}), ${data.variable}.to_delayed()))`,
        `${target} = pd.concat(${parts}).groupby(level=${levels}, observed=False).sum()`
      ];
    };
    const statements =
      panels.length > 1
        ? [`${counts} = {}`, ...all.flatMap(axis => counting([axis], `${counts}[${keyOf(axis)}]`))]
        : counting(all, counts);
    return [...(lists ? [`${edges} = ${lists}`] : []), ...statements, counts];
  });
}
