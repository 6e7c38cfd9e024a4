import { gzipSync } from 'node:zlib';
import { describe, expect, test } from '@jest/globals';
import {
  type Dialect,
  readTable,
  readTextTable,
  TableError
} from '../../../src/core/table/index.js';
import { askPython } from '../../support/python.js';
import { fileOf, read } from './files.js';

const CSV = 'k;x\na;1,5\nb;7\n';
const TABLE = { k: ['a', 'b'], x: [1.5, 7] };
const at = (iso: string) => BigInt(Date.parse(iso));

const files = askPython(
  `
import base64, datetime as dt, io, re, zipfile
import openpyxl
from openpyxl.chart import BarChart, Reference
from openpyxl.worksheet.table import Table
from openpyxl.utils.datetime import CALENDAR_MAC_1904

def archive(members, method=zipfile.ZIP_DEFLATED, large=False):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as to:
        for name, content in members.items():
            with to.open(name, "w", force_zip64=large) as member:
                member.write(content.encode() if isinstance(content, str) else content)
    return buffer.getvalue()

def book(sheets, merges=(), edit=lambda xml: xml, dress=lambda sheet: None, **settings):
    made = openpyxl.Workbook()
    for name, value in settings.items():
        setattr(made, name, value)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Lists" else "visible"
        for row in rows:
            sheet.append(row)
        for merge in merges:
            sheet.merge_cells(merge)
        dress(sheet)
    made.save(buffer := io.BytesIO())
    saved = zipfile.ZipFile(buffer)
    return archive({name: edit(saved.read(name).decode()) for name in saved.namelist()})

def tables(**ranges):
    return lambda sheet: [sheet.add_table(Table(displayName=name, ref=ref)) for name, ref in ranges.items()]

def formats(*patterns):
    def dress(sheet):
        for cell, pattern in zip(sheet[2], patterns):
            cell.number_format = pattern
        sheet.column_dimensions["B"].hidden = True
    return dress

def charted(sheet):
    (chart := BarChart()).add_data(Reference(sheet, 2, 2, 2, 3))
    sheet.parent.create_chartsheet("Chart", 0).add_chart(chart)

beside = [["k", "x", None, "month", "cost"], ["a", 1.5, None, "Jan", 700], ["b", 7, None, "Feb", 820], [None, None, None, "Mar", 640]]
plain = [["k", "x"], ["a", 1.5], ["b", 7]]
times = [["at", "day", "time"], [dt.datetime(2024, 1, 31, 10, 5, 7), dt.date(2024, 2, 1), dt.time(9, 30)], [dt.datetime(2024, 1, 31), dt.date(1969, 1, 2), dt.timedelta(hours=25)]]
formulas = [["k", "x"], ["a", "=3/2"], ["b", "=3+4"]]
cached = lambda xml: re.sub(r"<f>([^<]*)</f><v ?/?>(</v>)?", lambda m: f"<f>{m[1]}</f><v>{eval(m[1])}</v>", xml)
made = {
    "zip": archive({"folder/": "", "folder/t.csv": data, "__MACOSX/._t.csv": "x", ".DS_Store": "x"}),
    "stored": archive({"t.csv": data}, zipfile.ZIP_STORED),
    "two": archive({"t.csv": data, "readme.txt": "hello"}),
    "bzip": archive({"t.csv": data}, zipfile.ZIP_BZIP2),
    "plain": book({"Data": plain, "Lists": [["z"]]}),
    "zipped book": archive({"t.xlsx": book({"Data": plain})}),
    "sheets": book({"Notes": [["Read me"]], "R&D": plain}),
    "title": book({"Data": [[None, "Sales"], [], *([None, *row] for row in plain)]}, ["B1:C1"]),
    "times": book({"Data": times}),
    "1904": book({"Data": times}, epoch=CALENDAR_MAC_1904, edit=lambda xml: xml.replace('date1904="1"', 'date1904="true"')),
    "iso": book({"Data": times}, iso_dates=True),
    "cached": book({"Data": formulas}, edit=cached),
    "uncached": book({"Data": formulas}),
    "typed": book({"Data": [["code", "x", "Two\\nlines"], ["007", 1.234, True], ["120", 2.345, False]]}),
    "merged": book({"Data": [["Report"], ["Region", "Sales", None, "Cost", None], [None, 2023, 2024, 2023, 2024], ["N", 1, 2, 3, 4], [None, 5, 6, 7, 8]]}, ["A1:E1", "A2:A3", "B2:C2", "D2:E2", "A4:A5"]),
    "groups": book({"Data": [[None, "Sales", None], ["Region", "Q1", "Q2"], ["N", 1, 2], ["S", 5, 6]]}, ["B1:C1"]),
    "declared": book({"Data": [["Sales", 2024], [], *plain, [], ["Source: us"]]}, dress=tables(Sales="A3:B5")),
    "charted": book({"Data": plain}, dress=charted),
    "two declared": book({"Data": beside}, dress=tables(Sales="A1:B3", Costs="D1:E4")),
    "outgrown": book({"Data": [*plain, ["c", 4]]}, dress=tables(Sales="A1:B3")),
    "beside": book({"Data": beside}),
    "spacer": book({"Data": beside[:3]}),
    "formats": book({"Data": [list("abcdef"), [1234.56, 60.5, 45356.5, 0.5, 45356, 59]]}, dress=formats("#,##0.0 [$€-de-DE]", "[h]:mm", "h:mm", "yyyy-mm-dd h:mm", "mmm yyyy", "d/m/yyyy")),
    "total": book({"Data": [*plain, ["c", 4], ["Yhteensä", 12.5]]}),
    "far": book({"Data": plain}, edit=lambda xml: xml.replace('r="3"', 'r="1048576"').replace('"A3"', '"A1048576"').replace('"B3"', '"XFD1048576"')),
}
zipfile.ZIP64_LIMIT, zipfile.ZIP_FILECOUNT_LIMIT = 1, 0
made["zip64"] = archive({"t.csv": data}, large=True)
result = {name: base64.b64encode(content).decode() for name, content in made.items()}`,
  CSV
);
const bytesOf = (name: string) => Buffer.from(files[name], 'base64');
const of = (name: string, dialect?: Dialect) => read(bytesOf(name), dialect);
const choicesOf = async (name: string) => {
  const { option, choices } = (await of(name).catch(error => error)).question;
  return [option, ...choices.map(({ value }) => value)];
};

