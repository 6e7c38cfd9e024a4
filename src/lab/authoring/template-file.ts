import { PathExt } from '@jupyterlab/coreutils';
import type { Contents } from '@jupyterlab/services';
import { SlotbookError } from '../../core/errors.js';
import { statusOf } from '../server-error.js';
import { createFile } from '../templates/new-file.js';
import { isOutside } from '../templates/paths.js';

async function ensureFolder(contents: Contents.IManager, folder: string): Promise<void> {
  try {
    await contents.get(folder, { content: false });
  } catch (error) {
    if (statusOf(error) !== 404 || contents.localPath(folder) === '') {
      throw error;
    }
    await ensureFolder(contents, contents.resolvePath(folder, '..'));
    await contents.save(folder, { type: 'directory' });
  }
}

/** Writes a template, and the folders that it needs. It replaces no file. */
export async function createTemplateFile(
  contents: Contents.IManager,
  given: string,
  text: string
): Promise<string> {
  if (isOutside(PathExt.normalize(contents.localPath(given)))) {
    throw new SlotbookError(`${given} is outside the workspace.`);
  }
  const path = contents.normalize(given);
  await ensureFolder(contents, contents.resolvePath(path, '..'));
  return createFile(contents, path, { type: 'file', format: 'text', content: text });
}
