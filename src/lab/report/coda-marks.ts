import { Notification } from '@jupyterlab/apputils';
import { PageConfig } from '@jupyterlab/coreutils';
import type { INotebookTracker, NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { CommandRegistry } from '@lumino/commands';
import { Throttler } from '@lumino/polling';
import { mentionsCoda } from '../../core/notebook/coda-title.js';

/** Keeps a quiet mark on each cell that an export leaves out as Coda, until the panel closes. */
export function markCoda(panel: NotebookPanel, trans: TranslationBundle): void {
  const labels = {
    none: undefined,
    part: trans.__('Coda · partly exported'),
    whole: trans.__('Coda · not exported')
  };

  async function update(): Promise<void> {
    // The rule needs a Markdown parser, which a notebook without the word never loads.
    const hasWord = panel.content.widgets.some(({ model }) =>
      mentionsCoda(`${model.getMetadata('title')} ${model.sharedModel.getSource()}`)
    );
    const rule = hasWord ? await import('./coda.js') : undefined;
    if (panel.isDisposed || !panel.model) {
      return;
    }
    const shares = rule?.codaShares(panel.model);
    panel.content.widgets.forEach(({ node }, index) => {
      const label = labels[shares?.[index]?.extent ?? 'none'];
      if (label && label !== node.dataset.slotbookCoda) {
        node.dataset.slotbookCoda = label;
      } else if (!label) {
        delete node.dataset.slotbookCoda;
      }
    });
  }

  const throttler = new Throttler(update, { limit: 250, edge: 'trailing' });
  // Disposing rejects the call that is waiting.
  const request = (): void => void throttler.invoke().catch(() => undefined);
  panel.content.modelContentChanged.connect(request, panel);
  panel.disposed.connect(() => throttler.dispose());
  void panel.context.ready.then(request);
}

/** JupyterLab's own export runs on the server, where only Slotbook's extension can strip a Coda. */
export function warnOfCodaInExports(
  commands: CommandRegistry,
  notebooks: INotebookTracker,
  trans: TranslationBundle
): void {
  commands.commandExecuted.connect((_, { id }) => {
    if (
      id === 'notebook:export-to-format' &&
      PageConfig.getOption('slotbookStripsCoda') !== 'true' &&
      notebooks.currentWidget?.content.widgets.some(({ node }) => node.dataset.slotbookCoda)
    ) {
      const message = trans.__(
        'This export may hold the Coda: the server is not set to strip it. Use Export Slotbook Report.'
      );
      Notification.warning(message, { autoClose: false });
    }
  });
}
