/** Where a notebook has the values that are to become slots. */
import { only } from '../errors.js';
import { joinText, type Cell } from '../notebook/types.js';
import { UNENCLOSED } from '../python/contexts.js';
import { isIdentifier } from '../python/names.js';
import { escapeText } from '../python/strings.js';
import type { TemplateCell } from '../template/body.js';
import { writeValue } from '../template/fill/site.js';
import { readValue } from '../template/inputs/reading.js';
import { isVerbatim, type SlotValue } from '../template/inputs/slot-types.js';
import { contextsOf, readSheet, type Site } from '../template/read/sites.js';
import { inferSlot } from '../template/read/slots.js';
import type { SlotType } from '../template/types.js';
import { applyWritings, Refusal, replace, runStart, type Span } from '../text/edits.js';

export type CellSource = Pick<Cell, 'cell_type' | 'source'>;

export interface MarkedValue {
  text: string;
  type: SlotType;
}

export interface MarkedSlot extends MarkedValue {
  name: string;
  /** False keeps the value out of the template, where it would be the default. */
  keepDefault: boolean;
}

export interface ValueUse extends Span {
  cell: number;
  /** Which of the marked values it is. */
  value: number;
  /** Why a slot cannot stand here: it would be part of a word, or would write the value anew. */
  obstacle?: 'word' | 'spelling';
}

const LETTER = /[\p{L}\p{N}\p{M}]/u;
const PLACEHOLDER = 'SLOTBOOK_MARKED_';

/** The ways that a text is likely to be written, in strings of each kind and in Markdown. */
function spellingsOf(text: string): string[] {
  const escaped = escapeText(text, UNENCLOSED);
  const inStrings = [text, escaped, escaped.replaceAll("'", "\\'"), escaped.replaceAll('"', '\\"')];
  const inMarkdown = [/[\\`*[\]<|~$]/g, /[\\`*[\]<|~$_]/g].map(special =>
    text.replace(special, '\\$&')
  );
  return [
    ...new Set([
      ...inStrings,
      ...inStrings.map(each => each.replace(/[{}]/g, '$&$&')),
      ...inMarkdown
    ])
  ];
}

function occurrences(
  source: string,
  { text, type }: MarkedValue
): (Span & Pick<ValueUse, 'obstacle'>)[] {
  const isNumber = type === 'number' || type === 'integer';
  return spellingsOf(text).flatMap(spelling => {
    const found = [];
    for (
      let from = source.indexOf(spelling);
      from >= 0;
      from = source.indexOf(spelling, from + spelling.length)
    ) {
      const to = from + spelling.length;
      const afterEscape = /^\\[nrt]$/.test(source.slice(Math.max(0, from - 2), from));
      const [before, after] = [afterEscape ? '' : (source[from - 1] ?? ''), source[to] ?? ''];
      const inWord =
        (LETTER.test(before) && LETTER.test(spelling[0])) ||
        (LETTER.test(after) && LETTER.test(spelling.at(-1)!));
      const inNumber = isNumber && (before === '.' || /^\.\d/.test(source.slice(to, to + 2)));
      if (!inWord && !inNumber) {
        const touches = /[\p{L}\p{N}\p{M}_]/u.test(before + after);
        found.push({ from, to, ...(touches && { obstacle: 'word' as const }) });
      }
    }
    return found;
  });
}

/** Whether the text here means the value, and is not a variable or a subtraction that looks like it. */
function meansValue(source: string, { context, from }: Site, value: SlotValue): boolean {
  if (context.kind !== 'code') {
    return !isVerbatim(value) || context.kind === 'markdown' || context.kind === 'comment';
  }
  if (value.type === 'identifier') {
    return context.role !== 'attribute' && context.role !== 'label';
  }
  if (typeof value.value === 'string' && !isVerbatim(value)) {
    return context.role === 'attribute' && !context.attribute?.called;
  }
  const operand = /[\w)\]]*$/.exec(
    source.slice(Math.max(0, from - 80), runStart(source, from, ' '))
  )![0];
  const subtracts = value.text[0] === '-' && (isIdentifier(operand) || /[\d)\]]$/.test(operand));
  return context.role === 'read' && !subtracts;
}

/**
 * Every use of each value. One without an obstacle is known to come back unchanged when a slot
 * in its place is filled with that value. Where two values overlap, the longer one has the use.
 */
export function findUses(cells: readonly CellSource[], values: readonly MarkedValue[]): ValueUse[] {
  const slots = values.map(({ type }) => ({ ...inferSlot(PLACEHOLDER, []), type }));
  const readings = values.map(({ text }, index) => readValue(slots[index], text));

  return cells.flatMap(({ cell_type, source: text }, cell) => {
    const source = joinText(text);
    const taken = new Uint8Array(source.length);
    const found = values
      .flatMap((marked, value) =>
        (readings[value].state === 'valid' ? occurrences(source, marked) : []).map(use => ({
          ...use,
          cell,
          value
        }))
      )
      .sort((a, b) => b.to - b.from - (a.to - a.from))
      .filter(({ from, to }) => !taken.subarray(from, to).includes(1) && taken.fill(1, from, to))
      .sort((a, b) => a.from - b.from);
    const free = found.filter(use => !use.obstacle);
    const { text: marked, spans } = applyWritings(
      source,
      free.map(use => replace(use, PLACEHOLDER))
    );
    const sheet = readSheet(marked, cell_type, name => name === PLACEHOLDER);
    const sites = new Map(sheet.sites.map(site => [site.from, site]));
    const trial: TemplateCell = {
      ...sheet,
      cell_type,
      metadata: {},
      coda: 'none',
      place: () => ({})
    };

    const checked = free.flatMap((use, index): ValueUse[] => {
      const [site, value] = [sites.get(spans[index].from), readings[use.value] as SlotValue];
      if (!site || !meansValue(marked, site, value)) {
        return site ? [] : [{ ...use, obstacle: 'word' }];
      }
      try {
        const [edit, ...others] = writeValue(trial, site, slots[use.value], value);
        const exact = edit.from === site.from && edit.to === site.to && others.length === 0;
        return [
          exact && edit.insert === source.slice(use.from, use.to)
            ? use
            : { ...use, obstacle: 'spelling' }
        ];
      } catch (error) {
        only(Refusal, error);
        return [{ ...use, obstacle: 'spelling' }];
      }
    });
    // Part of a variable's name is no use of a value, but part of a word in a string may be.
    const blocked = found.filter(use => use.obstacle);
    const contexts = contextsOf(source, blocked, cell_type);
    return [...checked, ...blocked.filter((_, index) => contexts[index].kind !== 'code')].sort(
      (a, b) => a.from - b.from
    );
  });
}

/** A use in its line, for showing in a list. */
export function excerptOf(
  cells: readonly CellSource[],
  { cell, from, to }: ValueUse
): [before: string, use: string, after: string] {
  const source = joinText(cells[cell].source);
  const before = source
    .slice(Math.max(0, from - 24), from)
    .split('\n')
    .at(-1)!;
  return [before.trimStart(), source.slice(from, to), source.slice(to, to + 24).split('\n')[0]];
}
