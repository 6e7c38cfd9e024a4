/** Values of a notebook that could be slots, and names for them. */
import { SlotbookError } from '../errors.js';
import { isRecord } from '../json/values.js';
import { joinText } from '../notebook/types.js';
import { readConstant, readString } from '../python/constants.js';
import { expressionFault } from '../python/expression.js';
import { Float, repr } from '../python/literal.js';
import { isIdentifier } from '../python/names.js';
import { plainValue } from '../python/reprs.js';
import { scan } from '../python/scanner.js';
import { isCalendarDate } from '../template/inputs/dates.js';
import { isSlotName, readSheet } from '../template/read/sites.js';
import type { SlotType } from '../template/types.js';
import type { Span } from '../text/edits.js';
import {
  excerptOf,
  findUses,
  followsOperand,
  type CellSource,
  type MarkedSlot,
  type MarkedValue
} from './uses.js';

const FILE = /^[^\n]+\.(?:csv|tsv|txt|json|jsonl|parquet|xlsx?|db|sqlite3?|feather|gz|zip)$/i;
const SCALAR =
  /(?<![\p{L}\p{N}_.])(?:True|False|(?:\d[\d_]*(?:\.[\d_]*)?|\.\d+)(?:[eE][+-]?\d+)?)(?![\p{L}\p{N}_.])/gu;

/** The plain string, number and boolean literals of a cell, in order. */
export function findLiterals({ cell_type, source: text }: CellSource): Span[] {
  if (cell_type !== 'code') {
    return [];
  }
  const source = joinText(text);
  const { skeleton, regions } = scan(source);
  const strings = regions.filter(
    ({ kind, from, to }) => kind === 'string' && readString(source.slice(from, to))
  );
  const scalars = Array.from(skeleton.matchAll(SCALAR), ({ 0: word, index }) => ({
    from:
      skeleton[index - 1] === '-' && /[\d.]/.test(word[0]) && !followsOperand(skeleton, index - 1)
        ? index - 1
        : index,
    to: index + word.length
  }));
  // The skeleton has a 0 in place of each magic.
  return [...strings, ...scalars.filter(({ from }) => source[from] === skeleton[from])].sort(
    (a, b) => a.from - b.from
  );
}

/** The types that a value, as it was marked, can be given without changing how it is written. */
export function typesFor({ type, text }: MarkedValue): SlotType[] {
  if (type === 'integer') {
    return ['integer', 'number', ...(String(Number(text)) === text ? ['value' as const] : [])];
  }
  const ofText: SlotType[] = ['text', 'path', 'column', 'value'];
  return type === 'date' ? ['date', 'text'] : ofText.includes(type) ? ofText : [type];
}

function scalarType(value: unknown): SlotType | undefined {
  if (typeof value === 'number') {
    return Number.isInteger(value) ? 'integer' : 'number';
  }
  return typeof value === 'boolean' ? 'boolean' : value instanceof Float ? 'number' : undefined;
}

function markText(text: string): MarkedValue {
  return { text, type: FILE.test(text) ? 'path' : isCalendarDate(text) ? 'date' : 'text' };
}

/** What the user means by some selected or typed text: a literal, bare text, a name or other code. */
export function markSelection(cells: readonly CellSource[], selection: string): MarkedValue {
  const text = selection.trim();
  const constant = readConstant(text);
  if (typeof constant === 'string') {
    return markText(constant);
  }
  if (/^datetime\.date\(\d{4}, \d\d?, \d\d?\)$/.test(text)) {
    return markText(plainValue(text)!);
  }
  const isList =
    Array.isArray(constant) && constant.every(item => typeof item === 'string' || scalarType(item));
  const scalar = isList ? 'list' : scalarType(constant);
  const candidates: MarkedValue[] = [
    ...(scalar ? [{ text, type: scalar } as const] : []),
    markText(text),
    ...(expressionFault(text)
      ? []
      : [{ text, type: isIdentifier(text) ? 'identifier' : 'expression' } as const])
  ];
  // The reading with most uses in code wins. A number that is used as one is never text.
  const scores = candidates.map(value => {
    const uses = findUses(cells, [value]).filter(use => !use.obstacle);
    const inCode = uses.filter(use => cells[use.cell].cell_type === 'code').length;
    return value.type === scalar && inCode > 0 ? Infinity : inCode + Math.min(uses.length, 0.5);
  });
  return candidates[scores.indexOf(Math.max(...scores))];
}

/** The words of a notebook that a slot cannot be called, since filling would replace them too. */
export function wordsInUse(cells: readonly CellSource[]): Set<string> {
  return new Set(
    cells
      .map(({ source }) => joinText(source).replace(/\\[nrt]/g, ' '))
      .flatMap(source => readSheet(source, 'raw', () => true, { joined: true }).sites)
      .map(({ name }) => name)
  );
}

/** A free name for a value's slot, after the variable or keyword that it is given to. */
export function proposeName(
  cells: readonly CellSource[],
  value: MarkedValue,
  taken: ReadonlySet<string>
): string {
  const befores = findUses(cells, [value]).map(use => excerptOf(cells, use)[0]);
  const given = befores.map(
    before => /(\w+)(?:["']?\]?)\s*(?::\s*\w+\s*)?==?\s*[a-z]?["']?$/i.exec(before)?.[1]
  );
  const kinds = {
    DATA_PATH: value.type === 'path',
    DATE: value.type === 'date',
    MONTH: isCalendarDate(`${value.text}-01`),
    COLUMN: befores.some(before => /[\w)\]]\[["']$/.test(before))
  };
  const fallback = Object.entries(kinds).find(([, fits]) => fits)?.[0] ?? 'VALUE';
  const stem = given.map(name => name?.toUpperCase() ?? '').find(isSlotName) ?? fallback;
  let name = taken.has(stem) && stem !== 'VALUE' ? `${stem}_VALUE` : stem;
  for (let count = 2; taken.has(name); count++) {
    name = `${stem}_${count}`;
  }
  return name;
}

/** The column that the code compares a value with, as in `rows["carrier"] == "UA"`. */
export function proposeColumn(cells: readonly CellSource[], value: MarkedValue): string {
  const compared = /(?:\[["']([^"'\n]+)["']\]|\.(\w+))\s*(?:[=!]=\s*["']?|\.isin\()$/;
  const matches = findUses(cells, [value]).map(({ cell, from }) =>
    compared.exec(joinText(cells[cell].source).slice(Math.max(0, from - 200), from))
  );
  const [, key, attribute] = matches.find(match => match) ?? [];
  return key ?? attribute ?? '';
}

/** Slots from a command's arguments: by name, the text, number or boolean that each replaces. */
export function slotsFromValues(values: unknown): MarkedSlot[] {
  if (!isRecord(values)) {
    throw new SlotbookError(
      'The slots must be a mapping from names to the values that they replace.'
    );
  }
  return Object.entries(values).map(([name, value]) => {
    const type = scalarType(value);
    if (typeof value !== 'string' && !type) {
      throw new SlotbookError(
        `The value that ${name} replaces must be text, a number or a boolean.`
      );
    }
    return {
      name,
      keepDefault: true,
      ...(type ? { type, text: repr(value) } : markText(String(value)))
    };
  });
}
