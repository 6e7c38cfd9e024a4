/** Dropping from the record all that the notebook no longer shows, since it can be confidential. */
import { without } from '../notebook/metadata.js';
import type { Metadata } from '../notebook/types.js';
import { findOldValues, valuesOf } from './cautions.js';
import { listFills, recordOf } from './fills.js';
import type { Revision } from './outcome.js';
import { fillId, readCellRecord, type NotebookRecord } from './record.js';
import type { CellText } from './rewriting.js';

/** How many revisions a record has that are not the newest which some cell shows. */
export function countEarlier(cells: readonly CellText[], record: NotebookRecord): number {
  const all = Object.values(record.fills).flatMap(({ revisions }) => Object.keys(revisions));
  return all.length - listFills(cells, record).length;
}

/** The cells and a record of their current revisions alone. No cell's text changes. */
export function forgetEarlier(
  cells: readonly CellText[],
  slotbook: Metadata,
  record: NotebookRecord
): Revision {
  const kept: NotebookRecord = { version: record.version, templates: {}, fills: {}, texts: {} };
  const keepTemplate = (key: string) => {
    if (Object.hasOwn(record.templates, key) && !Object.hasOwn(kept.templates, key)) {
      kept.templates[key] = record.templates[key];
      Object.values(record.templates[key].nested).forEach(keepTemplate);
    }
  };
  const keepText = ({ digest }: { digest: string }) => {
    if (Object.hasOwn(record.texts, digest)) {
      kept.texts[digest] = record.texts[digest];
    }
  };
  const renamed = new Map<string, { fill: string; revision: number }>();
  for (const { id, title, source, revision } of listFills(cells, record)) {
    const stored = record.fills[id].revisions[revision];
    // The old id is a digest of the first values, from which they could be guessed.
    const fill = fillId(stored, { ...record.fills, ...kept.fills });
    kept.fills[fill] = { title, source, revisions: { [revision]: stored } };
    renamed.set(id, { fill, revision });
    keepTemplate(stored.template);
    stored.cells?.forEach(keepText);
  }
  const steps = cells.map((cell, index) => {
    const own = recordOf(cell, record);
    if (own) {
      keepText(own);
    }
    const slotbook = own && { ...own, ...renamed.get(own.fill) };
    const metadata = without({ ...cell.metadata, slotbook }, []);
    return { index, cell: readCellRecord(cell.metadata) ? { ...cell, metadata } : cell };
  });

  const valuesIn = ({ fills }: NotebookRecord) =>
    Object.values(fills).flatMap(({ revisions }) => Object.values(revisions).flatMap(valuesOf));
  const current = Object.values(kept.fills)
    .flatMap(({ revisions }) => Object.values(revisions))
    .flatMap(revision => revision.cells?.map(({ digest }) => kept.texts[digest] ?? '') ?? []);
  return {
    steps,
    slotbook: { ...slotbook, record: kept },
    cautions: findOldValues(cells, valuesIn(record), valuesIn(kept), current)
  };
}
