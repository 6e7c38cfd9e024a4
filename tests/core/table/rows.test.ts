import { describe, expect, test } from '@jest/globals';
import { dialectOfKeywords, keywordArguments } from '../../../src/core/table/answers.js';
import {
  type Dialect,
  openTable,
  previewTable,
  readDistinctValues,
  readTable,
  readTextTable
} from '../../../src/core/table/index.js';
import { cellsOf, fileOf, read } from './files.js';

const questionOf = (text: string, dialect?: Dialect) =>
  read(text, dialect).then(
    () => undefined,
    error => error.question ?? Promise.reject(error)
  );
const notesOf = async (text: string, dialect?: Dialect) =>
  (await readTable(fileOf(text), { dialect })).notes.join(' ');

test.each<[string, string, unknown[]]>([
  [
    'German thousands',
    'k;x\nA;950\nB;1.200\nC;12.500\nD;800\nE;2.475\n',
    [950, 1200, 12500, 800, 2475]
  ],
  ['a comma after the data only', 'id,x,n\n1,1200.5,3,\n2,87.25,12,\n', [1200.5, 87.25]],
  ['a decimal comma first', 'x;k\n1,5;A\n2,5;B\n10,25;A\n', [1.5, 2.5, 10.25]],
  ['a comment', 'day,x\n1,2\n2,3\n# gauge cleaned, then reset, twice\n3,8\n4,5\n', [2, 3, 8, 5]],
  ['a comment as wide as a row', 'k,x\na,2\n# cleaned, then reset\nb,8\n', [2, 8]],
  ['a quotation mark in a comment', 'k,x\na,2\n# new,"gauge\nb,8\n"c",1\n', [2, 8, 1]],
  ['a comment as wide as the names', '# By us, today\nk,x\na,2\nb,8\n', [2, 8]],
  ['names in a comment', '# By us\n# k,x\n1,2\n3,8\n', [2, 8]],
  ['a long preamble', `${'## a, b; c\n'.repeat(500)}#k\tx\na\t2\nb\t8\n`, [2, 8]],
  ['labels that start with #', '#,x\n#ff0000,2\n#N/A,3\n"# of us",8\n', [2, 3, 8]],
  ['the row names of R', '"x","cm"\n"1",5,50\n"2",7,60\n"3",9,70\n', [5, 7, 9]],
  ['row names and spaces', '"x" "cm"\n"a b" 5 50\n"c" 7 60\n', [5, 7]],
  ['row names and tabs', 'x\ty\nBRCA\t5\t50\nTP\t7\t60\n', [5, 7]],
  [
    'a quoted word between tabs',
    'x\tn\n"Big" apple\t1\n"a\tb"\t2\n"5 inch\t7\n',
    ['"Big" apple', 'a\tb', '"5 inch']
  ],
  ['one unit', 'k,x\n,[kg]\na,2\nb,8\n', [2, 8]],
  ['codes', 'x,n\n007,1\n120,1\n,1\n', ['007', '120', null]],
  ['a padded decimal', 'x,n\n007,1\n1.5,1\n', [7, 1.5]]
])('a file with %s', async (_, text, expected) => {
  expect((await read(text)).x).toEqual(expected);
});

test('a cell too many is no row name where it could be a decimal comma', async () => {
  await expect(read('city,x\nOslo,1,5\nRome,2,5\n')).rejects.toThrow();
});

test('a first row that is below the limit is data', async () => {
  const text = 'a,b\n<5,<5\n10,20\n30,40\n50,60\n';
  expect(await questionOf(text)).toMatchObject({ option: 'strays' });
  expect((await read(text, { strays: 'missing' })).a).toEqual([null, 10, 30, 50]);
  expect(await questionOf('a,b\nND,ND\n1,ND\n3,4\n5,9\n7,2\n')).toMatchObject({ option: 'strays' });
});

test('comments are noted, and one that could be a row is asked about', async () => {
  expect(await notesOf('k,x\na,1\n# so\nb,5\n#so\n')).toContain('# were skipped: 2, first line 3');
  for (const text of ['k,x\na,1\n# of us,2\nb,7\nc,4\n', 'k,x\n1,1\n#2,2\n3,7\n5,4\n']) {
    expect(await questionOf(text)).toMatchObject({ option: 'comments' });
    expect((await read(text, { comments: 'skip' })).x).toEqual([1, 7, 4]);
    expect((await read(text, { comments: 'data', strays: 'text' })).x).toEqual([1, 2, 7, 4]);
  }
});

