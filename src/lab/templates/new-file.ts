import { PathExt } from '@jupyterlab/coreutils';
import type { Contents } from '@jupyterlab/services';
import { UUID } from '@lumino/coreutils';
import { Poll } from '@lumino/polling';
import { SlotbookError } from '../../core/errors.js';
import { listFolder, statusOf } from './folder.js';

export class NameTakenError extends SlotbookError {
  override name = 'NameTakenError';

  constructor(readonly path: string) {
    super(`${path} already exists, and Slotbook never replaces a file. Choose another name.`);
  }
}

/**
 * Writes a new file, whole or not at all, and gives its path. Saving overwrites and renaming does
 * not, so the content is saved under a name that nobody else has, and then renamed.
 *
 * If `path` is taken, `numbered` chooses `name 2.ipynb` and so on in place of a NameTakenError.
 */
export async function createFile(
  contents: Contents.IManager,
  path: string,
  model: Pick<Contents.IModel, 'type' | 'format' | 'content'>,
  { numbered = false } = {}
): Promise<string> {
  const extension = PathExt.extname(path);
  const stem = path.slice(0, path.length - extension.length);
  const folder = contents.resolvePath(path, '..');
  const taken = new Set((await listFolder(contents, folder)).map(child => child.path));
  const freePath = () => {
    let free = path;
    for (let copy = 2; taken.has(free); copy++) {
      if (!numbered) {
        throw new NameTakenError(path);
      }
      free = `${stem} ${copy}${extension}`;
    }
    return free;
  };

  let target = freePath();
  const draft = contents.resolvePath(folder, `slotbook-${UUID.uuid4()}${extension}`);
  try {
    await contents.save(draft, model);
    for (;;) {
      try {
        return (await contents.rename(draft, target)).path;
      } catch (error) {
        if (statusOf(error) !== 409) {
          throw error;
        }
        taken.add(target);
        target = freePath();
      }
    }
  } catch (error) {
    await discard(contents, draft);
    if (error instanceof Error) {
      error.message = error.message.replaceAll(PathExt.basename(draft), PathExt.basename(target));
    }
    throw error;
  }
}

/** Deletes a draft now, or else as soon as the server answers again. */
async function discard(contents: Contents.IManager, draft: string): Promise<void> {
  const attempt = () =>
    contents.delete(draft).catch(error => {
      const status = statusOf(error);
      if (status === undefined || status > 500) {
        throw error;
      }
    });
  await attempt().catch(() => {
    const retry: Poll = new Poll({
      name: 'slotbook:discard',
      factory: () => attempt().then(() => retry.dispose()),
      frequency: { interval: 1000, backoff: true, max: 30_000 },
      standby: 'never'
    });
  });
}
