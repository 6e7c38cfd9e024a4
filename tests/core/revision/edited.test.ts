/** Changing the values of a notebook that people have worked on. */
import { expect, test } from '@jest/globals';
import { editsBetween } from '../../../src/core/revision/differences.js';
import { addRecord } from '../../../src/core/revision/record.js';
import { withGiven } from '../../../src/core/revision/updating.js';
import { fillTemplate } from '../../../src/core/template/index.js';
import { madeOf, merge, ownCell, revise, sources, split, templateOf } from './notebooks.js';

const PENGUINS = await templateOf([
  'md:# About SPECIES',
  'rows = load()',
  'chosen = rows[rows.species == SPECIES]\nprint(len(chosen))\nsave(chosen, SPECIES)'
]);
const gentoo = () => madeOf(PENGUINS, { SPECIES: 'Gentoo' });
const adelie = { SPECIES: 'Adelie' };

test.each([
  ['the upper cell', (notebook: any) => merge(notebook, 1)],
  ['the lower cell', (notebook: any) => merge(notebook, 1, 2)],
  [
    "the user's own cell",
    (notebook: any) => (notebook.cells.splice(2, 0, ownCell('mine()')), merge(notebook, 2))
  ],
  ['a cell, after a split', (notebook: any) => (split(notebook, 2, 1), merge(notebook, 1))],
  ['a cell, before a split', (notebook: any) => (merge(notebook, 1), split(notebook, 1, 3))]
])('values are followed through a merge into %s, again and again', async (_, work) => {
  const notebook = gentoo();
  work(notebook);
  const once = await revise(notebook, adelie);
  const twice = await revise(once, { SPECIES: 'Chinstrap' });
  expect(sources(twice)).toEqual(sources(notebook).map(s => s.replaceAll('Gentoo', 'Chinstrap')));
  expect([once.conflicts, once.cautions, twice.conflicts, twice.cautions].flat()).toEqual([]);
});

test('prose that was merged into code is asked about, since it is not escaped for code', async () => {
  const notebook = gentoo();
  merge(notebook, 0, 1);
  expect((await revise(notebook, adelie)).conflicts).toMatchObject([
    { theirs: ['# About Adelie'] }
  ]);
});

test('each cell that still has an old value is named', async () => {
  const notebook = gentoo();
  notebook.cells[2].source = notebook.cells[2].source.replace(
    "chosen, 'Gentoo'",
    "chosen, name('GENTOO')"
  );
  notebook.cells.push(...['read("out_gentoo.csv")', 'Gentoos', 'md:Gentoo South'].map(ownCell));
  expect((await revise(notebook, { SPECIES: 'Gentoo South' })).cautions).toEqual(
    [2, 3].map(cell => ({ code: 'old-value', cell, slot: 'SPECIES', value: 'Gentoo' }))
  );
});

test('a default and the items of a list are old values too, and part of a number is none', async () => {
  const slots = { LIMIT: { default: 25 }, CODES: { type: 'list' } };
  const notebook = madeOf(await templateOf(['f(LIMIT, CODES)'], { slots }), { CODES: 'UA, DL' });
  notebook.cells.push(...['g(25)', 'g(0.25, 25.5, 250)', 'g("UA")', 'g("DL")'].map(ownCell));
  const { cautions } = await revise(notebook, { LIMIT: '30', CODES: 'UA' });
  expect(cautions.map(({ cell, value }: any) => `${cell} ${value}`)).toEqual(['1 25', '4 DL']);
});

test('True is an old value only in a line like its own', async () => {
  const notebook = madeOf(await templateOf(['start()', 'use_log = LOG']), { LOG: 'True' });
  notebook.cells[1].source += '  # mine';
  merge(notebook, 0);
  notebook.cells.push(ownCell('rows.sort(inplace=True)'));
  expect((await revise(notebook, { LOG: 'False' })).cautions).toMatchObject([
    { cell: 0, value: 'True' }
  ]);
});

test("the end of one file's data is not kept for another file", async () => {
  const template = await templateOf(['read(FILE)']);
  const inputs = { FILE: 'march.csv', 'FILE.footer': '90', 'FILE.decimal': ',' };
  expect(withGiven(template, inputs, { FILE: 'march.csv' })).toEqual(inputs);
  expect(withGiven(template, inputs, { FILE: 'april.csv' })).toEqual({
    FILE: 'april.csv',
    'FILE.decimal': ','
  });
});

test('keeping my version of one line keeps the changes to the others', async () => {
  const notebook = gentoo();
  notebook.cells[2].source = notebook.cells[2].source.replace("'Gentoo']\n", 'own]\nmine()\n');
  const kept = await revise(notebook, adelie);
  const rest = "mine()\nprint(len(chosen))\nsave(chosen, 'Adelie')";
  expect(kept.cells[2].source).toBe(`chosen = rows[rows.species == own]\n${rest}`);
  expect((await revise(notebook, adelie, { choice: 'replace' })).cells[2].source).toBe(
    `chosen = rows[rows.species == 'Adelie']\n${rest}`
  );
});

