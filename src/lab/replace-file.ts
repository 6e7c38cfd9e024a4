import type { Contents } from '@jupyterlab/services';
import { losesItsCheckpoints } from '../core/run/files.js';

/** Saves over a file that is on the server. */
export async function replaceFile(
  contents: Contents.IManager,
  path: string,
  model: Partial<Contents.IModel>
): Promise<void> {
  await contents.save(path, model);
  if (losesItsCheckpoints(path)) {
    // A drive that keeps no checkpoints may refuse to list them.
    for (const { id } of await contents.listCheckpoints(path).catch(() => [])) {
      await contents.deleteCheckpoint(path, id);
    }
  }
}
