import { messageOf } from '../../core/errors.js';
import { distance, exactText, periodName } from '../../core/histogram/chart/labels.js';
import { binCount, type PanelAxis } from '../../core/histogram/chart/panel.js';
import { type Period, periodsOf, periodWithin, ticksIn } from '../../core/histogram/chart/time.js';
import { isWide } from '../../core/histogram/counts/column.js';
import { binningOf } from '../../core/histogram/explore/arrangement.js';
import { allowsLog, type Binning, edgesFor } from '../../core/histogram/explore/edges.js';
import {
  type AxisState,
  type BinRule,
  isRound,
  withAxis
} from '../../core/histogram/explore/state.js';
import { formatEdges, parseEdges, parseRange } from '../../core/histogram/explore/typed-edges.js';
import { STRATEGIES, type Strategy } from '../../core/histogram/grid/strategies.js';
import { toggle, type Choice, piece, field, select, setChoices } from './elements.js';
import type { ViewContext } from './view-context.js';

const SLIDER_BINS = 200;

/** The mean width of an axis's bins, as a number that someone would type. */
function widthOf({ column, edges }: PanelAxis): Extract<BinRule, { width: number }> {
  const width = Math.min(distance(edges[0], edges.at(-1)!) / binCount({ edges }), 1e308);
  if (column.kind === 'datetime') {
    const period = periodWithin(column, width);
    return { width: Math.max(1, Math.round(width / ticksIn(column, period))), period };
  }
  const rounded = +width.toPrecision(2);
  return { width: isWide(column) || column.stats?.whole ? Math.ceil(rounded) : rounded };
}

/** How one column is binned: by a strategy, a count, a width or typed edges, and over which range. */
export class BinControls {
  readonly node: HTMLElement;
  private readonly mode: HTMLSelectElement;
  private readonly slider: HTMLInputElement;
  private readonly count: HTMLInputElement;
  private readonly width: HTMLInputElement;
  private readonly period: HTMLSelectElement;
  private readonly edges: HTMLInputElement;
  private readonly range: HTMLInputElement;
  private readonly log: ReturnType<typeof toggle>;
  /** Inputs whose text is the user's own, and not yet taken. */
  private readonly typing = new Set<HTMLInputElement>();
  private axis!: PanelAxis;

  constructor(private readonly context: ViewContext) {
    const { trans } = context;
    const input = (name: string, attributes: Record<string, string>, read: () => AxisState) => {
      const node = piece('input', 'input', { 'aria-label': name, title: name, ...attributes });
      node.addEventListener('input', () => this.typing.add(node));
      node.addEventListener('change', () => this.apply(read, node));
      return node;
    };
    this.mode = select(mode => this.apply(() => this.stateFor(mode)));
    const slid = () => ({ bins: { count: this.slider.valueAsNumber } });
    this.slider = input(
      trans.__('Fewer or more bins'),
      { type: 'range', min: '1', max: `${SLIDER_BINS}` },
      slid
    );
    this.slider.addEventListener('input', () => this.apply(slid, undefined, true));
    this.count = input(trans.__('Number of bins'), { type: 'number', min: '1' }, () => {
      const count = this.count.valueAsNumber;
      if (!(Number.isInteger(count) && count > 0)) {
        throw new Error(trans.__('The number of bins must be a whole number above zero.'));
      }
      return { bins: { count } };
    });
    const readWidth = () => {
      const width = this.width.valueAsNumber;
      if (!(width > 0)) {
        throw new Error(trans.__('The width must be a number above zero.'));
      }
      const period = (this.period.value as Period) || undefined;
      const { edges } = this.axis;
      // The call may have given its round bins a range, which another width must not lose.
      const zoom = this.chosen.bins ? this.chosen.zoom : { from: edges[0], to: edges.at(-1)! };
      return { bins: { width, period, round: this.isRound || undefined }, log: false, zoom };
    };
    this.width = input(trans.__('Bin width'), { type: 'number', min: '0', step: 'any' }, readWidth);
    this.period = select(() => this.apply(readWidth, this.width), trans.__('Unit of the width'));
    this.edges = input(trans.__('Bin edges'), { type: 'text', spellcheck: 'false' }, () => ({
      bins: { edges: parseEdges(this.axis.column, this.edges.value, trans) },
      zoom: undefined
    }));
    const range = {
      type: 'text',
      spellcheck: 'false',
      'data-short': '',
      placeholder: trans.__('from, to')
    };
    this.range = input(trans.__('Range'), range, () => ({
      zoom: parseRange(this.axis.column, this.range.value, trans)
    }));
    this.log = toggle(trans.__('Log bins'), log => this.apply(() => this.stateForLog(log)));
    const { slider, count, width, period, edges } = this;
    const mode = field(trans.__('Bins'), this.mode);
    this.node = piece(
      'div',
      'bins',
      {},
      mode,
      slider,
      count,
      width,
      period,
      edges,
      this.range,
      this.log.node
    );
  }

