/** Dropping from the record all that the notebook no longer shows, since it can be confidential. */
import { without } from '../notebook/metadata.js';
import type { Metadata } from '../notebook/types.js';
import { findOldValues, valuesOf } from './cautions.js';
import { listFills, recordOf, type Fill } from './fills.js';
import { keptInFill } from './kept-values.js';
import type { Revision } from './outcome.js';
import { fillId, readCellRecord, type NotebookRecord } from './record.js';
import type { CellText } from './rewriting.js';

/** How many revisions have something to forget: no cell shows them, or has a value that they kept. */
export function countEarlier(cells: readonly CellText[], record: NotebookRecord): number {
  const all = Object.values(record.fills).flatMap(({ revisions }) => Object.keys(revisions));
  const current = listFills(cells, record).filter(fill => {
    const { kept = [] } = record.fills[fill.id].revisions[fill.revision];
    return kept.length === 0 || kept.length <= keptPairs(cells, record, fill).length;
  });
  return all.length - current.length;
}

/** The old values that stay in the record, since the text has them and an export must say so. */
function keptPairs(cells: readonly CellText[], record: NotebookRecord, fill: Fill) {
  const found = keptInFill(cells, record, fill);
  return [...new Map(found.map(({ slot, value }) => [value, { slot, value }])).values()];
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
  for (const shown of listFills(cells, record)) {
    const { id, title, source, revision } = shown;
    const { kept: _, ...rest } = record.fills[id].revisions[revision];
    const pairs = keptPairs(cells, record, shown);
    const stored = pairs.length > 0 ? { ...rest, kept: pairs } : rest;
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
