/** New values in lines that the user has edited, and old values that stay in them. */
import { readFileSync } from 'node:fs';
import { initSync, PositionEncoding, Workspace } from '@astral-sh/ruff-wasm-web';
import { expect, test } from '@jest/globals';
import { readNotebook } from '../../../src/core/notebook/index.js';
import { countEarlier, forgetEarlier } from '../../../src/core/revision/forgetting.js';
import { keptValues } from '../../../src/core/revision/kept-values.js';
import { reviseNotebook } from '../../../src/core/revision/outcome.js';
import { addRecord } from '../../../src/core/revision/record.js';
import { formatNotebook } from '../../../src/core/template/fill/formatting.js';
import { fillTemplate } from '../../../src/core/template/index.js';
import { madeOf, merge, ownCell, recordIn, revise, sources, templateOf } from './notebooks.js';

async function edited(cell: string, old: string, source: string) {
  const notebook = madeOf(await templateOf([cell], { version: 2, slots: { NAME: {} } }), {
    NAME: old
  });
  notebook.cells[0].source = source;
  return notebook;
}

// In the user's text, @ stands for the value.
test.each([
  ['rows[rows.kind == NAME]', 'Gentoo', 'Adelie', "rows[rows.kind == '@'].dropna()"],
  ['rows[rows.kind == NAME]', 'Gentoo', 'Adelie', 'rows[\n    rows.kind.str.strip() == "@"\n]'],
  ['mean(NAME)', 'Gentoo', 'Adelie', "kg = mean('@') / 1000  # in kg"],
  ['print(NAME)', 'Gentoo', 'Gentoo South', "print('All @ penguins')"],
  ['print(NAME)', 'Gentoo South', 'Adelie', "# print('@')"],
  ['print("In NAME")', 'East', 'West', 'print(f"In @: {total}")'],
  ['read("big_NAME.csv")', '2024-03', '2024-04', 'read("data/big_@.csv", sep=";")'],
  ['limit = NAME', '5', '-7.5', 'limit = min(@, n) * 2'],
  ['rows.head(NAME)', '5', '7', 'rows.round(5).head(@) / 5'],
  ['rows.head(NAME).sum()', '5', '7', 'rows.tail(@).sum()'],
  ['use_log = NAME', 'True', 'False', 'use_log = @ and wide  # True for mass'],
  ['md:# About NAME', 'Gentoo', 'Adelie', '## @ penguins, by island'],
  ['md:# Top NAME shops', '5', '10', '# The @ best shops of 2025'],
  ['md:NAME weigh most.', 'Gentoo', 'Adelie', '**@**\nweigh most, at `{python} mass` g.']
])('%s: %s becomes %s in an edited line', async (cell, old, next, mine) => {
  const once = await revise(await edited(cell, old, mine.replace('@', old)), { NAME: next });
  const back = await revise(once, { NAME: old });
  expect([once, back].map(each => [sources(each), each.conflicts])).toEqual(
    [next, old].map(value => [[mine.replace('@', value)], []])
  );
});

test.each([
  ['pick(NAME)', 'East', 'West', "pick('Eastern')"],
  ['pick(NAME)', '2024-03', '2024-04', "pick('2023-03')"],
  ['pick(NAME)', 'East', 'West', "pick('North')\nbaseline = 'East'"],
  ['kind = NAME', 'East', 'West', "kind = other  # not 'East'"],
  ['limit = NAME', '5', '7', 'limit = 5.5'],
  ['rows.head(NAME)', '5', '7', 'rows.head(n).round(5)'],
  ['f(a=NAME)', '1000', '7', 'f(a=3, b=1000)'],
  // The new value would not be data in these.
  ['limit = NAME', '5', '-3', 'limit = 5 ** 2'],
  ['print("In NAME")', 'East', '{secret}', 'print(f"In East: {total}")'],
  ['print("In NAME")', 'East', 'C:\\new', "print(r'In East')"],
  ['md:# In NAME', 'East', 'f()', '# In `{python} East`'],
  ['md:In NAME', 'East', 'a`b', 'In `East`']
])('%s: %s does not become %s in %s unasked', async (cell, old, next, mine) => {
  const after = await revise(await edited(cell, old, mine), { NAME: next });
  expect([sources(after), after.conflicts.length]).toEqual([[mine], 1]);
});

test('a value is escaped for the quotes that the user has', async () => {
  const after = await revise(await edited('f(NAME)', 'East', "f('East').g()"), { NAME: "O'Hare" });
  expect(sources(after)).toEqual(["f('O\\'Hare').g()"]);
  const text = await edited('md:In `{python} f(NAME)`', 'East', "Mine `{python} f('East') / 2`");
  expect(sources(await revise(text, { NAME: "O'Hare" }))).toEqual([
    "Mine `{python} f('O\\'Hare') / 2`"
  ]);
});

test('a line that both reworded has the new value, whichever version is kept', async () => {
  const notebook = await edited('mean(NAME)', 'Gentoo', "mean('Gentoo') / 1000");
  const template = await templateOf(['median(NAME)']);
  expect((await revise(notebook, { NAME: 'Adelie' }, { template })).conflicts).toMatchObject([
    { mine: ["mean('Adelie') / 1000"], theirs: ["median('Adelie')"] }
  ]);
});

