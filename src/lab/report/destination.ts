import type { Contents } from '@jupyterlab/services';
import { messageOf, SlotbookError } from '../../core/errors.js';
import { createFile, NameTakenError } from '../templates/new-file.js';

/** Saves an export and tells whether it did. A file is replaced only if `mayReplace` agrees. */
export async function saveExport(
  contents: Contents.IManager,
  path: string,
  content: string,
  mayReplace: () => Promise<boolean>
): Promise<boolean> {
  const model = { type: 'file', format: 'text', content } as const;
  try {
    await createFile(contents, path, model);
    return true;
  } catch (error) {
    if (!(error instanceof NameTakenError)) {
      throw notSaved(path, error);
    }
  }
  if (!(await mayReplace())) {
    return false;
  }
  await contents.save(path, model).catch(error => {
    throw notSaved(path, error);
  });
  return true;
}

function notSaved(path: string, error: unknown): SlotbookError {
  return new SlotbookError(`${path} could not be saved: ${messageOf(error)}`, { cause: error });
}
