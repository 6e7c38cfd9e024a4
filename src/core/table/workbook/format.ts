/** Excel workbooks. The library reads the cells and their formats; this chooses the sheet. */
import type { ReadOptions, Sheet, Workbook } from 'hucre';
import { readXlsx } from 'hucre/xlsx';
import { DAY } from '../../day.js';
import { messageOf } from '../../errors.js';
import { addressOf, areaOf, chosenArea } from './areas.js';
import { type Formatted, formatted, kindOfPattern, type SheetCell } from './cells.js';
import { TableError } from '../errors.js';
import { chosenOf, type Format } from '../format.js';
import { formatOfRows } from '../layout/row-format.js';
import { rowsOfSheet } from './sheet.js';
import type { ByteSource, TableOptions } from '../table.js';
import { checkUnpacked, DamagedArchiveError } from '../source/unpacking.js';
import type { Entry } from '../source/zip.js';

/** A sheet with nothing in so many rows is not offered. */
const ROWS_LOOKED_AT = 1000;
const START_OF_1904 = Date.UTC(1904, 0, 1);
/** What an empty file takes when it is packed. */
const EMPTY_BYTES = 16;

type Read = (options: ReadOptions) => Promise<Workbook>;

function readerOf(file: string, bytes: Uint8Array): Read {
  return options =>
    readXlsx(bytes, options).catch(error => {
      const message = messageOf(error);
      const cause = /over the \d+ limit/.test(message)
        ? 'The sheet spans more than the limit of 20 million cells.'
        : `This workbook is damaged, or of a kind that cannot be read: ${message}.`;
      throw new TableError(file, cause);
    });
}

/** The first rows of each sheet. The library fails at a sheet that is a chart, and names it. */
async function startsOf(read: Read, names: string[], charts: number): Promise<Sheet[]> {
  try {
    return (await read({ sheets: names, maxRows: ROWS_LOOKED_AT })).sheets;
  } catch (error) {
    const others = names.filter(name => !messageOf(error).includes(`file for sheet "${name}"`));
    if (!charts || others.length === names.length) {
      throw error;
    }
    return others.length ? startsOf(read, others, charts - 1) : [];
  }
}

async function chosenSheet(file: string, read: Read, charts: number, wanted?: string) {
  const names: string[] = [];
  const { dateSystem } = await read({ sheets: ({ name }) => !names.push(name) });
  let offered = names;
  if (wanted === undefined && names.length > 1) {
    const sheets = await startsOf(read, names, charts);
    const filled = sheets.filter(({ rows }) => rows.some(row => row.some(cell => cell !== null)));
    const visible = filled.filter(({ hidden, veryHidden }) => !hidden && !veryHidden);
    offered = (visible.length ? visible : filled).map(({ name }) => name);
  }
  return { name: chosenOf(file, 'sheet', names, offered, wanted), is1904: dateSystem === '1904' };
}

/** The library makes a date of any number that it takes for one. This leaves that to the format. */
function gridOf(file: string, { rows, cells }: Sheet, is1904: boolean): SheetCell[][] {
  const kinds = new Map<string, Formatted['kind']>();
  return rows.map((row, r) =>
    row.map((value, c) => {
      if (typeof value !== 'number' && !(value instanceof Date)) {
        return value;
      }
      // Only the built-in formats of East Asian dates come with no pattern.
      const fallback = typeof value === 'number' ? 'General' : 'm/d/yyyy';
      const pattern = cells?.get(`${r},${c}`)?.style?.numFmt ?? fallback;
      const number = typeof value === 'number' ? value : (value.getTime() - START_OF_1904) / DAY;
      if (Number.isNaN(number)) {
        throw new TableError(
          file,
          `Cell ${addressOf(r, c)} is too large for its format, ${pattern}.`
        );
      }
      if (/^(general|@)$/i.test(pattern)) {
        return number;
      }
      const kind = kinds.get(pattern) ?? kinds.set(pattern, kindOfPattern(pattern)).get(pattern)!;
      // An amount that came as a date was rounded to a millisecond, which is in its eighth decimal.
      const wasRounded = value instanceof Date && (kind === 'number' || kind === 'percent');
      return formatted(wasRounded ? +number.toFixed(7) : number, pattern, kind, is1904);
    })
  );
}

function formulaNotes({ cells }: Sheet): string[] {
  const formulas = [...(cells ?? [])].filter(([, { formula }]) => formula !== undefined);
  const empty = formulas.filter(([, { value }]) => value === null);
  const advice = 'Open the workbook in Excel and save it, so that they are worked out.';
  if (empty.length) {
    const [row, column] = empty[0][0].split(',').map(Number);
    return [
      `Formulas with no stored result are missing: ${empty.length}, first in ${addressOf(row, column)}. ${advice}`
    ];
  }
  // Some programs store a zero for each formula that they write.
  return formulas.length > 1 && formulas.every(([, { value }]) => value === 0)
    ? [`The stored result of every formula is 0. ${advice}`]
    : [];
}

async function readRows(source: ByteSource, archive: Map<string, Entry>, options: TableOptions) {
  const { name: file } = source;
  const { dialect = {} } = options;
  const entries = [...archive.values()];
  // The library unpacks no more than the size that is stated, unless that is none.
  if (entries.some(({ size, packedSize }) => !size && packedSize > EMPTY_BYTES)) {
    throw new DamagedArchiveError(file);
  }
  checkUnpacked(
    file,
    entries.reduce((sum, { size }) => sum + size, 0),
    true
  );
  const read = readerOf(file, await source.read(0, source.size));
  const charts = [...archive.keys()].filter(path =>
    /(chart|dialog|macro)sheets\/[^/]+$/.test(path)
  );
  const { name, is1904 } = await chosenSheet(file, read, charts.length, dialect.sheet);
  // In the 1904 calendar no day is skipped, so each date leads back to the number that is stored.
  const [sheet] = (await read({ sheets: [name], readStyles: true, dateSystem: '1904' })).sheets;

  const grid = gridOf(file, sheet, is1904);
  const declared = (sheet.tables ?? []).flatMap(({ name, range, columns, showTotalRow }) =>
    range
      ? {
          name,
          area: areaOf(range),
          names: columns.map(each => each.name),
          hasTotal: !!showTotalRow
        }
      : []
  );
  const merges = (sheet.merges ?? []).map(({ startRow, startCol, endRow, endCol }) => ({
    top: startRow,
    left: startCol,
    bottom: endRow,
    right: endCol
  }));
  const hidden = (sheet.columns ?? []).flatMap((column, i) => (column.hidden ? i : []));
  const part = chosenArea(file, grid, declared, dialect);
  const rows = rowsOfSheet(file, { grid, merges, hidden }, part, options);
  rows.layout.notes.push(...part.notes, ...formulaNotes(sheet));
  return rows;
}

export function workbook(
  source: ByteSource,
  entries: Map<string, Entry>,
  options: TableOptions
): Format {
  return formatOfRows(options, async use => use(await readRows(source, entries, options)));
}
