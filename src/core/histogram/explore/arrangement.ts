/** From a view to the charts that a source can count for it, on its present level. */
import { only, SlotbookError } from '../../errors.js';
import { closingValue, exactText, nameOf } from '../chart/labels.js';
import type { PanelAxis } from '../chart/panel.js';
import type { Translator } from '../chart/translator.js';
import type { ColumnInfo, BinnedColumn, CountSource, Query, Subject } from '../counts/index.js';
import { BIN_LIMITS, type Binning, edgesFor, hasEqualRatios } from './edges.js';
import { selectedRuns } from './selection.js';
import { type AxisState, filtersOf, firstView, isRound, type ViewState } from './state.js';

export interface ArrangedPanel {
  axes: PanelAxis[];
  /** Counts all rows, on edges that need no snapping. */
  query: Query;
  drawsTails: boolean;
  isFilter: boolean;
}

export interface Arrangement {
  state: ViewState;
  panels: ArrangedPanel[];
  /** Where the charts differ from what the view asks for, and why. */
  notices: string[];
}

function isHeatmap({ columns, linked }: ViewState): boolean {
  return columns.length === 2 && !linked;
}

export function binningOf(
  subject: Subject,
  state: ViewState,
  index: number,
  trans: Translator
): Binning {
  const first = subject.shown.find(({ column }) => column === index)?.edges;
  const inHeatmap = (view: ViewState) => isHeatmap(view) && view.columns.includes(index);
  const limits = BIN_LIMITS[inHeatmap(state) ? 'heatmap' : 'bars'];
  // The chart first shown was asked for by name, so no limit of the controls applies to it.
  const asFirstShown = first && inHeatmap(state) === inHeatmap(firstView(subject));
  return {
    column: subject.columns[index],
    first,
    round: subject.look?.round?.includes(index),
    divided: subject.divided?.includes(index),
    limits: asFirstShown ? { ...limits, asked: Math.max(limits.asked, first.length - 1) } : limits,
    trans
  };
}

const lastEdges = new WeakMap<ColumnInfo, { inputs: unknown[]; edges: BinnedColumn['edges'] }>();

/** Every step of a brush is arranged anew, and thousands of calendar edges are slow to find. */
function rememberedEdges(binning: Binning, state: AxisState = {}): BinnedColumn['edges'] {
  const { column, first, limits } = binning;
  const inputs = [
    first,
    binning.round,
    limits.asked,
    limits.chosen,
    state.bins,
    state.log,
    state.zoom
  ];
  if (!lastEdges.get(column)?.inputs.every((input, i) => input === inputs[i])) {
    lastEdges.set(column, { inputs, edges: edgesFor(binning, state) });
  }
  return lastEdges.get(column)!.edges;
}

/** Without statistics a strategy gives the bins first shown, and a number only merges them. */
function isFollowed(
  { column, first, round }: Binning,
  { bins }: AxisState = {},
  edges: BinnedColumn['edges']
): boolean {
  if (column.stats || column.kind === 'category' || !first || !bins) {
    return true;
  }
  if ('strategy' in bins) {
    return bins.strategy === 'round' && !!round;
  }
  return !('count' in bins) || bins.count === edges.length - 1;
}

export function arrange(source: CountSource, state: ViewState, trans: Translator): Arrangement {
  const { subject } = source;
  const notices = new Set<string>();

  const filters = filtersOf(state);
  const wanted = [...state.columns, ...filters].map((column): BinnedColumn => {
    const binning = binningOf(subject, state, column, trans);
    try {
      const edges = rememberedEdges(binning, state.axes[column]);
      if (subject.rows !== undefined && !isFollowed(binning, state.axes[column], edges)) {
        notices.add(
          binning.divided
            ? trans.__('These are the nearest bins that the stored counts give.')
            : trans.__('Only the bins first shown were stored, so they can only be merged.')
        );
      }
      return { column, edges };
    } catch (error) {
      notices.add(`${binning.column.name}: ${only(SlotbookError, error).message}`);
      return { column, edges: edgesFor(binning) };
    }
  });

  const panelOf = (snapped: Query): ArrangedPanel => {
    const bars = snapped.axes.length === 1;
    const isFilter = filters.includes(snapped.axes[0].column);
    const drawsTails = bars && isRound(subject, state, snapped.axes[0].column);
    // A share is of all rows of its group, and a facet says how many those are.
    const tails = drawsTails || (bars && (state.measure === 'percent' || state.layout === 'facet'));
    const query = tails ? { ...snapped, tails } : snapped;
    const axes = query.axes.map(({ column: index, edges }): PanelAxis => {
      const column = subject.columns[index];
      const { log, selection } = state.axes[index] ?? {};
      const asked = wanted.find(axis => axis.column === index)!.edges;
      if (asked.length !== edges.length || asked.some((edge, i) => edge !== edges[i])) {
        notices.add(
          trans.__('The edges moved to the nearest stored ones, so the counts are exact.')
        );
      }
      const closing = closingValue(column, asked.at(-1)!);
      if (closing !== undefined && edges.at(-1)! <= closing) {
        notices.add(
          trans.__(
            'The stored counts cannot close the last bin, so rows at %1 are outside.',
            exactText(column, closing)
          )
        );
      }
      const runs = selectedRuns(edges, selection, drawsTails);
      if (selection && !runs) {
        notices.add(
          trans.__('The selection on %1 is outside its bins, so it is not applied.', nameOf(column))
        );
      }
      return {
        index,
        column,
        edges,
        log: column.kind === 'number' && edges[0] > 0 && (log ?? hasEqualRatios(asked)),
        selection: runs
      };
    });
    return { axes, query, drawsTails, isFilter };
  };

  // Stored columns can filter each other only on the edges of their joint counts.
  const together = (wanted.length > 1 && source.snap({ axes: wanted })?.axes) || wanted;
  const pair = isHeatmap(state) ? source.snap({ axes: together.slice(0, 2) }) : undefined;
  if (isHeatmap(state) && !pair) {
    notices.add(trans.__('These two columns were not stored together, so each is shown alone.'));
  }
  const heatmap = pair ? [panelOf(pair)] : [];
  const bars = together.slice(pair ? 2 : 0).flatMap(axis => {
    const by = filters.includes(axis.column) ? undefined : state.split;
    const split = by === undefined ? undefined : source.snap({ axes: [axis], split: by });
    const query = split ?? source.snap({ axes: [axis] });
    const { name } = subject.columns[axis.column];
    if (!query) {
      notices.add(trans.__('The counts of %1 were not stored.', name));
    } else if (by !== undefined && !split) {
      notices.add(trans.__('This split was not stored, so it needs a kernel.'));
    }
    return query ? [panelOf(query)] : [];
  });
  return { state, panels: [...heatmap, ...bars], notices: [...notices] };
}
