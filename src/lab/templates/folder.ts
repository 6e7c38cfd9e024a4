import type { Contents } from '@jupyterlab/services';
import { statusOf } from '../server-error.js';

const ATTEMPTS = 5;

/**
 * jupyter_server answers 404 for a whole folder if one of its files is renamed or deleted while it
 * makes the list, as the drafts of a batch are. So a folder that is still there is listed again.
 */
export async function listFolder(
  contents: Contents.IManager,
  folder: string
): Promise<Contents.IModel[]> {
  const get = (content: boolean) => contents.get(folder, { type: 'directory', content });
  for (let attempt = 1; ; attempt++) {
    try {
      const model = await get(true);
      return model.type === 'directory' ? model.content : [];
    } catch (error) {
      if (statusOf(error) !== 404 || attempt === ATTEMPTS) {
        throw error;
      }
      await get(false);
    }
  }
}
