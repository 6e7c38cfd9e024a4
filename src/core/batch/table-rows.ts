/** The rows of a batch from a spreadsheet's file. */
import { NAT, TICKS_PER_SECOND } from '../histogram/grid/column.js';
import { readTable, readTextTable } from '../table/index.js';
import type { ByteSource, Dialect, TableColumn, TextTable } from '../table/table.js';
import type { Inputs, NotebookTemplate, Slot } from '../template/index.js';
import { FileError } from '../text/file-error.js';
import type { BatchRows } from './types.js';
import { readHeading } from '../template/inputs/values-file.js';

/** People head the column for START_DATE "Start date". An exact name always wins. */
function slotFinder(slots: readonly Slot[]): (name: string) => Slot | undefined {
  const loosely = (name: string): string => name.toUpperCase().replace(/[\s-]+/g, '_');
  const exact = new Map(slots.map(slot => [slot.name, slot]));
  const loose = new Map<string, Slot | undefined>();
  slots.forEach(slot =>
    loose.set(loosely(slot.name), loose.has(loosely(slot.name)) ? undefined : slot)
  );
  return name => exact.get(name) ?? loose.get(loosely(name));
}

/** A cell as a slot of this type reads it. What is no such value stays, for the slot to refuse. */
function respell(cell: string, type: string, column: TableColumn, row: number): string {
  if (type === 'date') {
    if (column.kind !== 'datetime' || column.values[row] === NAT) {
      return cell;
    }
    const seconds = Number(column.values[row]) / Number(TICKS_PER_SECOND[column.unit]);
    return seconds % 86_400 ? cell : (new Date(seconds * 1000).toJSON()?.slice(0, 10) ?? cell);
  }
  const value = column.values[row];
  // 12% could be meant as 12 or as 0.12, and a long number has more digits than a double.
  const isSafe =
    column.kind === 'number' && Math.abs(Number(value)) < 2 ** 53 && !cell.includes('%');
  return isSafe && (type === 'integer' || Number(cell) !== value) ? String(value) : cell;
}

/** A spreadsheet saves numbers and dates as its country writes them: `1.234,5`, `31/12/2024`. */
async function respellColumns(
  table: TextTable,
  types: (string | undefined)[],
  source: ByteSource,
  dialect: Dialect
): Promise<void> {
  const indices = types.flatMap((type, i) =>
    type === 'number' || type === 'integer' || type === 'date' ? i : []
  );
  if (!indices.length || !table.rows.length) {
    return;
  }
  const names = indices.map(i => table.names[i]);
  const { columns, rowCount } = await readTable(source, {
    columns: names,
    dialect: { ...dialect, strays: 'missing' },
    skipSpaces: true,
    paddedNumbers: names
  });
  // A row of units is a row of the text, but not of the typed table.
  if (rowCount === table.rows.length) {
    table.rows.forEach(({ cells }, row) =>
      indices.forEach((i, n) => (cells[i] = respell(cells[i], types[i]!, columns[n], row)))
    );
  }
}

export async function tableRows(
  source: ByteSource,
  dialect: Dialect,
  template: NotebookTemplate
): Promise<BatchRows> {
  const table = await readTextTable(source, { dialect, skipSpaces: true });
  // A workbook has no quotation marks that could ask for a cell's spaces.
  for (const row of /\.xls[xm]$/i.test(source.name) ? table.rows : []) {
    row.cells = row.cells.map(cell => cell.trim());
  }
  const slotFor = slotFinder(template.slots);
  const heads = table.names.map(readHeading).map(head => ({ ...head, slot: slotFor(head.name) }));
  const columns = heads.map(({ name, slot }) => slot?.name ?? name);
  const seen = new Set<string>();
  const twice = columns.find(name => seen.size === seen.add(name).size);
  if (twice !== undefined) {
    throw new FileError(source.name, `There are two columns for ${twice}.`);
  }
  await respellColumns(
    table,
    heads.map(({ type, slot }) => type ?? slot?.type),
    source,
    dialect
  );

  const inputsOf = (cells: string[]): Inputs =>
    Object.fromEntries(
      heads.flatMap(({ type }, i) =>
        cells[i].trim() ? [[columns[i], type ? { text: cells[i], type } : cells[i]]] : []
      )
    );
  const rows = table.rows.map(({ line, cells }) => ({
    place: `${source.name}:${line}`,
    inputs: inputsOf(cells)
  }));
  return { columns, rows };
}
