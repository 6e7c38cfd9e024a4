import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  type Dialect,
  openTable,
  readDistinctValues,
  readTable,
  readTextTable
} from '../../../src/core/table/index.js';
import { rowsForEach } from '../../../src/core/batch/each.js';
import { readTemplate } from '../../../src/core/template/index.js';
import { textAt } from '../../../src/core/table/types/value-text.js';
import { seeded } from '../../support/property.js';
import { fileOf } from './files.js';

const fixture = (name: string) => readFileSync(`tests/fixtures/tables/${name}`);

/** Takes the first answer to each question. The values are spelled as the form shows them. */
async function settled(content: string | Uint8Array, given: Dialect = {}, text: string[] = []) {
  const asked: Dialect = {};
  for (;;) {
    try {
      const { columns, notes } = await readTable(fileOf(content), {
        dialect: { ...given, ...asked },
        text
      });
      const table = Object.fromEntries(
        columns.map(column => [
          column.name,
          Array.from(column.values as any, (_, i) => textAt(column, i))
        ])
      );
      return { asked, table, notes: notes.join(' ') };
    } catch (error) {
      if (!error.question || error.question.option in asked) {
        throw error;
      }
      asked[error.question.option] = error.question.choices[0].value;
    }
  }
}

const column = (cells: string, other = '1') =>
  ['x;n', ...cells.split('|').map(cell => `${cell};${other}`), ''].join('\n');

test.each<[string, Dialect, string, string]>([
  ['comma-lists.csv', { codes: 'text' }, 'rooms_used', '3|1,4|2|2,5|1|4'],
  ['codes-as-numbers.csv', {}, 'phone', '+447700900123|+15555550142|+447700900456'],
  ['seasons.csv', {}, 'season', '2008-09|2009-10|2010-11|2011-12'],
  [
    'two-digit-years.csv',
    { century: 'past' },
    'born',
    '1954-03-25|1961-11-14|1988-01-30|1947-06-19'
  ],
  ['na-label.csv', { na: 'label' }, 'region', 'EMEA|NA|APAC|NA|LATAM'],
  ['cut-off.csv', { cutOff: 'skip' }, 'sales', '12500|13400|15100'],
  ['subtotals.csv', { subtotals: 'skip' }, 'sales', '100|250|410|220|77|13'],
  ['named-subtotals.csv', { subtotals: 'skip' }, 'sales', '100|250|410|220'],
  ['survey-header.csv', { header: '1-2' }, 'Do you cycle?', Array(7).fill('Yes|No').join('|')],
  [
    'survey-questions-lost.csv',
    { header: '1-2' },
    'Rate each line from 1 to 5 Red',
    '2|3|4|5|1|2|3|4|5|1|2|3|4|5'
  ],
  ['three-row-header.csv', { header: '2-3' }, 'How many pets?', '0|1|2|3|0|1|2|3|0|1|2|3|0|1|2'],
  ['year-header.csv', {}, '2030', '-3.25|11.5|7.75|-0.4'],
  ['backslash-quotes.csv', {}, 'title', 'The "Old" Mill|Plain|A, B'],
  ['array.json', {}, 'crates', '4|9|2'],
  ['table-total.xlsx', {}, 'Umsatz', '120|340|215|480|95|310'],
  ['compact-dates.xlsx', {}, 'day', '2024-03-05|2024-04-17|2025-01-09'],
  ['accounting.xlsx', {}, 'amount', '1200.5|45000|38000.25'],
  ['durations-1904.xlsx', {}, 'overtime', '7.5|40|-2'],
  ['milliseconds.xlsx', {}, 'at', '2028-09-04T10:00:00.236|2028-09-04T10:00:01.5'],
  ['text-cells.xlsx', {}, 'version', '1.10|1.1|3.20'],
  ['padded-codes.xlsx', {}, 'code', '42|731|90210'],
  ['mixed-percent.xlsx', {}, 'rate', '0.12|0.15|0.18'],
  ['broken-references.xlsx', { strays: 'missing' }, 'amount', '5||7|9'],
  ['merged-title.xlsx', {}, 'Team', 'A|B|A|B|A|B|A|B'],
  ['stacked-tables.xlsx', { table: '1' }, 'units', '4|9|6'],
  ['no-cell-references.xlsx', {}, 'value', '1|5|9'],
  ['no-xl-folder.xlsx', {}, 'crates', '4|9'],
  ['year-index.parquet', {}, 'year', '2021|2022|2023'],
  ['periods.parquet', {}, 'month', '2024-01|2024-02|2024-03'],
  ['long-ids.parquet', {}, 'id', '100000000000000001|100000000000000002|100000000000000003']
])('%s asks for %j, and has its column %s', async (file, answers, name, cells) => {
  const { asked, table } = await settled(fixture(file));
  expect([asked, table[name]?.join('|')]).toEqual([answers, cells]);
});

