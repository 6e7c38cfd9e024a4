/** The values of a data file's column, which a `value` slot is one of. */
import { getOrInsert } from '../../grouping.js';
import { readNumber } from '../../python/constants.js';
import { Float } from '../../python/literal.js';
import type { Dialect } from '../../table/table.js';
import { nearMatches } from '../../text/suggestion.js';
import type { Inputs, NotebookTemplate, Slot } from '../types.js';
import { dialectOf, textColumnsOf, textsOf } from './answers.js';
import { readAuto, type SlotValue } from './slot-types.js';

export interface ColumnRequest {
  /** As it was given, and so relative to the notebook's folder. */
  path: string;
  column: string;
  dialect: Dialect;
  /** The template reads the column as it is typed, with `text=[…]`. */
  asText: boolean;
}

/** A column's distinct values, without its missing cells. Numbers are spelt as Python reads them. */
export interface ColumnValues {
  kind: 'number' | 'text' | 'boolean' | 'date';
  values: readonly { text: string; count: number }[];
  /** The rows that have no value. */
  missing?: number;
}

/** Gives nothing for a file that is not there, and throws a `SlotbookError` for a bad one. */
export interface ColumnLookup {
  (request: ColumnRequest): Promise<ColumnValues | undefined>;
  /** The file's columns. With this, a `column` slot follows a change of letter case in them. */
  names?(file: Pick<ColumnRequest, 'path' | 'dialect'>): Promise<readonly string[] | undefined>;
}

export const takesValues = ({ type, items }: Slot): boolean =>
  type === 'value' || (type === 'list' && items === 'value');

/** What to read for the values of a slot, once its file and its column are known. */
export function columnRequest(
  template: NotebookTemplate,
  slot: Slot,
  inputs: Inputs
): ColumnRequest | undefined {
  const file = takesValues(slot) && template.slots.find(({ name }) => name === slot.of);
  if (!file) {
    return undefined;
  }
  const [path] = textsOf(template, inputs, file.name);
  // A slot is often named after its column, as in `CARRIER: {column: CARRIER}`.
  const named = template.slots.some(({ name, type }) => name === slot.column && type === 'column');
  const [column] = named ? textsOf(template, inputs, slot.column!) : [slot.column];
  return path === undefined || column === undefined
    ? undefined
    : {
        path,
        column,
        dialect: dialectOf(template, file, inputs),
        asText: textColumnsOf(template, file, inputs).includes(column)
      };
}

function cached<Request, Result>(read: (request: Request) => Result): typeof read {
  const known = new Map<string, Result>();
  return request => getOrInsert(known, JSON.stringify(request), () => read(request));
}

/** A lookup that reads each column once, however many rows of a batch ask for it. */
export function cachedLookup(lookup: ColumnLookup): ColumnLookup {
  return Object.assign(cached(lookup), { names: lookup.names && cached(lookup.names) });
}

/** What all spellings of one value share: `1`, `01` and `1.0` in a column of numbers. */
function keyOf(kind: ColumnValues['kind'], text: string): string {
  const number = kind === 'number' ? readNumber(text.trim()) : undefined;
  if (number !== undefined) {
    return String(number instanceof Float ? number.value : number);
  }
  return kind === 'boolean' ? text.trim().toLowerCase() : text;
}

const indices = new WeakMap<ColumnValues, Map<string, string>>();

/** The value that `text` names, as the column holds it, if the column has it. */
export function findValue(column: ColumnValues, text: string): SlotValue | undefined {
  const { kind, values } = column;
  const index = () => new Map(values.map(value => [keyOf(kind, value.text), value.text]));
  const held = getOrInsert(indices, column, index).get(keyOf(kind, text));
  if (held === undefined) {
    return undefined;
  }
  if (kind === 'boolean') {
    return readAuto(/^(?:true|yes)$/i.test(held) ? 'True' : 'False');
  }
  const value = kind === 'number' ? readNumber(held) : undefined;
  return value === undefined
    ? { type: 'text', value: held, text: held }
    : { type: 'number', value, text: held };
}

/** The column's values that `text` could be a slip for. */
export function nearValues({ values }: ColumnValues, text: string): string[] {
  const texts = values.map(value => value.text);
  const bare = (each: string) =>
    each
      .trim()
      .toLowerCase()
      .replace(/^0+(?=\d)/, '');
  const wanted = bare(text);
  const same = texts.filter(each => bare(each) === wanted);
  if (same.length > 0) {
    return same.slice(0, 3);
  }
  // Any two codes of two letters are two edits apart, so they must have a character in common.
  const akin = texts.filter(each => [...wanted].some(char => each.toLowerCase().includes(char)));
  const near = nearMatches(text, akin);
  return near.length ? near : akin.filter(each => bare(each).includes(wanted)).slice(0, 3);
}
