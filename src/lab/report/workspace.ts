/** The files around a notebook that its report may hold: images, and a brand. */
import { PathExt } from '@jupyterlab/coreutils';
import type { Contents } from '@jupyterlab/services';
import { messageOf, SlotbookError } from '../../core/errors.js';
import { ENGLISH } from '../../core/histogram/chart/translator.js';
import { nearestBrand } from '../../core/report/brand/index.js';
import type { BrandFile, ReportOptions } from '../../core/report/options.js';
import { bytesOf } from '../bytes.js';
import { explained, statusOf } from '../server-error.js';
import { listFolder } from '../templates/folder.js';
import { isOutside } from '../templates/paths.js';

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

function imageReader(contents: Contents.IManager, notebookPath: string): BrandFile['read'] {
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

/** How an export of the notebook at `notebookPath` reads what lies around it. */
export function workspaceOptions(
  contents: Contents.IManager,
  notebookPath: string
): Pick<ReportOptions, 'readImage' | 'findBrand'> {
  const readImage = imageReader(contents, notebookPath);
  const beside = (path: string): string => besideNotebook(contents, notebookPath, path);
  const findBrand = () =>
    nearestBrand({
      depth: contents.localPath(notebookPath).split('/').length - 1,
      // Asking for each name that a brand may have would fill the server's log with errors.
      list: folder =>
        explained(listFolder(contents, beside(folder)), beside(folder), ENGLISH).then(
          models => models.map(({ name }) => name),
          // After any other failure, the report would go out with no brand or with another's.
          error => ([400, 403, 404].includes(statusOf(error)!) ? [] : Promise.reject(error))
        ),
      open: async path => ({
        name: beside(path),
        text: new TextDecoder().decode(await readImage(path)),
        read: imageReader(contents, beside(path))
      })
    });
  return { readImage, findBrand };
}
