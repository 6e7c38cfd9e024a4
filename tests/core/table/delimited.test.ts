import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import {
  type Dialect,
  openTable,
  readColumnNames,
  readTable,
  readTextTable,
  TableLimitError
} from '../../../src/core/table/index.js';
import { sourceOf } from '../../support/bytes.js';
import { askPython } from '../../support/python.js';
import { cellsOf, fileOf, read } from './files.js';

const at = (iso: string) => BigInt(Date.parse(iso));
const CLEAN = 'city,day,sales\nZürich,2024-01-31,1234.5\n"Rome, €",2024-02-03,-7\nOslo,,NA\n';
const TABLE = {
  city: ['Zürich', 'Rome, €', 'Oslo'],
  day: [at('2024-01-31'), at('2024-02-03'), null],
  sales: [1234.5, -7, null]
};
const SEMICOLONS = 'city;day;sales\nZürich;31.01.2024;1.234,5\nRome, €;03.02.2024;-7\nOslo;;-\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const windows1252 = (text: string) => Buffer.from(text.replace('€', '\x80'), 'latin1');

test.each<[string, string | Uint8Array]>([
  ['nothing odd', CLEAN],
  ['semicolons and decimal commas', SEMICOLONS],
  ['tabs', SEMICOLONS.replaceAll(';', '\t')],
  ['bars', SEMICOLONS.replaceAll(';', '|')],
  ['a line for Excel', `sep=;\n${SEMICOLONS}`],
  ['spaces after commas', CLEAN.replace(/,(?! )/g, ', ')],
  ['a byte order mark', `\ufeff${CLEAN}`],
  ['UTF-16', utf16(`\ufeff${CLEAN}`)],
  ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
  ['UTF-16 with no mark', utf16(CLEAN)],
  ['Windows-1252', windows1252(CLEAN)],
  ['separate accents', CLEAN.normalize('NFD')],
  ['Windows line ends', CLEAN.replaceAll('\n', '\r\n')],
  ['old Mac line ends', CLEAN.replaceAll('\n', '\r')],
  ['no last line end', CLEAN.trim()],
  ['a title', `Sales, by city\n\n${CLEAN}`],
  ['a quoted title', `"Sales" by city\n${CLEAN}`],
  ['a title padded with delimiters', `Sales;;\n;;\n${SEMICOLONS}`],
  ['details of the export', `# Made: 2024-03-01\nRows,3\n${CLEAN}`],
  ['a row of groups', `Place,Figures,\n${CLEAN}`],
  ['a row of units', CLEAN.replace('\n', '\n,date,EUR\n')],
  ['empty rows', `\n${CLEAN.replaceAll('\n', '\n,,\n \n')}`],
  ['a delimiter ending each row', CLEAN.replaceAll('\n', ',\n')],
  ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ['a short row', CLEAN.replace('Oslo,,NA', 'Oslo,')]
])('a file with %s reads as the clean one', async (_, content) => {
  expect(await read(content)).toEqual(TABLE);
});