test('a Markdown cell that is split anywhere within a line follows its values', async () => {
  const line = 'NAME are the heaviest of all the penguins that live on PLACE. See below.';
  const template = await templateOf([`md:# Mass\n\n${line}\n\nThe end.`]);
  for (let cut = 3; cut < 16; cut++) {
    const notebook = madeOf(template, { NAME: 'Gentoo', PLACE: 'Biscoe' });
    const words = notebook.cells[0].source.split(/(?<=\s)(?=\S)/);
    notebook.cells = [words.slice(0, cut), words.slice(cut)].map(half => ({
      ...notebook.cells[0],
      source: half.join('')
    }));
    const after = await revise(notebook, { NAME: 'Adelie', PLACE: 'Dream' });
    expect([sources(after), after.conflicts]).toEqual([
      sources(notebook).map(text => text.replace('Gentoo', 'Adelie').replace('Biscoe', 'Dream')),
      []
    ]);
  }
});

test('a line added inside a call stays when the formatter would rejoin the call', async () => {
  initSync({ module: readFileSync('node_modules/@astral-sh/ruff-wasm-web/ruff_wasm_bg.wasm') });
  const ruff = new Workspace({}, PositionEncoding.Utf16);
  const format = async (notebook: any) => formatNotebook(notebook, source => ruff.format(source));
  const long = 'Gentoo, '.repeat(9).trim();
  const filled = fillTemplate(await templateOf(['plot(rows, title=NAME, bins=20)']), {
    NAME: long
  });
  const notebook: any = addRecord({ ...filled, notebook: await format(filled.notebook) });
  notebook.cells[0].source = notebook.cells[0].source.replace('rows,\n', 'rows,\n    log=True,\n');
  const after = await revise(notebook, { NAME: 'Adelie' }, { format });
  expect([sources(after), after.conflicts]).toEqual([
    ['plot(\n    rows,\n    log=True,\n    title="Adelie",\n    bins=20,\n)'],
    []
  ]);
});

const kept = (notebook: any) =>
  keptValues(notebook.cells, recordIn(notebook)).map(({ cell, value }) => `${cell} ${value}`);
const forget = (notebook: any) =>
  reviseNotebook(
    notebook,
    forgetEarlier(notebook.cells, notebook.metadata.slotbook, recordIn(notebook))
  );

test('an old value that was kept is named until it is gone, also once it is forgotten', async () => {
  const template = await templateOf(['pick(CODES)', 'limit = LIMIT'], {
    slots: { CODES: { type: 'list' }, LIMIT: {} }
  });
  let notebook = madeOf(template, { CODES: 'UA, DL', LIMIT: '1' });
  notebook.cells[0].source = "pick(['UA', 'DL', 'AA'])";
  notebook = await revise(notebook, { CODES: 'UA' });
  for (const LIMIT of ['2', '3', '4']) {
    notebook = await revise(LIMIT === '3' ? forget(notebook) : notebook, { LIMIT });
    expect(notebook.cautions).toEqual([{ code: 'old-value', cell: 0, slot: 'CODES', value: 'DL' }]);
  }
  notebook = forget(notebook);
  expect([kept(notebook), countEarlier(notebook.cells, recordIn(notebook))]).toEqual([['0 DL'], 0]);
  notebook.cells[0].source = "pick(['UA', 'AA'])";
  expect([kept(notebook), countEarlier(notebook.cells, recordIn(notebook))]).toEqual([[], 1]);
  expect(JSON.stringify(forget(notebook).metadata)).not.toContain('DL');
});

test('an old value is kept where the new one could not be written', async () => {
  const notebook = await edited('print("In NAME")', 'East', 'print(\n  f"{total}: East"\n)');
  expect(kept(await revise(notebook, { NAME: '{"a"}' }))).toEqual(['0 East']);
});

test('an old value is kept in an edited line that a merge took out of its cell', async () => {
  const notebook = madeOf(await templateOf(['start()', 'rows = pick(NAME)']), { NAME: 'Gentoo' });
  notebook.cells[1].source += '.dropna()';
  merge(notebook, 0);
  expect(kept(await revise(notebook, { NAME: 'Adelie' }))).toEqual(['0 Gentoo']);
});

test("an earlier value in the user's own line, or beside the present one, is not kept", async () => {
  const template = await templateOf(['md:# Sales in MONTH', 'now = load(MONTH)']);
  const notebook = await revise(madeOf(template, { MONTH: 'March' }), { MONTH: 'April' });
  notebook.cells[0].source += ', compared with March';
  notebook.cells[1].source += ".dropna()\nlast = load('March')";
  notebook.cells.push(ownCell("now = load('March')"));
  expect(kept(notebook)).toEqual([]);
});

test('the stored record of version 3 with a kept value opens', () => {
  const file = new URL('../../fixtures/formats/record-3-kept.json', import.meta.url);
  expect(kept(readNotebook(readFileSync(file, 'utf8')))).toEqual(['1 East']);
});
