import { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { Contents } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { slotsFromValues } from '../../core/authoring/proposals.js';
import { writeTemplate, type TemplateDraft } from '../../core/authoring/template.js';
import { SlotbookError } from '../../core/errors.js';
import { isPython } from '../../core/notebook/language.js';
import type { Notebook } from '../../core/notebook/types.js';
import { SaveDialog } from '../../ui/authoring/save-dialog.js';
import { SaveForm } from '../../ui/authoring/save-form.js';
import { createTextFile } from '../templates/new-file.js';

interface Saving {
  panel: NotebookPanel;
  contents: Contents.IManager;
  /** The folders that the sidebar lists. The first is suggested. */
  folders: readonly string[];
  trans: TranslationBundle;
}

function selectedText({ content }: NotebookPanel): string {
  const editor = content.activeCell?.editor;
  if (!editor) {
    return '';
  }
  const { start, end } = editor.getSelection();
  return editor.model.sharedModel
    .getSource()
    .substring(editor.getOffsetAt(start), editor.getOffsetAt(end));
}

/** Why the sidebar will not list a template at `path`, or nothing if it will. */
function unlistedReason(
  path: string,
  folders: readonly string[],
  trans: TranslationBundle
): string {
  const within = folders.flatMap(folder =>
    !folder || path.startsWith(`${folder}/`) ? path.slice(folder.length) : []
  );
  if (within.length === 0) {
    const names = folders.map(folder => `${folder}/`).join(', ');
    return names
      ? trans.__('The sidebar will not list it, as it is not in %1.', names)
      : trans.__('The sidebar will not list it, as the settings name no template folder.');
  }
  return within.every(rest => /(?:^|\/)(?:\.|__)/.test(rest))
    ? trans.__('The sidebar will not list it, as a name in its path starts with "." or "__".')
    : '';
}

/** Gives the new template's path, or nothing if the user cancels. */
export async function saveAsTemplate(
  { panel, contents, folders, trans }: Saving,
  args: ReadonlyPartialJSONObject
): Promise<string | undefined> {
  const text = (name: string) => {
    const value = args[name];
    if (value !== undefined && typeof value !== 'string') {
      throw new SlotbookError(trans.__('"%1" must be text.', name));
    }
    return value;
  };
  const notebook = panel.context.model.toJSON() as unknown as Notebook;
  const stem = PathExt.basename(panel.context.localPath).replace(/\.\w+$/, '');
  // A script has no place for pasted images, nor for another kernel's code.
  const fitsScript =
    isPython(notebook.metadata) &&
    !notebook.cells.some(
      cell => 'attachments' in cell && Object.keys(cell.attachments ?? {}).length > 0
    );
  const draft: TemplateDraft = {
    fileName:
      text('path') ?? PathExt.join(folders[0] ?? '', `${stem}.${fitsScript ? 'py' : 'ipynb'}`),
    title: text('title') ?? stem,
    description: text('description') ?? '',
    slots: slotsFromValues(args.slots ?? {})
  };

  const unlisted = (path: string) => unlistedReason(PathExt.normalize(path), folders, trans);
  let saved: string | undefined;
  const save = async (chosen: TemplateDraft) => {
    saved = await createTextFile(contents, chosen.fileName, writeTemplate(notebook, chosen));
    const [message, reason] = [trans.__('Saved the template %1.', saved), unlisted(saved)];
    if (reason) {
      Notification.warning(`${message} ${reason}`, { autoClose: 15_000 });
    } else {
      Notification.success(message, { autoClose: 5000 });
    }
  };
  if (args.path !== undefined) {
    await save(draft);
  } else {
    const form = new SaveForm(notebook.cells, draft, unlisted, trans);
    form.mark(selectedText(panel));
    await new SaveDialog(form, save, trans).launch();
  }
  return saved;
}
