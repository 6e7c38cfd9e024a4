import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { INotebookTracker } from '@jupyterlab/notebook';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { watchExpressions } from '../../lab/inline/watch.js';

export const inlinePlugin: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:inline-expressions',
  description:
    'Evaluates the expressions of a Markdown cell when it is run, and shows their values.',
  autoStart: true,
  requires: [INotebookTracker],
  optional: [ITranslator],
  activate: (_: JupyterFrontEnd, notebooks: INotebookTracker, translator: ITranslator | null) => {
    const trans = (translator ?? nullTranslator).load('slotbook');
    notebooks.forEach(panel => watchExpressions(panel, trans));
    notebooks.widgetAdded.connect((_, panel) => watchExpressions(panel, trans));
  }
};
