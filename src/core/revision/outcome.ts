/** A revision once its conflicts are decided: the cells, the record, and what to tell the user. */
import { RESULTS_KEY } from '../markdown/results.js';
import { newNotebook } from '../notebook/convert.js';
import { section, without } from '../notebook/metadata.js';
import { joinText, type Cell, type Metadata, type Notebook } from '../notebook/types.js';
import { withCellIds } from '../notebook/cell-ids.js';
import { digest } from '../text/digest.js';
import {
  distinctValues,
  findCodaChanges,
  findOldValues,
  secrecyOf,
  valuesOf,
  type Caution
} from './cautions.js';
import type { Comparison, RevisionRequest } from './comparison.js';
import { keptValues } from './kept-values.js';
import type { Entry } from './order.js';
import { storeRevision, type CellRecord } from './record.js';
import { writtenAs, type CellText, type Rewriting } from './rewriting.js';
import { mergeSettings } from './settings.js';
import { staleCells } from './stale.js';
import { withShownTitles } from './titles.js';
import { baseOf } from './version.js';

/** One cell of the revised notebook. */
export interface Step {
  cell: CellText;
  /** Its index in the notebook as it is now. A new cell has none. */
  index?: number;
  /** It leaves its place. The others keep their order. */
  moved?: boolean;
  /** Its outputs, or the results of its inline expressions, no longer follow from the code. */
  stale?: boolean;
}

export interface Revision {
  /** Every cell in its new order. A cell that is not among them is removed. */
  steps: Step[];
  /** The notebook's new `metadata.slotbook`. */
  slotbook: Metadata;
  cautions: Caution[];
}

export interface Decided extends Entry, Partial<Pick<Rewriting, 'shows' | 'isEdited'>> {
  cell: CellText;
  /** For a new cell that takes edits of the user's: the index of the cell that had them. */
  editedIn?: number;
}

export function outcomeOf(
  request: RevisionRequest,
  comparison: Comparison,
  decided: readonly Decided[]
): Revision {
  const { cells, fill, revised } = request;
  const { number, keys, lineages, versions, holders } = comparison;
  const written = keys.map(key => {
    const lineage = lineages.get(key)!;
    const { before, after, pieces } = lineage;
    const known = pieces[0] ?? (before && { base: baseOf(before, before.written) });
    return known ? { ...after!.raw, source: writtenAs(known, lineage) } : after!.formatted;
  });
  const { revision, record } = storeRevision(request.record, revised, written, keys);
  const revisions = { ...record.fills[fill.id].revisions, [number]: revision };
  record.fills[fill.id] = { title: revised.template.title, source: fill.source, revisions };

  const steps = decided.map(({ cell, index, moved, owner, shows }): Step => {
    const own: CellRecord | undefined = shows && {
      fill: fill.id,
      revision: number,
      key: shows.key,
      digest: digest(shows.written)
    };
    if (own) {
      record.texts[own.digest] = shows!.written;
    }
    // A cell that the user keeps against its removal becomes their own.
    const metadata =
      owner === 'this' ? without({ ...cell.metadata, slotbook: own }, []) : cell.metadata;
    return { cell: { ...cell, metadata }, index, moved };
  });
  staleCells(cells, steps).forEach(step => (step.stale = true));

  const after = steps.map(({ cell }) => cell);
  const slotbook = withShownTitles({ ...withReportOptions(request, comparison), record }, after);
  const accounted = [
    ...written.map(({ source }) => joinText(source)),
    ...holders.flatMap(({ key, base }) => (key === undefined && base ? base.text : []))
  ];
  const replaced = findOldValues(
    after,
    versions.flatMap(valuesOf),
    valuesOf({ inputs: revised.inputs, filled: revised }),
    accounted
  );
  const cautions = [
    ...distinctValues([...replaced, ...keptValues(after, record)]),
    ...codaCautions(request, comparison, decided, slotbook)
  ];
  return { steps, slotbook, cautions: cautions.sort((a, b) => a.cell - b.cell) };
}

/** The header's report options follow it, in a notebook that has them from this template alone. */
function withReportOptions(
  { slotbook, record, revised }: RevisionRequest,
  { current }: Comparison
): Metadata {
  const optionsOf = (metadata: Metadata) => section(section(metadata, 'slotbook'), 'report');
  if (!current.filled || Object.keys(record.fills).length > 1) {
    return slotbook;
  }
  const report = mergeSettings(
    optionsOf(current.filled.notebook.metadata),
    section(slotbook, 'report'),
    optionsOf(revised.notebook.metadata)
  );
  return without({ ...slotbook, report: Object.keys(report).length ? report : undefined }, []);
}

/** A cell is to stay in a Coda or out of one, unless it is all the template's and that moves it. */
function codaCautions(
  { cells, revised, slotbook: earlier }: RevisionRequest,
  { current, keys }: Comparison,
  decided: readonly Decided[],
  slotbook: Metadata
): Caution[] {
  const [was, is] = [earlier, slotbook].map(each => ({
    toEnd: section(each, 'report').codaToEnd === true
  }));
  const old = current.cells.map(({ type, written }) => ({ cell_type: type, source: written }));
  const before = new Map(secrecyOf(old, was).map((level, at) => [current.cells[at].key, level]));
  const after = new Map(
    secrecyOf(revised.notebook.cells, is).map((level, at) => [keys[at], level])
  );
  const present = secrecyOf(cells, was);
  const expected = decided.map(
    ({ editedIn, index = editedIn, key = '', isEdited = editedIn !== undefined }) =>
      index === undefined || (before.get(key) !== after.get(key) && !isEdited)
        ? after.get(key)
        : present[index]
  );
  return findCodaChanges(
    decided.map(({ cell }) => cell),
    expected,
    is
  );
}

/** The revised notebook, for a file. It shares what it does not change with `notebook`. */
export function reviseNotebook(notebook: Notebook, { steps, slotbook }: Revision): Notebook {
  const cells = steps.map(({ cell, index, stale }): Cell => {
    const [fresh] = newNotebook([cell]).cells;
    const old = index === undefined ? undefined : notebook.cells[index];
    const metadata = stale ? without(cell.metadata, [RESULTS_KEY, 'execution']) : cell.metadata;
    const run = old?.cell_type === 'code' && !stale && { ...old, source: cell.source };
    return { ...(run || fresh), metadata, id: old?.id };
  });
  return {
    ...notebook,
    nbformat_minor: Math.max(notebook.nbformat_minor, 5),
    cells: withCellIds(cells),
    metadata: { ...notebook.metadata, slotbook }
  };
}
