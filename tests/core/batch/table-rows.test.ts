import { expect, test } from '@jest/globals';
import { tableRows } from '../../../src/core/batch/table-rows.js';
import { readTemplate } from '../../../src/core/template/index.js';
import { askPython } from '../../support/python.js';

const template = readTemplate('print(SPECIES, NOTE)', 'a.py');

async function inputsOf(name: string, bytes: Uint8Array) {
  const source = { name, size: bytes.length, read: async (from, to) => bytes.slice(from, to) };
  return (await tableRows(source, {}, template)).rows.map(({ inputs }) => inputs);
}

test('spaces around a cell are no part of its value, unless they are in its quotation marks', async () => {
  const text = 'SPECIES ,NOTE\r\nGentoo , a b\u00a0\r\n Adelie\t, " c " \r\n';
  expect(await inputsOf('a.csv', new TextEncoder().encode(text))).toEqual([
    { SPECIES: 'Gentoo', NOTE: 'a b' },
    { SPECIES: 'Adelie', NOTE: ' c ' }
  ]);
});

test('nor are they in a workbook', async () => {
  const bytes = askPython(`import io, openpyxl
book, file = openpyxl.Workbook(), io.BytesIO()
for row in [["SPECIES", "NOTE"], ["Gentoo ", " a"]]:
    book.active.append(row)
book.save(file)
result = list(file.getvalue())`);
  expect(await inputsOf('a.xlsx', Uint8Array.from(bytes))).toEqual([
    { SPECIES: 'Gentoo', NOTE: 'a' }
  ]);
});
