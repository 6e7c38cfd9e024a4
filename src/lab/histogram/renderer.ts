import type { IRenderMime } from '@jupyterlab/rendermime';
import type { IDisposable } from '@lumino/disposable';
import { Panel } from '@lumino/widgets';

/** All that a renderer does beyond existing, which is loaded on first use. */
export interface OutputContent extends IDisposable {
  show(model: IRenderMime.IMimeModel): void;
}

export class HistogramRenderer extends Panel implements IRenderMime.IRenderer {
  private content?: OutputContent;

  constructor(private readonly load: () => Promise<(renderer: Panel) => OutputContent>) {
    super();
    this.addClass('slotbook-HistogramOutput');
  }

  async renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    const createContent = await this.load();
    if (!this.isDisposed) {
      (this.content ??= createContent(this)).show(model);
    }
  }

  override dispose(): void {
    this.content?.dispose();
    this.content = undefined;
    super.dispose();
  }
}