describe('a column', () => {
  const column = async (cells: string, dialect?: Dialect) =>
    (await read(['x;n', ...cells.split('|').map(cell => `${cell};1`)].join('\n'), dialect)).x;
  const day = at('2024-01-31');

  test.each<[string, unknown[]]>([
    ['1,234.5|1,000,000|12,34,567', [1234.5, 1e6, 1234567]],
    ['1 234,5|1\u00a0000|1\u202f000,25', [1234.5, 1000, 1000.25]],
    ["1'234.50|1’000", [1234.5, 1000]],
    ['1.234|0.5', [1.234, 0.5]],
    ['1,234|0,125', [1.234, 0.125]],
    ['950|1,200|3,456', [950, 1200, 3456]],
    ['1e3|+.5|2.5E-1|-inf|Infinity', [1000, 0.5, 0.25, -Infinity, Infinity]],
    ['(5)|5-|−5|１２', [-5, -5, -5, 12]],
    ['$1,200.50|-$3|($4)', [1200.5, -3, -4]],
    ['12,5 %|3%', [12.5, 3]],
    ['$1|€1', ['$1', '€1']],
    ['1|NA|n/a|#N/A|NULL|nan|-|?|#DIV/0!|', [1, ...Array(9).fill(null)]],
    ['9007199254740993||-5', [9007199254740993n, null, -5n]],
    ['TRUE|false|True|', ['true', 'false', 'true', null]],
    [' a |a|-|NA|none', ['a', 'a', '-', null, 'none']],
    ['1.2.10|1.2.3', ['1.2.10', '1.2.3']],
    ['2023-02-29|2023-13-01', ['2023-02-29', '2023-13-01']],
    ['2024-01-31|2024/1/31|31.1.2024|31 Jan 2024|31-JAN-24|31JAN2024', Array(6).fill(day)],
    ['January 31, 2024|Wed, Jan 31st 2024|1/31/2024|1/31/24', Array(4).fill(day)],
    ['31/01/2024|01/02/2024', [day, at('2024-02-01')]],
    ['2024-02|Feb 2024', Array(2).fill(at('2024-02-01'))],
    ['1/31/2024 12:05 AM|1/31/2024 1:00:30 pm', [day + 300_000n, day + 46_830_000n]],
    ['2024-01-31T05:30+05:30|2024-01-30 19:00:00-0500|2024-01-31 00:00 UTC', Array(3).fill(day)],
    ['1970-01-01 00:00:00.000000001|1969-12-31 23:59:59.5', [1n, -500_000_000n]]
  ])('of %s', async (cells, expected) => {
    expect(await column(cells)).toEqual(expected);
  });

  test('of ticket numbers and codes is text, with a note', async () => {
    const { columns, notes } = await readTable(fileOf(['id', ...'12345abcd'].join('\n')));
    expect([columns[0].kind, notes]).toEqual([
      'category',
      [expect.stringContaining('"a" on line 7')]
    ]);
  });

  test('alone can have decimal commas, or commas in its words', async () => {
    expect(await read('x\n1,5\n2\n3,25\n')).toEqual({ x: [1.5, 2, 3.25] });
    expect((await read('x\na\nb, c\nd\ne\n')).x).toEqual(['a', 'b, c', 'd', 'e']);
  });

  test('is settled by another that is clear, also one that is not read', async () => {
    const file = fileOf('a;b;c;d\n1.234;0,5;01/02/2024;13/02/2024\n');
    const { columns } = await readTable(file, { columns: ['c', 'A'] });
    expect(columns.map(cellsOf)).toEqual([[at('2024-02-01')], [1234]]);
  });
});

test.each<[keyof Dialect, string | Uint8Array, string, Record<string, unknown[]>]>([
  ['decimal', 'x;y\n1,234;a\n', '"1,234" on line 2 of column x', { '.': [1234], ',': [1.234] }],
  [
    'dateOrder',
    'x\n01/02/2024\n',
    '"01/02/2024" on line 2',
    { dmy: [at('2024-02-01')], mdy: [at('2024-01-02')] }
  ],
  [
    'strays',
    'x,y\n1,a\n<5,b\n3,c\n',
    '"<5" on line 3',
    { missing: [1, null, 3], text: ['1', '<5', '3'] }
  ],
  ['delimiter', 'a,b;c\nd,e;f\n', 'More than one', { ',': ['d'], ';': ['d,e'] }],
  ['header', '1,2\n3,4\n', 'Line 1 looks like data', { 0: [1, 3], 1: [3] }],
  ['header', 'By,us\n\nx,y\na,1\nb,2\n', 'line 3 both', { 3: ['a', 'b'] }],
  ['header', 'Year,2024\nx,y\na,1\nb,2\n', 'Line 1 looks', { 2: ['a', 'b'] }],
  ['footer', 'x,y\na,1\nTotal,1\n', 'Line 3, "Total 1"', { 3: ['a'], 0: ['a', 'Total'] }],
  [
    'footer',
    'x,y\na,1\nb,2\nSource: us\n',
    'Line 4',
    { 4: ['a', 'b'], 0: ['a', 'b', 'Source: us'] }
  ],
  [
    'encoding',
    Buffer.concat([Buffer.from('x\né\n'), windows1252('é\n')]),
    'Some of the text is UTF-8',
    { 'utf-8': ['é', '\ufffd'], 'windows-1252': ['Ã©', 'é'] }
  ]
])(
  'an open %s is asked about, and each answer is followed',
  async (option, content, why, answers) => {
    const { question } = await read(content).catch(error => error);
    expect(question).toMatchObject({ option, why: expect.stringContaining(why) });
    for (const [value, expected] of Object.entries(answers)) {
      expect(question.choices).toContainEqual({ value, label: expect.any(String) });
      expect(Object.values(await read(content, { [option]: value }))[0]).toEqual(expected);
    }
  }
);

