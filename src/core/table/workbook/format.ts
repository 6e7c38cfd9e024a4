/** Excel workbooks. The library reads the cells; this chooses the sheet, and finds what it omits. */
import { zipSync } from 'fflate';
import { readSheet } from 'read-excel-file/universal';
import { messageOf } from '../../errors.js';
import { firstBlockOf } from '../source/content.js';
import { TableError } from '../errors.js';
import { checkValues, chosenOf, type Format } from '../format.js';
import { DECODER } from '../delimited/text-rows.js';
import { formatOfRows } from '../layout/row-format.js';
import { type Merge, rowsOfSheet, type SheetCell } from './sheet.js';
import type { TableOptions } from '../table.js';
import { checkUnpacked, wholeOf } from '../source/unpacking.js';
import type { Entry } from '../source/zip.js';

const [BOOK, RELATIONS] = ['xl/workbook.xml', 'xl/_rels/workbook.xml.rels'];
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** A cell that has something in it: its attributes, and what it has. */
const CELL = /<(?:\w+:)?c(\s[^>]*[^/>])>([^]*?)<\/(?:\w+:)?c>/g;
const VALUE = /<(?:\w+:)?(?:v>[^<]|is>)/;

function unescaped(text: string): string {
  return text.replace(/&(#x?)?(\w+);/g, (entity, numeric, name) =>
    numeric
      ? String.fromCodePoint(Math.min(0x10ffff, parseInt(name, numeric === '#' ? 10 : 16) || 0))
      : (ENTITIES[name] ?? entity)
  );
}

/** The attributes of each element of a name. */
function elementsOf(xml: string, name: string): Record<string, string | undefined>[] {
  const elements = xml.matchAll(new RegExp(`<(?:\\w+:)?${name}((?:\\s+[\\w:]+="[^"]*")+)`, 'g'));
  return Array.from(elements, ([, attributes]) =>
    Object.fromEntries(
      Array.from(attributes.matchAll(/(\w+)="([^"]*)"/g), ([, key, text]) => [key, unescaped(text)])
    )
  );
}

/** `B3` is row 2 and column 1. */
function placeOf(address: string): [row: number, column: number] {
  const [, letters = 'A', row = 1] = /([A-Z]+)(\d+)/.exec(address) ?? [];
  return [
    +row - 1,
    [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0) - 1
  ];
}

function mergesOf(xml: string): Merge[] {
  return elementsOf(xml, 'mergeCell').map(({ ref = '' }) => {
    const [from, to = from] = ref.split(':');
    const [[top, left], [bottom, right]] = [placeOf(from), placeOf(to)];
    return { top, left, bottom, right };
  });
}

/** Refuses a sheet that the library would pad past the limit, and notes formulas with no result. */
function inspect(file: string, xml: string): string[] {
  let [rows, columns] = [0, 0];
  const formulas = { all: 0, zero: 0, empty: 0, example: '' };
  for (const [, attributes, content] of xml.matchAll(CELL)) {
    const address = / r="(\w+)"/.exec(attributes)?.[1] ?? '';
    const [row, column] = placeOf(address);
    [rows, columns] = [Math.max(rows, row + 1), Math.max(columns, column + 1)];
    if (/^\s*<(?:\w+:)?f[\s>/]/.test(content)) {
      const isEmpty = !VALUE.test(content) && !attributes.includes('t="str"');
      formulas.all++;
      formulas.zero += +content.includes('v>0<');
      formulas.empty += +isEmpty;
      formulas.example ||= isEmpty ? address : '';
    }
  }
  checkValues(file, rows * columns);
  const advice = 'Open the workbook in Excel and save it, so that they are worked out.';
  if (formulas.empty) {
    return [
      `Formulas with no stored result are missing: ${formulas.empty}, first in ${formulas.example}. ${advice}`
    ];
  }
  // Some programs store a zero for each formula that they write.
  return formulas.all > 1 && formulas.zero === formulas.all
    ? [`The stored result of every formula is 0. ${advice}`]
    : [];
}

async function readRows(file: string, entries: Map<string, Entry>, { dialect = {} }: TableOptions) {
  let unpacked = 0;
  async function bytesOf(path: string): Promise<Uint8Array> {
    const entry = entries.get(path);
    if (!entry) {
      throw new TableError(file, `This workbook is damaged: it lacks ${path}.`);
    }
    checkUnpacked(file, (unpacked += entry.size), true);
    return wholeOf(entry);
  }
  const xmlOf = async (path: string) => DECODER.decode(await bytesOf(path));
  const [book, relationsXml] = [await xmlOf(BOOK), await xmlOf(RELATIONS)];
  const relations = elementsOf(relationsXml, 'Relationship').map(
    ({ Id, Type = '', Target = '' }) => ({
      id: Id,
      type: Type.split('/').at(-1),
      path: Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`
    })
  );

  const sheets = [];
  for (const [index, { name = '', id, state = 'visible' }] of elementsOf(book, 'sheet').entries()) {
    const path = relations.find(each => each.id === id && each.type === 'worksheet')?.path ?? '';
    const entry = entries.get(path);
    if (entry) {
      const start = await firstBlockOf(entry);
      const hasCells = start.length < entry.size || VALUE.test(DECODER.decode(start));
      sheets.push({ name, index, path, hasCells, isVisible: state === 'visible' });
    }
  }
  const filled = sheets.filter(({ hasCells }) => hasCells);
  const offered = filled.some(({ isVisible }) => isVisible)
    ? filled.filter(({ isVisible }) => isVisible)
    : filled;
  const [all, names] = [sheets, offered].map(list => list.map(({ name }) => name));
  const sheet = sheets[all.indexOf(chosenOf(file, 'sheet', all, names, dialect.sheet))];

  const xml = await xmlOf(sheet.path);
  const notes = inspect(file, xml);
  const encoder = new TextEncoder();
  // The library unpacks with no limit, so it gets an archive of only what has been checked. It
  // also knows one spelling of the 1904 calendar, and would read ISO dates in this computer's zone.
  const parts: Record<string, Uint8Array> = {
    [BOOK]: encoder.encode(book.replace('date1904="true"', 'date1904="1"')),
    [RELATIONS]: encoder.encode(relationsXml),
    [sheet.path]: encoder.encode(xml.replace(/(<(?:\w+:)?c\s[^>]*\bt=)"d"/g, '$1"str"'))
  };
  for (const { type, path } of relations) {
    if ((type === 'styles' || type === 'sharedStrings') && entries.has(path)) {
      parts[path] = await bytesOf(path);
    }
  }
  const archive = zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
  const cells = await readSheet(archive, sheet.index + 1, { trim: false }).catch(error => {
    const cause = `This workbook is damaged, or of a kind that cannot be read: ${messageOf(error)}.`;
    throw new TableError(file, cause);
  });
  const rows = rowsOfSheet(file, cells as SheetCell[][], mergesOf(xml), dialect);
  rows.layout.notes.push(...notes);
  return rows;
}

export function workbook(file: string, entries: Map<string, Entry>, options: TableOptions): Format {
  return formatOfRows(options, async use => use(await readRows(file, entries, options)));
}