test.each([
  'zip',
  'stored',
  'zip64',
  'plain',
  'zipped book',
  'title',
  'cached',
  'declared',
  'charted'
])('the file "%s" reads as the text', async name => expect(await of(name)).toEqual(TABLE));

describe('an archive', () => {
  test('of gzip is read in blocks, also where it was joined from two', async () => {
    const numbers = Array.from({ length: 100_000 }, (_, i) => i);
    const packed = Buffer.concat([gzipSync('é\n'), gzipSync(numbers.join('\r\n'))]);
    expect((await read(packed)).é.join()).toBe(numbers.join());
  });

  test('of several files asks for one', async () => {
    expect(await choicesOf('two')).toEqual(['sheet', 't.csv', 'readme.txt']);
    expect(await of('two', { sheet: 'T.csv' })).toEqual(TABLE);
  });

  test('that is cut short, changed or packed otherwise is refused', async () => {
    const changed = gzipSync(CSV, { level: 0 });
    changed[changed.indexOf('7')]++;
    for (const bytes of [gzipSync(CSV).subarray(0, -6), changed, bytesOf('zip').subarray(0, 99)]) {
      await expect(read(bytes)).rejects.toThrow('data.csv: This archive is damaged');
    }
    await expect(of('bzip')).rejects.toThrow('packed in a rare way');
    await expect(read(gzipSync(gzipSync(CSV)))).rejects.toThrow('holds another archive');
  });

  test('that unpacks past the limit is refused from its start', async () => {
    const member = gzipSync(Buffer.alloc(4e6, `${'1'.repeat(15)},x\n`));
    const bomb = fileOf(Buffer.concat([gzipSync('a,b\n'), ...Array(1000).fill(member)]), 'big.gz');
    let furthest = 0;
    const read = (start: number, end: number) => bomb.read(start, (furthest = end));
    await expect(readTable({ ...bomb, read }, { columns: [] })).rejects.toThrow(
      'big.gz: This file unpacks to more than the limit of 2 GB.'
    );
    expect(furthest).toBeLessThan(bomb.size / 5);

    for (const [name, limit] of [
      ['zip', '2 GB'],
      ['plain', '250 MB']
    ]) {
      const stated = bytesOf(name);
      const entry = stated.lastIndexOf(name === 'zip' ? 'folder/t.csv' : 'xl/workbook.xml') - 46;
      stated.writeUInt32LE(3e9, entry + 24);
      await expect(readTable(fileOf(stated))).rejects.toThrow(`limit of ${limit}`);
    }
  });

  test('with any byte changed gives a table or one of our errors', async () => {
    for (const [name, step] of [
      ['zip', 7],
      ['plain', 131]
    ] as const) {
      for (let place = 0; place < bytesOf(name).length; place += step) {
        const bytes = bytesOf(name);
        bytes[place] ^= 0x55;
        await read(bytes).then(
          table => expect(table).toEqual(TABLE),
          error => expect(error).toBeInstanceOf(TableError)
        );
      }
    }
  });
});

