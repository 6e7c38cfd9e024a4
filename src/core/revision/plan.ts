/** What has to happen to a notebook's cells for them to show new values or a newer template. */
import { isSameJson } from '../json/values.js';
import { isCodaEnd } from '../notebook/coda-title.js';
import { codaEnds } from '../notebook/coda.js';
import { without } from '../notebook/metadata.js';
import { joinText } from '../notebook/types.js';
import { compare, type Comparison, type RevisionRequest } from './comparison.js';
import { recordOf } from './fills.js';
import { isClash, mergedText, type Clash, type Part } from './merge.js';
import { arrange, levelOf, notesEnd, opensSection, type Entry } from './order.js';
import { outcomeOf, type Decided, type Revision } from './outcome.js';
import { linesOf } from './pieces.js';
import { writtenAs, type CellText, type Rewriting } from './rewriting.js';
import { rewriteAll } from './splits.js';
import { baseOf } from './version.js';

export type Choice = 'keep' | 'replace';

/**
 * What only the user can decide: `lines` that both sides changed, or the removal of a cell that
 * is `edited`, or of a heading that has the user's own `notes` below it.
 */
export interface Conflict extends Clash {
  index: number;
  reason: 'lines' | 'edited' | 'notes';
}

/** What happens to one cell. One that is `skipped` has changed, but the user has deleted it. */
export interface CellChange {
  kind: 'changed' | 'moved' | 'added' | 'removed' | 'skipped';
  /** Its index in the notebook as it is now. */
  index?: number;
  type: CellText['cell_type'];
  before: string;
  /** Its new text, with each conflict in its place. */
  parts: (string[] | Conflict)[];
  /** Its tags, other metadata or pasted images change. */
  settings?: boolean;
}

export interface RevisionPlan {
  changes: CellChange[];
  conflicts: Conflict[];
  /** The revision, given a choice for each conflict. Without one, the user's version is kept. */
  decide(choices: readonly Choice[]): Revision;
}

/** A cell in its new place, with what it becomes. */
interface Draft extends Entry, Pick<Decided, 'editedIn'> {
  cell: CellText;
  rewriting?: Rewriting;
  parts?: CellChange['parts'];
}

export async function planRevision(request: RevisionRequest): Promise<RevisionPlan> {
  const comparison = await compare(request);
  const { current, keys, lineages } = comparison;
  const { rewritings, added } = rewriteAll(request.cells, comparison);
  const wanted = keys.map((key, at) => {
    const { after, pieces } = lineages.get(key)!;
    const { cell_type, source, metadata, attachments } = after!.formatted as CellText;
    const { metadata: inherited = metadata, parent } = added.get(key) ?? {};
    const cell = without({ cell_type, source, metadata: inherited, attachments }, []) as CellText;
    const isSplitOff = !!parent && parent === (added.get(keys[at - 1])?.parent ?? keys[at - 1]);
    return { key, cell, holder: pieces[0]?.index, isSplitOff };
  });
  const before = current.cells.map(({ key }) => key);
  const arranged = arrange(draftsOf(request, rewritings), before, wanted) as Draft[];
  const drafts = closeCoda(
    arranged.map(draft => {
      const { parts, editedIn } = added.get(draft.key!) ?? {};
      return parts ? { ...draft, editedIn, parts: asked(parts, editedIn!) } : draft;
    })
  );
  const changes = [
    ...drafts.flatMap(draft => changeOf(draft, request.cells) ?? []),
    ...skippedCells(comparison)
  ];
  const conflicts = changes.flatMap(({ parts }) => parts.filter(isClash) as Conflict[]);

  const decide = (choices: readonly Choice[]) => {
    const replaced = new Set<Clash>(conflicts.filter((_, at) => choices[at] === 'replace'));
    const decided = drafts.flatMap(({ parts, rewriting, ...entry }) => {
      if (rewriting?.isObsolete && !parts!.some(part => isClash(part) && !replaced.has(part))) {
        return [];
      }
      const source = parts ? mergedText(parts, clash => !replaced.has(clash)) : entry.cell.source;
      const isNew = entry.index === undefined && entry.key !== undefined;
      const shows = isNew
        ? { key: entry.key!, written: joinText(entry.cell.source) }
        : rewriting?.shows;
      return { ...entry, cell: { ...entry.cell, source }, shows, isEdited: rewriting?.isEdited };
    });
    return outcomeOf(request, comparison, decided);
  };
  return { changes, conflicts, decide };
}

