import {
  ILabShell,
  type JupyterFrontEnd,
  type JupyterFrontEndPlugin
} from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { IDocumentManager } from '@jupyterlab/docmanager';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { BATCH_ARGUMENTS, type BatchArguments } from '../../lab/batch/arguments.js';
import { ITemplateForms } from '../../lab/templates/forms.js';

const CommandIDs = { makeReports: 'slotbook:make-reports' } as const;

const batch: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:batch',
  description: 'Adds Make Reports.',
  autoStart: true,
  requires: [ITemplateForms, IDocumentManager],
  optional: [ITranslator, ICommandPalette, ILabShell, IDefaultFileBrowser],
  activate: (
    app: JupyterFrontEnd,
    forms: ITemplateForms,
    documents: IDocumentManager,
    given: ITranslator | null,
    palette: ICommandPalette | null,
    labShell: ILabShell | null,
    browser: IDefaultFileBrowser | null
  ) => {
    const translator = given ?? nullTranslator;
    const trans = translator.load('slotbook');
    const services = app.serviceManager;
    const host = { app, services, forms, documents, translator, trans, labShell, browser };
    app.commands.addCommand(CommandIDs.makeReports, {
      label: trans.__('Make Reports…'),
      caption: trans.__('Make a report for each value of a slot, or each row of a file'),
      describedBy: { args: BATCH_ARGUMENTS },
      execute: async args =>
        (await import('../../lab/batch/make-reports.js')).makeReports(host, args as BatchArguments)
    });
    palette?.addItem({ command: CommandIDs.makeReports, category: trans.__('Slotbook') });
  }
};

export const batchPlugins: JupyterFrontEndPlugin<unknown>[] = [batch];
