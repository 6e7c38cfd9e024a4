/** What has to happen to a notebook's cells for them to show new values. */
import { joinText, type Cell, type Notebook } from '../notebook/types.js';
import { fillTemplate } from '../template/fill/notebook.js';
import type { FilledTemplate } from '../template/types.js';
import { alignCells } from './alignment.js';
import { recordOf, type Fill } from './fills.js';
import { mergeCell } from './merge.js';
import { asStored, digestOf, type CellRecord, type NotebookRecord } from './record.js';
import { findStale } from './stale.js';

export type CellText = Pick<Cell, 'cell_type' | 'source' | 'metadata'>;

/** A cell that the user has edited where the new values change it too. */
export interface Conflict {
  index: number;
  edited: string;
  /** The cell with the new values. There is none if they remove it. */
  revised?: string;
}

export type Choice = 'keep' | 'replace';

/** A change to the cell at `index` in the notebook as it is now. */
export interface CellChange {
  index: number;
  source?: string;
  /** Null makes it the user's own cell. */
  record?: CellRecord | null;
  remove?: boolean;
  /** Whether its outputs no longer follow from the code. */
  stale?: boolean;
}

export interface Revision {
  changes: CellChange[];
  /** New cells in order, each to go before the cell that is now at `index`. */
  additions: { index: number; cell: Cell }[];
  record: NotebookRecord;
}

export interface RevisionPlan {
  conflicts: Conflict[];
  /** The revision, given a choice for each conflict. */
  decide(choices: readonly Choice[]): Revision;
}

export interface PlanRequest {
  cells: readonly CellText[];
  record: NotebookRecord;
  fill: Fill;
  /** The fill's own template with the new inputs, unformatted. */
  revised: FilledTemplate;
  format(notebook: Notebook): Promise<Notebook>;
}

/** A fill's cells, each as filled and as formatted. */
interface Version {
  filled: FilledTemplate;
  formatted: Notebook;
  indices: Map<string, number>;
  partners: Map<string, number>;
}

export async function planRevision({
  cells,
  record,
  fill,
  revised,
  format
}: PlanRequest): Promise<RevisionPlan> {
  const { revisions } = record.fills[fill.id];
  const owns = new Map(fill.cells.map(index => [index, recordOf(cells[index], record)!]));
  const versionOf = async (filled: FilledTemplate): Promise<Version> => ({
    filled,
    formatted: await format(filled.notebook),
    indices: new Map(filled.origins.map((origin, index) => [origin, index])),
    partners: alignCells(filled, revised)
  });
  const next = await versionOf(revised);
  // Each cell is compared with the revision that it shows, which an undo or a paste can set back.
  const versions = new Map<number, Version>();
  for (const revision of new Set([...owns.values()].map(own => own.revision))) {
    versions.set(
      revision,
      await versionOf(fillTemplate(revised.template, revisions[revision], { draft: true }))
    );
  }
  const stamp = (index: number, cell: Cell): CellRecord => {
    return {
      fill: fill.id,
      revision: revisions.length,
      origin: revised.origins[index],
      digest: digestOf(cell)
    };
  };

  const changes = new Map<number, CellChange>();
  const conflicts: Conflict[] = [];
  const places = new Map<number, number>();
  for (const [index, own] of owns) {
    const { filled, formatted, indices, partners } = versions.get(own.revision)!;
    const [old, partner] = [indices.get(own.origin), partners.get(own.origin)];
    const edited = joinText(cells[index].source);
    const untouched = digestOf(cells[index]) === own.digest;
    if (old === undefined) {
      continue;
    }
    if (partner === undefined) {
      changes.set(index, { index, remove: true });
      if (!untouched) {
        conflicts.push({ index, edited });
      }
      continue;
    }
    places.set(partner, index);
    const raw = filled.notebook.cells[old];
    if (raw.source === revised.notebook.cells[partner].source) {
      if (own.origin !== revised.origins[partner]) {
        changes.set(index, { index, record: { ...stamp(partner, raw), digest: own.digest } });
      }
      continue;
    }
    // A cell that was written unformatted stays so, or more than its values would change.
    const wasRaw = digestOf(raw) === own.digest && raw.source !== formatted.cells[old].source;
    const base = wasRaw ? raw : formatted.cells[old];
    const target = (wasRaw ? revised.notebook : next.formatted).cells[partner];
    const twins = untouched
      ? []
      : fill.cells.filter(other => other !== index && owns.get(other)!.origin === own.origin);
    const { text, clashes } = untouched
      ? { text: joinText(target.source), clashes: false }
      : mergeCell(
          joinText(base.source),
          edited,
          joinText(target.source),
          twins.map(other => joinText(cells[other].source))
        );
    changes.set(index, { index, source: text, record: stamp(partner, target) });
    if (clashes || cells[index].cell_type !== target.cell_type) {
      conflicts.push({ index, edited, revised: text });
    }
  }

  // A cell that the earlier values gave too, and that is not there, was deleted by the user.
  const known = new Set(versions.get(fill.revision)!.partners.values());
  const additions: Revision['additions'] = [];
  let position = fill.cells[0];
  next.formatted.cells.forEach((cell, index) => {
    if (places.has(index)) {
      position = places.get(index)! + 1;
    } else if (!known.has(index)) {
      additions.push({
        index: position,
        cell: { ...cell, metadata: { ...cell.metadata, slotbook: stamp(index, cell) } }
      });
    }
  });

  // Some cell has to show the new revision, even when none has new text.
  const [first] = places;
  if (first && additions.length === 0 && ![...changes.values()].some(change => change.record)) {
    const [partner, index] = first;
    changes.set(index, {
      index,
      record: {
        ...stamp(partner, revised.notebook.cells[partner]),
        digest: owns.get(index)!.digest
      }
    });
  }
  const stored = { ...record.fills[fill.id], revisions: [...revisions, asStored(revised.inputs)] };

  function decide(choices: readonly Choice[]): Revision {
    const decided = new Map(changes);
    conflicts.forEach(({ index }, number) => {
      if (choices[number] !== 'replace') {
        decided.set(index, { index, record: changes.get(index)!.record ?? null });
      }
    });
    for (const index of staleCells(cells, decided, additions)) {
      decided.set(index, { ...decided.get(index), index, stale: true });
    }
    return {
      changes: [...decided.values()],
      additions,
      record: { ...record, fills: { ...record.fills, [fill.id]: stored } }
    };
  }
  return { conflicts, decide };
}

function staleCells(
  cells: readonly CellText[],
  changes: Map<number, CellChange>,
  additions: Revision['additions']
): number[] {
  const added = additions.map(({ index, cell }) => ({
    index: index - 0.5,
    cell,
    before: '',
    after: joinText(cell.source)
  }));
  const present = cells.map((cell, index) => {
    const [before, change] = [joinText(cell.source), changes.get(index)];
    return { index, cell, before, after: change?.remove ? '' : (change?.source ?? before) };
  });
  const code = [...added, ...present]
    .filter(({ cell }) => cell.cell_type === 'code')
    .sort((a, b) => a.index - b.index);
  const stale = findStale(code);
  return code
    .filter(({ index }, at) => stale[at] && Number.isInteger(index))
    .map(({ index }) => index);
}
