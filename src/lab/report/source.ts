/** The notebook that is exported, and the images beside it. */
import { PathExt } from '@jupyterlab/coreutils';
import type { INotebookModel } from '@jupyterlab/notebook';
import type { Contents } from '@jupyterlab/services';
import { JSONExt, type JSONObject } from '@lumino/coreutils';
import { messageOf, SlotbookError } from '../../core/errors.js';
import { checkNotebook, checkNotebookSize } from '../../core/notebook/ipynb.js';
import { section } from '../../core/notebook/metadata.js';
import type { Notebook } from '../../core/notebook/types.js';
import type { ReportOptions } from '../../core/report/options.js';
import { storedSettings } from '../../core/report/settings.js';
import { bytesOf } from '../bytes.js';
import { statusOf } from '../templates/folder.js';
import { isOutside } from '../templates/paths.js';

/** A copy, so that editing or closing the notebook during an export changes nothing. */
export async function snapshot(
  contents: Contents.IManager,
  path: string,
  model: INotebookModel | undefined
): Promise<Notebook> {
  if (model) {
    return checkNotebook(model.toJSON(), path);
  }
  checkNotebookSize((await contents.get(path, { content: false })).size ?? 0, path);
  return checkNotebook(
    (await contents.get(path, { type: 'notebook', content: true })).content,
    path
  );
}

/** Stores the settings, but leaves the notebook unchanged, and so saved, if they are the same. */
export function rememberSettings(model: INotebookModel, options: ReportOptions): void {
  const slotbook = section(model.metadata, 'slotbook');
  const report = JSON.parse(JSON.stringify(storedSettings(options)));
  const before = (slotbook.report ?? storedSettings({})) as JSONObject;
  if (!model.readOnly && !JSONExt.deepEqual(before, report)) {
    model.setMetadata('slotbook', { ...slotbook, report });
  }
}

/** A path given from the notebook's folder, as the server knows it. */
export function besideNotebook(
  contents: Contents.IManager,
  notebookPath: string,
  path: string
): string {
  const local = PathExt.join(PathExt.dirname(contents.localPath(notebookPath)), path);
  if (isOutside(local)) {
    throw new SlotbookError(`${path} is outside the workspace.`);
  }
  const drive = contents.driveName(notebookPath);
  return drive ? `${drive}:${local}` : local;
}

export function imageReader(
  contents: Contents.IManager,
  notebookPath: string
): ReportOptions['readImage'] {
  return async path => {
    const file = await contents
      .get(besideNotebook(contents, notebookPath, path), {
        type: 'file',
        format: 'base64',
        content: true
      })
      .catch(error => {
        throw new SlotbookError(
          statusOf(error) === 404 ? 'There is no such file.' : messageOf(error)
        );
      });
    return bytesOf(file);
  };
}
