import { ServerConnection, type Contents } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import { messageOf, SlotbookError } from '../../core/errors.js';
import { replaceFile } from '../replace-file.js';
import { createTextFile, NameTakenError } from '../templates/new-file.js';

/** Saves an export, making its folder, and tells whether it did. A file is replaced only if `mayReplace` agrees. */
export async function saveExport(
  contents: Contents.IManager,
  path: string,
  content: string,
  mayReplace: () => Promise<boolean>,
  trans: TranslationBundle
): Promise<boolean> {
  try {
    await createTextFile(contents, path, content);
    return true;
  } catch (error) {
    if (!(error instanceof NameTakenError)) {
      throw notSaved(path, error, trans);
    }
  }
  if (!(await mayReplace())) {
    return false;
  }
  await replaceFile(contents, path, { type: 'file', format: 'text', content }).catch(error => {
    throw notSaved(path, error, trans);
  });
  return true;
}

function notSaved(path: string, error: unknown, trans: TranslationBundle): SlotbookError {
  const isSilent = error instanceof ServerConnection.NetworkError;
  const reason = isSilent ? trans.__('The server does not answer.') : messageOf(error);
  return new SlotbookError(trans.__('%1 could not be saved: %2', path, reason), { cause: error });
}