  show(axis: PanelAxis): void {
    if (axis.index !== this.axis?.index) {
      this.forgetTyping();
    }
    this.axis = axis;
    const { column } = axis;
    this.node.hidden = column.kind === 'category';
    if (column.kind === 'category') {
      return;
    }
    const { trans } = this.context;
    const { bins } = this.chosen;
    const { zoom } = this.chosen;
    const round = this.isRound;
    const mode = !bins ? this.firstMode : 'strategy' in bins ? bins.strategy : Object.keys(bins)[0];
    setChoices(this.mode, this.modes, round ? 'round' : mode);
    const width = bins && 'width' in bins ? bins : round && !axis.log ? widthOf(axis) : undefined;
    // The stored level may have counted other edges than those typed.
    const edges = bins && 'edges' in bins ? (zoom ? bins.edges : axis.edges) : undefined;
    const count = bins && 'count' in bins ? bins.count : binCount(axis);
    this.fill(this.slider, width || edges || round ? undefined : count);
    this.fill(this.count, width || edges || round ? undefined : count);
    this.fill(this.width, width?.width);
    this.fill(this.edges, edges && formatEdges(column, edges));
    const ends = zoom ? [zoom.from, zoom.to].map(end => exactText(column, end)) : [];
    this.fill(this.range, edges ? undefined : ends.join(', '));
    const periods = column.kind === 'datetime' ? periodsOf(column) : [];
    setChoices(
      this.period,
      periods.map(name => [name, periodName(name, trans)]),
      width?.period ?? ''
    );
    this.period.hidden = !width || !periods.length;
    this.log.node.hidden = column.kind !== 'number';
    this.log.input.checked = edges ? axis.log : (this.chosen.log ?? axis.log);
    this.log.input.disabled = !allowsLog(this.binning);
  }

  private get binning(): Binning {
    return binningOf(this.context.subject, this.context.state, this.axis.index, this.context.trans);
  }

  private get startsOnLog(): boolean {
    return !!this.context.subject.look?.logAxes?.includes(this.axis.index);
  }

  private get isRound(): boolean {
    return isRound(this.context.subject, this.context.state, this.axis.index);
  }

  private get chosen(): AxisState {
    return this.context.state.axes[this.axis.index] ?? {};
  }

  /** The mode that stands for the bins first shown. */
  private get firstMode(): string {
    const { first, column, round } = this.binning;
    const strategy = STRATEGIES.find(name => name === this.context.subject.strategy);
    return round ? 'round' : first ? (column.stats && strategy) || 'first' : 'auto';
  }

  private get modes(): Choice[] {
    const { trans } = this.context;
    const names: Record<Strategy, string> = {
      auto: trans.__('Auto'),
      fd: trans.__('Freedman–Diaconis'),
      scott: trans.__('Scott'),
      sturges: trans.__('Sturges'),
      rice: trans.__('Rice'),
      sqrt: trans.__('Square root')
    };
    const strategies = this.axis.column.stats || !this.binning.first;
    return [
      ...(this.firstMode === 'first' ? [['first', trans.__('Original')] as const] : []),
      ...(strategies || this.isRound || this.binning.round
        ? [['round', trans.__('Round')] as const]
        : []),
      ...(strategies ? Object.entries(names) : []),
      ['count', trans.__('Number')],
      ['width', trans.__('Width')],
      ['edges', trans.__('Edges')]
    ];
  }

  /** Each mode starts from the bins on screen. */
  private stateFor(mode: string): AxisState {
    const { axis } = this;
    const log = axis.log || undefined;
    switch (mode) {
      case 'count':
        return { bins: { count: binCount(axis) }, log };
      case 'width':
        return { bins: widthOf(axis), log: false };
      case 'edges':
        return { bins: { edges: axis.edges }, log, zoom: undefined };
      case 'first':
        return { bins: undefined, log: this.startsOnLog || undefined };
      default:
        return {
          bins:
            mode === this.firstMode && !!log === this.startsOnLog
              ? undefined
              : { strategy: mode as Strategy },
          log
        };
    }
  }

  private stateForLog(log: boolean): AxisState {
    const { bins, zoom } = this.chosen;
    const first = this.firstMode;
    const count = { count: binCount(this.axis) };
    const rule = bins ?? (first === 'first' ? count : { strategy: first as Strategy });
    if ('edges' in rule && log && rule.edges[0] <= 0) {
      throw new Error(this.context.trans.__('A log axis needs edges above zero.'));
    }
    const asFirst = !log && !this.startsOnLog && 'strategy' in rule && rule.strategy === first;
    return {
      log,
      bins: asFirst
        ? undefined
        : 'width' in rule
          ? rule.round
            ? { strategy: 'round' }
            : count
          : rule,
      zoom: log && zoom && zoom.to <= 0 ? undefined : zoom
    };
  }

  private apply(read: () => AxisState, typedIn?: HTMLInputElement, passing = false): void {
    const { context } = this;
    const { index } = this.axis;
    try {
      const change = read();
      const state = withAxis(context.state, index, {
        log: this.axis.log || this.chosen.log,
        ...change
      });
      edgesFor(this.binning, state.axes[index]);
      this.forgetTyping();
      context.change(state, passing);
    } catch (error) {
      typedIn?.setAttribute('aria-invalid', 'true');
      context.complain(messageOf(error));
    }
  }

  private forgetTyping(): void {
    this.typing.forEach(input => input.removeAttribute('aria-invalid'));
    this.typing.clear();
  }

  /** Shows an input with this value, or hides it for none. */
  private fill(input: HTMLInputElement, value: string | number | undefined): void {
    input.hidden = value === undefined;
    if (!this.typing.has(input) && input.value !== `${value ?? ''}`) {
      input.value = `${value ?? ''}`;
    }
  }
}
