import { type FigureOptions, figureSvg } from '../chart/figure.js';
import { condition, formatCount, formatShare, nameOf } from '../chart/labels.js';
import { measureOf } from '../chart/measure.js';
import { type Display, type Panel, selectedOrAll, sum } from '../chart/panel.js';
import { isUneven } from '../chart/scale.js';
import type { Translator } from '../chart/translator.js';
import type { CategoryColumn, CountSource, Query, Tally } from '../counts/index.js';
import type { Arrangement } from './arrangement.js';
import { canFilter, filteringsOf } from './brushing.js';
import { hasSelection, selectedCount } from './selection.js';
import type { ViewState } from './state.js';

/** A view with its counts: everything that is on screen. */
export interface Scene {
  state: ViewState;
  panels: Panel[];
  display: Display;
  /** What is selected, in words, such as "12 of 344 rows (3.5%) selected: 40 ≤ length < 42". */
  selection?: string;
  notices: string[];
  /** Those of the notices which say that the charts are not what the view asks for. */
  departures: string[];
  /** Whether a selection on one chart filters the others. */
  filters: boolean;
}

/** What to count for a arrangement, and how its scene is made from the answers. */
export interface Recipe {
  queries: Query[];
  assemble(tallyOf: (query: Query) => Tally): Scene;
}

function describeSelection(
  panels: Panel[],
  counted: boolean,
  display: Display
): string | undefined {
  const { trans } = display;
  const selected = panels.filter(hasSelection);
  if (!selected.length) {
    return undefined;
  }
  const conditions = selected
    .flatMap(({ axes }) => axes)
    .map(axis => condition(axis, selectedOrAll(axis)))
    .join('; ');
  if (!counted && selected.length > 1) {
    return trans.__('Selected: %1', conditions);
  }
  const { counts, missing, outside } = selected[0].total;
  const [part, whole] = [selectedCount(selected[0]), sum(counts) + missing + outside];
  const numbers = [formatCount(part), formatCount(whole)];
  if (display.weights !== undefined) {
    const share = [...numbers, formatShare(part, whole)];
    return trans.__('Sum of %1: %2 of %3 (%4) selected: %5', display.weights, ...share, conditions);
  }
  return display.countsRows
    ? trans.__('%1 of %2 rows (%3) selected: %4', ...numbers, formatShare(part, whole), conditions)
    : trans.__('%1 of %2 selected: %3', ...numbers, conditions);
}

function unevenNotice(panels: Panel[], display: Display): string[] {
  const { trans } = display;
  const uneven = panels.find(({ axes }) => axes.some(isUneven));
  if (uneven && measureOf(uneven, display) === 'count') {
    return [
      trans.__(
        'The bins differ in width, so wide ones look larger than they are. Density corrects that.'
      )
    ];
  }
  return uneven && !display.measure
    ? [trans.__('The bins differ in width, so the chart shows density.')]
    : [];
}

/** `brushed` is the column whose index to use, if it has a selection. */
export function recipeOf(
  source: CountSource,
  arrangement: Arrangement,
  trans: Translator,
  brushed?: number
): Recipe {
  const { columns, rows, weights, note } = source.subject;
  const { state } = arrangement;
  const filterings = filteringsOf(source, arrangement, brushed);
  const { measure, logCounts } = state;
  const display: Display = {
    measure,
    logCounts,
    countsRows: rows !== undefined && weights === undefined,
    weights: weights === undefined ? undefined : nameOf(columns[weights]),
    rescales: arrangement.panels.some(({ isFilter }) => isFilter),
    trans
  };
  return {
    queries: [...arrangement.panels, ...(filterings ?? [])].flatMap(part =>
      part ? [part.query] : []
    ),
    assemble(tallyOf) {
      const panels = arrangement.panels.map(({ axes, query, drawsTails, isFilter }, i): Panel => {
        const filtering = filterings?.[i];
        const filtered = filtering?.read(tallyOf(filtering.query));
        const lines = state.lines
          ?.filter(line => axes.some(({ index }) => index === line.column))
          .map(line => (line.split === query.split ? line : { ...line, groups: undefined }));
        return {
          axes,
          split: query.split === undefined ? undefined : (columns[query.split] as CategoryColumn),
          total: tallyOf(query),
          filtered: filtered?.counts,
          filteredTails: filtered?.tails,
          filteredRest: filtered?.rest,
          drawsTails,
          isFilter,
          layout: state.layout,
          lines
        };
      });
      const departures = [...arrangement.notices];
      if (!filterings) {
        departures.push(
          trans.__(
            'The stored counts cannot filter the other charts: brushing needs a kernel, or filters= in the call.'
          )
        );
      }
      const selection = describeSelection(panels, !!filterings, display);
      const notices = [...departures, ...unevenNotice(panels, display), ...(note ? [note] : [])];
      const filters = canFilter(source, arrangement);
      return { state, panels, display, selection, notices, departures, filters };
    }
  };
}

/** The scene as one picture, which says what is selected since it has no status line. */
export function sceneSvg(
  { panels, display, selection }: Scene,
  { caption, ...options }: FigureOptions & Pick<Display, 'caption'>
): string {
  return figureSvg(panels, { ...display, caption }, { ...options, note: selection });
}
