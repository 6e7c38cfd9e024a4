import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette, Notification } from '@jupyterlab/apputils';
import { IDocumentManager } from '@jupyterlab/docmanager';
import { INotebookTracker, type NotebookPanel } from '@jupyterlab/notebook';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { messageOf, SlotbookError } from '../../core/errors.js';
import { flag, integer, object, text } from '../../core/json/described.js';
import type { Revising } from '../../lab/revision/revising.js';
import { ITemplates } from '../templates/index.js';

const CommandIDs = {
  editValues: 'slotbook:edit-values',
  updateFromTemplate: 'slotbook:update-from-template',
  forgetEarlierValues: 'slotbook:forget-earlier-values',
  saveAsTemplate: 'slotbook:save-as-template'
} as const;

type Reviser = (revising: Revising, args: ReadonlyPartialJSONObject) => Promise<void>;

const hasRecord = (panel: NotebookPanel | null) =>
  Boolean(panel?.model?.getMetadata('slotbook')?.record);

export const revisionPlugin: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:revision',
  description: 'Adds Edit Template Values, Update from Template and Save as Template.',
  autoStart: true,
  requires: [INotebookTracker, ITemplates, IDocumentManager],
  optional: [ITranslator, ICommandPalette],
  activate: (
    { commands, serviceManager, shell }: JupyterFrontEnd,
    notebooks: INotebookTracker,
    templates: ITemplates,
    documents: IDocumentManager,
    translator: ITranslator | null,
    palette: ICommandPalette | null
  ) => {
    const trans = (translator ?? nullTranslator).load('slotbook');

    const notebookAt = (path: string) =>
      notebooks.find(({ context }) => context.path === path) ??
      (documents.openOrReveal(path, 'Notebook') as NotebookPanel | undefined);

    /** A menu drops what a command throws, so it is shown too. */
    async function withNotebook<Result>(
      action: (panel: NotebookPanel) => Promise<Result>,
      path?: unknown
    ) {
      try {
        if (path !== undefined) {
          // A document that fails to open is never ready.
          await serviceManager.contents.get(String(path), { content: false });
        }
        const panel = path === undefined ? notebooks.currentWidget : notebookAt(String(path));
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

    function addReviser(
      command: string,
      [label, caption]: string[],
      properties: ReadonlyPartialJSONObject,
      load: () => Promise<Reviser>
    ) {
      const path = text(trans.__('The notebook, from the root. By default, the current one.'));
      commands.addCommand(command, {
        label,
        caption,
        isEnabled: args => args.path !== undefined || hasRecord(notebooks.currentWidget),
        isVisible: ({ isContextMenu }) => !isContextMenu || hasRecord(notebooks.currentWidget),
        describedBy: { args: { type: 'object', properties: { ...properties, path } } },
        execute: args =>
          withNotebook(async panel => {
            const reveal = () => shell.activateById(panel.id);
            const [reviser, workbench] = await Promise.all([load(), templates.workbench()]);
            return reviser({ panel, workbench, trans, command, reveal }, args);
          }, args.path)
      });
    }

    const revising = {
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
    };
    addReviser(
      CommandIDs.editValues,
      [
        trans.__('Edit Template Values…'),
        trans.__('Change the values that this notebook was made with')
      ],
      revising,
      async () => (await import('../../lab/revision/edit-values.js')).editValues
    );
    addReviser(
      CommandIDs.updateFromTemplate,
      [
        trans.__('Update from Template…'),
        trans.__("Take up the changes to this notebook's template")
      ],
      { ...revising, template: text(trans.__('The template, if it is not where it was.')) },
      async () => (await import('../../lab/revision/update.js')).updateFromTemplate
    );
    addReviser(
      CommandIDs.forgetEarlierValues,
      [
        trans.__('Forget Earlier Values…'),
        trans.__('Keep only the present values in this notebook')
      ],
      { confirm: flag(trans.__('With false, no dialog opens.')) },
      async () => (await import('../../lab/revision/forget.js')).forgetValues
    );

    async function watch(panel: NotebookPanel) {
      await panel.context.ready;
      if (hasRecord(panel)) {
        const { watchTemplate } = await import('../../lab/revision/notice.js');
        const workbench = await templates.workbench();
        // The command has shown its error.
        const review = () =>
          void commands
            .execute(CommandIDs.updateFromTemplate, { path: panel.context.path })
            .catch(() => undefined);
        if (!panel.isDisposed) {
          watchTemplate({ panel, workbench, trans }, review);
        }
      }
    }
    notebooks.forEach(panel => void watch(panel));
    notebooks.widgetAdded.connect((_, panel) => void watch(panel));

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
          return saveAsTemplate(
            { panel, contents, folders: templates.settings.folders, trans },
            args
          );
        })
    });

    for (const command of Object.values(CommandIDs)) {
      palette?.addItem({ command, category: trans.__('Slotbook') });
      notebooks.currentChanged.connect(() => commands.notifyCommandChanged(command));
    }
  }
};