describe('a workbook', () => {
  test('of several sheets asks for one, and offers none that is empty', async () => {
    expect(await choicesOf('sheets')).toEqual(['sheet', 'Notes', 'R&D']);
    expect(await of('sheets', { sheet: 'r&d' })).toEqual(TABLE);
    await expect(of('sheets', { sheet: 'Note' })).rejects.toThrow('no sheet "Note". Did you mean');
  });

  test.each(['times', '1904', 'iso'])('has real dates: %s', async name => {
    const table = await of(name);
    expect([table.at, table.day]).toEqual([
      [at('2024-01-31T10:05:07Z'), at('2024-01-31')],
      [at('2024-02-01'), at('1969-01-02')]
    ]);
  });

  test('keeps the types of its cells, with no question', async () => {
    expect((await of('times')).time).toEqual(['09:30:00', '25:00:00']);
    expect(await of('typed')).toEqual({
      code: ['007', '120'],
      x: [1.234, 2.345],
      'Two lines': ['true', 'false']
    });
    const { rows } = await readTextTable(fileOf(bytesOf('typed')));
    expect(rows[0]).toEqual({ line: 2, cells: ['007', '1.234', 'true'] });
  });

  test('names its columns by merged cells, and repeats a merged label', async () => {
    expect(await of('merged')).toEqual({
      Region: ['N', 'N'],
      'Sales 2023': [1, 5],
      'Sales 2024': [2, 6],
      'Cost 2023': [3, 7],
      'Cost 2024': [4, 8]
    });
    expect(Object.keys(await of('groups'))).toEqual(['Region', 'Q1', 'Q2']);
  });

  test('with several tables asks for one, by name where they have names', async () => {
    expect(await choicesOf('two declared')).toEqual(['table', 'Sales', 'Costs', 'all']);
    expect(await of('two declared', { table: 'sales' })).toEqual(TABLE);
    await expect(of('two declared', { table: 'Cost' })).rejects.toThrow('Did you mean Costs?');
    expect(await choicesOf('beside')).toEqual(['table', '1', '2', 'all']);
    expect((await of('beside', { table: '2' })).cost).toEqual([700, 820, 640]);
    expect((await of('spacer')).cost).toEqual([700, 820]);
  });

  test('asks about rows that were added below a declared table', async () => {
    expect(await choicesOf('outgrown')).toEqual(['table', 'Sales', 'all']);
    expect((await of('outgrown', { table: 'all' })).x).toEqual([1.5, 7, 4]);
  });

  test('goes by the format of a cell, loses nothing that it hides, and notes a hidden column', async () => {
    expect(await of('formats')).toEqual({
      a: [1234.56],
      b: [1452],
      c: [at('2024-03-05T12:00Z')],
      d: ['12:00:00'],
      e: [at('2024-03-05')],
      f: [at('1900-02-28')]
    });
    const { columns, notes } = await readTable(fileOf(bytesOf('formats')), { text: [...'abce'] });
    expect(columns.flatMap(column => column.labels ?? [])).toEqual([
      expect.stringMatching(/^1.234.6 €$/),
      '1452:00',
      '12:00',
      '12:00:00',
      'Mar 2024'
    ]);
    expect(notes).toEqual(['Columns that the sheet hides were read too: b.']);
  });

  test('tells of formulas with no result, a total, and a cell too far out', async () => {
    const { notes } = await readTable(fileOf(bytesOf('uncached')));
    expect(notes.join()).toContain('no stored result are missing: 2, first in B2');
    expect(await choicesOf('total')).toEqual(['footer', '5', '0']);
    await expect(of('far')).rejects.toThrow('20 million cells');
  });
});

describe('JSON Lines', () => {
  const text = [
    '{"id": 9007199254740993, "x": 1.234, "user": {"zip": "01234"}, "tags": ["a"]}',
    '',
    '{"x": NaN, "id": 1, "day": "2024-01-31", "ok": true, "note": "NaN 1234567890123456"}',
    '{}'
  ].join('\r\n');

  test.each([text, gzipSync(text), Buffer.from(`\ufeff${text}`, 'utf16le')])(
    'has a column for each key of any line: %#',
    async content => {
      expect(await read(content)).toEqual({
        id: [9007199254740993n, 1n, null],
        x: [1.234, null, null],
        'user.zip': ['01234', null, null],
        tags: ['["a"]', null, null],
        day: [null, at('2024-01-31'), null],
        ok: [null, 'true', null],
        note: [null, 'NaN 1234567890123456', null]
      });
    }
  );

  test('names a line that is no object', async () => {
    await expect(read(`${text}\n{"x": 1`)).rejects.toThrow('data.csv, line 5:');
  });

  test('can be one array, of any length and layout', async () => {
    const objects = Array.from({ length: 9000 }, (_, n) => ({
      n,
      text: `a\\",]}\n${n}`,
      in: { k: [n, 1] }
    }));
    for (const indent of [0, 2]) {
      const table = await read(JSON.stringify(objects, null, indent));
      expect(table.text.join()).toBe(objects.map(({ text }) => text).join());
      expect([table.n.length, table['in.k'][7]]).toEqual([9000, '[7,1]']);
    }
    await expect(read('[{"x": 1}, {"x": 2}')).rejects.toThrow('does not close');
    await expect(read('[{"x": 1}] [{"x": 2}]')).rejects.toThrow('more text after');
    await expect(read('[{"x": 1}, 5]')).rejects.toThrow('line 2: "5" is not one whole');
  });

  test('believes its own nulls, so that NA is a label', async () => {
    expect((await read('[{"x": "EU"}, {"x": "NA"}, {"x": null}]')).x).toEqual(['EU', 'NA', null]);
  });
});
