import { allowsLogCounts, measureOf } from '../../core/histogram/chart/measure.js';
import type { Layout, Measure } from '../../core/histogram/counts/look.js';
import type { Scene } from '../../core/histogram/explore/scene.js';
import { filtersOf, type ViewState } from '../../core/histogram/explore/state.js';
import { BinControls } from './bin-controls.js';
import { toggle, type Choice, piece, field, select, setChoices } from './elements.js';
import { LineControl } from './line-control.js';
import { Menu } from './menu.js';
import type { ViewContext } from './view-context.js';

const MOST_COLUMNS = 24;
const MOST_FILTERS = 8;

/** The controls above the charts. One that does not apply to what is shown is hidden. */
export class Toolbar {
  readonly node: HTMLElement;
  private readonly columns: Menu;
  private readonly filters: Menu;
  private readonly layout: HTMLSelectElement;
  private readonly target: HTMLSelectElement;
  private readonly bins: BinControls;
  private readonly measure: HTMLSelectElement;
  private readonly logCounts: ReturnType<typeof toggle>;
  private readonly split: HTMLSelectElement;
  private readonly groups: HTMLSelectElement;
  private readonly lines: LineControl;
  private readonly binning: HTMLElement;

  constructor(private readonly context: ViewContext) {
    const { trans } = context;
    const set = (change: Partial<ViewState>) => context.change({ ...context.state, ...change });
    this.columns = new Menu(trans.__('Columns'), () => this.columnBoxes());
    this.filters = new Menu(trans.__('Filters'), () => this.filterBoxes());
    this.layout = select(layout => set({ linked: layout === 'linked' }), trans.__('Chart'));
    this.target = select(column => context.choose(+column));
    this.bins = new BinControls(context);
    this.measure = select(measure => set({ measure: measure as Measure }));
    this.logCounts = toggle(trans.__('Log counts'), logCounts => set({ logCounts }));
    this.lines = new LineControl(context);
    this.split = select(column => {
      set({ split: column ? +column : undefined });
      this.lines.measureAgain();
    });
    this.groups = select(layout => set({ layout: layout as Layout }), trans.__('Layout'));
    const group = (...parts: HTMLElement[]) => piece('div', 'group', {}, ...parts);
    this.binning = group(field(trans.__('Column'), this.target), this.bins.node);
    this.node = piece(
      'div',
      'toolbar',
      { role: 'group', 'aria-label': trans.__('Histogram controls') },
      this.columns.node,
      this.filters.node,
      this.layout,
      this.binning,
      group(field(trans.__('Show'), this.measure), this.logCounts.node),
      group(field(trans.__('Split by'), this.split), this.groups),
      this.lines.node
    );
  }

