import { NotebookActions } from '@jupyterlab/notebook';
import type { IRenderMime } from '@jupyterlab/rendermime';
import type { TranslationBundle } from '@jupyterlab/translation';
import { JSONExt, type ReadonlyPartialJSONValue } from '@lumino/coreutils';
import { Signal } from '@lumino/signaling';
import { type Panel, Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors.js';
import { HISTOGRAM_MIME_TYPE, readOutput } from '../../core/histogram/counts/index.js';
import { element } from '../../ui/dom.js';
import { WorkerCounter } from '../../ui/histogram/counter.js';
import { HistogramWidget } from '../../ui/histogram/widget.js';
import type { HistogramDocument } from './document.js';
import type { OutputContent } from './renderer.js';
import { OutputSource } from './source.js';

/** Saving a view rewrites the whole output in the notebook's model, too much for each key press. */
const SAVE_INTERVAL_MS = 300;

type Json = ReadonlyPartialJSONValue;

export interface OutputOptions {
  renderer: Panel;
  owner: HistogramDocument | undefined;
  trans: TranslationBundle;
}

/** Shows one output, and keeps the view that the user chooses in the output's metadata. */
export class HistogramOutput implements OutputContent {
  isDisposed = false;
  private model?: IRenderMime.IMimeModel;
  private payload?: Json;
  private source?: OutputSource;
  private widget?: Widget;
  /** As the output has it, and as it is about to. */
  private savedView: Json = null;
  private chosenView?: Json;
  private timer?: number;

  constructor(private readonly options: OutputOptions) {
    options.owner?.context?.saveState.connect(this.onSave, this);
    // A view that waits its turn would be lost with an output that is cleared or cut.
    NotebookActions.executionScheduled.connect(this.saveView, this);
    options.renderer.node.addEventListener('focusout', () => this.saveView());
  }

  /** Called again whenever the output changes, also by the saving of its own view. */
  show(model: IRenderMime.IMimeModel): void {
    this.model = model;
    const { data, metadata } = model;
    const payload = data[HISTOGRAM_MIME_TYPE] ?? null;
    const view = (metadata[HISTOGRAM_MIME_TYPE] as { view?: Json } | null)?.view ?? null;
    const isNew = this.payload === undefined || !JSONExt.deepEqual(payload, this.payload);
    if (!isNew && JSONExt.deepEqual(view, this.savedView)) {
      return;
    }
    [this.payload, this.savedView, this.chosenView] = [payload, view, undefined];
    const { renderer, owner, trans } = this.options;
    this.widget?.dispose();
    try {
      if (isNew || !this.source) {
        this.dropSource();
        const summary = readOutput(payload);
        owner?.show(renderer, summary.ticket);
        this.source = new OutputSource(
          summary,
          owner?.session,
          (columns, rows, weights) => new WorkerCounter(columns, rows, trans, weights)
        );
      }
      this.widget = new HistogramWidget({
        source: this.source,
        view: view ?? undefined,
        trans,
        onViewChange: chosen => this.choose(chosen),
        insertCode: owner?.context && (code => owner.insertCode(renderer.node, code))
      });
    } catch (error) {
      this.widget = refusal(messageOf(error), data['image/svg+xml'], trans);
    }
    renderer.addWidget(this.widget);
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
    this.chosenView = undefined;
    Signal.disconnectReceiver(this);
    this.widget?.dispose();
    this.dropSource();
  }

  private dropSource(): void {
    this.source?.dispose();
    this.source = undefined;
    this.options.owner?.show(this.options.renderer, undefined);
  }

  private choose(view: unknown): void {
    this.chosenView = JSON.parse(JSON.stringify(view));
    if (this.timer === undefined) {
      this.saveAndPause();
    }
  }

  private saveAndPause(): void {
    this.timer = this.saveView()
      ? window.setTimeout(() => this.saveAndPause(), SAVE_INTERVAL_MS)
      : undefined;
  }

  private onSave(_: unknown, state: string): void {
    if (state === 'started') {
      this.saveView();
    }
  }

  private saveView(): boolean {
    const { model, chosenView: view } = this;
    if (!model || view === undefined) {
      return false;
    }
    [this.savedView, this.chosenView] = [view, undefined];
    model.setData({ metadata: { ...model.metadata, [HISTOGRAM_MIME_TYPE]: { view } } });
    return true;
  }
}

/** Why the output cannot be explored, above its picture. An image runs no script. */
function refusal(message: string, svg: unknown, trans: TranslationBundle): Widget {
  const widget = new Widget();
  const alert = { class: 'slotbook-HistogramOutput-refusal', role: 'alert' };
  widget.node.append(element('p', alert, message));
  if (typeof svg === 'string') {
    const image = widget.node.appendChild(new Image());
    image.alt = trans.__('The histogram as it was first shown');
    image.src = `data:image/svg+xml,${encodeURIComponent(svg.replace(/\p{Cs}/gu, ''))}`;
  }
  return widget;
}