test.each<[string | Uint8Array, string, Dialect?]>([
  ['', 'data.csv: The file is empty'],
  ['a,b\n1,2\n1,2\n3,4,5\n', 'data.csv, line 4: The row has more cells'],
  ['a,b\n"x\ny",2\n"open,3\n4,5\n', 'data.csv, line 4: A cell starts with a quotation mark'],
  ['PK\x03\x04', 'This archive is damaged'],
  [Buffer.from('d0cf11e0', 'hex'), 'Save it as .xlsx or CSV'],
  [Uint8Array.from(Array(256).keys()), 'neither delimited text nor Parquet'],
  ['a\n1\n', '"klingon" is not an encoding', { encoding: 'klingon' }],
  ['a\n1\n', 'The decimal must be a point or a comma', { decimal: ';' }],
  ['a\n1\n', 'no table from line 9', { header: '9' }]
])('%j is refused: %s', async (content, message, dialect = {}) => {
  await expect(read(content, dialect)).rejects.toThrow(message);
});

test('text in another encoding is read, and the guess is named', async () => {
  const samples = {
    'windows-1252': [
      'Crème',
      '£3',
      'Müller|£3',
      'Søren|Niño',
      '5 °C|µg/m³',
      'Città|però',
      'à',
      'A – B'
    ],
    'windows-1250': ['Łódź|Kraków|Gdańsk', 'Plzeň|České Budějovice', 'Michał|Paweł'],
    'windows-1251': ['Москва|Казань', 'Мир'],
    shift_jis: ['東京|大阪'],
    gb18030: ['北京|上海'],
    big5: ['台北|高雄'],
    'euc-kr': ['서울|부산']
  };
  const cases = Object.entries(samples).flatMap(([encoding, all]) =>
    all.flatMap(words =>
      [1, 50].map(times => {
        const cells = Array(times).fill(words.split('|')).flat();
        const text = `x,status\n${cells.map(cell => `${cell},The order was delivered\n`).join('')}`;
        return { encoding, cells, text };
      })
    )
  );
  const files = askPython(
    'result = [list(each["text"].encode(each["encoding"])) for each in data]',
    cases
  );
  const found = [];
  for (const bytes of files) {
    const { columns, notes } = await readTable(fileOf(Uint8Array.from(bytes)), { text: ['x'] });
    found.push([cellsOf(columns[0])[0], /looks like (.*),/.exec(notes[0])![1].toLowerCase()]);
  }
  expect(found).toEqual(cases.map(({ cells, encoding }) => [cells[0], encoding]));
});

test('a first row that lacks its numbers is still data', async () => {
  expect((await read('a,b\n\nx,NA\ny,1\nz,2\n')).b).toEqual([null, 1, 2]);
  const worded = 'a,b,c\nx,auto,auto\ny,1,2\nz,3,4\n';
  expect((await read(worded, { strays: 'missing' })).b).toEqual([null, 1, 3]);
  expect((await readTextTable(fileOf('b,c\nauto,auto\n1,2\n3,4\n'))).rows.length).toBe(3);
  expect((await read('x\n""\n1\n\n2\n')).x).toEqual([null, 1, 2]);
});

