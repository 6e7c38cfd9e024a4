/** The template's lines in which the user's version still has a value of an earlier revision. */
import { only, SlotbookError } from '../errors.js';
import { joinText, type Notebook } from '../notebook/types.js';
import { distinctValues, findOldValues, patternOf, valuesOf, type OldValue } from './cautions.js';
import { listFills, recordOf, type Fill } from './fills.js';
import { REWORDED } from './merge.js';
import { pairUp, similarity, wordingOf } from './pairing.js';
import { hasWords, linesOf } from './pieces.js';
import { readRecord, type NotebookRecord } from './record.js';
import type { CellText } from './rewriting.js';
import { refill } from './version.js';

interface Line {
  text: string;
  /** The key of the fill's cell that it is of, if any. */
  key?: string;
}

export function keptInFill(
  cells: readonly CellText[],
  record: NotebookRecord,
  fill: Fill
): OldValue[] {
  const { revisions } = record.fills[fill.id];
  const shown = revisions[fill.revision];
  const earlier = Object.values(revisions).filter(each => each !== shown);
  const present = cells.flatMap((cell, index) => {
    const own = recordOf(cell, record);
    const key = own?.fill === fill.id ? own.key : undefined;
    const written = new Set(linesOf((own && record.texts[own.digest]) ?? ''));
    const lines = linesOf(joinText(cell.source)).filter(hasWords);
    return lines.map(text => ({ text, key, index, isWritten: written.has(text) }));
  });
  const wanted = (shown.cells ?? []).flatMap(({ key, digest }) =>
    linesOf(record.texts[digest] ?? '').map((text): Line => ({ text, key }))
  );
  const [found, known] = [present, wanted].map(lines => new Set(lines.map(({ text }) => text)));
  const lost = wanted.filter(({ text }) => hasWords(text) && !found.has(text));
  const own = present.filter(({ text, isWritten }) => !isWritten && !known.has(text));
  if (lost.length === 0 || own.length === 0 || (earlier.length === 0 && !shown.kept)) {
    return [];
  }

  const valuesIn = (revision: typeof shown) =>
    valuesOf({ inputs: revision.inputs, filled: refill(record, revision) });
  const current = valuesIn(shown);
  const old = [
    ...earlier.flatMap(valuesIn),
    ...Object.values(revisions).flatMap(r => r.kept ?? [])
  ];
  // A line is compared without its values, which may be most of it.
  const wordingsOf = (lines: Line[]) =>
    lines.map(({ text }) =>
      wordingOf([...current, ...old].reduce((rest, { value }) => rest.replaceAll(value, ''), text))
    );
  const [written, edited] = [wordingsOf(lost), wordingsOf(own)];
  const partners = pairUp(
    lost.map(({ text }) => text),
    own.map(({ text }) => text),
    (from, to) =>
      similarity(written[from], edited[to]) + (lost[from].key === own[to].key ? 0.01 : -REWORDED)
  );
  return [...partners].flatMap(([to, from]) => {
    const { text, index } = own[to];
    const values = current.filter(({ value }) => value && lost[from].text.includes(value));
    // An old value beside the present one is a comparison, unless both are items of one list.
    const slots = values.flatMap(({ slot, value, isItem }) =>
      isItem || !patternOf(value).test(text) ? slot : []
    );
    const suspects = old.filter(({ slot }) => slots.includes(slot));
    return findOldValues([{ cell_type: 'code', source: text }], suspects, current, []).map(
      each => ({ ...each, cell: index })
    );
  });
}

export function keptValues(cells: readonly CellText[], record: NotebookRecord): OldValue[] {
  return distinctValues(listFills(cells, record).flatMap(fill => keptInFill(cells, record, fill)));
}

/** A notebook whose record is damaged or newer can be exported, though it cannot be revised. */
export function keptValuesOf({ cells, metadata }: Notebook): OldValue[] {
  try {
    const record = readRecord(metadata.slotbook);
    return record ? keptValues(cells, record) : [];
  } catch (error) {
    only(SlotbookError, error);
    return [];
  }
}
