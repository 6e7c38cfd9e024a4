import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette, Notification } from '@jupyterlab/apputils';
import { INotebookTracker, type NotebookPanel } from '@jupyterlab/notebook';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { messageOf, SlotbookError } from '../../core/errors.js';
import { flag, integer, object, text } from '../../core/json/described.js';
import { ITemplateForms } from '../../lab/templates/forms.js';

const CommandIDs = {
  editValues: 'slotbook:edit-values',
  saveAsTemplate: 'slotbook:save-as-template'
} as const;

const revision: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:revision',
  description: 'Adds Edit Template Values and Save as Template.',
  autoStart: true,
  requires: [INotebookTracker, ITemplateForms],
  optional: [ITranslator, ICommandPalette],
  activate: (
    { commands, serviceManager, shell }: JupyterFrontEnd,
    notebooks: INotebookTracker,
    forms: ITemplateForms,
    translator: ITranslator | null,
    palette: ICommandPalette | null
  ) => {
    const trans = (translator ?? nullTranslator).load('slotbook');

    /** A menu drops what a command throws, so it is shown too. */
    async function withNotebook<Result>(action: (panel: NotebookPanel) => Promise<Result>) {
      try {
        const panel = notebooks.currentWidget;
        if (!panel) {
          throw new SlotbookError(trans.__('Open a notebook first.'));
        }
        await panel.context.ready;
        return await action(panel);
      } catch (error) {
        Notification.error(messageOf(error), { autoClose: 10_000 });
        throw error;
      }
    }

    const hasRecord = () =>
      Boolean(notebooks.currentWidget?.model?.getMetadata('slotbook')?.record);
    commands.addCommand(CommandIDs.editValues, {
      label: trans.__('Edit Template Values…'),
      caption: trans.__('Change the values that this notebook was made with'),
      isEnabled: hasRecord,
      isVisible: ({ isContextMenu }) => !isContextMenu || hasRecord(),
      describedBy: {
        args: {
          type: 'object',
          properties: {
            values: object(trans.__('New values by slot name. With them, no form opens.')),
            form: flag(trans.__('Open the form even so.')),
            fill: integer(
              trans.__("Which of the notebook's templates, from 0. By default, the active cell's.")
            ),
            conflicts: {
              type: 'string',
              enum: ['keep', 'replace'],
              description: trans.__('What to do with an edit that conflicts. By default, ask.')
            }
          }
        }
      },
      execute: args =>
        withNotebook(async panel => {
          const { editValues } = await import('../../lab/revision/edit-values.js');
          return editValues(
            { panel, forms, trans, reveal: () => shell.activateById(panel.id) },
            args
          );
        })
    });

    commands.addCommand(CommandIDs.saveAsTemplate, {
      label: trans.__('Save as Template…'),
      caption: trans.__('Make a template of this notebook'),
      isEnabled: () => notebooks.currentWidget !== null,
      describedBy: {
        args: {
          type: 'object',
          properties: {
            path: text(
              trans.__('The new .py or .ipynb file, from the root. With it, no dialog opens.')
            ),
            slots: object(
              trans.__('By slot name, the text, number or boolean that the slot replaces.')
            ),
            title: text(trans.__("The template's title.")),
            description: text(trans.__('What the template is for.'))
          }
        }
      },
      execute: args =>
        withNotebook(async panel => {
          const { saveAsTemplate } = await import('../../lab/authoring/save-as-template.js');
          const { contents } = serviceManager;
          return saveAsTemplate({ panel, contents, folder: forms.folders[0] ?? '', trans }, args);
        })
    });

    for (const command of Object.values(CommandIDs)) {
      palette?.addItem({ command, category: trans.__('Slotbook') });
      notebooks.currentChanged.connect(() => commands.notifyCommandChanged(command));
    }
  }
};

export const revisionPlugins: JupyterFrontEndPlugin<unknown>[] = [revision];
