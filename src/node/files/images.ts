import { readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import { checkNotebookSize } from '../../core/notebook/ipynb.js';
import { explained } from './system-error.js';

function isInside(folder: string, file: string): boolean {
  const steps = path.relative(folder, file);
  return steps.split(path.sep)[0] !== '..' && !path.isAbsolute(steps);
}

/**
 * Reads the images that a notebook in `folder` links to. A link must not pull just any file into a
 * report, so it stays inside the current folder, or inside the notebook's when that is elsewhere.
 */
export function imageReader(folder: string): (link: string) => Promise<Uint8Array> {
  return async link => {
    try {
      const [here, home] = await Promise.all([realpath('.'), realpath(folder)]);
      const file = await realpath(path.resolve(home, link));
      if (!isInside(isInside(here, home) ? here : home, file)) {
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
