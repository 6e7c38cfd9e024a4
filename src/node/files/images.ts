import { readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import { checkNotebookSize } from '../../core/notebook/ipynb.js';
import { explained } from './system-error.js';

export function isInside(folder: string, file: string): boolean {
  const steps = path.relative(folder, file);
  return steps.split(path.sep)[0] !== '..' && !path.isAbsolute(steps);
}

/** The current folder, or the real folder `home` when that is elsewhere. */
export async function workspaceOf(home: string): Promise<string> {
  const here = await realpath('.');
  return isInside(here, home) ? here : home;
}

/**
 * Reads the images that a notebook in `folder` links to. A link must not pull just any file into a
 * report, so it stays inside the workspace.
 */
export function imageReader(
  folder: string,
  workspace?: string
): (link: string) => Promise<Uint8Array> {
  return async link => {
    try {
      const home = await realpath(folder);
      const file = await realpath(path.resolve(home, link));
      if (!isInside(workspace ?? (await workspaceOf(home)), file)) {
        throw new SlotbookError('It is outside the working folder.');
      }
      const info = await stat(file);
      if (!info.isFile()) {
        throw new SlotbookError('It is not a file.');
      }
      checkNotebookSize(info.size, link);
      return await readFile(file);
    } catch (error) {
      throw explained(error, 'read it');
    }
  };
}
