/**
 * Linked histograms, each filtered by the selections of the others.
 *
 * As in Falcon, the axis being brushed is indexed beforehand: for every other panel, one joint count
 * of the two axes, summed along the brushed one. A step of the brush is then a subtraction for each
 * bin, whatever the number of rows.
 */
import { binCount, type PanelAxis, type Run } from '../chart/panel.js';
import { type CountSource, type Query, type Tally, axesOf, cellsOf } from '../counts/index.js';
import type { Arrangement, ArrangedPanel } from './arrangement.js';
import { queryKey } from './query.js';
import { filterOf } from './selection.js';

/** Past this many cells in all, a step asks the source instead. */
const INDEX_CELLS = 4_000_000;

/** What to count for a panel's filtered rows, and how to read them from the answer. */
export interface Filtering {
  query: Query;
  read(tally: Tally): Float64Array;
}

const runningSums = new WeakMap<Tally, Float64Array>();

/** Row `i` is the sum of the tally's first `i` rows. */
function sumsOf(tally: Tally, width: number): Float64Array {
  let sums = runningSums.get(tally);
  if (!sums) {
    const { counts } = tally;
    sums = new Float64Array(counts.length + width);
    for (let i = 0; i < counts.length; i++) {
      sums[i + width] = sums[i] + counts[i];
    }
    runningSums.set(tally, sums);
  }
  return sums;
}

function slice(tally: Tally, bins: number, runs: readonly Run[]): Float64Array {
  const width = tally.counts.length / bins;
  const sums = sumsOf(tally, width);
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
  if (!brushed || source.status.level === 'stored') {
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
      return { query: joint, read: tally => slice(tally, binCount(brushed), brushed.selection!) };
    }
    const filters = selectedAxes(arrangement, [panel]).map(filterOf);
    return filters.length
      ? { query: { ...panel.query, filters }, read: ({ counts }) => counts }
      : undefined;
  });
  const exact = ({ query }: Filtering) => {
    const snapped = source.snap(query);
    return snapped === query || (snapped && queryKey(snapped) === queryKey(query));
  };
  return filterings.every(filtering => !filtering || exact(filtering)) ? filterings : undefined;
}
