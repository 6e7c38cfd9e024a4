import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  findLiterals,
  markSelection,
  proposeColumn,
  proposeName,
  slotsFromValues,
  wordsInUse
} from '../../../src/core/authoring/proposals.js';
import { writeTemplate } from '../../../src/core/authoring/template.js';
import { findUses } from '../../../src/core/authoring/uses.js';
import { newNotebook } from '../../../src/core/notebook/convert.js';
import { fillTemplate, readTemplate } from '../../../src/core/template/index.js';
import { seeded } from '../../support/property.js';
import { hazardousText } from '../template/arbitrary.js';

const notebookOf = (...sources: string[]) =>
  newNotebook(
    sources.map(source =>
      source.startsWith('md:')
        ? { cell_type: 'markdown', source: source.slice(3) }
        : { cell_type: 'code', source }
    )
  );

const save = (notebook: any, values: object, fileName = 'a.py') =>
  readTemplate(
    writeTemplate(notebook, {
      fileName,
      title: 'A',
      description: '',
      slots: slotsFromValues(values)
    }),
    fileName
  );

const sources = (notebook: any) => notebook.cells.map((cell: any) => cell.source);

/** The source with each use of the selection in «», or in ‹› where it has to stay. */
function marked(source: string, selection: string): string {
  const { cells } = notebookOf(source);
  return findUses(cells, [markSelection(cells, selection)]).reduceRight(
    (text, { from, to, obstacle }) => {
      const [open, close] = obstacle ? '‹›' : '«»';
      return text.slice(0, from) + open + text.slice(from, to) + close + text.slice(to);
    },
    cells[0].source as string
  );
}

test.each([
  [
    "'East'",
    `a = '«East»'; b = f"In «East», {x['«East»']}"  # «East»\nEast = "Eastern", "x_«East»", "X_‹East›", x_East\n!ls «East»`
  ],
  ['mass', 'df["«mass»"], df.«mass», np.mass(), mass'],
  ["O'Hare", `"«O'Hare»", '«O\\'Hare»'`],
  ['"C:\\\\new"', 'a = "«C:\\\\new»", r"«C:\\new»"'],
  ['20', 'f(«20», 20.5, 1.20, 120, x20, "«20» rows")'],
  ['-3', 'a = «-3»; b = a -3; c = [«-3»]'],
  ['0.50', 'a = «0.50», "«0.50»", 0.500'],
  ['[1, 2]', 'a = «[1, 2]»; b = a[1, 2]'],
  ['-2', 'a = «-2», ‹-2›**2'],
  ['frame', '«frame» = 1\nprint(«frame», x.frame)'],
  ['a*b', 'md:«a\\*b», `«a*b»` and ‹a*b›']
])('the uses of %s', (selection, expected) => {
  expect(marked(expected.replace(/[«»‹›]/g, ''), selection)).toBe(expected.replace(/^md:/, ''));
});

test.each(['a.py', 'a.ipynb'])('%s gives the same cells back, and takes new values', fileName => {
  const notebook = notebookOf(
    'md:# East in CSV',
    "import logging  # noqa: F401\nMAX_ROWS = 20\nrows = read('data/East.csv', 'East', True)\n",
    '%%sql\nSELECT 20',
    '# %%\n%time f(0.5)',
    ''
  );
  notebook.metadata.slotbook = { record: { secret: 1 }, report: { code: false } };
  const template = save(
    notebook,
    { REGION: 'East', DATA_PATH: 'data/East.csv', LIMIT: 20, SHARE: 0.5, FLAG: true },
    fileName
  );
  expect(template.slots.map(({ name, type }) => `${name} ${type}`).sort()).toEqual([
    'DATA_PATH path',
    'FLAG boolean',
    'LIMIT integer',
    'REGION text',
    'SHARE number'
  ]);
  const again = fillTemplate(template, {}).notebook;
  expect(sources(again)).toEqual(sources(notebook));
  expect(again.metadata.slotbook).toEqual({ report: { code: false } });
  expect(template.text).not.toContain('secret');
  expect(sources(fillTemplate(template, { REGION: "O'Hare", LIMIT: '3' }).notebook)[1]).toContain(
    "= 3\nrows = read('data/East.csv', 'O\\'Hare', True)"
  );
});

