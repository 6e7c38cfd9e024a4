/** The batch screen: the choices and the shared values, beside the plan or the run. */
import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { countStates } from '../../core/batch/summary.js';
import type { RowResult } from '../../core/batch/types.js';
import { doubtText } from '../../core/run/doubts.js';
import { element, setChildren, setText } from '../dom.js';
import { askAboutDoubts } from '../report/doubts.js';
import { formButton, onCtrlEnter } from '../templates/buttons.js';
import type { ChoiceFields } from './choices.js';
import { RowTable } from './row-table.js';
import { summaryOf } from './summary.js';

export interface Notice {
  isError: boolean;
  lines: string[];
  /** The ways to put it right. */
  remedies?: { label: string; run(): void }[];
}

export interface BatchView {
  phase: 'planning' | 'planned' | 'running' | 'cancelling' | 'ended';
  rows: readonly RowResult[];
  notices: readonly Notice[];
  /** What is still to be given before there can be a plan. */
  prompt?: string;
  /** The index's path, once it is written. */
  index?: string;
  /** The path of the review folder's page. */
  review?: string;
}

export interface ScreenOptions {
  trans: TranslationBundle;
  title: string;
  choices: ChoiceFields;
  /** The template's own fields. */
  fields: HTMLElement;
  make(): void;
  cancel(): void;
  /** Runs the rows that failed, and with `all` those that were not reached too. */
  retry(all: boolean): void;
  /** Accepts the doubts of rows that are held, and puts their files in place. */
  release(rows: RowResult[]): void;
  open(path: string): void;
}

function noticeNode({ isError, lines, remedies = [] }: Notice): HTMLElement {
  return element(
    'div',
    { class: `slotbook-FormNotice${isError ? ' slotbook-mod-error' : ''}` },
    element('ul', {}, ...lines.map(line => element('li', {}, line))),
    remedies.length > 0 &&
      element(
        'div',
        { class: 'slotbook-FormNotice-choices' },
        ...remedies.map(({ label, run }) => formButton(label, run))
      )
  );
}

export class BatchScreen extends Widget {
  constructor(private readonly options: ScreenOptions) {
    super();
    const { trans, title, choices, fields, open } = options;
    this.addClass('slotbook-Form');
    this.addClass('slotbook-Batch');
    this._table = new RowTable(trans, open, row => options.release([row]));
    this._buttons = {
      make: formButton(trans.__('Make Reports'), options.make),
      cancel: formButton(trans.__('Cancel'), options.cancel),
      resume: formButton(trans.__('Continue'), () => options.retry(true)),
      retry: formButton(trans.__('Retry Failed'), () => options.retry(false)),
      review: formButton(trans.__('Review All'), () => open(this._view.review!)),
      release: formButton(trans.__('Release All'), () => void this.releaseAll()),
      index: formButton(trans.__('Open Index'), () => open(this._view.index!))
    };
    this._progress.setAttribute('aria-label', trans.__('Reports done'));
    const head = element('div', { class: 'slotbook-Form-head' }, element('h2', {}, title));
    this._inputs.append(choices.source, fields, element('hr'), choices.output);
    this._plan = element(
      'section',
      { class: 'slotbook-Batch-plan', 'aria-label': trans.__('Reports'), tabindex: '0' },
      element('header', {}, this._summary, this._progress),
      this._notices,
      this._table.node
    );
    this.node.append(
      element(
        'div',
        { class: 'slotbook-Form-layout' },
        element('div', { class: 'slotbook-Form-body', tabindex: '0' }, head, this._inputs),
        element('div', { class: 'slotbook-Form-foot' }, this._bar),
        this._plan
      )
    );
    onCtrlEnter(this.node, options.make);
  }

  /** It is drawn at the next frame, so it may be set as often as a row changes. */
  set view(view: BatchView) {
    this._view = view;
    this.update();
  }

  private get releasable(): RowResult[] {
    return this._view.rows.filter(({ state, held }) => state === 'held' && held);
  }

  /** Not every row need be in sight, so the doubts are shown once more. */
  private async releaseAll(): Promise<void> {
    const { trans, release } = this.options;
    const rows = this.releasable;
    const doubts = new Map(rows.flatMap(row => row.doubts!.map(each => [doubtText(each), each])));
    const question = {
      name: trans.__('%1 reports', rows.length),
      doubts: [...doubts.values()],
      release: trans.__('Release All'),
      canHold: false
    };
    if ((await askAboutDoubts(question, trans)) === 'release') {
      release(rows);
    }
  }

  protected override onActivateRequest(): void {
    if (!this.node.contains(document.activeElement)) {
      (this._inputs.inert ? this._plan : this.options.choices).focus();
    }
  }

  protected override onUpdateRequest(): void {
    const { trans } = this.options;
    const { phase, rows, notices, prompt, index } = this._view;
    const counts = countStates(rows);
    const isRunning = phase === 'running' || phase === 'cancelling';
    const hadFocus = [this._bar, this._inputs, this._notices, this._table.node].some(node =>
      node.contains(document.activeElement)
    );
    const summary =
      phase === 'cancelling'
        ? trans.__('Cancelling…')
        : notices.some(({ isError }) => isError) && phase !== 'ended'
          ? trans.__('Nothing runs until this is put right.')
          : rows.length
            ? summaryOf(counts, trans)
            : trans.__('Checking…');
    setText(this._summary, prompt ?? summary);
    this._plan.ariaBusy = String(phase === 'planning');
    this._inputs.inert = isRunning;
    this.toggleClass('slotbook-mod-run', isRunning || phase === 'ended');
    this._progress.hidden = !isRunning;
    this._progress.max = rows.length || 1;
    this._progress.value = rows.length - counts.waiting - counts.running;
    if (notices !== this._drawn) {
      this._notices.replaceChildren(...notices.map(noticeNode));
      this._drawn = notices;
    }
    this._table.show(rows, isRunning || phase === 'ended');

    const { make, cancel, resume, retry, review, release, index: openIndex } = this._buttons;
    const afterwards = [
      counts.stopped > 0 && resume,
      counts.failed > 0 && retry,
      counts.held > 0 && review,
      this.releasable.length > 1 && release,
      !!index && openIndex
    ];
    const offered = afterwards.filter(each => each !== false);
    const buttons = isRunning ? [cancel] : phase === 'ended' ? [...offered, make] : [make];
    setText(make, phase === 'ended' ? trans.__('Make Again') : trans.__('Make Reports'));
    buttons.forEach((each, i) => each.classList.toggle('slotbook-mod-main', !i && !isRunning));
    setChildren(this._bar, buttons);
    const isInSight =
      this.node.contains(document.activeElement) &&
      !(isRunning && this._inputs.contains(document.activeElement));
    if (hadFocus && !isInSight) {
      buttons[0].focus({ preventScroll: true });
    }
  }

  private readonly _inputs = element('div', { class: 'slotbook-Batch-inputs' });
  private readonly _summary = element('p', { role: 'status' });
  private readonly _progress = element('progress');
  private readonly _notices = element('div');
  private readonly _bar = element('div', { class: 'slotbook-FormActions-buttons' });
  private readonly _plan: HTMLElement;
  private readonly _table: RowTable;
  private readonly _buttons: Record<
    'make' | 'cancel' | 'resume' | 'retry' | 'review' | 'release' | 'index',
    HTMLButtonElement
  >;
  private _view: BatchView = { phase: 'planning', rows: [], notices: [] };
  private _drawn?: BatchView['notices'];
}
