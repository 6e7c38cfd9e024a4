import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { INotebookTracker } from '@jupyterlab/notebook';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { EXPORT_ARGUMENTS, type ExportArguments } from '../../lab/report/arguments.js';
import { markCoda, warnOfCodaInExports } from '../../lab/report/coda-marks.js';
import { watchRuns } from '../../lab/report/runs.js';

const CommandIDs = {
  exportHtml: 'slotbook:export-html',
  addCoda: 'slotbook:add-coda'
};

function activate(
  app: JupyterFrontEnd,
  notebooks: INotebookTracker,
  translator: ITranslator | null,
  palette: ICommandPalette | null
): void {
  const trans = (translator ?? nullTranslator).load('slotbook');
  const isInNotebook = (): boolean =>
    notebooks.currentWidget !== null && notebooks.currentWidget === app.shell.currentWidget;

  app.commands.addCommand(CommandIDs.exportHtml, {
    label: trans.__('Export Slotbook Report…'),
    caption: trans.__('Export the notebook without its Coda, as one page that works offline'),
    describedBy: { args: EXPORT_ARGUMENTS },
    isEnabled: ({ path }) => path !== undefined || isInNotebook(),
    execute: async (args: ExportArguments) => {
      const panel =
        args.path === undefined
          ? (notebooks.currentWidget ?? undefined)
          : notebooks.find(({ context }) => context.path === args.path);
      const { exportReport } = await import('../../lab/report/export.js');
      return exportReport(app, trans, panel, args);
    }
  });

  app.commands.addCommand(CommandIDs.addCoda, {
    label: trans.__('Add Coda'),
    caption: trans.__('End the notebook with a section that runs but is never exported'),
    describedBy: { args: { type: 'object', properties: {} } },
    isEnabled: () => isInNotebook() && !notebooks.currentWidget?.model?.readOnly,
    execute: async () => {
      const panel = notebooks.currentWidget;
      const { addCoda } = await import('../../lab/report/coda.js');
      return panel && addCoda(panel.content, trans);
    }
  });

  for (const command of Object.values(CommandIDs)) {
    palette?.addItem({ command, category: trans.__('Slotbook') });
  }
  watchRuns(notebooks);
  warnOfCodaInExports(app.commands, notebooks, trans);
  notebooks.forEach(panel => markCoda(panel, trans));
  notebooks.widgetAdded.connect((_, panel) => markCoda(panel, trans));
}

export const reportPlugin: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:report',
  description: 'Exports a notebook as a report, and marks and adds its Coda.',
  autoStart: true,
  requires: [INotebookTracker],
  optional: [ITranslator, ICommandPalette],
  activate
};