test('a sheet gives cells as it shows them, a chosen table, and a range', async () => {
  const { table } = await settled(fixture('padded-codes.xlsx'), {}, ['code']);
  expect(table.code).toEqual(['00042', '00731', '90210']);
  expect((await settled(fixture('mixed-percent.xlsx'), {}, ['rate'])).table.rate).toEqual([
    '12%',
    '15%',
    '18%'
  ]);
  expect((await settled(fixture('broken-references.xlsx'))).notes).toContain('(cell B3)');
  const stacked = fixture('stacked-tables.xlsx');
  for (const dialect of [{ table: '2' }, { cells: 'A7:B10' }, { cells: 'a7:b' }, { header: '7' }]) {
    expect((await settled(stacked, dialect)).table.cost).toEqual(['700', '820', '640']);
  }
  expect((await settled(stacked, { cells: 'A7:B9' })).notes).toContain('more rows right below');
  await expect(settled(stacked, { table: '3' })).rejects.toThrow('numbered from 1 to 2');
  await expect(settled('a\n1\n', { cells: 'A1:B2' })).rejects.toThrow('not a workbook');
});

test('a report for each value says how many rows have none', async () => {
  const slots = '{FILE: {type: path}, REGION: {type: value, of: FILE, column: region}}';
  const header = `# ---\n# jupyter:\n#   slotbook:\n#     slots: ${slots}\n# ---\n`;
  const template = readTemplate(`${header}\n# %%\nprint(FILE, REGION)\n`);
  const file = fileOf(fixture('na-label.csv'));
  const rowsWith = (na: string) =>
    rowsForEach(template, 'REGION', { FILE: 'sales.csv' }, ({ column }) =>
      readDistinctValues(file, column, { dialect: { na } })
    );
  expect((await rowsWith('missing')).warnings).toEqual([
    'In sales.csv, 2 rows have no value for region, and so no report.'
  ]);
  expect(await rowsWith('label')).toMatchObject({ warnings: undefined, rows: { length: 4 } });
});

test('the zone that only Arrow records is kept', async () => {
  const { columns } = await openTable(fileOf(fixture('sydney.parquet')));
  expect(columns).toMatchObject([{ timeZone: 'Australia/Sydney' }]);
});