describe('a last row', () => {
  test.each<[string, number]>([
    ['k;x\nA;10,5\nB;20\nC;30,25\nD;7\nE;12\nGesamtergebnis;79,75\n', 7],
    ['k,x\nA,10\nB,20\nC,31\nD,7\nE,12\n,80\n', 7],
    ['k,x\nA,10\nB,20\nИтого,30\n', 4],
    ['k;x\nA;1.200\nB;950\nC;2.500\n合計;4.650\n', 5],
    ['x\n10\n25\n7\n42\n', 5],
    ['day,x\n2024-01-01,1\n2024-01-02,2\nAll,3\n', 4],
    ['k,x,mean\nnorth,33.33,1\nsouth,33.33,2\neast,33.33,6\nall,100.00,3\n', 5],
    ['k,x\nA,10\nB,-25\nC,7\nNet,-8\nAverage,-2.7\n\nSource: us,\n', 5],
    ['k,x\nA,1\nB,5\nSource: our own books,\n', 4]
  ])('of %j is asked about', async (text, line) => {
    const { option, choices } = await questionOf(text);
    expect([option, choices[0].value]).toEqual(['footer', String(line)]);
    expect(await read(text, { footer: 'totals' })).toEqual(await read(text, { footer: `${line}` }));
    expect(await notesOf(text, { footer: 'totals' })).toContain(
      `from line ${line} on was left out`
    );
  });

  test.each([
    'id,x\n1,5\n2,9\n3,4\n',
    'k,x\na,1\nb,2\nc,3\n',
    'k,x\nnorth,10\nsouth,20\neast,30\n',
    'k,x\na,10\nb,25\nc,5\na,40\n',
    'a,b\n1,20\n3,45\n9,65\n',
    'k,x\na,0\nb,0\nc,0\nd,0\n',
    'k,x\na,1\nb,5\nNew York,\n'
  ])('of %j adds up by chance, or not at all', async text => {
    expect(await questionOf(text)).toBeUndefined();
  });

  test('of a long file is found by a column that is not read', async () => {
    const amounts = Array.from({ length: 40_000 }, (_, i) => (i * 7919) % 1000);
    const rows = amounts.map((amount, i) => `shop${i % 9},${amount / 4},${i % 5}\n`).join('');
    const file = fileOf(`k,x,n\n${rows}Razem,${amounts.reduce((a, b) => a + b) / 4},2\n`);
    await expect(openTable(file, { columns: ['n'] })).rejects.toThrow('Line 40002');
    const table = await readTable(file, { columns: ['x'], dialect: { footer: 'totals' } });
    expect(cellsOf(table.columns[0])).toEqual(amounts.map(amount => amount / 4));
  });

  test('can be left out by count, and `totals` leaves a file with none whole', async () => {
    const text = 'k,x\na,1\nb,5\nc,2\n\nby us, for you, today\n';
    expect((await read(text, { footer: '-2' })).x).toEqual([1, 5]);
    expect((await read('k,x\na,1\nb,5\n', { footer: 'totals' })).x).toEqual([1, 5]);
    expect(await notesOf('k,x\na,1\nTotal,1\n', { footer: '0' })).toContain('looks like a total');
  });

  test('is asked about among rows of text too', async () => {
    const file = fileOf('k,x\nA,10\nB,25\n,35\n');
    await expect(readTextTable(file)).rejects.toThrow('looks like a total');
    expect((await readTextTable(file, { dialect: { footer: 'totals' } })).rows).toHaveLength(2);
  });
});

test('labels that differ only in case or a full stop are noted, however far apart', async () => {
  const text = `city,n\n${'Oslo,1\n Oslo,2\nRome,3\n'.repeat(20_000)}`;
  expect(await notesOf(text)).toBe('');
  expect(await notesOf(`${text}OSLO.,1\n`)).toContain('both "Oslo" and "OSLO."');
});

test('spaces before a cell can be dropped, and those in its quotes kept', async () => {
  const file = fileOf('A, B,C\na,  b, " c, d"\ne, f, g\n');
  const { rows } = await readTextTable(file, { skipSpaces: true });
  expect(rows.map(({ cells }) => cells)).toEqual([
    ['a', 'b', ' c, d'],
    ['e', 'f', 'g']
  ]);
});

test('the values of a column are counted as it holds them', async () => {
  const file = fileOf(
    'n;code;day;ok\n10;001;31.01.2024;TRUE\n9,5;NA;;false\n10,0;001;31.01.2024;true\n'
  );
  const of = async (column: string, text: string[] = []) => {
    const { kind, values, missing } = await readDistinctValues(file, column, { text });
    return [kind, ...values.map(({ text, count }) => `${text}×${count}`), missing];
  };
  expect(await of('N')).toEqual(['number', '9.5×1', '10×2', 0]);
  expect(await of('code')).toEqual(['text', '001×2', 1]);
  expect(await of('code', ['code'])).toEqual(['text', '001×2', 'NA×1', 0]);
  expect(await of('day')).toEqual(['date', '2024-01-31×2', 1]);
  expect(await of('ok')).toEqual(['boolean', 'false×1', 'true×2', 0]);
});

test('a preview asks in a way that holds for the next file, and then shows the rows', async () => {
  const file = fileOf('k;x;n\nA;1.200,5;1\nB;;2\nTotal;1.200,5;3\n');
  const { question } = await previewTable(file);
  const dialect = { [question!.option]: question!.choices[0].value };
  expect(keywordArguments({ ...dialect, header: '1', dateOrder: 'dmy' })).toEqual([
    'header=1',
    'footer="totals"',
    'date_order="dmy"'
  ]);
  expect(dialectOfKeywords({ header: 1, date_order: 'dmy', text: [] })).toEqual({
    header: '1',
    dateOrder: 'dmy'
  });
  expect(await previewTable(file, { dialect })).toEqual({
    rowCount: 2,
    columns: [
      { name: 'k', type: 'text' },
      { name: 'x', type: 'number' },
      { name: 'n', type: 'integer' }
    ],
    rows: [
      ['A', '1200.5', '1'],
      ['B', null, '2']
    ],
    notes: ['Everything from line 4 on was left out.']
  });
});
