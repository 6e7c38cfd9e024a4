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
  const loaded = ["rows = load('East')\nrows.head()"];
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

const WHOLE = 'rows = load(REGION)\nrows = rows.dropna()\n\nlimit = 5\nplot(rows, REGION, limit)';
const PARTS = WHOLE.split('\n\n');
const TOP = "rows = load('East')\nrows = rows.dropna()";
async function whole(...edits: [string, string][]) {
  const notebook = madeOf(await templateOf([TITLE, WHOLE]), { REGION: 'East' });
  edits.forEach(edit => (notebook.cells[1].source = notebook.cells[1].source.replace(...edit)));
  return notebook;
}

test.each<[string, [string, string][], string[]]>([
  ['an edited line', [['= 5', '= 50']], [TOP, "limit = 50\nplot(rows, 'East', limit)"]],
  ['a deleted line', [['limit = 5\n', '']], [TOP, "plot(rows, 'East', limit)"]],
  [
    'the lines added on each side',
    [['()\n\n', '()\nabove()\n\nbelow()\n']],
    [`${TOP}\nabove()`, "below()\nlimit = 5\nplot(rows, 'East', limit)"]
  ],
  [
    'one edit across the cut',
    [['dropna()\n\nlimit = 5', 'dropna(\n)\nlimit = max(\n  9)']],
    [TOP.replace('()', '(\n)'), "limit = max(\n  9)\nplot(rows, 'East', limit)"]
  ]
])('when the template splits a cell, %s goes with its part', async (_, edits, expected) => {
  const after = await update(await whole(...edits), [TITLE, ...PARTS]);
  expect([sources(after).slice(1), after.conflicts]).toEqual([expected, []]);
  const joined = await update(after, [TITLE, WHOLE]);
  expect([sources(joined)[1].replace(/\n+/g, '\n'), joined.conflicts]).toEqual([
    expected.join('\n'),
    []
  ]);
});

test("a split cell's parts take new values, the user's tags, and stay above the user's cells", async () => {
  const notebook = await whole(['limit)', 'limit, log=True)'], ["')", "').head()"]);
  notebook.cells[1].metadata.tags = ['remove-cell'];
  notebook.cells.push(ownCell('use(limit)'));
  const template = await templateOf([TITLE, ...PARTS]);
  const after = await revise(notebook, { REGION: 'West' }, { template });
  expect(after.cells.slice(1).map((cell: any) => [cell.source, cell.metadata.tags])).toEqual([
    ["rows = load('West').head()\nrows = rows.dropna()", ['remove-cell']],
    ["limit = 5\nplot(rows, 'West', limit, log=True)", ['remove-cell']],
    ['use(limit)', undefined]
  ]);
});

test('a line that is split off and reworded is one conflict, in its new cell', async () => {
  const cells = [TITLE, ...WHOLE.replace('= 5', '= 6').split('\n\n')];
  for (const [choice, limit] of Object.entries({ keep: 50, replace: 6 })) {
    const after = await update(await whole(['= 5', '= 50']), cells, {}, { choice });
    expect(after.conflicts).toMatchObject([{ mine: ['limit = 50'], theirs: ['limit = 6'] }]);
    expect(sources(after).slice(1)).toEqual([TOP, `limit = ${limit}\nplot(rows, 'East', limit)`]);
  }
});

test('a blank line does not part an edited line from its reworded self', async () => {
  const notebook = madeOf(
    await templateOf(['import os\n\nload()\nlimit = 5\n\nplot(rows, limit)'])
  );
  notebook.cells[0].source = notebook.cells[0].source.replace('5', '50');
  const after = await update(notebook, ['import os\n\nload()', 'limit = 6\n\nplot(rows, limit)']);
  expect(sources(after)).toEqual(['import os\n\nload()', 'limit = 50\n\nplot(rows, limit)']);
});

test('an edit that a split takes out of a Coda is reported', async () => {
  const notebook = madeOf(await templateOf(['md:# Coda', WHOLE]), { REGION: 'East' });
  notebook.cells[1].source = notebook.cells[1].source.replace('dropna()', 'dropna()\nsecret()');
  const after = await update(notebook, [PARTS[0], 'md:# Coda', PARTS[1]]);
  expect(after.cautions).toEqual([{ code: 'published', cell: 0 }]);
});

test('2,000 cells that are all reworded keep their edits, also past a new cell', async () => {
  const cells = (verb: string) =>
    Array.from({ length: 2000 }, (_, at) => `row${at} = ${verb}(rows, ${at})\nshow()`);
  const notebook = madeOf(await templateOf(cells('count')));
  notebook.cells[1500].source += '\nmine()';
  const after = await update(notebook, ['import os', ...cells('total')]);
  expect([after.cells[1501].source, after.conflicts]).toEqual([
    'row1500 = total(rows, 1500)\nshow()\nmine()',
    []
  ]);
}, 60_000);
