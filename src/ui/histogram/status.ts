import type { Translator } from '../../core/histogram/chart/translator.js';
import type { Reason, Status } from '../../core/histogram/counts/source.js';
import type { Explorer } from '../../core/histogram/explore/explorer.js';
import { hasSelection, withSelection } from '../../core/histogram/explore/selection.js';
import { zoomToSelection } from '../../core/histogram/explore/zoom.js';
import { setText } from '../dom.js';
import { toolButton, piece } from './elements.js';
import type { ViewContext } from './view-context.js';

function reasonText({ level, reason, detail }: Status, trans: Translator): string {
  const reasons: Record<Reason, string> = {
    loading: trans.__('Loading the rows…'),
    large: trans.__('The data is too large to send, so the kernel counts it.'),
    dask: trans.__('Dask counts the data where it is.'),
    source: trans.__('The rows stay in their query engine, which is asked for each count.'),
    'no-kernel': trans.__('There is no kernel, so bins are merged from stored counts.'),
    busy: trans.__('The kernel is busy, so bins are merged from stored counts.'),
    restarted: trans.__('The kernel no longer has this data. Run the cell again to go live.'),
    dead: trans.__('The kernel died, so bins are merged from stored counts.'),
    failed:
      level === 'remote'
        ? trans.__('The kernel counts the rows instead. %1', detail ?? '')
        : trans.__('Counting failed, so bins are merged from stored counts. %1', detail ?? ''),
    counts: trans.__('These counts were made elsewhere, so bins can only be merged.'),
    exported: trans.__('Bins are merged from the counts in this page.')
  };
  if (reason) {
    return reasons[reason];
  }
  return level === 'live' ? trans.__('The rows are counted in this browser.') : '';
}

/** What is under the charts: the selection, notices, problems, the level and progress. */
export class StatusBar {
  readonly node: HTMLElement;
  private readonly selected = piece('span', 'selected', { role: 'status' });
  private readonly buttons: HTMLButtonElement[];
  private readonly notices = piece('div', 'notice', { role: 'note' });
  private readonly problem = piece('div', 'problem', { role: 'alert' });
  private readonly badge = piece('span', 'badge');
  private readonly reason = piece('span', 'reason');
  private readonly progress: HTMLProgressElement;
  private readonly cancel: HTMLButtonElement;
  private readonly retry: HTMLButtonElement;
  private readonly work: HTMLElement;

  constructor(
    private readonly context: ViewContext,
    { zoom, actions }: Record<'zoom' | 'actions', HTMLElement>,
    { onCancel, refocus }: { onCancel: () => void; refocus: () => void }
  ) {
    const { trans } = context;
    // Each of these buttons goes away once it is pressed.
    const passing = (words: string, action: () => void) =>
      toolButton(words, () => {
        refocus();
        action();
      });
    const panels = () => context.scene!.panels;
    this.buttons = [
      passing(trans.__('Zoom to selection'), () =>
        context.change(zoomToSelection(context.state, panels(), context.subject))
      ),
      passing(trans.__('Clear selection'), () =>
        context.change(
          withSelection(
            context.state,
            panels().flatMap(({ axes }) => axes),
            []
          )
        )
      )
    ];
    this.progress = piece('progress', undefined, { 'aria-label': trans.__('Progress') });
    this.cancel = passing(trans.__('Cancel'), onCancel);
    this.retry = passing(trans.__('Try again'), () => context.source.retry?.());
    this.work = piece('span', 'work', {}, this.progress, this.cancel);
    const level = piece('span', 'level', { role: 'status' }, this.badge, ' ', this.reason);
    this.node = piece(
      'div',
      'status',
      {},
      piece('div', 'line', { 'data-selection': '' }, this.selected, ...this.buttons, zoom),
      this.notices,
      this.problem,
      piece('div', 'line', {}, level, this.retry, this.work, actions)
    );
  }

  show(explorer: Explorer, status: Status, problem: string | undefined): void {
    const { trans } = this.context;
    const { scene, isWorking: counting, error } = explorer;
    const panels = scene?.panels ?? [];
    const { selectable, folded } = this.context;
    const hint = !selectable
      ? ''
      : folded
        ? trans.__('To filter, choose a bar or drag across several.')
        : scene?.filters
          ? trans.__('Drag across a chart to filter the others.')
          : panels.length > 1
            ? trans.__('Drag across a chart to select.')
            : trans.__('Drag across the chart to select.');
    const empty = scene?.state.columns.length === 0 ? trans.__('Choose a column to show.') : '';
    setText(this.selected, scene?.selection ?? (panels.length ? hint : empty));
    this.selected.toggleAttribute('data-hint', !scene?.selection);
    const [zoom, clear] = this.buttons;
    zoom.hidden = folded || !panels.some(hasSelection);
    clear.hidden = !selectable || !panels.some(hasSelection);
    setText(
      this.notices,
      (this.context.folded ? scene?.departures : scene?.notices)?.join(' ') ?? ''
    );
    setText(this.problem, problem ?? error ?? '');

    const levels = {
      live: trans.__('Live'),
      remote: trans.__('Remote'),
      stored: trans.__('Stored')
    };
    setText(this.badge, levels[status.level]);
    this.badge.dataset.level = status.level;
    setText(this.reason, reasonText(status, trans));

    this.retry.hidden = status.reason !== 'failed' || status.level !== 'stored';
    const loading = status.reason === 'loading';
    const fraction = counting ? explorer.progress : status.progress;
    this.work.hidden = !counting && !loading;
    this.cancel.hidden = !counting || status.level === 'stored';
    if (fraction === undefined) {
      this.progress.removeAttribute('value');
    } else {
      this.progress.value = fraction;
    }
  }
}
