/** The uses of templates that a notebook still has cells of, read back from its record. */
import { SlotbookError } from '../errors.js';
import type { Cell } from '../notebook/types.js';
import { NESTING_LIMIT } from '../template/limits.js';
import { readTemplate } from '../template/read/template.js';
import type { Inputs, NotebookTemplate } from '../template/types.js';
import { readCellRecord, type CellRecord, type NotebookRecord } from './record.js';
import type { TemplateSourceRecord } from './source.js';

export interface Fill {
  id: string;
  title: string;
  source: TemplateSourceRecord;
  /** The indices of its cells. */
  cells: number[];
  /** The newest revision that a cell shows, with its inputs and the key of its template. */
  revision: number;
  inputs: Inputs;
  template: string;
}

/** A cell's record, unless the cell was pasted from a notebook that this record knows nothing of. */
export function recordOf(
  cell: Pick<Cell, 'metadata'>,
  { fills }: NotebookRecord
): CellRecord | undefined {
  const own = readCellRecord(cell.metadata);
  return own && Object.hasOwn(fills, own.fill) && fills[own.fill].revisions[own.revision]
    ? own
    : undefined;
}

/** The fills in the order of their first cells. */
export function listFills(
  cells: readonly Pick<Cell, 'metadata'>[],
  record: NotebookRecord
): Fill[] {
  const found = new Map<string, { cells: number[]; revision: number }>();
  cells.forEach((cell, index) => {
    const own = recordOf(cell, record);
    if (own) {
      const fill = found.get(own.fill) ?? { cells: [], revision: 0 };
      fill.cells.push(index);
      fill.revision = Math.max(fill.revision, own.revision);
      found.set(own.fill, fill);
    }
  });
  return [...found].map(([id, shown]) => {
    const { title, source, revisions } = record.fills[id];
    const { inputs, template } = revisions[shown.revision];
    return { id, title, source, ...shown, inputs, template };
  });
}

/** The stored template `key` as it was when it was filled, whatever has become of its file. */
export function restoreTemplate({ templates }: NotebookRecord, key: string): NotebookTemplate {
  const restored = new Map<string, NotebookTemplate>();
  function restore(each: string, depth: number): NotebookTemplate {
    if (!Object.hasOwn(templates, each) || depth > NESTING_LIMIT) {
      throw new SlotbookError("This notebook's record of template values has lost its template.");
    }
    if (!restored.has(each)) {
      const { text, fileName, nested, ...options } = templates[each];
      const inner = Object.entries(nested).map(
        ([name, stored]) => [name, restore(stored, depth + 1)] as const
      );
      restored.set(each, { ...readTemplate(text, fileName, options), nested: new Map(inner) });
    }
    return restored.get(each)!;
  }
  return restore(key, 0);
}
