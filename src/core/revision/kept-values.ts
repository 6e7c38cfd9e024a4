/** The template's lines in which the user's version still has a value of an earlier revision. */
import { attempt, SlotbookError } from '../errors.js';
import { joinText, type Notebook } from '../notebook/types.js';
import type { FilledTemplate } from '../template/types.js';
import { distinctValues, findOldValues, patternOf, valuesOf, type OldValue } from './cautions.js';
import { listFills, recordOf, type Fill } from './fills.js';
import { REWORDED } from './merge.js';
import { pairUp, similarity, wordingOf } from './pairing.js';
import { hasWords, linesOf } from './pieces.js';
import { readRecord, type NotebookRecord } from './record.js';
import type { CellText } from './rewriting.js';
import { sitePattern, sitesOf } from './sites.js';
import { refill } from './version.js';

interface Line {
  text: string;
  /** The key of the fill's cell that it is of, if any. */
  key?: string;
}

/** Each value of a revision, as its cells spell it. */
function patternsOf(filled: FilledTemplate | undefined): { slot: string; pattern: RegExp }[] {
  const patterns = (filled?.notebook.cells ?? []).flatMap((raw, at) =>
    sitesOf({ raw, marks: filled!.marks[at] }).map(site => ({
      slot: site.slot,
      pattern: sitePattern(joinText(raw.source), site)
    }))
  );
  return [...new Map(patterns.map(each => [`${each.slot} ${each.pattern}`, each])).values()];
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

  const filled = refill(record, shown);
  const current = valuesOf({ inputs: shown.inputs, filled });
  const old = [
    ...earlier.flatMap(each => valuesOf({ inputs: each.inputs, filled: refill(record, each) })),
    ...Object.values(revisions).flatMap(({ kept = [] }) => kept)
  ];
  // An item of a list that a formatter has wrapped stands on a line of its own.
  const given = current
    .filter(({ value }) => value)
    .map(({ slot, value }) => ({ slot, pattern: patternOf(value) }));
  const patterns = [...patternsOf(filled), ...given];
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
    const { index, key } = own[to];
    // The user's version of a line may be several lines.
    const lines = own.filter(
      (line, at) =>
        at === to || (key === lost[from].key && line.index === index && !partners.has(at))
    );
    const source = lines.map(({ text }) => text).join('\n');
    // An old value beside the present one is a comparison.
    const slots = patterns
      .filter(({ pattern }) => lost[from].text.search(pattern) >= 0 && source.search(pattern) < 0)
      .map(({ slot }) => slot);
    const suspects = old.filter(({ slot }) => slots.includes(slot));
    const found = findOldValues([{ cell_type: 'code', source }], suspects, current, []);
    return found.map(each => ({ ...each, cell: index }));
  });
}

export function keptValues(cells: readonly CellText[], record: NotebookRecord): OldValue[] {
  return distinctValues(listFills(cells, record).flatMap(fill => keptInFill(cells, record, fill)));
}

/** A notebook whose record is damaged or newer can be exported, though it cannot be revised. */
export function keptValuesOf({ cells, metadata }: Notebook): OldValue[] {
  const found = attempt(SlotbookError, () => {
    const record = readRecord(metadata.slotbook);
    return record && keptValues(cells, record);
  });
  return found ?? [];
}