test('whatever a fill wrote can be marked again', () => {
  const template = readTemplate('# About VALUE.\n\na = "VALUE", f"{a} VALUE"  # VALUE\n', 'a.py');
  const values = hazardousText
    .map(text => `x${text}y`)
    .filter(text => !/[^ -~é😀]|['"]/u.test(text));
  fc.assert(
    fc.property(values, fc.constantFrom('b.py', 'b.ipynb'), (VALUE, fileName) => {
      const { notebook } = fillTemplate(template, { VALUE });
      const saved = save(notebook, { OTHER: VALUE }, fileName);
      expect(sources(fillTemplate(saved, {}).notebook)).toEqual(sources(notebook));
      expect(sources(fillTemplate(saved, { OTHER: 'z' }).notebook)[1]).toBe(
        'a = "z", f"{a} z"  # z'
      );
    }),
    seeded(60)
  );
});

test('a value can be kept out of the template', () => {
  const slots = [{ name: 'TOKEN', text: 'hunter2', type: 'text' as const, keepDefault: false }];
  const text = writeTemplate(notebookOf('login("hunter2")'), {
    fileName: 'a.py',
    title: '',
    description: '',
    slots
  });
  expect(text).not.toContain('hunter2');
  expect(readTemplate(text, 'a.py').slots[0].required).toBe(true);
});

test.each([
  ['region = "East"', 'REGION'],
  ['REGION = "East"', 'REGION_VALUE'],
  ['rows[rows["area"] == "East"]', 'AREA'],
  ['rows["East"]', 'COLUMN'],
  ['f("East")', 'VALUE']
])('in %s the slot is called %s', (source, name) => {
  const { cells } = notebookOf(source);
  expect(proposeName(cells, markSelection(cells, 'East'), wordsInUse(cells))).toBe(name);
});

test.each([
  [{ REGION: 'East' }, 'a.py', 'has the word REGION already'],
  [{ area: 'East' }, 'a.py', "is not a slot's name"],
  [{ AREA: 'West' }, 'a.py', 'AREA would have no use'],
  [{ AREA: ['East'] }, 'a.py', 'must be text, a number or a boolean'],
  [{}, 'a.txt', 'ends in .py or .ipynb']
])('%j in %s is refused', (values, fileName, message) => {
  expect(() => save(notebookOf('REGION = "East"'), values, fileName)).toThrow(message);
});

test('a cell that a script cannot hold is named', () => {
  const notebook = notebookOf('1', 'md:![](attachment:a.png)');
  Object.assign(notebook.cells[1], { attachments: { 'a.png': { 'image/png': 'AAAA' } } });
  expect(() => save(notebook, {})).toThrow(
    'Cell 2 would not come back the same from a.py. Save it as .ipynb'
  );
  expect(fillTemplate(save(notebook, {}, 'a.ipynb'), {}).notebook.cells[1]).toHaveProperty(
    'attachments'
  );
});

test('a sign is part of a literal, and a subtraction is not', () => {
  const source = 'f(-2.5, a - 1, a-2, "s"-3, .5, 1_000)\nif a > -4: return -5';
  const found = findLiterals({ cell_type: 'code', source }).map(s => source.slice(s.from, s.to));
  expect(found).toEqual(['-2.5', '1', '2', '"s"', '3', '.5', '1_000', '-4', '-5']);
});

/** The template of one cell with `selection` marked as the slot MARK. */
function withMark(source: string, selection: string, more: object = {}, others: any[] = []) {
  const notebook = notebookOf(source);
  const slot = { ...markSelection(notebook.cells, selection), name: 'MARK', keepDefault: true };
  const draft = { fileName: 'a.py', title: '', description: '' };
  const text = writeTemplate(notebook, { ...draft, slots: [{ ...slot, ...more }, ...others] });
  return readTemplate(text, 'a.py');
}

test.each([
  ['f(-2.5)', '-2.5', 'number', '3', 'f(3)'],
  ['f(0.50)', '0.50', 'number', '0.25', 'f(0.25)'],
  ['f(1_000, 1_000_000)', '1_000', 'integer', '20', 'f(20, 1_000_000)'],
  ['f(1e-3)', '1e-3', 'number', '2', 'f(2)'],
  ['f("2024-03-01")', '"2024-03-01"', 'date', '2025-01-31', 'f("2025-01-31")'],
  [
    'f("big_2024-03.csv", "2024-03_b")',
    '2024-03',
    'text',
    '2024-04',
    'f("big_2024-04.csv", "2024-04_b")'
  ],
  ['f(["EWR", "JFK"])', '["EWR", "JFK"]', 'list', 'LGA', "f(['LGA'])"],
  [
    'import datetime\nf(datetime.date(2024, 3, 1), "2024-03-01")',
    'datetime.date(2024, 3, 1)',
    'date',
    '2025-01-31',
    'import datetime\nf(datetime.date(2025, 1, 31), "2025-01-31")'
  ]
])('in %s, %s becomes a slot of the type %s', (source, selection, type, MARK, expected) => {
  const template = withMark(source, selection);
  expect(template.slots.map(slot => [slot.type, slot.required])).toEqual([[type, false]]);
  expect(sources(fillTemplate(template, { MARK }).notebook)).toEqual([expected]);
  expect(fillTemplate(template, {}).problems).toEqual([]);
});

test("a value, or a list of values, is of a column of the notebook's data file", () => {
  const source = 'rows = read("f.csv")\nrows[rows["carrier"] == "UA"]\nrows.origin.isin(["EWR"])';
  const { cells } = notebookOf(source);
  const columns = ['UA', '["EWR"]'].map(text => proposeColumn(cells, markSelection(cells, text)));
  expect(columns).toEqual(['carrier', 'origin']);
  const file = slotsFromValues({ DATA_PATH: 'f.csv' });
  const value = { type: 'value', column: 'carrier' };
  expect(withMark(source, 'UA', value, file).slots[0]).toMatchObject({
    ...value,
    of: 'DATA_PATH',
    default: 'UA'
  });
  expect(withMark(source, '["EWR"]', { column: 'origin' }, file).slots[0]).toMatchObject({
    items: 'value',
    of: 'DATA_PATH'
  });
  expect(() => withMark(source, 'UA', value)).toThrow("Mark the file's name too");
});

test('the slots of when and each are declared, in a header of version 2', () => {
  const notebook = notebookOf('f("East")', 'g(PORT)');
  expect(save(notebook, { REGION: 'East' }).text).toContain('version: 2');
  notebook.cells[0].metadata.when = 'DETAIL';
  notebook.cells[1].metadata.each = 'PORT in PORTS';
  const template = save(notebook, { REGION: 'East' });
  expect(template.text).toContain('version: 2');
  expect(sources(fillTemplate(template, { DETAIL: 'no', PORTS: 'a, b' }).notebook)).toEqual([
    "g('a')",
    "g('b')"
  ]);
});
