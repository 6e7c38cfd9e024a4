import { Panel, Widget } from '@lumino/widgets';
import { messageOf, only, SlotbookError } from '../../core/errors.js';
import type { Translator } from '../../core/histogram/chart/translator.js';
import type {
  ColumnInfo,
  Counter,
  CountSource,
  Subject
} from '../../core/histogram/counts/index.js';
import { openingRound } from '../../core/histogram/explore/edges.js';
import {
  filtersOf,
  firstView,
  readView,
  saveView,
  type ViewState
} from '../../core/histogram/explore/state.js';
import { lasting } from '../../core/table/answers.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type { ByteSource, Dialect, Question } from '../../core/table/table.js';
import { element } from '../dom.js';
import { WorkerCounter } from '../histogram/counter.js';
import { toolButton, piece, field, select, setChoices } from '../histogram/elements.js';
import { HistogramWidget } from '../histogram/widget.js';
import { carriedView } from './carried-view.js';
import type { ParseRequest, Results } from './parser-worker.js';
import { ParseError, parseInWorker } from './parser.js';
import {
  lastRowsField,
  limitPrompt,
  problemPrompt,
  progressPrompt,
  questionPrompt
} from './prompts.js';

function liveSource(subject: Subject, counter: Counter): CountSource {
  return {
    subject,
    status: { level: 'live' },
    subscribe: () => () => undefined,
    snap: query => query,
    count: async (queries, options) => {
      const tallies = await counter.count(queries, options?.signal);
      return tallies.map((tally, i) => ({ ...tally, query: queries[i], snapped: false }));
    },
    dispose: () => undefined
  };
}

/** A data file as histograms: parsed in one worker, then counted in others. */
export class FileViewer extends Panel {
  private reading: ParseRequest & { dialect: Dialect } = { dialect: {} };
  /** The labels of the choices that the user made about how to read the file. */
  private answers: string[] = [];
  private loading = new AbortController();
  private counter?: Counter;
  /** What was on screen last, which a reload keeps. */
  private shown?: { view: ViewState; columns: readonly ColumnInfo[] };

  constructor(
    private readonly open: () => Promise<ByteSource>,
    private readonly trans: Translator
  ) {
    super();
    this.addClass('slotbook-Viewer');
    this.node.tabIndex = -1;
    this.reload();
  }

  reload(): void {
    this.stop();
    const { signal } = (this.loading = new AbortController());
    this.load(signal).catch(error => signal.aborted || this.showProblem(messageOf(error)));
  }

  override dispose(): void {
    this.stop();
    super.dispose();
  }

  private stop(): void {
    this.loading.abort();
    this.clear();
    this.counter?.dispose();
    this.counter = undefined;
  }

  private clear(): void {
    // The button that was pressed is about to go, and the keyboard's place with it.
    if (this.node.contains(document.activeElement)) {
      this.node.focus();
    }
    [...this.widgets].forEach(widget => widget.dispose());
  }

  private present(node: HTMLElement): void {
    this.clear();
    this.addWidget(new Widget({ node }));
  }

  private showProblem(message: string, tools = this.startOverButton()): void {
    this.stop();
    this.present(problemPrompt(message, this.trans, () => this.reload(), ...tools));
  }

  /** None until something has been answered. */
  private startOverButton(): HTMLElement[] {
    const isAnswered = this.answers.length > 0 || this.reading.dialect.footer !== undefined;
    return isAnswered
      ? [toolButton(this.trans.__('Read differently'), () => this.startOver())]
      : [];
  }

  /** A last row can be what keeps a file from being read, so these are on offer at every step. */
  private readingTools(): HTMLElement[] {
    const count = Math.max(0, -Number(this.reading.dialect.footer) || 0);
    const leaveOut = (rows: number) => this.answerWith('footer', rows ? `-${rows}` : undefined);
    return [lastRowsField(count, this.trans, leaveOut), ...this.startOverButton()];
  }

  private startOver(): void {
    [this.reading, this.answers] = [{ dialect: {} }, []];
    this.reload();
  }

  private answer(change: Partial<ParseRequest>, label?: string): void {
    Object.assign(this.reading, change);
    this.answers.push(...(label ? [label] : []));
    this.reload();
  }

  /** The notes say which rows were left out, and stay true when the file changes. */
  private answerWith(option: keyof Dialect, value: string | undefined, label?: string): void {
    const dialect = { ...this.reading.dialect, [option]: value };
    this.answer({ dialect }, option === 'footer' ? undefined : label);
  }

