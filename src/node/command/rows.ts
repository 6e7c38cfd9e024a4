import type { BatchRows } from '../../core/batch/plan.js';
import { SlotbookError } from '../../core/errors.js';
import type { ByteSource } from '../../core/table/types.js';
import type { NotebookTemplate } from '../../core/template/index.js';
import { decode } from '../files/read.js';
import { checkDataSize, parseData } from './data-file.js';
import type { TableFlags } from './flags.js';
import { tableRows } from './table-rows.js';
import { withTable } from './table.js';
import { inputsFromData } from './values.js';

async function fromData(source: ByteSource, template: NotebookTemplate): Promise<BatchRows> {
  checkDataSize(source.size, source.name);
  const text = decode(Buffer.from(await source.read(0, source.size)), source.name);
  const { data, itemLines } = parseData(text, source.name);
  if (!Array.isArray(data)) {
    throw new SlotbookError(
      `${source.name} must be a list, with a mapping of names to values for each row.`
    );
  }
  const rows = data.map((item, i) => {
    const place = `${source.name}:${itemLines[i]}`;
    return { place, inputs: inputsFromData(template, item, place) };
  });
  return { columns: [...new Set(rows.flatMap(row => Object.keys(row.inputs)))], rows };
}

/** A pipe has no extension to go by, but no table starts as a list does. */
async function isData(source: ByteSource): Promise<boolean> {
  if (/\.\w+$/.test(source.name)) {
    return /\.(?:json|ya?ml)$/i.test(source.name);
  }
  const start = new TextDecoder().decode(await source.read(0, Math.min(source.size, 4096)));
  return /^(?:\s*#.*\n)*\s*(?:\[\s*[{\]]|---|-\s)/.test(start);
}

export function readRows(
  file: string,
  flags: TableFlags,
  template: NotebookTemplate
): Promise<BatchRows> {
  return withTable(file, flags, async (source, dialect) =>
    (await isData(source)) ? fromData(source, template) : tableRows(source, dialect, template)
  );
}
