/** Today's version of the template of a fill. */
import { PathExt } from '@jupyterlab/coreutils';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { Fill } from '../../core/revision/fills.js';
import type { NotebookRecord } from '../../core/revision/record.js';
import { placesOf, sourceId } from '../../core/revision/source.js';
import type { NotebookTemplate } from '../../core/template/index.js';
import { statusOf } from '../server-error.js';
import type { Catalogue } from '../templates/catalogue.js';
import { isOutside } from '../templates/paths.js';

/** There is none if it is not where the record says. One that is there but broken rejects. */
export async function loadLatest(
  catalogue: Catalogue,
  { context }: NotebookPanel,
  record: NotebookRecord,
  { source, template }: Fill
): Promise<NotebookTemplate | undefined> {
  const folder = PathExt.dirname(context.localPath);
  const named = sourceId(source);
  const ids = named
    ? [named]
    : placesOf(source, folder ? folder.split('/').length : 0)
        .map(place => PathExt.join(folder, place))
        .filter(path => !isOutside(path));
  for (const id of new Set(ids)) {
    try {
      return await catalogue.load(id, { function: record.templates[template]?.function });
    } catch (error) {
      if (statusOf(error) !== 404) {
        throw error;
      }
    }
  }
  return undefined;
}