test('a wrong column names the near ones', async () => {
  await expect(openTable(fileOf(CLEAN), { columns: ['sale'] })).rejects.toThrow(
    'Did you mean sales?'
  );
});

test('what was skipped or assumed is noted', async () => {
  const { notes } = await readTable(
    fileOf(windows1252(`Sales\n${CLEAN.replace('Oslo', '\nOslo')}`))
  );
  expect(notes.join(' ')).toMatch(/above line 2.*Windows-1252.*Empty rows were skipped: 1/);
});

test('text comes as typed, with the line on which each row starts', async () => {
  expect(await readTextTable(fileOf('ID,NOTE\r\n007,"two\r\n""lines"""\r\n\r\n NA \r\n'))).toEqual({
    names: ['ID', 'NOTE'],
    rows: [
      { line: 2, cells: ['007', 'two\n"lines"'] },
      { line: 5, cells: [' NA ', ''] }
    ]
  });
});

test('real files, and blank and repeated names, read as in pandas', async () => {
  const texts = [
    readFileSync('examples/penguins.csv', 'utf8'),
    ',a,a,a.1,b\n0,1,2,3,x\n1,4,5,6,\n'
  ];
  const expected = askPython(
    `import io, pandas as pd
frames = [pd.read_csv(io.StringIO(text)) for text in data]
result = [frame.astype(object).where(frame.notna(), None).to_dict("list") for frame in frames]`,
    texts
  );
  expect(await Promise.all(texts.map(text => read(text)))).toEqual(expected);
});

describe('a file of many blocks', () => {
  const rows = 30_000;
  const text = `n,note\r\n${Array.from({ length: rows }, (_, i) => `${i},"€\r\n${i % 7}"\r\n`).join('')}`;

  test('loses nothing where a block ends, and reports its progress', async () => {
    const progress: number[] = [];
    const source = sourceOf('blob.csv', new Blob([text]));
    const { columns } = await readTable(source, { onProgress: done => progress.push(done) });
    const [numbers, notes] = columns.map(cellsOf);
    expect(numbers.length).toBe(rows);
    expect(numbers.every((n, i) => n === i && notes[i] === `€\n${i % 7}`)).toBe(true);
    expect([progress.length > 3, progress.at(-1), progress]).toEqual([
      true,
      1,
      progress.toSorted()
    ]);
  });

  test('takes its type and encoding from the last row too', async () => {
    const late = windows1252(`${text.replaceAll('€', 'e')}x,café\n`);
    await expect(read(late)).rejects.toThrow(`"x" on line ${2 * rows + 2}`);
    expect((await read(late, { strays: 'missing' })).note.at(-1)).toBe('café');
  });

  test('streams in chunks, and can be cancelled', async () => {
    const controller = new AbortController();
    const file = await openTable(fileOf(text), { columns: ['n'], signal: controller.signal });
    const chunks = file.chunks()[Symbol.asyncIterator]();
    expect(file.rowCount).toBe(rows);
    expect((await chunks.next()).value[0].values.length).toBeLessThan(rows);
    controller.abort(new Error('Cancelled'));
    await expect(chunks.next()).rejects.toThrow('Cancelled');
  });

  test('gives its names, and is refused as too large, from its start alone', async () => {
    let furthest = 0;
    const endless = {
      name: 'large.csv',
      size: 1e11,
      async read(start: number, end: number) {
        furthest = Math.max(furthest, end);
        const bytes = Buffer.alloc(end - start, '1,2\n');
        bytes.write(start ? '' : 'a,b\n');
        return bytes;
      }
    };
    expect(await readColumnNames(endless)).toEqual(['a', 'b']);
    const error = await readTable(endless).catch(thrown => thrown);
    expect([error instanceof TableLimitError, error.message]).toEqual([
      true,
      expect.stringContaining('50 million values')
    ]);
    expect(furthest).toBeLessThan(1e6);
  });
});
