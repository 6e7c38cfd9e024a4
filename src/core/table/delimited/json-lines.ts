/** JSON Lines: an object on each line, whose keys are the columns. */
import { quoted } from '../../errors.js';
import type { Content } from '../source/content.js';
import { TableError } from '../errors.js';
import type { Format } from '../format.js';
import { namesOf, typedColumns } from '../layout/header.js';
import { SAMPLE_ROWS } from '../layout/layout.js';
import { LineBuffer } from '../source/line-buffer.js';
import { unmistakable } from '../types/numbers.js';
import { textOf, type TextRow } from './text-rows.js';
import { codeOf } from '../layout/row-block.js';
import { formatOfText } from '../layout/row-format.js';
import type { Rows } from '../layout/data-rows.js';
import type { TableOptions } from '../table.js';

const MAX_COLUMNS = 10_000;
/** An object that is nested deeper than this stays as its JSON, as a list does. */
const MAX_DEPTH = 8;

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

/** `columns` gains the keys that are new. A nested key is named as `outer.inner`. */
function rowOf(
  object: Record<string, unknown>,
  line: number,
  columns: Map<string, number>
): TextRow {
  const cells = new Array<string>(columns.size).fill('');
  const values = cells.slice();
  const fill = (from: Record<string, unknown>, prefix: string, depth: number) => {
    for (const [key, value] of Object.entries(from)) {
      if (isObject(value) && depth < MAX_DEPTH) {
        fill(value, `${prefix}${key}.`, depth + 1);
      } else {
        const column = codeOf(prefix + key, columns);
        cells[column] =
          typeof value === 'object' ? (value ? JSON.stringify(value) : '') : String(value);
        values[column] = typeof value === 'number' ? unmistakable(value) : cells[column];
      }
    }
  };
  fill(object, '', 0);
  return { line, cells, values, quoted: true, counts: true };
}

async function rowsOf(text: Content, { signal }: TableOptions): Promise<Rows> {
  const file = text.name;
  const columns = new Map<string, number>();
  async function* parts(first: number, footer: number) {
    const buffer = new LineBuffer(file);
    for await (const { bytes, done } of buffer.read(text.blocks(), first)) {
      signal?.throwIfAborted();
      const rows: TextRow[] = [];
      for (const json of textOf(bytes).match(/[^\n]*\n|[^\n]+/g) ?? []) {
        const line = buffer.line++;
        if (line < footer && json.trim()) {
          rows.push(rowOf(objectOf(file, json.trim(), line), line, columns));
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

  // A key can turn up for the first time on any line.
  const sample: TextRow[] = [];
  for await (const { rows } of parts(1, Infinity)) {
    sample.push(...rows.slice(0, SAMPLE_ROWS - sample.length));
  }
  if (!columns.size) {
    throw new TableError(file, 'The file is empty.');
  }
  const names = namesOf([...columns.keys()]);
  const layout = {
    names,
    typed: typedColumns(sample),
    firstLine: 1,
    afterNames: 1,
    sample,
    notes: []
  };
  return { file, layout, parts };
}

export function jsonLines(content: Content, options: TableOptions): Format {
  return formatOfText(content, options, rowsOf);
}
