/** The private histogram's reader, on files that differ by one row. */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { stripCoda } from '../../src/core/notebook/index.js';
import { fillTemplate, readTemplate } from '../../src/core/template/index.js';
import { BUILT_IN_TEMPLATES } from '../../src/generated/templates.js';
import { seeded } from '../support/property.js';
import { askPython } from '../support/python.js';

const template = readTemplate(BUILT_IN_TEMPLATES['private_histogram.py'], 'private_histogram.py');

/** For each file: the true counts, the values read, and all that reading it printed. */
function read(files: [text: string, decimalMark?: string][]) {
  const cellsFor = DECIMAL_MARK => {
    const inputs = {
      DATA_PATH: 'a.csv',
      COLUMN: 'age',
      LOWER_BOUND: '0',
      UPPER_BOUND: '100',
      BIN_COUNT: '2',
      DECIMAL_MARK
    };
    const { cells } = stripCoda(fillTemplate(template, inputs).notebook);
    return cells.filter(cell => cell.cell_type === 'code').map(cell => cell.source as string);
  };
  const reads = (source: string) => source.includes("'a.csv'");
  const first = cellsFor('');
  return askPython(
    `
import contextlib, io, os, pathlib, tempfile, warnings
warnings.simplefilter("always")
scope, result = {}, []
exec("\\n".join(data["before"]), scope)
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for text, code in data["files"]:
        pathlib.Path("a.csv").write_bytes(text.encode("latin-1"))
        with contextlib.redirect_stdout(io.StringIO()) as said, contextlib.redirect_stderr(said):
            exec(code, scope)
        numbers = [None if v == scope["no_number"] else str(v) for v in scope["values"]]
        result.append({"counts": scope["count"](scope["values"]), "values": numbers, "said": said.getvalue()})`,
    {
      before: first.slice(0, first.findIndex(reads)),
      files: files.map(([text, mark = '']) => [text, cellsFor(mark).find(reads)])
    }
  );
}

test('one more row, whatever it holds, changes one count by one and says nothing', () => {
  const piece = fc.constantFrom(
    ...[
      ',',
      ',',
      ';',
      '\t',
      '|',
      '"',
      '""',
      "'",
      '#',
      ' ',
      '\0',
      '\xff',
      '\xe2',
      '\x1a',
      '\x0c',
      '\x85'
    ],
    ...[
      'Smith',
      '30',
      '70',
      '1,5',
      '1.200',
      'nan',
      'inf',
      '1e999',
      '-1e999',
      '1_0',
      'NA',
      'x'.repeat(140_000)
    ]
  );
  const row = fc.array(piece, { minLength: 1, maxLength: 7 }).map(parts => parts.join(''));
  const added = [
    ...['Smith, Jr,30,70', '"', 'a,"30', 'a;b;c;d;e'].map(line => [',', 0, line] as const),
    ...fc.sample(fc.tuple(fc.constantFrom(',', ';', '\t'), fc.nat(20), row), seeded(300))
  ];
  const results = read(
    added.map(([separator, at, line]) => {
      const rows = Array(20).fill(['Lee', 30, 70].join(separator));
      return [
        [['name', 'age', 'score'].join(separator), ...rows.toSpliced(at, 0, line)].join('\n')
      ];
    })
  );
  results.forEach(({ counts, said }, index) => {
    const distance = counts.reduce((sum, n, i) => sum + Math.abs(n - [0, 20, 0, 0, 0][i]), 0);
    expect([added[index], distance <= 1, said]).toEqual([added[index], true, '']);
  });
  expect(results[0].counts).toEqual([0, 20, 0, 0, 1]);
});

test('the decimal mark is from the header line or the form, and a doubtful number is none', () => {
  const german = 'id;age\r\n1;1,5\r\n2;NA\r\n3;3;\r\n4;1.200\r\n5;2.5\r\n\r\n';
  expect(
    read([[german], [german, 'comma'], [german, 'point']]).map(({ values }) => values)
  ).toEqual([
    ['1.5', null, '3.0', null, '2.5'],
    ['1.5', null, '3.0', '1200.0', '2.5'],
    [null, null, '3.0', '1.2', '2.5']
  ]);
});
