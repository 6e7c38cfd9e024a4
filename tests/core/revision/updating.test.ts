/** Taking up a later version of a template. */
import { expect, test } from '@jest/globals';
import { carryInputs, isBehind } from '../../../src/core/revision/updating.js';
import { addRecord } from '../../../src/core/revision/record.js';
import { fillTemplate } from '../../../src/core/template/index.js';
import { madeOf, ownCell, revise, sources, stateOf, templateOf } from './notebooks.js';

const [TITLE, LOAD, CLEAN, PLOT] = [
  'md:# Sales in REGION',
  'rows = load(REGION)\nrows.head()',
  'rows = rows.dropna()',
  'plot(rows.amount, bins=20)'
];
const FIRST = await templateOf([TITLE, LOAD, CLEAN, PLOT]);
const east = () => madeOf(FIRST, { REGION: 'East' });
const update = async (notebook: any, cells: string[], header?: object, options?: object) =>
  revise(notebook, {}, { template: await templateOf(cells, header), ...options });

test('cells are followed when the template adds, removes, moves and rewords them', async () => {
  const notebook = east();
  notebook.cells[1].source += '\nrows.info()';
  notebook.cells[3].source = `# My chart\n${PLOT}`;
  notebook.cells.splice(2, 0, ownCell('md:My note on loading'));
  const after = await update(notebook, [
    'import charts',
    TITLE,
    'plot(rows.amount, bins=40, log=True)',
    'rows = load(REGION, cache=True)\nrows.head()'
  ]);
  expect([sources(after), after.conflicts]).toEqual([
    [
      'import charts',
      '# Sales in East',
      '# My chart\nplot(rows.amount, bins=40, log=True)',
      "rows = load('East', cache=True)\nrows.head()\nrows.info()",
      'My note on loading'
    ],
    []
  ]);
  expect(after.changes.map(({ kind }: any) => kind).sort()).toEqual([
    'added',
    'changed',
    'moved',
    'moved',
    'removed'
  ]);
});

test('a cell that the user deleted stays deleted, and its change is shown', async () => {
  const notebook = east();
  notebook.cells.pop();
  const after = await update(notebook, [TITLE, LOAD, CLEAN, 'plot(rows.amount, bins=40)']);
  expect([sources(after), after.changes]).toMatchObject([sources(notebook), [{ kind: 'skipped' }]]);
});

test('lines that both add at one place are both kept, unless they are alike', async () => {
  const added = async (line: string) => {
    const notebook = east();
    notebook.cells[2].source += `\n${line}`;
    return update(notebook, [TITLE, LOAD, `${CLEAN}\nrows = rows.query("amount > 0")`, PLOT]);
  };
  expect((await added('mine()')).cells[2].source).toBe(
    `${CLEAN}\nrows = rows.query("amount > 0")\nmine()`
  );
  expect((await added('rows = rows.query("amount > 5")')).conflicts).toHaveLength(1);
});

test('outputs are cleared below a cell that comes, goes or moves', async () => {
  const notebook = east();
  const output = { output_type: 'stream', name: 'stdout', text: 'old' };
  notebook.cells.push(ownCell('unrelated()'));
  notebook.cells.slice(1).forEach((cell: any) => (cell.outputs = [output]));
  const kept = async (cells: string[]) =>
    (await update(notebook, cells)).cells.flatMap((cell: any) =>
      cell.outputs?.[0] ? cell.source : []
    );
  const loaded = ["rows = load('East')\nrows.head()", 'unrelated()'];
  expect(await kept([TITLE, LOAD, PLOT])).toEqual(loaded);
  expect(await kept([TITLE, LOAD, 'rows = rows[:9]', CLEAN, PLOT])).toEqual(loaded);
  expect(await kept([TITLE, LOAD, PLOT, CLEAN])).toEqual(loaded);
});

test("the template's tags and report options follow it, beside the user's", async () => {
  const notebook = east();
  notebook.cells[2].metadata.tags = ['mine'];
  notebook.metadata.slotbook.report = { title: 'Mine' };
  const cells = [TITLE, LOAD, `%% tags=["remove-cell"]\n${CLEAN}`, PLOT];
  const after = await update(notebook, cells, { report: { code: 'omit' } });
  expect(after.cells[2].metadata.tags).toEqual(['remove-cell', 'mine']);
  expect(after.metadata.slotbook.report).toEqual({ title: 'Mine', code: 'omit' });
});

test("a new Coda takes in none of the user's cells, and a lost one is reported", async () => {
  const notebook = east();
  notebook.cells.push(...['md:## My findings', 'mine()', 'md:# Appendix'].map(ownCell));
  const withCoda = await update(notebook, [TITLE, LOAD, CLEAN, PLOT, 'md:# Coda', 'save(rows)']);
  expect([sources(withCoda).slice(4), withCoda.cautions]).toEqual([
    ['## My findings', 'mine()', '# Coda', 'save(rows)', '*End of Coda*', '# Appendix'],
    []
  ]);
  withCoda.cells.splice(8, 0, ownCell('secret()'));
  const without = await update(withCoda, [TITLE, LOAD, CLEAN, PLOT, 'save(rows)']);
  expect(without.cautions).toEqual([{ code: 'published', cell: 7 }]);
});

test('a change to a nested template reaches each of its uses', async () => {
  const outer = (part: string[]) => templateOf(['PART'], { part });
  const notebook = madeOf(await outer(['md:## COLUMN', 'plot(COLUMN)']), {
    PART: [{ COLUMN: 'a' }, { COLUMN: 'b' }]
  });
  notebook.cells[3].source += '\nmine()';
  const template = await outer(['md:## COLUMN', 'check(COLUMN)', 'plot(COLUMN, log=True)']);
  expect(sources(await revise(notebook, {}, { template })).slice(2)).toEqual([
    "plot('a', log=True)",
    '## b',
    "check('b')",
    "plot('b', log=True)\nmine()"
  ]);
});

test('a formatted notebook is updated with no formatter, and no edit clashes with its layout', async () => {
  const template = await templateOf(["a = f( 'x' )\nb = 1"]);
  const filled = fillTemplate(template, {});
  filled.notebook.cells[0].source = 'a = f("x")\nb = 1';
  const notebook: any = addRecord(filled);
  expect(await isBehind(stateOf(notebook), template)).toBe(false);
  notebook.cells[0].source = 'a = f("mine")\nb = 1';
  const after = await update(notebook, ["a = f( 'x' )\nb = 2"]);
  expect([sources(after), after.conflicts]).toEqual([['a = f("mine")\nb = 2'], []]);
});

test('a notebook is behind only if an update would change it or needs a value', async () => {
  const behind = async (cells: string[], header?: object) =>
    isBehind(stateOf(east()), await templateOf(cells, header));
  expect(await behind([TITLE, LOAD, CLEAN, PLOT], { description: 'New' })).toBe(false);
  expect(await behind([TITLE, LOAD, CLEAN, PLOT], { report: { code: 'omit' } })).toBe(true);
  expect(await behind([TITLE, LOAD, PLOT])).toBe(true);
  const { record, fill } = stateOf(east());
  expect(carryInputs(record, fill, await templateOf(['f(YEAR)']))).toEqual({
    inputs: {},
    dropped: ['REGION'],
    added: ['YEAR']
  });
});