  show(scene: Scene, chosen: number | undefined): void {
    const { trans, state, subject } = this.context;
    const axes = scene.panels.flatMap(panel => panel.axes);
    const axis = axes.find(({ index }) => index === chosen) ?? axes[0];
    const panel = scene.panels.find(other => other.axes.includes(axis));
    this.columns.node.hidden = subject.columns.length < 2;
    [...this.node.children].slice(1).forEach(part => part.toggleAttribute('hidden', !panel));
    if (!panel) {
      return;
    }
    this.filters.node.hidden = this.filterable.length === 0;
    // The controls that are not of one column act on the charts, and not on a filter.
    const chart = panel.isFilter ? scene.panels[0] : panel;
    const heatmap = chart.axes.length > 1;

    const layouts: Choice[] = [
      ['heatmap', trans.__('Heatmap')],
      ['linked', trans.__('Linked')]
    ];
    setChoices(this.layout, layouts, state.linked ? 'linked' : 'heatmap');
    this.layout.hidden = state.columns.length !== 2;
    setChoices(
      this.target,
      axes.map(({ index, column }) => [index, column.name]),
      axis.index
    );
    this.target.parentElement!.hidden = axes.length < 2;
    this.bins.show(axis);
    this.binning.hidden =
      scene.panels.length < 2 && axes.every(({ column }) => column.kind === 'category');
    // On a line of their own, the controls of one column and the next move nothing else.
    this.binning.toggleAttribute('data-line', axes.length > 1);

    const measures: Choice[] = [
      ['count', trans.__('Count')],
      ['percent', trans.__('Percent')],
      ['density', trans.__('Density')],
      ['cumulative', trans.__('Cumulative')]
    ];
    setChoices(this.measure, measures.slice(0, heatmap ? 3 : 4), measureOf(chart, state));
    this.logCounts.input.disabled = !scene.panels.some(allowsLogCounts);
    this.logCounts.input.checked = !!state.logCounts && !this.logCounts.input.disabled;

    const splits = subject.columns.flatMap(({ kind, name }, i): Choice[] =>
      kind === 'category' && this.isCounted(i) ? [[i, name]] : []
    );
    setChoices(this.split, [['', trans.__('None')], ...splits], state.split ?? '');
    this.groups.parentElement!.hidden = heatmap || !splits.length || subject.columns.length < 2;
    const groupings: Choice[] = [
      ['stack', trans.__('Stacked')],
      ['overlay', trans.__('Overlaid')],
      ['facet', trans.__('Facets')]
    ];
    // Heights that do not add up are overlaid, whatever was asked.
    const adds = measureOf(chart, state) === 'count' && !this.logCounts.input.checked;
    const layout = state.layout ?? 'stack';
    setChoices(
      this.groups,
      groupings.slice(adds ? 0 : 1),
      !adds && layout === 'stack' ? 'overlay' : layout
    );
    this.groups.hidden = !chart.split;
    this.lines.show(axis);
  }

  /** Whether this level has counts of a column, alone or together with others. */
  private isCounted(column: number, others: readonly number[] = []): boolean {
    const { source, subject } = this.context;
    const axes = [column, ...others].map(own => ({
      column: own,
      edges: subject.shown.find(axis => axis.column === own)?.edges ?? [0, 1]
    }));
    return !!source.snap({ axes });
  }

  /** The columns that can filter the charts. A charted one can, while another is left to chart. */
  private get filterable(): number[] {
    const { state, subject } = this.context;
    return [...subject.columns.keys()].filter(column => {
      const others = state.columns.filter(other => other !== column);
      return others.length > 0 && column !== subject.weights && this.isCounted(column, others);
    });
  }

  private filterBoxes(): HTMLElement[] {
    const { context } = this;
    return this.filterable.map(index => {
      const { node, input } = toggle(context.subject.columns[index].name, checked => {
        const { state } = context;
        const [columns, filters] = [state.columns, filtersOf(state)].map(list =>
          list.filter(other => other !== index)
        );
        if (checked && (!columns.length || filters.length >= MOST_FILTERS)) {
          input.checked = false;
          context.complain(
            context.trans.__('Keep a column to chart, and at most %1 filters.', MOST_FILTERS)
          );
        } else {
          // Linked charts stay so when only two are left.
          const linked = state.columns.length > 2 || state.linked;
          context.change({
            ...state,
            columns,
            linked,
            filters: checked ? [...filters, index] : filters
          });
        }
      });
      input.checked = filtersOf(context.state).includes(index);
      return node;
    });
  }

  private columnBoxes(): HTMLElement[] {
    const { context } = this;
    return context.subject.columns.map(({ name }, index) => {
      const { node, input } = toggle(name, checked => {
        const others = context.state.columns.filter(other => other !== index);
        if (checked && others.length >= MOST_COLUMNS) {
          input.checked = false;
          context.complain(
            context.trans.__('At most %1 columns can be shown at once.', MOST_COLUMNS)
          );
        } else {
          context.change({ ...context.state, columns: checked ? [...others, index] : others });
        }
      });
      input.checked = context.state.columns.includes(index);
      return node;
    });
  }
}
