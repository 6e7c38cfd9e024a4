/** Tells what kind of file it is from its first bytes. Each kind's reader loads when it is needed. */
import { checkAnswers } from './answers.js';
import { type Content, sourceContent, firstBlockOf, startOf } from './source/content.js';
import { TableError } from './errors.js';
import type { Format } from './format.js';
import type { ByteSource, Dialect, TableOptions } from './table.js';

const GZIP = '\x1f\x8b';
const ZIP = /^PK(\cC\cD|\cE\cF)/;

/** A column may be called PAR1, but no text has a control character next. */
const PARQUET = /^PAR1[^\t\n\r -~]/;

const OTHER_FORMATS: [start: string, what: string][] = [
  [
    '\xd0\xcf\x11\xe0',
    'an old or encrypted Excel workbook, or another Office file. Save it as .xlsx or CSV'
  ],
  ['BZh91AY', 'compressed with bzip2. Unpack it first'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it first'],
  ['(\xb5/\xfd', 'compressed with Zstandard. Unpack it first'],
  ['\xff\xfe\0\0', 'UTF-32 text. Save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text. Save it as UTF-8']
];

/** Reading all of another kind of file would pass over the answer in silence. */
function refuseCells(file: string, { dialect }: TableOptions): void {
  if (dialect?.cells) {
    throw new TableError(file, `This is not a workbook, so it has no cells ${dialect.cells}.`);
  }
}

async function formatOfPlain(
  content: Content,
  start: string,
  options: TableOptions
): Promise<Format> {
  const other = OTHER_FORMATS.find(([magic]) => start.startsWith(magic));
  if (other) {
    throw new TableError(content.name, `This file is ${other[1]}.`);
  }
  refuseCells(content.name, options);
  const text = start.replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0/g, '');
  if (/^\s*\[\s*\{\s*"/.test(text)) {
    return (await import('./delimited/json-lines.js')).jsonArray(content, options);
  }
  if (/^\s*\{\s*"(?:[^"\\]|\\.)*"\s*:/.test(text) || /\.(jsonl|ndjson)$/i.test(content.name)) {
    return (await import('./delimited/json-lines.js')).jsonLines(content, options);
  }
  return (await import('./delimited/format.js')).delimited(content, options);
}

async function formatOfUnpacked(content: Content, options: TableOptions): Promise<Format> {
  const start = startOf(await firstBlockOf(content));
  if (start.startsWith(GZIP) || start.startsWith('ustar', 257)) {
    throw new TableError(content.name, 'This file holds another archive. Unpack it first.');
  }
  if (!PARQUET.test(start) && !ZIP.test(start)) {
    return formatOfPlain(content, start, options);
  }
  // These are read from their end.
  const bytes = await (await import('./source/unpacking.js')).wholeOf(content);
  const read = async (from: number, to: number) => bytes.subarray(from, to);
  return formatOfFile({ name: content.name, size: bytes.length, read }, options, true);
}

async function formatOfZip(
  source: ByteSource,
  options: TableOptions,
  isInner: boolean
): Promise<Format> {
  const { entriesOf, isWorkbook, tableIn } = await import('./source/zip.js');
  const entries = await entriesOf(source);
  if (isWorkbook(entries)) {
    return (await import('./workbook/format.js')).workbook(source, entries, options);
  }
  if (isInner) {
    throw new TableError(source.name, 'This file holds another archive. Unpack it first.');
  }
  const { content, isChosen } = tableIn(source.name, entries, options.dialect?.sheet);
  const dialect: Dialect = { ...options.dialect, ...(isChosen && { sheet: undefined }) };
  return formatOfUnpacked(content, { ...options, dialect });
}

async function formatOfFile(
  source: ByteSource,
  options: TableOptions,
  isInner = false
): Promise<Format> {
  const start = startOf(await source.read(0, Math.min(5, source.size)));
  if (PARQUET.test(start) || (/\.parquet$/i.test(source.name) && !isInner)) {
    refuseCells(source.name, options);
    return (await import('./parquet/format.js')).parquet(source, options);
  }
  if (ZIP.test(start)) {
    return formatOfZip(source, options, isInner);
  }
  if (start.startsWith(GZIP)) {
    return formatOfUnpacked((await import('./source/unpacking.js')).gunzipped(source), options);
  }
  const more = startOf(await source.read(0, Math.min(1024, source.size)));
  return formatOfPlain(sourceContent(source), more, options);
}

export async function openFormat(source: ByteSource, options: TableOptions): Promise<Format> {
  checkAnswers(source.name, options.dialect ?? {});
  return formatOfFile(source, options);
}