  private async load(signal: AbortSignal): Promise<void> {
    const { trans } = this;
    const progress = piece('progress');
    this.present(progressPrompt(progress, trans, () => this.showProblem(trans.__('Cancelled.'))));
    const source = await this.open();
    const onProgress = (done: number) => (progress.value = done);
    const { dialect } = this.reading;
    const table = await parseInWorker(
      'table',
      source,
      { ...this.reading, signal, onProgress },
      trans
    ).catch(async error => {
      if (error instanceof AmbiguousTableError) {
        const answer = ({ value, label }: Question['choices'][number]) =>
          this.answerWith(error.question.option, value, label);
        return this.present(
          questionPrompt(lasting(error.question), trans, answer, ...this.readingTools())
        );
      }
      const { message, isLimit } = only(ParseError, error);
      if (!isLimit) {
        return this.showProblem(message, this.readingTools());
      }
      const names = await parseInWorker('names', source, { dialect, signal }, trans);
      const choose = (columns: string[]) => this.answer({ columns }, trans.__('Only some columns'));
      this.present(limitPrompt(source.name, { message, names }, trans, choose));
    });
    if (table?.columns.length === 0) {
      throw new SlotbookError(trans.__('%1 has no columns.', source.name));
    }
    await (table && this.explore(table, signal));
  }

  private async explore(table: Results['table'], signal: AbortSignal): Promise<void> {
    const { trans } = this;
    const columns = table.columns.map(({ info }) => info);
    const counter = (this.counter = new WorkerCounter(columns, table.rows, this.trans));
    for (const [index, { info, ...values }] of table.columns.entries()) {
      await counter.write(index, 0, values);
    }
    signal.throwIfAborted();

    const { rows } = table;
    const names = columns.map(({ name }, i) => [i, name] as const);
    let view: Widget | undefined;
    const draw = (column: number, carried?: ViewState) => {
      const subject = { rows, ...openingRound(columns, column) };
      const show = (state: ViewState) => {
        this.shown = { view: state, columns };
        setChoices(picker, names, state.columns[0] ?? -1);
      };
      show(carried ?? firstView(subject));
      view?.dispose();
      view = new HistogramWidget({
        source: liveSource(subject, counter),
        view: carried && saveView(carried),
        trans,
        fill: true,
        onViewChange: saved => show(readView(saved, subject))
      });
      this.addWidget(view);
    };
    const picker = select(value => {
      // Another column is shown as the last was: split, filtered and measured alike.
      const { view: last } = this.shown!;
      const column = Number(value);
      const kept = filtersOf(last).map(own => [own, last.axes[own]]);
      const split = last.split === column ? undefined : last.split;
      draw(column, {
        ...last,
        columns: [column],
        split,
        lines: undefined,
        axes: Object.fromEntries(kept)
      });
    });
    this.present(this.header(picker, table));
    const carried = this.shown && carriedView(this.shown.view, this.shown.columns, columns);
    draw(carried?.columns[0] ?? this.firstColumn(columns), carried);
  }

  private header(picker: HTMLSelectElement, table: Results['table']): HTMLElement {
    const { rows, notes } = table;
    const { trans, answers } = this;
    const size = trans.__('Rows: %1', rows.toLocaleString('en'));
    const line = piece('div', 'line', {}, field(trans.__('Show column'), picker));
    line.append(piece('span', 'reason', {}, [size, ...answers].join(' · ')));
    line.append(
      ...this.readingTools(),
      toolButton(trans.__('Reload'), () => this.reload())
    );
    const header = element('div', { class: 'slotbook-histogram slotbook-Viewer-header' }, line);
    if (notes.length) {
      header.append(piece('div', 'notice', { role: 'note' }, notes.join(' ')));
    }
    return header;
  }

  /** The one shown before a reload, or else the first that varies and is not a row number. */
  private firstColumn(columns: readonly ColumnInfo[]): number {
    const tests: ((column: ColumnInfo) => boolean)[] = [
      ({ name }) => name === this.shown?.columns[this.shown.view.columns[0]]?.name,
      ({ stats }) =>
        !!stats &&
        stats.min < stats.max &&
        !(stats.whole && Number(stats.max) - Number(stats.min) + 1 === stats.count)
    ];
    return tests.map(test => columns.findIndex(test)).find(index => index >= 0) ?? 0;
  }
}
