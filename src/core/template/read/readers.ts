/** Which slots are the paths of files that a template reads. */
import { callsOf, type Argument, type Call } from '../../python/calls.js';
import { readConstant } from '../../python/constants.js';
import type { Span } from '../../text/edits.js';
import type { SourceCell, TableCall } from '../body.js';
import { ANSWERS } from '../inputs/answers.js';
import { inputText } from '../inputs/reading.js';
import type { Slot } from '../types.js';

const READER =
  /\b(?:(?:read|scan)_(?!sql|gbq|clipboard|database|text|bytes)\w+|open|open_dataset|load_workbook|loadtxt|genfromtxt|imread|ExcelFile|ParquetFile)\(/;
const PATH_KEYWORD = /^(?:path\w*|file\w*|fname|source|io)$/;
const PATH_NAME = /(?:^|_)(?:path|file|file_?path)$/i;
/** A file that the notebook writes is not one to pick, nor to miss. */
const OUTPUT_NAME = /(?:^|_)(?:out|output|save|export|dest|destination|target|log|report)_/i;

/** What stands for an argument: a name, or the text of a literal. */
function wordAt(source: string, { from, to }: Span): string | undefined {
  const code = source.slice(from, to);
  const value = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(code) ? code : readConstant(code);
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

function isWriting(source: string, { callee, arguments: all }: Call): boolean {
  const mode = all.find(({ keyword }, index) => (keyword ?? (index === 1 && 'mode')) === 'mode');
  return /\bopen$/.test(callee) && !!mode && /^[bt]?[wax]/.test(wordAt(source, mode) ?? '');
}

/** The names that `slotbook.read_table` goes by. pandas and Arrow have a `read_table` too. */
function namesOfReadTable(code: string): Set<string> {
  const alias = /^[ \t]*import slotbook as (\w+)/m.exec(code)?.[1];
  const isAnother =
    /^[ \t]*from (?!slotbook\b)\S+ import .*\bread_table\b|\bdef read_table\b/m.test(code);
  return new Set([
    'slotbook.read_table',
    ...(alias ? [`${alias}.read_table`] : []),
    ...(isAnother ? [] : ['read_table'])
  ]);
}

export interface Readers {
  /** The words that are given as a file to read, and those given as one to write. */
  read: Set<string>;
  written: Set<string>;
  /** For each cell, its calls of `slotbook.read_table`. */
  tables: TableCall[][];
}

export function findReaders(cells: readonly Pick<SourceCell, 'cell_type' | 'source'>[]): Readers {
  const sources = cells.map(cell => (cell.cell_type === 'code' ? cell.source : ''));
  const ours = namesOfReadTable(sources.join('\n'));
  const [read, written] = [new Set<string>(), new Set<string>()];
  const tables = sources.map(source =>
    callsOf(source, READER).flatMap((call): TableCall[] => {
      const path = call.arguments.find(({ keyword }, index) =>
        keyword ? PATH_KEYWORD.test(keyword) : index === 0
      );
      if (!path || call.callee === 'webbrowser.open') {
        return [];
      }
      const [slot, writes] = [wordAt(source, path), isWriting(source, call)];
      if (!slot) {
        return [];
      }
      (writes ? written : read).add(slot);
      const keywords = call.arguments.filter(each => each !== path && each.keyword);
      return ours.has(call.callee)
        ? [{ slot, at: path.to, keywords, table: tableOf(source, keywords) }]
        : [];
    })
  );
  return { read, written, tables };
}

function tableOf(source: string, keywords: Argument[]): TableCall['table'] {
  const text = keywords.find(({ keyword }) => keyword === 'text');
  const answers = keywords
    .filter(({ keyword }) => ANSWERS.some(answer => answer === keyword))
    .map(argument => [argument.keyword!, wordAt(source, argument)])
    .filter(([, word]) => word !== undefined && word !== 'None');
  return {
    keywords: Object.fromEntries(answers),
    text: (text ? (text.items ?? [text]) : []).flatMap(item => wordAt(source, item) ?? [])
  };
}

/** The slot as a path, if nothing declares its type and its name or its use says that it is one. */
export function withPathType(slot: Slot, { read, written, tables }: Readers): Slot {
  const { name, type, alternatives } = slot;
  const isNamed = PATH_NAME.test(name) && !OUTPUT_NAME.test(name) && !written.has(name);
  const isAddress = /(?:^|_)ur[li](?:_|$)/i.test(name) || inputText(slot.default).includes('://');
  const isOpen = !isAddress && alternatives.length > 0 && (type === 'auto' || type === 'text');
  const isPath = type === 'path' || (isOpen && slot.likely && (read.has(name) || isNamed));
  if (!isPath) {
    return slot;
  }
  const call = tables.flat().find(each => each.slot === name);
  return {
    ...slot,
    type: 'path',
    alternatives: type === 'path' ? alternatives : ['path', ...alternatives],
    ...(call && { table: call.table })
  };
}
