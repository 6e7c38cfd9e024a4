import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { embeddedTexts } from '../../../src/core/download/contents.js';
import { DOWNLOAD_MIME_TYPE } from '../../../src/core/download/mime.js';
import { toBase64 } from '../../../src/core/text/binary.js';
import { csvText } from '../../../src/core/text/csv.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';
import { code, display, markdown } from './notebooks.js';
import { exportCells, exportMarkdown, exportOutput } from './pages.js';

const stored = JSON.parse(readFileSync('tests/fixtures/formats/download-1.json', 'utf8'));
const addressOf = bytes => `data:application/octet-stream;base64,${toBase64(bytes)}`;

test('a download of version 1 is a link, unless it is in a Coda', async () => {
  const cell = code('', [display({ [DOWNLOAD_MIME_TYPE]: stored })]);
  const { main, warnings } = await exportCells([cell]);
  expect(main).toContain(`<a download="routes.csv" href="${stored.address}">Every route</a>`);
  expect(main).toContain('routes.csv, 8 B');
  expect(warnings).toEqual([]);
  expect((await exportCells([markdown('# Coda'), cell])).html).not.toContain('YSxiCjEsMgo');
});

test.each([
  [{ version: 2 }, 'Update Slotbook'],
  [{ address: 'javascript:run()' }, 'address must be a file in base64'],
  [{ address: `${stored.address}" onclick="run()` }, 'address must be a file in base64']
])('a download with %j is a warning', async (change, message) => {
  const { main, warnings } = await exportOutput({ [DOWNLOAD_MIME_TYPE]: { ...stored, ...change } });
  expect(warnings).toEqual([expect.stringContaining(message)]);
  expect(main).not.toContain('<a');
});

test.each([
  ['download="t.csv" href="data:text/csv;base64,YSxi"', 't.csv'],
  ['href="data:text/csv;charset=utf-8,a,b"', 'download.csv'],
  ['download="t.xlsx" href="data:application/octet-stream;base64,YSxi"', 't.xlsx'],
  ['download="t.csv" href=" DATA:file/csv;base64,YS\nxi"', 't.csv'],
  ['download="t.html" href="data:text/plain,a,b"', 't.html.txt']
])('the link <a %s> saves %s', async (attributes, name) => {
  const { main, warnings } = await exportOutput({ 'text/html': `<a ${attributes}>Get</a>` });
  expect(main).toContain(`download="${name}"`);
  expect(embeddedTexts(main)).toEqual(['a,b']);
  expect(warnings).toEqual([]);
});

test.each([
  'href="data:text/html,page"',
  'href="da&#10;ta:text/html,page" download="t.csv"',
  'href="data:image/svg+xml;base64,YSxi" download="t.svg"',
  'href="data:application/octet-stream;base64,YSxi" download="t.exe"'
])('the link <a %s> is text and a warning', async attributes => {
  const { main, warnings } = await exportMarkdown(`<a ${attributes}>Get</a>`);
  expect(main).toContain('<p>Get</p>');
  expect(warnings).toEqual([expect.stringContaining('slotbook.download')]);
});

test('the text of a file is found inside a workbook, an archive and quotation marks', () => {
  const book = zipSync({ 'xl/sharedStrings.xml': strToU8('<t>in a sheet</t>') });
  const files = [gzipSync(zipSync({ book })), strToU8('PK,"say ""so"""')];
  expect(embeddedTexts(files.map(addressOf).join(' '))).toEqual(
    expect.arrayContaining(['<t>in a sheet</t>', expect.stringContaining('say "so"')])
  );
});

test('Python and the page write the same CSV', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@\t\r\n",.1e%$€ a'), maxLength: 4 });
  const rows = fc.sample(fc.tuple(text, text), seeded(2000));
  const written = askPython(
    `from slotbook.downloads.writers import Column, write_csv
result = write_csv([Column(name, values) for name, *values in zip(*data)]).decode()`,
    rows
  );
  expect(csvText(rows)).toBe(written);
});
