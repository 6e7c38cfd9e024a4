/**
 * What a revision wrote. The record's texts and digests are the evidence. A refill is believed
 * only where it agrees with them, since the rules of filling may have changed since.
 */
import { attempt, SlotbookError } from '../errors.js';
import { joinText, type Cell, type Notebook } from '../notebook/types.js';
import { fillTemplate } from '../template/fill/notebook.js';
import type { FilledTemplate, Inputs, Mark } from '../template/types.js';
import { digest } from '../text/digest.js';
import { restoreTemplate } from './fills.js';
import { laidOutLike, withoutLayout } from './layout.js';
import type { CellRecord, NotebookRecord } from './record.js';
import type { StoredRevision } from './record-versions.js';

export type Formatter = (notebook: Notebook) => Promise<Notebook>;

export interface VersionCell {
  key: string;
  origin: string;
  type: Cell['cell_type'];
  /** Its source as it was written, or the best guess for a record of version 1. */
  written: string;
  /** The cell as a refill gives it, and that cell's source once formatted. */
  filled?: Cell;
  marks?: Mark[];
  formatted?: string;
}

export interface Version {
  inputs: Inputs;
  cells: VersionCell[];
  /** There is none if the stored template can no longer be read. */
  filled?: FilledTemplate;
  /** Whether the refill has the cells that were written, so that their origins can be followed. */
  isTraceable: boolean;
}

/** A cell of the notebook that names a revision. */
export interface RecordedCell {
  own: CellRecord;
  cell: Pick<Cell, 'cell_type' | 'source'>;
}

export function refill(
  record: NotebookRecord,
  { template, inputs }: StoredRevision
): FilledTemplate | undefined {
  return attempt(SlotbookError, () =>
    fillTemplate(restoreTemplate(record, template), inputs, { draft: true })
  );
}

export async function readVersion(
  record: NotebookRecord,
  stored: StoredRevision,
  recordedCells: readonly RecordedCell[],
  format: Formatter
): Promise<Version> {
  const filled = refill(record, stored);
  const formatted = filled && (await format(filled.notebook));
  const refilled = new Map(
    filled?.origins.map((origin, index) => [
      origin,
      {
        filled: filled.notebook.cells[index],
        marks: filled.marks[index],
        formatted: joinText(formatted!.cells[index].source)
      }
    ])
  );
  const cells: VersionCell[] =
    stored.cells?.map(({ key, origin = key, type, digest }) => ({
      key,
      origin,
      type,
      written: record.texts[digest] ?? '',
      ...refilled.get(origin)
    })) ??
    [...refilled].map(([origin, cell]) => ({
      key: origin,
      origin,
      type: cell.filled.cell_type,
      written: cell.formatted,
      ...cell
    }));
  const keys = new Set(cells.map(({ key }) => key));
  for (const { own, cell } of stored.cells ? [] : recordedCells) {
    if (!keys.has(own.key)) {
      keys.add(own.key);
      const { key } = own;
      cells.push({ key, origin: key, type: cell.cell_type, written: joinText(cell.source) });
    }
  }
  const isTraceable =
    filled?.origins.length === cells.length &&
    cells.every(({ filled, type }) => filled?.cell_type === type);
  return { inputs: stored.inputs, cells, filled, isTraceable };
}

/** What a cell's edits and a revision's changes are both measured from. */
export interface Base {
  text: string;
  /** The same text before it was formatted. */
  unformatted: string;
  /** It was left unformatted, though the formatter at hand would have changed it. */
  wasRaw: boolean;
  /** False for a guess: the cell differs from what was written, and so does every refill. */
  isSure: boolean;
}

export function baseOf(known: VersionCell | undefined, text: string, isSure = true): Base {
  const raw = known?.filled && joinText(known.filled.source);
  const agrees =
    raw !== undefined &&
    (text === known!.formatted ||
      (known!.type === 'code' && withoutLayout(raw) === withoutLayout(text)));
  const wasRaw = text === raw && raw !== known!.formatted;
  return { text, unformatted: agrees ? raw : text, wasRaw, isSure };
}

/** The base of a cell of the notebook, which is the text that has the digest in its record. */
export function recordedBase(
  { texts }: NotebookRecord,
  { own, cell }: RecordedCell,
  known: VersionCell | undefined
): Base {
  const source = joinText(cell.source);
  const raw = known?.filled ? joinText(known.filled.source) : '';
  const guess = known?.type === 'code' ? laidOutLike(raw, source) : raw;
  const found = Object.hasOwn(texts, own.digest)
    ? texts[own.digest]
    : [source, raw, known?.formatted ?? raw, guess].find(text => digest(text) === own.digest);
  return baseOf(known, found ?? guess, found !== undefined);
}

/** What a cell is to be written as, so that no more of it changes than the revision changes. */
export function targetOf(base: Base, raw: string, formatted: string): string {
  if (raw === base.unformatted) {
    return base.text;
  }
  if (base.wasRaw || formatted !== raw) {
    return base.wasRaw ? raw : formatted;
  }
  const unchanged = new Set(base.unformatted.split('\n'));
  return laidOutLike(raw, base.text, line => unchanged.has(line));
}
