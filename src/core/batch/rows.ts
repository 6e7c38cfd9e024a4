/** The rows of a batch from a file: a table, or a list in JSON or YAML. */
import { SlotbookError } from '../errors.js';
import type { ByteSource, Dialect } from '../table/table.js';
import type { NotebookTemplate } from '../template/index.js';
import { tableRows } from './table-rows.js';
import type { BatchRows } from './types.js';
import { checkDataSize, inputsFromData, parseData } from '../template/inputs/values-file.js';

/** Gives a file's text, and refuses bytes that are not text. */
type Decoder = (bytes: Uint8Array, fileName: string) => string;

/** Rows from a list of mappings. */
export function rowsFromValues(
  template: NotebookTemplate,
  items: unknown[],
  placeOf: (index: number) => string
): BatchRows {
  const rows = items.map((item, i) => ({
    place: placeOf(i),
    inputs: inputsFromData(template, item, placeOf(i))
  }));
  return { columns: [...new Set(rows.flatMap(row => Object.keys(row.inputs)))], rows };
}

async function fromData(
  source: ByteSource,
  template: NotebookTemplate,
  decode: Decoder
): Promise<BatchRows> {
  checkDataSize(source.size, source.name);
  const text = decode(await source.read(0, source.size), source.name);
  const { data, itemLines } = parseData(text, source.name);
  if (!Array.isArray(data)) {
    throw new SlotbookError(
      `${source.name} must be a list, with a mapping of names to values for each row.`
    );
  }
  return rowsFromValues(template, data, i => `${source.name}:${itemLines[i]}`);
}

/** A pipe has no extension to go by, but no table starts as a list does. */
async function isData(source: ByteSource): Promise<boolean> {
  if (/\.\w+$/.test(source.name)) {
    return /\.(?:json|ya?ml)$/i.test(source.name);
  }
  const start = new TextDecoder().decode(await source.read(0, Math.min(source.size, 4096)));
  return /^(?:\s*#.*\n)*\s*(?:\[\s*[{\]]|---|-\s)/.test(start);
}

export async function rowsIn(
  source: ByteSource,
  dialect: Dialect,
  template: NotebookTemplate,
  decode: Decoder
): Promise<BatchRows> {
  const table = (await isData(source))
    ? await fromData(source, template, decode)
    : await tableRows(source, dialect, template);
  if (!table.rows.length) {
    throw new SlotbookError(`${source.name} has no rows.`);
  }
  return table;
}
