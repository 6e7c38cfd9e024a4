import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { BATCH_ARGUMENTS, type BatchArguments } from '../../lab/batch/arguments.js';
import { ITemplates } from '../templates/index.js';

const CommandIDs = { makeReports: 'slotbook:make-reports' } as const;

export const batchPlugin: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:batch',
  description: 'Adds Make Reports.',
  autoStart: true,
  requires: [ITemplates],
  optional: [ITranslator, ICommandPalette],
  activate: (
    app: JupyterFrontEnd,
    { workbench }: ITemplates,
    translator: ITranslator | null,
    palette: ICommandPalette | null
  ) => {
    const trans = (translator ?? nullTranslator).load('slotbook');
    app.commands.addCommand(CommandIDs.makeReports, {
      label: trans.__('Make Reports…'),
      caption: trans.__('Make a report for each value of a slot, or each row of a file'),
      describedBy: { args: BATCH_ARGUMENTS },
      execute: async args => {
        const { makeReports } = await import('../../lab/batch/make-reports.js');
        return makeReports(await workbench(), args as BatchArguments);
      }
    });
    palette?.addItem({ command: CommandIDs.makeReports, category: trans.__('Slotbook') });
  }
};
