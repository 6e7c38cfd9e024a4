/** A title such as "Pack for January" is notebook metadata, which neither undo nor a merge of cells reaches. */
import { attempt, SlotbookError } from '../errors.js';
import { section } from '../notebook/metadata.js';
import type { Cell, Metadata } from '../notebook/types.js';
import { filledMetadata, TITLE_KEYS } from '../template/fill/titles.js';
import { listFills, restoreTemplate } from './fills.js';
import type { StoredRevision } from './record-versions.js';
import { readRecord, type NotebookRecord } from './record.js';

function titlesOf(record: NotebookRecord, { template, inputs }: StoredRevision): Metadata {
  const metadata = attempt(SlotbookError, () =>
    filledMetadata(restoreTemplate(record, template), inputs)
  );
  return section(section(metadata ?? {}, 'slotbook'), 'report');
}

/** A notebook's `metadata.slotbook`, in which a title of other values than the cells show has theirs. */
export function withShownTitles(
  slotbook: Metadata,
  cells: readonly Pick<Cell, 'metadata'>[]
): Metadata {
  const [record, report] = [readRecord(slotbook), section(slotbook, 'report')];
  const keys = TITLE_KEYS.filter(key => report[key] !== undefined);
  if (!record || !keys.length) {
    return slotbook;
  }
  const fills = listFills(cells, record).map(({ id, revision }) => {
    const { revisions } = record.fills[id];
    const all = Object.values(revisions).map(each => titlesOf(record, each));
    return { all, shown: titlesOf(record, revisions[revision]) };
  });
  const changes = keys.flatMap(key => {
    const gives = (titles: Metadata) => titles[key] === report[key];
    const isCurrent = fills.some(({ shown }) => gives(shown));
    const title = isCurrent ? undefined : fills.find(({ all }) => all.some(gives))?.shown[key];
    return title === undefined ? [] : [[key, title]];
  });
  return changes.length
    ? { ...slotbook, report: { ...report, ...Object.fromEntries(changes) } }
    : slotbook;
}
