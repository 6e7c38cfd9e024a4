import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readNotebook, stripCoda } from '../../../src/core/notebook/index.js';
import { restoreTemplate } from '../../../src/core/revision/fills.js';
import { isClash, mergedText, mergeLines } from '../../../src/core/revision/merge.js';
import { addRecord, readRecord } from '../../../src/core/revision/record.js';
import { fillTemplate, readTemplate, resolveTemplate } from '../../../src/core/template/index.js';
import { fillsOf, revise, sources, unformatted } from './notebooks.js';

const doubleQuotes = async (notebook: any) => ({
  ...notebook,
  cells: notebook.cells.map((cell: any) => ({ ...cell, source: cell.source.replaceAll("'", '"') }))
});

const SALES = readTemplate(
  '# # In REGION\n\nregion = REGION\nshow(region)\n\nlimit = LIMIT\n\nprint(region)\n',
  'sales.py'
);
const made = (inputs = { REGION: 'East', LIMIT: '5' }): any =>
  addRecord(fillTemplate(SALES, inputs));

test('only cells whose values changed are touched, and those below go stale', async () => {
  const after = await revise(made(), { REGION: 'West' });
  expect(sources(after)).toEqual([
    '# In West',
    "region = 'West'\nshow(region)",
    'limit = 5',
    'print(region)'
  ]);
  expect(after.changes.map(({ index }) => index)).toEqual([0, 1]);
  expect(after.stale).toEqual([1, 2, 3]);
  expect(fillsOf(after)[0].inputs).toEqual({ REGION: 'West', LIMIT: '5' });
});

test('an undo, which leaves the notebook metadata, brings the earlier values back', async () => {
  const before = made();
  const undone = { ...(await revise(before, { REGION: 'West' })), cells: before.cells };
  expect(fillsOf(undone)[0].inputs.REGION).toBe('East');
  expect(sources(await revise(undone, { LIMIT: '6' })).slice(0, 3)).toEqual([
    ...sources(before).slice(0, 2),
    'limit = 6'
  ]);
});

test('own, moved, copied and deleted cells stay as the user has them', async () => {
  const notebook = made();
  const [, region, limit] = notebook.cells;
  notebook.cells = [
    limit,
    { cell_type: 'code', source: 'mine = "East"', metadata: {} },
    region,
    region
  ];
  const after = await revise(notebook, { REGION: 'West' });
  expect(sources(after)).toEqual([
    'limit = 5',
    'mine = "East"',
    ...Array(2).fill("region = 'West'\nshow(region)")
  ]);
});

test('values are remembered even when no cell shows them', async () => {
  const notebook = made();
  notebook.cells.splice(2, 1);
  expect(fillsOf(await revise(notebook, { LIMIT: '9' }))[0].inputs.LIMIT).toBe('9');
});

test('the halves of a split cell do not conflict', async () => {
  const notebook = made();
  const cell = notebook.cells[1];
  notebook.cells = cell.source.split('\n').map((source: string) => ({ ...cell, source }));
  const after = await revise(notebook, { REGION: 'West' });
  expect([sources(after), after.conflicts]).toEqual([["region = 'West'", 'show(region)'], []]);
});

test('a conflict is decided by the user, and a kept edit is asked about again', async () => {
  const notebook = made();
  notebook.cells[1].source = "region = 'Eastern'\nshow(region)\nmore()";
  const kept = await revise(notebook, { REGION: 'West' });
  expect(kept.conflicts).toEqual([
    { index: 1, reason: 'lines', mine: ["region = 'Eastern'"], theirs: ["region = 'West'"] }
  ]);
  expect([kept.cells[1].source, kept.stale]).toEqual([notebook.cells[1].source, []]);
  const replaced = await revise(kept, { REGION: 'North' }, { choice: 'replace' });
  expect(replaced.cells[1].source).toBe("region = 'North'\nshow(region)\nmore()");
});

test('formatting is no edit, whichever way the setting was', async () => {
  const filled = fillTemplate(SALES, { REGION: 'East', LIMIT: '5' });
  const formatted = addRecord({ ...filled, notebook: await doubleQuotes(filled.notebook) });
  const second = async (notebook: any, format: any) =>
    (await revise(notebook, { REGION: 'West' }, { format })).cells[1].source;
  expect(await second(formatted, unformatted)).toBe("region = 'West'\nshow(region)");
  expect(await second(made(), doubleQuotes)).toBe("region = 'West'\nshow(region)");
  formatted.cells[1].source += '\nmore()';
  expect(await second(formatted, doubleQuotes)).toBe('region = "West"\nshow(region)\nmore()');
});

