/**
 * Linked histograms, each filtered by the selections of the others.
 *
 * As in Falcon, the axis being brushed is indexed beforehand: for every other panel, one joint count
 * of the two axes, summed along the brushed one. A step of the brush is then a subtraction for each
 * bin, whatever the number of rows.
 */
import { getOrInsert } from '../../grouping.js';
import { binCount, type PanelAxis, type Run } from '../chart/panel.js';
import { type CountSource, type Query, type Tally, axesOf, cellsOf } from '../counts/index.js';
import type { Arrangement, ArrangedPanel } from './arrangement.js';
import { queryKey } from './query.js';
import { filterOf, reachesTail } from './selection.js';

/** Past this many cells in all, a step asks the source instead. */
const INDEX_CELLS = 4_000_000;

/** What to count for a panel's filtered rows, and how to read them from the answer. */
export interface Filtering {
  query: Query;
  read(
    tally: Tally
  ): Pick<Tally, 'counts' | 'tails'> & { rest?: Pick<Tally, 'missing' | 'outside'> };
}

const runningSums = new WeakMap<Float64Array, Float64Array>();

/** Row `i` is the sum of the first `i` rows. */
function sumsOf(counts: Float64Array, width: number): Float64Array {
  return getOrInsert(runningSums, counts, () => {
    const sums = new Float64Array(counts.length + width);
    for (let i = 0; i < counts.length; i++) {
      sums[i + width] = sums[i] + counts[i];
    }
    return sums;
  });
}

function slice(joint: Float64Array, bins: number, runs: readonly Run[]): Float64Array {
  const width = joint.length / bins;
  const sums = sumsOf(joint, width);
  const counts = new Float64Array(width);
  for (const [start, end] of runs) {
    for (let i = 0; i < width; i++) {
      counts[i] += sums[end * width + i] - sums[start * width + i];
    }
  }
  return counts;
}

function selectedAxes({ panels }: Arrangement, without: readonly ArrangedPanel[]): PanelAxis[] {
  return panels
    .filter(panel => !without.includes(panel))
    .flatMap(({ axes }) => axes.filter(({ selection }) => selection));
}

/** The joint counts that index a column, by the panel that each serves. Empty if there is none. */
export function indexOf(
  source: CountSource,
  arrangement: Arrangement,
  column?: number
): Map<ArrangedPanel, Query> {
  const brushed = arrangement.panels.find(({ axes }) => axes[0].index === column);
  const allBars = arrangement.panels.every(({ axes }) => axes.length === 1);
  if (!brushed || !allBars || reachesTail(brushed.axes[0]) || source.status.level === 'stored') {
    return new Map();
  }
  const index = arrangement.panels
    .filter(panel => panel !== brushed)
    .map((panel): [ArrangedPanel, Query] => {
      const axes = [...brushed.query.axes, ...panel.query.axes];
      const filters = selectedAxes(arrangement, [brushed, panel]).map(filterOf);
      return [panel, { ...panel.query, axes, filters }];
    });
  const cells = index.reduce(
    (total, [, query]) => total + cellsOf(axesOf(query, source.subject.columns)),
    0
  );
  return new Map(cells <= INDEX_CELLS ? index : []);
}

/**
 * One for each panel that the others filter. The whole result is undefined where this level cannot
 * count exactly that.
 */
export function filteringsOf(
  source: CountSource,
  arrangement: Arrangement,
  column?: number
): (Filtering | undefined)[] | undefined {
  const brushed = selectedAxes(arrangement, []).find(({ index }) => index === column);
  const index = indexOf(source, arrangement, brushed?.index);
  const filterings = arrangement.panels.map((panel): Filtering | undefined => {
    const joint = index.get(panel);
    if (brushed && joint) {
      const within = (list: Float64Array) => slice(list, binCount(brushed), brushed.selection!);
      const read = ({ counts, tails }: Tally) => ({
        counts: within(counts),
        tails: tails && within(tails)
      });
      return { query: joint, read };
    }
    const filters = selectedAxes(arrangement, [panel]).map(filterOf);
    return filters.length
      ? { query: { ...panel.query, filters }, read: tally => ({ ...tally, rest: tally }) }
      : undefined;
  });
  const exact = ({ query }: Filtering) => {
    const snapped = source.snap(query);
    return snapped === query || (snapped && queryKey(snapped) === queryKey(query));
  };
  return filterings.every(filtering => !filtering || exact(filtering)) ? filterings : undefined;
}

/** Whether a selection on one chart can filter the others, on this level. */
export function canFilter(source: CountSource, { panels }: Arrangement): boolean {
  const [first, ...others] = panels;
  const filters = others.flatMap(({ axes }) =>
    axes.map(axis => filterOf({ ...axis, selection: undefined }))
  );
  return filters.length > 0 && !!source.snap({ ...first.query, filters });
}
