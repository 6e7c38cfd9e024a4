/** Where a notebook has the values that are to become slots. */
import { attempt } from '../errors.js';
import { joinText, type Cell } from '../notebook/types.js';
import { readConstant } from '../python/constants.js';
import { UNENCLOSED } from '../python/contexts.js';
import { repr } from '../python/literal.js';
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
  /** For a `value`, or a `list` of them: the column of the marked data file that has it. */
  column?: string;
}

export interface ValueUse extends Span {
  cell: number;
  /** Which of the marked values it is. */
  value: number;
  /** Why a slot cannot stand here: it would be part of a word, or would write the value anew. */
  obstacle?: 'word' | 'spelling';
  /** Another spelling of the same Python value, which a fill writes in its place. */
  respelt?: string;
}

const LETTER = /[\p{L}\p{N}\p{M}]/u;
const PLACEHOLDER = 'SLOTBOOKMARKED';

const isNumber = ({ type }: { type: string }) => type === 'number' || type === 'integer';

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
  const calls = type === 'date' ? [`datetime.date(${text.split('-').map(Number).join(', ')})`] : [];
  return [...spellingsOf(text), ...calls].flatMap(spelling => {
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
      const inNumber =
        isNumber({ type }) && (before === '.' || /^\.\d/.test(source.slice(to, to + 2)));
      if (!inWord && !inNumber) {
        const touches = LETTER.test(before + after);
        found.push({ from, to, ...(touches && { obstacle: 'word' as const }) });
      }
    }
    return found;
  });
}

export function followsOperand(source: string, offset: number): boolean {
  const before = source.slice(Math.max(0, offset - 80), runStart(source, offset, ' '));
  const [operand] = /[\p{L}\p{N}_)\]'"]*$/u.exec(before)!;
  return isIdentifier(operand) || /[\d)\]'"]$/.test(operand);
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
  // After an operand, a minus subtracts and a bracket subscripts.
  const isOperator =
    (value.text[0] === '-' || value.type === 'list') && followsOperand(source, from);
  return context.role === 'read' && !isOperator;
}

/** Whether two pieces of code are one literal. Brackets may change what an operator takes in. */
function isSameLiteral(written: string, original: string): boolean {
  const [a, b] = [written, original].map(code => readConstant(code));
  return a !== undefined && b !== undefined && written[0] !== '(' && repr(a) === repr(b);
}

/**
 * Every use of each value. One without an obstacle is known to come back unchanged when a slot
 * in its place is filled with that value. Where two values overlap, the longer one has the use.
 */
export function findUses(cells: readonly CellSource[], values: readonly MarkedValue[]): ValueUse[] {
  const slots = values.map(({ type }) => ({ ...inferSlot(PLACEHOLDER, []), type }));
  const readings = values.map(({ text }, index) => readValue(slots[index], text));

  const imports = cells.some(({ source }) => /^import datetime$/m.test(joinText(source)));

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
    const sheet = readSheet(marked, cell_type, name => name === PLACEHOLDER, { joined: true });
    const sites = new Map(sheet.sites.map(site => [site.from, site]));
    const trial: TemplateCell = {
      ...sheet,
      cell_type,
      metadata: {},
      coda: 'none',
      datetime: imports ? { name: 'datetime', at: -1 } : undefined,
      place: () => ({})
    };

    const checked = free.flatMap((use, index): ValueUse[] => {
      const [site, value] = [sites.get(spans[index].from), readings[use.value] as SlotValue];
      if (!site || !meansValue(marked, site, value)) {
        return site ? [] : [{ ...use, obstacle: 'word' }];
      }
      const spelling = isNumber(value) ? value.text : undefined;
      const write = () => writeValue(trial, site, slots[use.value], { ...value, spelling });
      const [edit, ...others] = attempt(Refusal, write) ?? [];
      const exact = edit?.from === site.from && edit.to === site.to && others.length === 0;
      const original = source.slice(use.from, use.to);
      if (exact && edit.insert === original) {
        return [use];
      }
      return exact && site.context.kind === 'code' && isSameLiteral(edit.insert, original)
        ? [{ ...use, respelt: edit.insert }]
        : [{ ...use, obstacle: 'spelling' }];
    });
    // Part of a variable's name is no use of a value, but part of a word in a string may be.
    const all = [...checked, ...found.filter(use => use.obstacle)].sort((a, b) => a.from - b.from);
    const blocked = all.filter(use => use.obstacle === 'word');
    const contexts = contextsOf(source, blocked, cell_type);
    const inNames = new Set(blocked.filter((_, index) => contexts[index].kind === 'code'));
    return all.filter(use => !inNames.has(use));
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
