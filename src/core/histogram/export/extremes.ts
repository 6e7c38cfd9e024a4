import { distance, isWhole } from '../chart/labels.js';
import type { PanelAxis } from '../chart/panel.js';
import type { Value } from '../counts/column.js';
import { statisticsOf } from '../explore/edges.js';
import { nextUp } from '../grid/order.js';
import { roundWidths, steppedEdges } from '../grid/spacing.js';

/**
 * An axis's edges, with an end that is the least or the greatest value moved out to a round number.
 * No count changes, and the bin grows by under a tenth. `byStrategy` says that a strategy chose
 * them: on whole numbers it starts at the least value, and ends anywhere.
 */
export function withoutExtremes(
  { column, edges, log }: Pick<PanelAxis, 'column' | 'edges' | 'log'>,
  byStrategy: boolean
): readonly Value[] {
  const [first, last] = [edges[0], edges.at(-1)!];
  const known = column.stats ?? (byStrategy && column.kind === 'number');
  if (!known || (column.kind === 'datetime' && column.dtype === 'date')) {
    return edges;
  }
  // With no statistics, it is the strategy that tells where the extremes are.
  const { min, max, minPositive } = statisticsOf({ column, first: edges });
  const above =
    typeof max === 'bigint' ? max + 1n : column.kind === 'datetime' ? max + 1 : nextUp(max);
  const least = log ? (minPositive ?? min) : min;
  const starts = first === least && (last === above || (byStrategy && column.kind === 'number'));
  const around = (value: Value, width: number) => {
    const [unit] = width > 1e-300 && width < 1e300 ? roundWidths(width / 20) : [];
    return unit && (unit > 1 || !isWhole(column)) ? steppedEdges(value, value, unit, true) : [];
  };
  const firstWidth = Math.min(distance(first, edges[1]), log ? Number(first) : Infinity);
  const [below = first] = starts ? around(first, firstWidth) : [];
  const [, beyond = last] =
    starts && last === above ? around(max, distance(edges.at(-2)!, last)) : [];
  return [below, ...edges.slice(1, -1), beyond];
}
