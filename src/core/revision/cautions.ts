/** What the user has to know of a revised notebook before a report is made of it. */
import { quoted } from '../errors.js';
import { ENGLISH, type Translator } from '../histogram/chart/translator.js';
import type { CellText } from '../notebook/coda-signs.js';
import { findCoda, type CodaOptions } from '../notebook/coda.js';
import { joinText } from '../notebook/types.js';
import { readConstant } from '../python/constants.js';
import { inputText, splitList } from '../template/inputs/reading.js';
import type { Inputs } from '../template/types.js';
import { Lines } from '../text/lines.js';
import { escapePattern } from '../text/search.js';
import { isReworded } from './merge.js';
import type { Version } from './version.js';

export interface OldValue {
  code: 'old-value';
  cell: number;
  slot: string;
  value: string;
}

/** `cell` is an index in the revised notebook. */
export type Caution = OldValue | { code: 'published' | 'hidden'; cell: number };

export function cautionText(caution: Caution, trans: Translator = ENGLISH): string {
  const cell = caution.cell + 1;
  switch (caution.code) {
    case 'old-value':
      return trans.__(
        'Cell %1 still has %2, the old value of %3.',
        cell,
        quoted(caution.value),
        caution.slot
      );
    case 'published':
      return trans.__('Cell %1 is outside its Coda, so reports will show it.', cell);
    case 'hidden':
      return trans.__('Cell %1 is inside a Coda, so reports will leave it out.', cell);
  }
}

export interface SlotText {
  slot: string;
  value: string;
  /** For a value that any code may have: the line that it was written in. */
  line?: string;
}

/** These are in any code, so one is an old value only in a line like its own. */
const EVERYWHERE = /^(?:true|false|none|[^\p{L}\p{N}]*)$/iu;

function givenTexts(inputs: Inputs): SlotText[] {
  return Object.entries(inputs).flatMap(([slot, input]) =>
    Array.isArray(input) ? input.flatMap(givenTexts) : { slot, value: inputText(input) }
  );
}

/** Each value of a revision, as it was given and as its cells spell it. A list is its items. */
export function valuesOf({ inputs, filled }: Pick<Version, 'inputs' | 'filled'>): SlotText[] {
  const written = (filled?.marks ?? []).flatMap((marks, index) => {
    const source = joinText(filled!.notebook.cells[index].source);
    const lines = new Lines(source);
    return marks.flatMap(({ from, to, slot, filled: isFilled }) => {
      const constant = readConstant(source.slice(from, to));
      const value = typeof constant === 'string' ? constant : source.slice(from, to);
      const around = lines.around(from);
      const line = EVERYWHERE.test(value) ? source.slice(around.from, around.to) : undefined;
      return isFilled ? { slot, value, line } : [];
    });
  });
  const lists = new Set(filled?.template.slots.flatMap(s => (s.type === 'list' ? s.name : [])));
  const all = [...givenTexts(inputs), ...written].flatMap(({ slot, value, line }: SlotText) =>
    (lists.has(slot) || /^\[.*\]$/s.test(value) ? splitList(value) : [value]).map(item => ({
      slot,
      value: item.trim(),
      line
    }))
  );
  return [...new Map(all.map(each => [JSON.stringify(each), each])).values()];
}

/** As file names have it, an underscore ends a word, and a longer word may be in another case. */
export function patternOf(value: string): RegExp {
  const text = escapePattern(value);
  const before = /^\d/.test(value) ? '(?<![\\p{L}\\p{N}]|\\d\\.)' : '(?<![\\p{L}\\p{N}])';
  const after = /\d$/.test(value) ? '(?![\\p{L}\\p{N}]|\\.\\d)' : '(?![\\p{L}\\p{N}])';
  return new RegExp(
    before + text + after,
    value.length > 3 && !EVERYWHERE.test(value) ? 'iu' : 'u'
  );
}

/**
 * The cells that have a value of `before` which `after` has no more. The lines of `written`, which
 * templates wrote as they are, have no old value.
 */
export function findOldValues(
  cells: readonly CellText[],
  before: readonly SlotText[],
  after: readonly SlotText[],
  written: readonly string[]
): OldValue[] {
  const keyOf = ({ slot, value }: SlotText) => `${slot} ${value}`;
  const current = new Set(after.map(keyOf));
  const old = before
    .filter(
      each =>
        !current.has(keyOf(each)) &&
        each.value !== '' &&
        (each.line !== undefined || !EVERYWHERE.test(each.value))
    )
    .map(each => ({
      ...each,
      pattern: patternOf(each.value),
      // "East" is not left over in "East Side".
      longer: after
        .map(({ value }) => value)
        .filter(
          value => value !== each.value && value.toLowerCase().includes(each.value.toLowerCase())
        )
    }));
  const known = new Set(written.flatMap(text => text.split('\n')));
  return cells.flatMap(({ source }, cell) => {
    const lines = joinText(source)
      .split('\n')
      .filter(line => !known.has(line));
    const found = old.filter(({ pattern, longer, line }) => {
      const text = lines.filter(each => line === undefined || isReworded(each, line)).join('\n');
      return pattern.test(longer.reduce((rest, value) => rest.replaceAll(value, ' '), text));
    });
    const once = new Map(found.map(({ slot, value }) => [value, slot]));
    return [...once].map(([value, slot]): OldValue => ({ code: 'old-value', cell, slot, value }));
  });
}

/** Each value once for each cell that has it. */
export function distinctValues(found: readonly OldValue[]): OldValue[] {
  return [...new Map(found.map(each => [`${each.cell} ${each.value}`, each])).values()];
}

/** How much of each cell a Coda keeps out of reports: 0 for none, 1 for part and 2 for all. */
export function secrecyOf(cells: readonly CellText[], options: CodaOptions): number[] {
  return findCoda(cells, options).map(({ extent }) => ['none', 'part', 'whole'].indexOf(extent));
}

/** The cells that are less secret, or more, than `expected`. */
export function findCodaChanges(
  cells: readonly CellText[],
  expected: readonly (number | undefined)[],
  options: CodaOptions
): Caution[] {
  return secrecyOf(cells, options).flatMap((secrecy, cell): Caution | [] =>
    secrecy === (expected[cell] ?? secrecy) || joinText(cells[cell].source).trim() === ''
      ? []
      : { code: secrecy < expected[cell]! ? 'published' : 'hidden', cell }
  );
}
