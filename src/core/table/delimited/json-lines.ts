/** JSON Lines, or a JSON array: objects whose keys are the columns. */
import { quoted } from '../../errors.js';
import type { Content } from '../source/content.js';
import { TableError } from '../errors.js';
import type { Format } from '../format.js';
import { asLines } from './json-array.js';
import { namesOf, typedColumns } from '../layout/header.js';
import { SAMPLE_ROWS } from '../layout/layout.js';
import { LineBuffer } from '../source/line-buffer.js';
import { unmistakable } from '../types/numbers.js';
import { textOf, type TextRow } from './text-rows.js';
import { codeOf, StringBlock } from '../layout/row-block.js';
import { formatOfText } from '../layout/row-format.js';
import type { Rows } from '../layout/data-rows.js';
import type { TableOptions } from '../table.js';

const MAX_COLUMNS = 10_000;
/** An object that is nested deeper than this stays as its JSON, as a list does. */
const MAX_DEPTH = 8;
/** The first rows are held with a cell for every key, so there are fewer where the keys are many. */
const SAMPLE_CELLS = 200_000;

/** `JSON.parse` would round a long integer, and refuses the words that Python writes. */
const AWKWARD = /\d{16}|NaN|Infinity/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|NaN|-?Infinity/g;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function objectOf(file: string, text: string, line: number): Record<string, unknown> {
  const protect = (token: string) => (/^-?(\d{16,}$|[NI])/.test(token) ? `"${token}"` : token);
  let value: unknown;
  try {
    value = JSON.parse(AWKWARD.test(text) ? text.replace(TOKEN, protect) : text);
  } catch {
    // The engine's own message differs between engines, and its place is not the file's.
  }
  if (!isObject(value)) {
    throw new TableError(file, `${quoted(text)} is not one whole JSON object.`, line);
  }
  return value;
}

/** Only the keys that an object has, by their columns. */
interface Entry {
  line: number;
  cells: Map<number, string | number>;
}

class EntryBlock extends StringBlock<Entry> {
  constructor(
    entries: Entry[],
    private readonly width: number
  ) {
    super(entries);
  }

  protected cellOf({ cells }: Entry, column: number): string {
    return String(cells.get(column) ?? '');
  }

  protected valueOfCell({ cells }: Entry, column: number): string {
    const cell = cells.get(column) ?? '';
    return typeof cell === 'number' ? unmistakable(cell) : cell;
  }

  protected textRowOf(entry: Entry): TextRow {
    const cells = new Array<string>(this.width).fill('');
    const values = cells.slice();
    for (const column of entry.cells.keys()) {
      cells[column] = this.cellOf(entry, column);
      values[column] = this.valueOfCell(entry, column);
    }
    return { line: entry.line, cells, values, quoted: true, counts: true };
  }
}

/** `columns` gains the keys that are new. A nested key is named as `outer.inner`. */
function entryOf(
  object: Record<string, unknown>,
  line: number,
  columns: Map<string, number>
): Entry {
  const cells: Entry['cells'] = new Map();
  const fill = (from: Record<string, unknown>, prefix: string, depth: number) => {
    for (const [key, value] of Object.entries(from)) {
      if (isObject(value) && depth < MAX_DEPTH) {
        fill(value, `${prefix}${key}.`, depth + 1);
      } else {
        const text = typeof value === 'object' ? value && JSON.stringify(value) : String(value);
        cells.set(codeOf(prefix + key, columns), typeof value === 'number' ? value : (text ?? ''));
      }
    }
  };
  fill(object, '', 0);
  return { line, cells };
}

async function rowsOf(text: Content, { signal }: TableOptions): Promise<Rows> {
  const file = text.name;
  const columns = new Map<string, number>();
  async function* entriesOf(first: number, footer: number) {
    const buffer = new LineBuffer(file);
    for await (const { bytes, done } of buffer.read(text.blocks(), first)) {
      signal?.throwIfAborted();
      const rows: Entry[] = [];
      for (const json of textOf(bytes).match(/[^\n]*\n|[^\n]+/g) ?? []) {
        const line = buffer.line++;
        if (line < footer && json.trim()) {
          rows.push(entryOf(objectOf(file, json.trim(), line), line, columns));
        }
        if (columns.size > MAX_COLUMNS) {
          throw new TableError(
            file,
            'There are more different keys than the limit of 10,000.',
            line
          );
        }
      }
      yield { rows, done };
    }
  }

  async function* parts(first: number, footer: number) {
    for await (const { rows, done } of entriesOf(first, footer)) {
      yield { rows: new EntryBlock(rows, columns.size), done };
    }
  }

  // A key can turn up for the first time on any line.
  const start: Entry[] = [];
  for await (const { rows } of entriesOf(1, Infinity)) {
    start.push(...rows.slice(0, SAMPLE_ROWS - start.length));
  }
  if (!columns.size) {
    throw new TableError(file, 'The file is empty.');
  }
  const names = namesOf([...columns.keys()]);
  const first = start.slice(0, Math.ceil(SAMPLE_CELLS / names.length));
  const sample = new EntryBlock(first, names.length).last(SAMPLE_ROWS)();
  const layout = {
    names,
    typed: typedColumns(sample),
    firstLine: 1,
    afterNames: 1,
    sample,
    notes: []
  };
  return { file, layout, hasNulls: true, parts };
}

export function jsonLines(content: Content, options: TableOptions): Format {
  return formatOfText(content, options, rowsOf);
}

export function jsonArray(content: Content, options: TableOptions): Format {
  return formatOfText(content, options, text => rowsOf(asLines(text), options));
}
