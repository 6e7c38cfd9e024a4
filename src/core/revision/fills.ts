/** The uses of templates that a notebook still has cells of, read back from its record. */
import { SlotbookError } from '../errors.js';
import type { Cell } from '../notebook/types.js';
import { NESTING_LIMIT } from '../template/limits.js';
import { readTemplate } from '../template/read/template.js';
import type { Inputs, NotebookTemplate } from '../template/types.js';
import { readCellRecord, type CellRecord, type NotebookRecord } from './record.js';

export interface Fill {
  id: string;
  title: string;
  /** The indices of its cells. */
  cells: number[];
  /** The newest revision that a cell shows, and its inputs. */
  revision: number;
  inputs: Inputs;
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
  const fills = new Map<string, Fill>();
  cells.forEach((cell, index) => {
    const own = recordOf(cell, record);
    if (own) {
      const { title, revisions } = record.fills[own.fill];
      const fill = fills.get(own.fill) ?? {
        id: own.fill,
        title,
        cells: [],
        revision: 0,
        inputs: {}
      };
      fill.cells.push(index);
      fill.revision = Math.max(fill.revision, own.revision);
      fill.inputs = revisions[fill.revision];
      fills.set(fill.id, fill);
    }
  });
  return [...fills.values()];
}

/** The template as it was when it was filled, whatever has become of its file. */
export function restoreTemplate(
  { templates, fills }: NotebookRecord,
  fill: string
): NotebookTemplate {
  const restored = new Map<string, NotebookTemplate>();
  function restore(key: string, depth: number): NotebookTemplate {
    if (!Object.hasOwn(templates, key) || depth > NESTING_LIMIT) {
      throw new SlotbookError("This notebook's record of template values has lost its template.");
    }
    if (!restored.has(key)) {
      const stored = templates[key];
      const nested = Object.entries(stored.nested).map(
        ([name, inner]) => [name, restore(inner, depth + 1)] as const
      );
      const template = readTemplate(stored.text, stored.fileName, { function: stored.function });
      restored.set(key, { ...template, nested: new Map(nested) });
    }
    return restored.get(key)!;
  }
  return restore(fills[fill].template, 0);
}
