import { PathExt } from '@jupyterlab/coreutils';
import type { Contents } from '@jupyterlab/services';
import { UUID } from '@lumino/coreutils';
import { Poll } from '@lumino/polling';
import { SlotbookError } from '../../core/errors.js';
import { statusOf } from '../server-error.js';
import { listFolder } from './folder.js';
import { isOutside } from './paths.js';

export class NameTakenError extends SlotbookError {
  override name = 'NameTakenError';

  /** With `paired`, the name is free but the server would pair it with a file that exists. */
  constructor(
    readonly path: string,
    readonly paired = false
  ) {
    super(
      paired
        ? `${path} would be paired with a script of the same name. Choose another name.`
        : `${path} already exists, and Slotbook never replaces a file. Choose another name.`
    );
  }
}

async function pathsBeside(contents: Contents.IManager, path: string): Promise<Set<string>> {
  const siblings = await listFolder(contents, contents.resolvePath(path, '..'));
  return new Set(siblings.map(sibling => sibling.path));
}

function firstFree(path: string, taken: ReadonlySet<string>, numbered: boolean): string {
  const extension = PathExt.extname(path);
  const stem = path.slice(0, path.length - extension.length);
  let free = path;
  for (let copy = 2; taken.has(free); copy++) {
    if (!numbered) {
      throw new NameTakenError(path);
    }
    free = `${stem} ${copy}${extension}`;
  }
  return free;
}

/** The path that `createFile` would try first at this moment. */
export async function findFreePath(
  contents: Contents.IManager,
  path: string,
  { numbered = false } = {}
): Promise<string> {
  return firstFree(path, await pathsBeside(contents, path), numbered);
}

/**
 * Writes a new file, whole or not at all, and gives its path. Saving overwrites and renaming does
 * not, so the content is saved under a name that nobody else has, and then renamed.
 *
 * If `path` is taken, `numbered` chooses `name 2.ipynb` and so on in place of a NameTakenError.
 * `listed` are the paths known to be taken, from a caller that has listed the folder already.
 */
export async function createFile(
  contents: Contents.IManager,
  path: string,
  model: Pick<Contents.IModel, 'type' | 'format' | 'content'>,
  { numbered = false, listed }: { numbered?: boolean; listed?: string[] } = {}
): Promise<string> {
  const extension = PathExt.extname(path);
  const folder = contents.resolvePath(path, '..');
  const taken = listed ? new Set(listed) : await pathsBeside(contents, path);
  const freePath = () => firstFree(path, taken, numbered);

  // jupytext gives a notebook a paired script, and can fail halfway through renaming the two.
  // Saved as text, a draft has none.
  const isNotebook = model.type === 'notebook';
  const draftModel = isNotebook
    ? ({ type: 'file', format: 'text', content: JSON.stringify(model.content) } as const)
    : model;
  const draft = contents.resolvePath(folder, `slotbook-${UUID.uuid4()}${extension}`);
  let target = freePath();
  /** Where the content is so far, which a failure must not leave behind. */
  let written = draft;
  try {
    await contents.save(draft, draftModel);
    for (; ; taken.add(target), target = freePath()) {
      try {
        written = (await contents.rename(draft, target)).path;
      } catch (error) {
        if (statusOf(error) !== 409) {
          throw error;
        }
        continue;
      }
      if (!isNotebook) {
        return written;
      }
      if (!(await hasPairedFile(contents, written))) {
        // Now as a notebook, for the server to check and sign it, and to write a script if it pairs.
        return (await contents.save(written, model)).path;
      }
      if (!numbered) {
        throw new NameTakenError(path, true);
      }
      // Renaming it again would take the user's script along.
      await contents.delete(written);
      await contents.save((written = draft), draftModel);
    }
  } catch (error) {
    await discard(contents, written);
    if (error instanceof Error) {
      error.message = error.message.replaceAll(PathExt.basename(draft), PathExt.basename(target));
    }
    throw error;
  }
}

/** Writes a new text file, and the folders that it needs. */
export async function createTextFile(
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

/**
 * Whether the server would take a notebook's cells from another file, in whatever folder. jupytext
 * then gives that file's time for the notebook, and a hash of the two.
 */
async function hasPairedFile(contents: Contents.IManager, path: string): Promise<boolean> {
  const [file, notebook] = await Promise.all(
    (['file', 'notebook'] as const).map(type =>
      contents.get(path, { type, content: false, hash: true })
    )
  );
  return file.last_modified !== notebook.last_modified || file.hash !== notebook.hash;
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
