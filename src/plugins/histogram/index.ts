import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import type { NotebookPanel } from '@jupyterlab/notebook';
import { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { HISTOGRAM_MIME_TYPE } from '../../core/histogram/counts/mime.js';
import { HistogramDocument } from '../../lab/histogram/document.js';
import { HistogramRenderer } from '../../lab/histogram/renderer.js';

/** Ahead of HTML and of the SVG that comes with every histogram. */
const RANK = 40;

export const histogramPlugin: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:histogram',
  description: 'Shows the outputs of slotbook.histogram.',
  autoStart: true,
  requires: [IRenderMimeRegistry],
  optional: [ITranslator],
  activate: (
    app: JupyterFrontEnd,
    rendermime: IRenderMimeRegistry,
    translator: ITranslator | null
  ) => {
    const trans = (translator ?? nullTranslator).load('slotbook');
    const loadView = () => import('../../lab/histogram/output.js');
    HistogramDocument.loadView = loadView;
    app.docRegistry.addWidgetExtension('Notebook', {
      createNew: (panel: NotebookPanel) => HistogramDocument.register(panel)
    });
    rendermime.addFactory(
      {
        // The payload is checked, and is only ever drawn as text and shapes.
        safe: true,
        mimeTypes: [HISTOGRAM_MIME_TYPE],
        createRenderer: ({ resolver }) =>
          new HistogramRenderer(async () => {
            const { HistogramOutput } = await loadView();
            return renderer =>
              new HistogramOutput({
                renderer,
                owner: HistogramDocument.find(renderer, resolver),
                trans
              });
          })
      },
      RANK
    );
  }
};
