/**
 * The record of how a notebook was made, from which it can be revised later.
 *
 * Notebook metadata is outside undo and cell metadata is inside it. So the notebook keeps every
 * revision that a fill has had, and each cell says which one it shows: after an undo the cells
 * point to the earlier one.
 */
import { getOrInsert } from '../grouping.js';
import { readStored } from '../json/stored.js';
import { asJson, isRecord } from '../json/values.js';
import { joinText, type Cell, type Metadata, type Notebook } from '../notebook/types.js';
import type { FilledTemplate, NotebookTemplate } from '../template/types.js';
import { digest } from '../text/digest.js';
import {
  bareName,
  RECORD,
  RECORD_VERSION,
  type NotebookRecord,
  type StoredRevision
} from './record-versions.js';
import { namedSource, type TemplateSourceRecord } from './source.js';

export type { NotebookRecord };

/** `metadata.slotbook` of a cell. */
export interface CellRecord {
  fill: string;
  revision: number;
  key: string;
  /** A digest of the source as it was written. */
  digest: string;
}

/** The record in a notebook's `metadata.slotbook`. One that is damaged or newer is refused. */
export function readRecord(slotbook: unknown): NotebookRecord | undefined {
  const record = isRecord(slotbook) ? slotbook.record : undefined;
  return record === undefined ? undefined : readStored(RECORD, record);
}

export function readCellRecord({ slotbook }: Metadata): CellRecord | undefined {
  const stored: Metadata = isRecord(slotbook) ? slotbook : {};
  // A cell of version 1 has only its origin, which is what a first revision takes for a key.
  const { fill, revision, origin, key = origin, digest } = stored;
  const sound =
    typeof fill === 'string' &&
    typeof revision === 'number' &&
    typeof key === 'string' &&
    typeof digest === 'string';
  return sound ? { fill, revision, key, digest } : undefined;
}

function storeTemplates(
  template: NotebookTemplate,
  into: NotebookRecord['templates'],
  keys: Map<NotebookTemplate, string>
): string {
  return getOrInsert(keys, template, () => {
    const nested = Object.fromEntries(
      [...template.nested].map(([name, inner]) => [name, storeTemplates(inner, into, keys)])
    );
    const stored = {
      fileName: bareName(template.fileName),
      text: template.text,
      ...(template.function && { function: template.function }),
      nested
    };
    const key = digest(JSON.stringify(stored));
    into[key] = stored;
    return key;
  });
}

/** A revision of the cells `written`, and `record` with the templates and texts that it names. */
export function storeRevision(
  record: NotebookRecord | undefined,
  { template, inputs, origins }: FilledTemplate,
  written: readonly Pick<Cell, 'cell_type' | 'source'>[],
  keys: readonly string[]
): { revision: Required<Omit<StoredRevision, 'kept'>>; record: NotebookRecord } {
  const [templates, texts] = [{ ...record?.templates }, { ...record?.texts }];
  const cells = written.map(({ cell_type: type, source }, index) => {
    const [key, origin, text] = [keys[index], origins[index], joinText(source)];
    const stored = { key, ...(origin !== key && { origin }), type, digest: digest(text) };
    texts[stored.digest] = text;
    return stored;
  });
  return {
    revision: {
      template: storeTemplates(template, templates, new Map()),
      inputs: asJson(inputs),
      cells
    },
    record: { version: RECORD_VERSION, templates, fills: { ...record?.fills }, texts }
  };
}

/** Cells pasted from a notebook of other values must not pass for a fill's own, so its id has them. */
export function fillId({ template, inputs }: StoredRevision, taken: object): string {
  const stem = digest(JSON.stringify([template, inputs]));
  let id = stem;
  for (let count = 2; Object.hasOwn(taken, id); count++) {
    id = `${stem}-${count}`;
  }
  return id;
}

/**
 * The filled notebook with its record. Call it after any formatting. To insert the cells into
 * another notebook, give that one's `metadata.slotbook` as `existing`: the result's replaces it.
 */
export function addRecord(
  filled: FilledTemplate,
  existing?: unknown,
  source: TemplateSourceRecord = namedSource(filled.template.fileName)
): Notebook {
  const { notebook, template, origins } = filled;
  const { revision, record } = storeRevision(readRecord(existing), filled, notebook.cells, origins);
  const fill = fillId(revision, record.fills);
  record.fills[fill] = { title: template.title, source, revisions: { 0: revision } };
  const others = isRecord(existing)
    ? existing
    : (notebook.metadata.slotbook as Metadata | undefined);
  const cells = notebook.cells.map((cell, index) => {
    const { key, digest } = revision.cells[index];
    const slotbook: CellRecord = { fill, revision: 0, key, digest };
    return { ...cell, metadata: { ...cell.metadata, slotbook } };
  });
  return {
    ...notebook,
    cells,
    metadata: { ...notebook.metadata, slotbook: { ...others, record } }
  };
}