test('each insertion of a template has its own values, and shares the stored template', async () => {
  const first = made();
  const second = addRecord(fillTemplate(SALES, { REGION: 'East', LIMIT: '5' }), {
    ...first.metadata.slotbook,
    report: { code: false }
  });
  expect(second.metadata.slotbook).toHaveProperty('report', { code: false });
  expect(Object.keys(readRecord(second.metadata.slotbook)!.templates)).toHaveLength(1);
  const after = await revise(
    { ...second, cells: [...first.cells, ...second.cells] },
    { LIMIT: '6' },
    { which: 1 }
  );
  expect(sources(after).filter((source: string) => source.startsWith('limit'))).toEqual([
    'limit = 5',
    'limit = 6'
  ]);
});

test('a cell pasted from another notebook is left alone', async () => {
  const notebook = made();
  notebook.cells.push(made({ REGION: 'North', LIMIT: '1' }).cells[0]);
  expect(sources(await revise(notebook, { REGION: 'West' })).at(-1)).toBe('# In North');
});

test('uses of a nested template come and go, and edits stay with their use', async () => {
  const outer =
    '# ---\n# jupyter:\n#   slotbook:\n#     slots:\n#       PART: {template: part.py, repeat: true}\n# ---\n\nstart()\n\nPART\n\nend()\n';
  const template = await resolveTemplate(readTemplate(outer, '/home/me/outer.py'), async () => ({
    fileName: 'part.py',
    text: '# ## COLUMN\n\nplot(COLUMN)\n'
  }));
  const parts = (names: string) => ({ PART: [...names].map(COLUMN => ({ COLUMN })) });
  const notebook: any = addRecord(fillTemplate(template, parts('ab')));
  expect(JSON.stringify(notebook)).not.toContain('/home/me');
  notebook.cells[4].source += '\nmine()';
  const after = await revise(await revise(notebook, parts('b')), parts('bc'));
  expect(sources(after)).toEqual([
    'start()',
    '## b',
    "plot('b')\nmine()",
    '## c',
    "plot('c')",
    'end()'
  ]);
  const kept = await revise(after, parts(''));
  expect(sources(kept)).toEqual(['start()', "plot('b')\nmine()", 'end()']);
  expect(kept.cells[1].metadata).toEqual({});
});

test('the stored record of version 1 opens, and no export carries it', async () => {
  const notebook = readNotebook(
    readFileSync(new URL('../../fixtures/formats/record-1.json', import.meta.url), 'utf8')
  );
  const after = await revise(notebook, { REGION: 'West' });
  expect([sources(after).join('\n'), after.conflicts]).toEqual([
    "# In West\nregion = 'West'\nplot('mass')",
    []
  ]);
  expect(JSON.stringify(stripCoda(notebook))).not.toMatch(/REGION|slotbook/);
});

test('a newer or damaged record is refused', () => {
  const { record } = made().metadata.slotbook;
  expect(() => readRecord({ record: { version: 4 } })).toThrow('Update Slotbook');
  for (const damaged of [
    7,
    { ...record, fills: [] },
    { ...record, templates: { a: { text: 1 } } }
  ]) {
    expect(() => readRecord({ record: damaged })).toThrow('is damaged');
  }
  expect(() =>
    restoreTemplate({ ...record, templates: {} }, Object.keys(record.templates)[0])
  ).toThrow('lost its template');
});

test.each([
  ['a line added below', 'a\nx\nmine\nb', 'a\ny\nmine\nb', false],
  ['the next line changed', 'a\nx\nB', 'a\ny\nB', false],
  ['the same change', 'a\ny\nb', 'a\ny\nb', false],
  ['the same line changed', 'A\nz\nb', 'A\ny\nb', true],
  ['the line deleted', 'a\nb', 'a\ny\nb', true]
])('merging with %s', (_, edited, text, clashes) => {
  const parts = mergeLines(['a', 'x', 'b'], edited.split('\n'), ['a', 'y', 'b']);
  expect([mergedText(parts, () => false), parts.some(isClash)]).toEqual([text, clashes]);
});

test('every output below the first changed code is cleared, whatever names it uses', async () => {
  const template = readTemplate(
    '# # In REGION\n\ncfg = {}\nparams = cfg\n\ncfg["region"] = REGION\n\nparams["region"]\n',
    'alias.py'
  );
  const notebook: any = addRecord(fillTemplate(template, { REGION: 'East' }));
  notebook.cells.slice(1).forEach((cell: any) => (cell.execution_count = 1));
  const { cells } = await revise(notebook, { REGION: 'West' });
  expect(cells.slice(1).map((cell: any) => cell.execution_count)).toEqual([1, null, null]);
});