const SECTIONS = await templateOf(['start()', 'PART', 'md:## End'], {
  part: ['md:## COLUMN', 'plot(COLUMN, BINS)', 'show()']
});
const parts = (names: string) => ({ PART: [...names].map(COLUMN => ({ COLUMN, BINS: '9' })) });
const section = (name: string, note = '') => [`## ${name}${note}`, `plot('${name}', 9)`, 'show()'];
function annotated() {
  const notebook = madeOf(SECTIONS, parts('abc'));
  notebook.cells[1].source += '\n\nNote on a';
  notebook.cells[4].source += '\n\nNote on b';
  notebook.cells.splice(7, 0, ownCell('md:### Mine'), ownCell('mine()'));
  return notebook;
}
const [a, b] = [
  section('a', '\n\nNote on a'),
  [...section('b', '\n\nNote on b'), '### Mine', 'mine()']
];

test.each([
  ['cba', [section('c'), b, a]],
  ['bca', [b, section('c'), a]],
  ['acb', [a, section('c'), b]],
  ['xabyc', [section('x'), a, b, section('y'), section('c')]],
  ['ba', [b, a]],
  ['xbc', [section('x', '\n\nNote on a'), b, section('c')]]
])('notes stay with their section in the order %s', async (order, expected) => {
  const after = await revise(annotated(), parts(order));
  expect([sources(after), after.conflicts]).toEqual([
    ['start()', ...expected.flat(), '## End'],
    []
  ]);
});

test('removing a section asks about its notes, and never hands them to a new one', async () => {
  const kept = await revise(annotated(), parts('bcx'));
  expect(kept.conflicts).toMatchObject([{ index: 1, reason: 'edited' }]);
  const rest = [...b, ...section('c'), ...section('x'), '## End'];
  expect(sources(kept)).toEqual(['start()', a[0], ...rest]);
  expect(sources(await revise(annotated(), parts('bcx'), { choice: 'replace' }))).toEqual([
    'start()',
    ...rest
  ]);
});

test("a heading with the user's cells below it is not removed unasked", async () => {
  const notebook = madeOf(SECTIONS, parts('ab'));
  notebook.cells.splice(7, 0, ownCell('mine()'));
  const after = await revise(notebook, parts('a'));
  expect(after.conflicts).toMatchObject([{ index: 4, reason: 'notes' }]);
  expect(sources(after)).toEqual(['start()', ...section('a'), '## b', 'mine()', '## End']);
});

test('the cells of when and each come and go, and edits stay with their item', async () => {
  const template = await templateOf(
    [
      '%% each="PORT in PORTS"\nmd:## At PORT',
      'plot(PORT)',
      '%% when="METHOD"\nmd:## Method',
      'explain()'
    ],
    { version: 2, slots: { PORTS: { type: 'list' }, METHOD: { type: 'boolean', default: false } } }
  );
  const notebook = madeOf(template, { PORTS: 'EWR, JFK' });
  notebook.cells[3].source += '\nmine()';
  const after = await revise(notebook, { PORTS: 'JFK, LGA', METHOD: 'true' });
  const ports = ['## At JFK', "plot('JFK')\nmine()", '## At LGA', "plot('LGA')"];
  expect([sources(after), after.conflicts]).toEqual([[...ports, '## Method', 'explain()'], []]);
  expect(sources(await revise(after, { METHOD: 'false' }))).toEqual(ports);
});

test('a relative date stays the date that it came to', async () => {
  const slots = { START: { type: 'date', default: 'start of last month' }, LIMIT: {} };
  const template = await templateOf(['f("START", LIMIT)'], { version: 2, slots });
  const notebook = addRecord(fillTemplate(template, { LIMIT: '1' }, { today: '2024-04-09' }));
  expect(sources(await revise(notebook, { LIMIT: '2' }, { template }))).toEqual([
    'f("2024-03-01", 2)'
  ]);
});

test('inline results are cleared where they change, and below changed code', async () => {
  const template = await templateOf([
    'other = 1',
    'md:SPECIES has `{python} other`.',
    'md:And `{python} len(SPECIES)`.',
    'total = count(SPECIES)',
    'md:There are `{python} other`.'
  ]);
  const notebook = madeOf(template, { SPECIES: 'Gentoo' });
  notebook.cells.push(ownCell('md:Mine: {eval}`total / 2`'));
  notebook.cells.forEach((cell: any) => cell.outputs || (cell.metadata.user_expressions = []));
  const { cells } = await revise(notebook, adelie);
  expect(
    cells.flatMap((cell: any, at: number) => (cell.metadata.user_expressions ? at : []))
  ).toEqual([1]);
});

test('an edit of a cell touches only the words that differ', () => {
  expect(editsBetween('a = "Gentoo"\nb\nf(😀, 1)', 'a = "Adelie"\nb\nf(😁, 1)')).toEqual([
    { from: 5, to: 11, insert: 'Adelie' },
    { from: 17, to: 19, insert: '😁' }
  ]);
});
