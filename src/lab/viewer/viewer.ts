import type { DocumentRegistry } from '@jupyterlab/docregistry';
import type { Contents } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import { FileViewer } from '../../ui/viewer/viewer.js';
import { openBytes } from '../bytes.js';

/** As base64, a larger file would be longer than a browser's longest string. */
const LARGEST_WHOLE = 350 * 1024 * 1024;

export function createViewer(
  context: DocumentRegistry.Context,
  contents: Contents.IManager,
  trans: TranslationBundle
): FileViewer {
  const viewer = new FileViewer(async () => {
    const file = await contents.get(context.path, { content: false });
    return openBytes(contents, file, LARGEST_WHOLE);
  }, trans);
  context.fileChanged.connect(viewer.reload, viewer);
  return viewer;
}