const asked = (parts: readonly Part[], index: number): CellChange['parts'] =>
  parts.map(part => (isClash(part) ? { ...part, index, reason: 'lines' } : part));

function draftsOf(
  { cells, record, fill }: RevisionRequest,
  rewritings: ReadonlyMap<number, Rewriting>
): Draft[] {
  const drafts = cells.map((cell, index): Draft => {
    const own = recordOf(cell, record);
    const owner = own && (own.fill === fill.id ? 'this' : 'other');
    const rewriting = rewritings.get(index);
    return { index, owner, rewriting, cell: rewriting?.cell ?? cell, key: rewriting?.shows?.key };
  });
  return drafts.map((draft, index) => {
    const { rewriting, cell } = draft;
    if (!rewriting?.isObsolete) {
      return { ...draft, parts: rewriting && asked(rewriting.parts, index) };
    }
    const reason = rewriting.isEdited ? 'edited' : hasNotes(drafts, index) && 'notes';
    const mine = linesOf(joinText(cell.source));
    return { ...draft, parts: reason ? [{ index, reason, mine, theirs: [] }] : [] };
  });
}

/** Without its heading, the user's cells would pass for part of the section above. */
function hasNotes(drafts: readonly Draft[], index: number): boolean {
  const { cell } = drafts[index];
  return (
    opensSection(cell) &&
    drafts
      .slice(index + 1, notesEnd(drafts, index, levelOf(cell)))
      .some(note => !note.owner && joinText(note.cell.source).trim() !== '')
  );
}

/** A new Coda at the end of the fill must not take in the cells that follow. */
function closeCoda(drafts: Draft[]): Draft[] {
  const end = drafts.map(({ key }) => key !== undefined).lastIndexOf(true) + 1;
  const living = drafts.slice(0, end).filter(({ rewriting }) => !rewriting?.isObsolete);
  const open = (cells: Draft[]) => codaEnds(cells.map(({ cell }) => cell));
  const had = open(living.filter(({ index }) => index !== undefined)).length;
  const below = drafts.slice(end).filter(({ rewriting }) => !rewriting?.isObsolete);
  const isNeeded = below.length > 0 && !below.some(({ cell }) => isCodaEnd(joinText(cell.source)));
  const ends = isNeeded ? open(living).slice(had) : [];
  return [...drafts.slice(0, end), ...ends.map(cell => ({ cell })), ...drafts.slice(end)];
}

function changeOf(draft: Draft, cells: readonly CellText[]): CellChange | undefined {
  const { index, cell, moved, rewriting } = draft;
  const [type, text] = [cell.cell_type, joinText(cell.source)];
  const parts = draft.parts ?? [linesOf(text)];
  if (index === undefined) {
    return { kind: 'added', type, before: '', parts };
  }
  const settingsOf = ({ metadata, attachments }: CellText) => [metadata, attachments ?? {}];
  const settings = !isSameJson(settingsOf(cell), settingsOf(cells[index]));
  const differs = settings || parts.some(isClash) || mergedText(parts, () => true) !== text;
  const kind = rewriting?.isObsolete ? 'removed' : moved ? 'moved' : differs && 'changed';
  return kind ? { kind, index, type, before: text, parts, settings } : undefined;
}

function skippedCells({ lineages }: Comparison): CellChange[] {
  return [...lineages.values()].flatMap((lineage): CellChange | [] => {
    const { before, after, pieces } = lineage;
    if (!before || !after || pieces.length > 0) {
      return [];
    }
    const text = writtenAs({ base: baseOf(before, before.written) }, lineage);
    return text === before.written
      ? []
      : { kind: 'skipped', type: before.type, before: before.written, parts: [linesOf(text)] };
  });
}
