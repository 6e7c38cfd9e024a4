import type { DocumentRegistry } from '@jupyterlab/docregistry';
import type { Contents } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import { FileViewer } from '../../ui/viewer/viewer.js';
import { LARGEST_WHOLE, openBytes } from '../bytes.js';
import { explained } from '../server-error.js';

export function createViewer(
  context: DocumentRegistry.Context,
  contents: Contents.IManager,
  trans: TranslationBundle
): FileViewer {
  const viewer = new FileViewer(async () => {
    const { path } = context;
    const file = await explained(contents.get(path, { content: false }), path, trans);
    const source = openBytes(contents, file, LARGEST_WHOLE);
    return { ...source, read: (start, end) => explained(source.read(start, end), path, trans) };
  }, trans);
  context.fileChanged.connect(viewer.reload, viewer);
  return viewer;
}
