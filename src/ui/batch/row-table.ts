/** A batch's rows, each with its files and its state. */
import type { TranslationBundle } from '@jupyterlab/translation';
import type { RowResult } from '../../core/batch/types.js';
import { briefly } from '../../core/kernel/errors.js';
import { button, element, setChildren } from '../dom.js';
import { doubtList } from '../report/doubts.js';
import { formButton, quietButton } from '../templates/buttons.js';

/** Further rows are drawn on request, unless they run, are held, have failed or have a warning. */
const PAGE = 200;

export class RowTable {
  readonly node: HTMLElement;

  constructor(
    private readonly trans: TranslationBundle,
    private readonly open: (path: string) => void,
    private readonly release: (row: RowResult) => void
  ) {
    const heads = [trans.__('Report'), trans.__('State')].map(text =>
      element('th', { scope: 'col' }, text)
    );
    this._more = quietButton(trans.__('Show More'), () => {
      this._limit += 5 * PAGE;
      this.show(this._rows, this._hasRun);
    });
    const table = element(
      'table',
      {},
      element('thead', {}, element('tr', {}, ...heads)),
      this._body
    );
    this.node = element('div', { class: 'slotbook-BatchRows' }, table, this._more);
  }

  /** `hasRun` is false while the rows are only a plan. */
  show(rows: readonly RowResult[], hasRun: boolean): void {
    [this._rows, this._hasRun] = [rows, hasRun];
    let notable = 0;
    const isNotable = ({ state, warnings }: RowResult): boolean =>
      state === 'running' ||
      ((state === 'failed' || state === 'held' || warnings.length > 0) && notable++ < this._limit);
    const shown = rows.filter((row, i) => i < this._limit || isNotable(row));
    setChildren(
      this._body,
      shown.map(row => this.lineOf(row))
    );
    this.node.hidden = !rows.length;
    this._more.hidden = shown.length === rows.length;
  }

  private stateOf({ state, progress, hasOldFile }: RowResult): string {
    const { trans } = this;
    switch (state) {
      case 'waiting':
        return this._hasRun
          ? trans.__('Waiting')
          : hasOldFile
            ? trans.__('Exists')
            : trans.__('New');
      case 'running':
        return progress
          ? trans.__('Cell %1 of %2', progress.cell, progress.cells)
          : trans.__('Starting');
      case 'made':
        return trans.__('Made');
      case 'kept':
        return hasOldFile ? trans.__('Kept') : trans.__('Up to date');
      case 'held':
        return trans.__('Held');
      case 'failed':
        return trans.__('Failed');
      case 'stopped':
        return trans.__('Not made');
    }
  }

  private lineOf(row: RowResult): HTMLElement {
    const state = this.stateOf(row);
    const known = this._lines.get(row);
    if (known?.state === state) {
      return known.node;
    }
    const { trans } = this;
    const { outputs, error, failedNotebook, warnings, hasOldFile, doubts = [], held } = row;
    const link = (path: string, text = path) =>
      button({ class: 'slotbook-BatchRows-link' }, () => this.open(path), text);
    const isThere = row.state === 'made' || row.state === 'kept';
    const isStale = hasOldFile && (row.state === 'failed' || row.state === 'stopped');
    const remarks = [
      ...(isStale ? [trans.__('The file that is there is from an earlier run.')] : []),
      ...(row.earlier ?? []).map(path => trans.__('The earlier report is now %1.', path)),
      ...warnings
    ];
    const actions = row.state === 'held' && [
      held && formButton(trans.__('Review'), () => this.open(held[0])),
      held && formButton(trans.__('Release'), () => this.release(row)),
      failedNotebook && formButton(trans.__('Open the Notebook'), () => this.open(failedNotebook))
    ];
    const node = element(
      'tr',
      { 'data-state': row.state },
      element(
        'td',
        {},
        ...outputs.flatMap(({ path }) => [isThere ? link(path) : element('span', {}, path), ' ']),
        error &&
          element(
            'p',
            { class: 'slotbook-mod-error' },
            `${briefly(error)} `,
            failedNotebook && link(failedNotebook, trans.__('Open the notebook'))
          ),
        actions && doubtList(doubts),
        ...remarks.map(text => element('p', { class: 'slotbook-FormField-message' }, text)),
        actions && element('div', { class: 'slotbook-BatchRows-actions' }, ...actions)
      ),
      element('td', {}, state)
    );
    this._lines.set(row, { state, node });
    return node;
  }

  private readonly _body = element('tbody');
  private readonly _more: HTMLButtonElement;
  private readonly _lines = new WeakMap<RowResult, { state: string; node: HTMLElement }>();
  private _rows: readonly RowResult[] = [];
  private _hasRun = false;
  private _limit = PAGE;
}