describe('a conversion that could lose something', () => {
  const soon = String(new Date().getFullYear() + 1).slice(2);

  test.each<[string, Dialect, string]>([
    ['3,10|3,1|2,4', { codes: 'text' }, '3,10|3,1|2,4'],
    ['1.10|1.1|1.05', {}, '1.1|1.1|1.05'],
    ['1.50|2.25|3', {}, '1.5|2.25|3'],
    ['12E3|77E590|120', {}, '12E3|77E590|120'],
    ['12E3|1.5', {}, '12000|1.5'],
    ['1e6|250', {}, '1000000|250'],
    ['+12345678|-5', {}, '12345678|-5'],
    ['+5|+12', {}, '5|12'],
    ['89014103211118510720|89014103211118510721', {}, '89014103211118510720|89014103211118510721'],
    ['2011-12|2012-13', {}, '2011-12|2012-13'],
    ['2011-12|2011-12', { codes: 'text' }, '2011-12|2011-12'],
    ['2011-11|2011-12', {}, '2011-11-01|2011-12-01'],
    [`31 Jan ${soon}|30 Jan 20`, {}, `20${soon}-01-31|2020-01-30`],
    [`31 Jan ${soon}|30 Jan 88`, { century: 'past' }, `19${soon}-01-31|1988-01-30`],
    ['Mild|None|Severe', { na: 'label' }, 'Mild|None|Severe'],
    ['12%|0.15|7.1%', { percent: 'fraction' }, '0.12|0.15|0.071'],
    ['12%|15|0', {}, '12|15|0'],
    ['#REF!|#REF!|#REF!|4', { strays: 'missing' }, '|||4'],
    ['$640|$1,750', {}, '640|1750']
  ])('%s asks for %j', async (cells, answers, expected) => {
    const { asked, table } = await settled(column(cells));
    expect([asked, table.x.join('|')]).toEqual([answers, expected]);
  });

  test('NA is missing where numbers have it too, however far down and whatever is read', async () => {
    const text = `k,n\n${'EU,1\nNA,5\n'.repeat(2000)}`;
    await expect(readDistinctValues(fileOf(text), 'k')).rejects.toThrow('could be a label');
    expect((await readDistinctValues(fileOf(`${text}EU,NA\n`), 'k')).missing).toBe(2000);
    const fromR = await settled('"k","n"\n"EU",1\nNA,5\n');
    expect(fromR).toMatchObject({ asked: {}, notes: '', table: { k: ['EU', null] } });
  });

  test('cells that differ stay apart, unless they spell one value or a note says so', async () => {
    // Each spelling with what it means. Where a reading of it as a number is wrong, that is itself.
    const itself = (pattern: RegExp) => fc.stringMatching(pattern).map(text => [text, text]);
    const number = (pattern: RegExp, meaning = (text: string) => text) =>
      fc.stringMatching(pattern).map(text => [text, Number(meaning(text))]);
    const kinds = [
      itself(/^[12]\.[12]0{0,2}$/),
      itself(/^[12],[12]0?$/),
      itself(/^0{0,2}[17]$/),
      itself(/^\+?44770090012[34]$/),
      itself(/^(12E3|120E2|12000|77E590|78E590)$/),
      itself(/^1000000000000000000000[12]$/),
      itself(/^900719925474099[23]$/),
      itself(/^(EU|NA|None|)$/),
      itself(/^(2008-09|2009-10|2012-13)$/),
      itself(/^(5|#REF!|#NAME\?|)$/),
      itself(/^(\$5|€5|5%|0\.05)$/),
      number(/^-?[12]\.0[05]0?$/),
      number(/^(1,200|1200|1200\.0)$/, text => text.replace(',', ''))
    ];
    const columns = fc.constantFrom(...kinds).chain(kind => fc.array(kind, { minLength: 2 }));
    await fc.assert(
      fc.asyncProperty(columns, async cells => {
        const text = column(cells.map(([cell]) => cell).join('|'));
        const { table, notes } = await settled(text, {
          header: '1',
          footer: '0',
          subtotals: 'data'
        });
        const meanings = new Map();
        table.x.forEach((value, row) => {
          // With no label beside them, NA and None are only spellings of a missing value.
          const isGap = /^(NA|None)$/.test(cells[row][0]) && !text.includes('EU');
          const meaning = isGap ? '' : cells[row][1];
          if (!/[Cc]olumn x/.test(notes)) {
            expect(meanings.get(value) ?? meaning).toBe(meaning);
          }
          meanings.set(value, meaning);
        });
      }),
      seeded(400)
    );
  });
});

describe('rows that may not be data', () => {
  const many = (count: number, key: string) =>
    Array.from({ length: count }, (_, i) => [key, `shop${i % 7}`, 11 + ((i * 37) % 101)] as const);
  const linesOf = (rows: readonly (readonly unknown[])[]) =>
    rows.map(row => `${row.join()}\n`).join('');
  const sumOf = (rows: ReturnType<typeof many>) => rows.reduce((sum, row) => sum + row[2], 0);

  test.each<[string, (key: string) => string, number]>([
    ['a label before', key => `Total ${key},`, 3],
    ['another language', key => `${key} yhteensä,all`, 3],
    ['no label', () => ',', 3],
    ['a label, in a long file', key => `${key} Total,`, 9000],
    ['no label, in a long file', key => `${key},`, 9000]
  ])('subtotals with %s are left out, and no other rows', async (_, label, size) => {
    const groups = ['East', 'West', 'North'].map((key, i) => many(size + i, key));
    const body = groups.map(rows => `${linesOf(rows)}${label(rows[0][0])},${sumOf(rows)}\n`);
    const text = `region,shop,x\n${body.join('')}`;
    const expected = groups
      .flat()
      .map(row => row[2])
      .join();
    const { asked, table } = await settled(text);
    expect([asked, table.x.join()]).toEqual([{ subtotals: 'skip' }, expected]);
    expect((await settled(text, { footer: 'totals' })).table.x.join()).toBe(expected);
    await expect(openTable(fileOf(text), { columns: ['x'] })).rejects.toThrow(
      'totals of other rows'
    );
    await expect(readTextTable(fileOf(text))).rejects.toThrow('totals of other rows');
    const next = await settled(`region,shop,x\n${linesOf(groups[0])}`, asked);
    expect([next.asked, next.table.x.length]).toEqual([{}, size]);
  });

  test('a label alone is asked about even under footer="totals"', async () => {
    const text = 'firm,x\nShell,31\nTotal,27\nEni,12\n';
    expect((await settled(text, { footer: 'totals' })).asked).toEqual({ subtotals: 'skip' });
    expect((await settled(text, { subtotals: 'data' })).table.x).toHaveLength(3);
  });

  test('healthy tables are not asked about', async () => {
    const label = fc.constantFrom('North', 'South', 'East', 'Total Recall', '');
    const rows = fc.constantFrom([0, 3], [1, 20], [-50, 50], [100, 9000]).chain(([min, max]) =>
      fc.array(fc.noBias(fc.tuple(label, fc.integer({ min, max }))), {
        minLength: 20,
        maxLength: 150,
        size: 'max'
      })
    );
    let asks = 0;
    const tables = fc.sample(rows, seeded(300));
    for (const table of tables) {
      const { asked } = await settled(`k,x\n${linesOf(table)}`, { header: '1' });
      asks += +('subtotals' in asked);
    }
    expect(asks / tables.length).toBeLessThan(0.01);
  });

  test.each<[string, Dialect, string]>([
    ['k,x,y\na,1,2\nb,5,7\nc,4,9\nd,3,', { cutOff: 'skip' }, '1|5|4'],
    ['k,x,y\nEast,1,2\nWest,5,7\nEa', { cutOff: 'skip' }, '1|5'],
    ['k,x,y\na,1\nb,5,7\nc,4', {}, '1|5|4'],
    ['k,x,y\na,1,2\nb,5,7\nSource: us', { footer: '4' }, '1|5'],
    ['k,x\na,1\nb,5\nk,x\nc,9\n', {}, '1|5|9'],
    ['k,x\na,1\nb,5\n\nc,9\nd,4\n', {}, '1|5|9|4'],
    ['Site,Oslo\nRows,2\nRun,7\n\nk,x,y\na,1,2\nb,5,7\n', {}, '1|5'],
    ['k,x\na,1\nb,5\nc,4\n\nCosts\nm,y,z\nJan,7,8\nFeb,2,1\n', { table: '1' }, '1|5|4'],
    ['k,x,Cost,\n,,Q1,Q2\na,1,2,3\nb,5,6,7\n', { header: '1-2' }, '1|5']
  ])('%j asks for %j', async (text, answers, expected) => {
    const { asked, table } = await settled(text);
    expect([asked, table.x.join('|')]).toEqual([answers, expected]);
  });

  test('a cut-off row is asked about whatever the footer, and its answer spares a whole file', async () => {
    expect((await settled(fixture('cut-off.csv'), { footer: 'totals' })).asked).toEqual({
      cutOff: 'skip'
    });
    expect((await settled('k,x\na,1\nb,5', { cutOff: 'skip' })).table.x).toEqual(['1', '5']);
  });

  test('a second table is found far down, and is the same table in a longer file', async () => {
    for (const size of [3, 30_000]) {
      const text = `region,shop,x\n${linesOf(many(size, 'East'))}\nCosts\n\nmonth,cost\nJan,700\nFeb,820\n`;
      const first = await settled(text);
      expect([first.asked, first.table.x.length]).toEqual([{ table: '1' }, size]);
      expect((await settled(text, { table: '2' })).table.cost).toEqual(['700', '820']);
    }
  });
});

test('backslashes escape quotation marks only in a file that needs them to', async () => {
  expect((await settled('x,n\n"5\\", wide",1\n"12\\"",2\n"a\\\\",3\n')).table.x).toEqual([
    '5", wide',
    '12"',
    'a\\'
  ]);
  expect((await settled('x,n\n"C:\\",1\n"D:\\",2\n')).table.x).toEqual(['C:\\', 'D:\\']);
});

test('a file is read once, and again only where a type proves wrong', async () => {
  const rows = Array.from({ length: 40_000 }, (_, i) => `${i};2024-01-31 10:00:00;1.500;Oslo\n`);
  const text = `n;at;x;k\n${rows.join('')}007;2024-01-31 10:00:00.000001;0,5;Rome\n`;
  const source = fileOf(text);
  for (const [columns, readings] of [
    [undefined, 2],
    [['n'], 2],
    [['k'], 1]
  ] as const) {
    let bytes = 0;
    const read = (start: number, end: number) => ((bytes += end - start), source.read(start, end));
    await readTable({ ...source, read }, { columns });
    expect(Math.floor(bytes / source.size)).toBe(readings);
  }
  const { table } = await settled(text);
  expect([table.n[5], table.n.at(-1), table.x[0], table.at[0], table.at.at(-1)]).toEqual([
    '5',
    '007',
    '1500',
    '2024-01-31T10:00:00',
    '2024-01-31T10:00:00.000001'
  ]);
});
