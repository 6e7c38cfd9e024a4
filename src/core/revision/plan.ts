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

/** What the steps of a plan share. */
interface Work extends PlanRequest {
  /** The record of each of the fill's cells, by its index. */
  owns: Map<number, CellRecord>;
  /** Each cell is compared with the revision that it shows, which an undo or a paste can set back. */
  versions: Map<number, Version>;
  next: Version;
  changes: Map<number, CellChange>;
  conflicts: Conflict[];
  /** For a cell of the new version, the index of the notebook's cell that shows it. */
  places: Map<number, number>;
}

export async function planRevision(request: PlanRequest): Promise<RevisionPlan> {
  const work = await prepare(request);
  work.owns.forEach((own, index) => reviseCell(work, index, own));
  const additions = addedCells(work);
  if (additions.length === 0) {
    keepRevisionShown(work);
  }
  return { conflicts: work.conflicts, decide: choices => decide(work, additions, choices) };
}

async function prepare(request: PlanRequest): Promise<Work> {
  const { cells, record, fill, revised, format } = request;
  const owns = new Map(fill.cells.map(index => [index, recordOf(cells[index], record)!]));
  const versionOf = async (filled: FilledTemplate): Promise<Version> => ({
    filled,
    formatted: await format(filled.notebook),
    indices: new Map(filled.origins.map((origin, index) => [origin, index])),
    partners: alignCells(filled, revised)
  });
  const next = await versionOf(revised);
  const versions = new Map<number, Version>();
  for (const revision of new Set([...owns.values()].map(own => own.revision))) {
    const inputs = record.fills[fill.id].revisions[revision];
    versions.set(
      revision,
      await versionOf(fillTemplate(revised.template, inputs, { draft: true }))
    );
  }
  return { ...request, owns, versions, next, changes: new Map(), conflicts: [], places: new Map() };
}

/** The record of a cell that shows the new version's cell `index`, as the text of `digest`. */
function stamp({ record, fill, revised }: Work, index: number, digest: string): CellRecord {
  const revision = record.fills[fill.id].revisions.length;
  return { fill: fill.id, revision, origin: revised.origins[index], digest };
}

function reviseCell(work: Work, index: number, own: CellRecord): void {
  const { cells, revised, changes } = work;
  const { filled, formatted, indices, partners } = work.versions.get(own.revision)!;
  const [old, partner] = [indices.get(own.origin), partners.get(own.origin)];
  const edited = joinText(cells[index].source);
  const untouched = digestOf(cells[index]) === own.digest;
  if (old === undefined) {
    return;
  }
  if (partner === undefined) {
    changes.set(index, { index, remove: true });
    if (!untouched) {
      work.conflicts.push({ index, edited });
    }
    return;
  }
  work.places.set(partner, index);
  const raw = filled.notebook.cells[old];
  if (raw.source === revised.notebook.cells[partner].source) {
    if (own.origin !== revised.origins[partner]) {
      changes.set(index, { index, record: stamp(work, partner, own.digest) });
    }
    return;
  }
  // A cell that was written unformatted stays so, or more than its values would change.
  const wasRaw = digestOf(raw) === own.digest && raw.source !== formatted.cells[old].source;
  const base = wasRaw ? raw : formatted.cells[old];
  const target = (wasRaw ? revised.notebook : work.next.formatted).cells[partner];
  const { text, clashes } = untouched
    ? { text: joinText(target.source), clashes: false }
    : mergeCell(joinText(base.source), edited, joinText(target.source), twinsOf(work, index));
  changes.set(index, { index, source: text, record: stamp(work, partner, digestOf(target)) });
  if (clashes || cells[index].cell_type !== target.cell_type) {
    work.conflicts.push({ index, edited, revised: text });
  }
}

/** The texts of the other cells from the same cell of the template, which a split leaves. */
function twinsOf({ cells, owns }: Work, index: number): string[] {
  return [...owns]
    .filter(([other, { origin }]) => other !== index && origin === owns.get(index)!.origin)
    .map(([other]) => joinText(cells[other].source));
}

/** A cell that the earlier values gave too, and that is not there, was deleted by the user. */
function addedCells(work: Work): Revision['additions'] {
  const { fill, places } = work;
  const known = new Set(work.versions.get(fill.revision)!.partners.values());
  let position = fill.cells[0];
  return work.next.formatted.cells.flatMap((cell, index) => {
    position = places.has(index) ? places.get(index)! + 1 : position;
    const metadata = { ...cell.metadata, slotbook: stamp(work, index, digestOf(cell)) };
    return places.has(index) || known.has(index)
      ? []
      : { index: position, cell: { ...cell, metadata } };
  });
}

/** Some cell has to show the new revision, even when none has new text. */
function keepRevisionShown(work: Work): void {
  const [first] = work.places;
  if (first && ![...work.changes.values()].some(change => change.record)) {
    const [partner, index] = first;
    work.changes.set(index, { index, record: stamp(work, partner, work.owns.get(index)!.digest) });
  }
}

function decide(
  work: Work,
  additions: Revision['additions'],
  choices: readonly Choice[]
): Revision {
  const { cells, record, fill, changes } = work;
  const decided = new Map(changes);
  work.conflicts.forEach(({ index }, number) => {
    if (choices[number] !== 'replace') {
      decided.set(index, { index, record: changes.get(index)!.record ?? null });
    }
  });
  for (const index of staleCells(cells, decided, additions)) {
    decided.set(index, { ...decided.get(index), index, stale: true });
  }
  const earlier = record.fills[fill.id];
  const stored = { ...earlier, revisions: [...earlier.revisions, asStored(work.revised.inputs)] };
  const fills = { ...record.fills, [fill.id]: stored };
  return { changes: [...decided.values()], additions, record: { ...record, fills } };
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
