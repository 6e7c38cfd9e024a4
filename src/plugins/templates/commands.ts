import type { INotebookTracker } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { CommandRegistry } from '@lumino/commands';
import { flag, object, text } from '../../core/json/described.js';
import type { TemplateArguments, Workbench } from '../../lab/templates/workbench.js';
import { templateIcon } from '../../ui/templates/icon.js';

export const CommandIDs = {
  newFromTemplate: 'slotbook:new-from-template',
  insertTemplate: 'slotbook:insert-template',
  restoreForm: 'slotbook:restore-form'
} as const;

export function addCommands(
  commands: CommandRegistry,
  workbench: () => Promise<Workbench>,
  notebooks: INotebookTracker | null,
  trans: TranslationBundle
): void {
  const shared = {
    template: text(trans.__('A path in the workspace, or SOURCE:PATH. Without it, a list opens.')),
    values: object(trans.__('Values by slot name. If all required ones are there, no form opens.')),
    form: flag(trans.__('Open the form even so.'))
  };
  const destination = {
    path: text(trans.__('The new notebook, from the root. It must not exist.')),
    cwd: text(trans.__("The folder to use without a path; the file browser's by default."))
  };

  commands.addCommand(CommandIDs.newFromTemplate, {
    label: ({ isPalette, isLauncher }) =>
      isPalette
        ? trans.__('New Notebook from Template…')
        : isLauncher
          ? trans.__('From Template')
          : trans.__('From Template…'),
    caption: trans.__('Create a notebook from a template'),
    icon: ({ isPalette }) => (isPalette ? undefined : templateIcon),
    describedBy: { args: { type: 'object', properties: { ...shared, ...destination } } },
    execute: async args => (await workbench()).use('create', args as TemplateArguments)
  });

  commands.addCommand(CommandIDs.insertTemplate, {
    label: trans.__('Insert Template…'),
    caption: trans.__("Insert a template's cells below the active cell"),
    isEnabled: () => Boolean(notebooks?.currentWidget),
    describedBy: { args: { type: 'object', properties: shared } },
    execute: async args => (await workbench()).use('insert', args as TemplateArguments)
  });

  commands.addCommand(CommandIDs.restoreForm, {
    label: trans.__('Restore a Template Form'),
    caption: trans.__('Used by JupyterLab to open the tab of a form again after a reload'),
    describedBy: { args: { type: 'object', properties: {} } },
    execute: async args => (await workbench()).restore(args)
  });
  notebooks?.currentChanged.connect(() => commands.notifyCommandChanged(CommandIDs.insertTemplate));
}
