import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readNotebook, stripCoda } from '../../../src/core/notebook/index.js';
import { restoreTemplate } from '../../../src/core/revision/fills.js';
import { countEarlier, forgetEarlier } from '../../../src/core/revision/forgetting.js';
import { reviseNotebook } from '../../../src/core/revision/outcome.js';
import { namedSource, placesOf, workspaceSource } from '../../../src/core/revision/source.js';
import { isBehind } from '../../../src/core/revision/updating.js';
import { digest } from '../../../src/core/text/digest.js';
import {
  fillsOf,
  madeOf,
  ownCell,
  recordIn,
  revise,
  sources,
  stateOf,
  templateOf
} from './notebooks.js';

function fixture(version: number | string): any {
  const url = new URL(`../../fixtures/formats/record-${version}.json`, import.meta.url);
  const notebook = readNotebook(readFileSync(url, 'utf8'));
  notebook.cells.forEach(cell => (cell.source = [cell.source].flat().join('')));
  return notebook;
}

test.each([1, 2, 3])('a notebook of version %i is updated around its edits', async version => {
  const notebook = fixture(version);
  const { record, fill } = stateOf(notebook);
  expect(fill.source).toMatchObject({ kind: 'workspace', path: 'templates/sales.py' });
  expect(await isBehind(stateOf(notebook), restoreTemplate(record, fill.template))).toBe(false);
  notebook.cells[2].source += '\nmine()';
  const template = await templateOf(['import os', 'md:# In REGION', 'region = REGION', 'PART'], {
    slots: { REGION: {} },
    part: ['plot(COLUMN, log=True)']
  });
  const after = await revise(notebook, { REGION: 'West' }, { template });
  const expected = ['import os', '# In West', "region = 'West'", "plot('mass', log=True)\nmine()"];
  expect([sources(after), after.conflicts, recordIn(after).version]).toEqual([expected, [], 3]);
  // An undo leaves the earlier cells with the new record.
  const undone = { ...after, cells: notebook.cells };
  expect(sources(await revise(undone, { REGION: 'West' }, { template }))).toEqual(expected);
});

test('a notebook that was filled by the first rules takes new values, and keeps its Coda private', async () => {
  const notebook = fixture('2-first-edition');
  expect(sources(notebook)).toEqual([
    '# In East',
    "plot('Coast')",
    "total = sales('East')",
    '# Coda',
    'save()'
  ]);
  notebook.cells[2].source += '\nmine()';
  const after = await revise(notebook, { REGION: 'West' });
  expect([after.conflicts, after.cautions]).toEqual([[], []]);
  expect(sources(stripCoda(after))).toEqual([
    '# In West',
    "plot('Coast')",
    "total = sales('West')\nmine()"
  ]);
  expect(sources(after)).toContain('save()');
});

/** The notebook of version 1, as if its cell 1 had been written otherwise than a refill gives it. */
function writtenAs(source: string) {
  const notebook = fixture(1);
  notebook.cells[1].source = source;
  notebook.cells[1].metadata.slotbook.digest = digest(source);
  return notebook;
}

test('text that a refill does not give is no edit, and hides no old value', async () => {
  const after = await revise(writtenAs("region = 'Default'"), {});
  expect([after.cells[1].source, after.conflicts]).toEqual(["region = 'East'", []]);

  const edited = writtenAs("region = 'Default'");
  edited.cells[1].source += '\nmine()';
  expect((await revise(edited, {})).conflicts).toMatchObject([
    { mine: ["region = 'Default'"], theirs: ["region = 'East'"] }
  ]);
});

test('a formatted and edited cell of version 1 needs no formatter', async () => {
  const notebook = writtenAs('region = "East"');
  notebook.cells[1].source += '\nmine()';
  expect((await revise(notebook, {})).changes).toEqual([]);
  const after = await revise(notebook, { REGION: 'West' });
  expect([after.cells[1].source, after.conflicts]).toEqual(["region = 'West'\nmine()", []]);
});

test('a notebook whose stored template is refused today is still updated', async () => {
  const notebook = fixture(1);
  Object.values<any>(notebook.metadata.slotbook.record.templates)[1].text =
    '# ---\n# jupyter: [\n# ---';
  const template = await templateOf(['md:# In REGION', 'region = REGION.strip()', "plot('mass')"]);
  expect(sources(await revise(notebook, {}, { template }))).toEqual([
    '# In East',
    "region = 'East'.strip()",
    "plot('mass')"
  ]);
});

test('earlier values are forgotten without a trace, and the notebook can still be revised', async () => {
  const first = madeOf(await templateOf(['login(ACCOUNT)', 'old_code()']), { ACCOUNT: 'secret' });
  const template = await templateOf(['login(ACCOUNT)']);
  const { cells, metadata } = await revise(first, { ACCOUNT: 'public' }, { template });
  const forget = (all: any[]) => forgetEarlier(all, metadata.slotbook, recordIn({ metadata }));
  const clean = reviseNotebook({ ...first, cells, metadata }, forget(cells));
  expect(JSON.stringify(clean)).not.toMatch(new RegExp(`secret|old_code|${fillsOf(first)[0].id}`));
  expect([
    countEarlier(cells, recordIn({ metadata })),
    countEarlier(clean.cells, recordIn(clean))
  ]).toEqual([1, 0]);
  expect(sources(await revise(clean, { ACCOUNT: 'x' }))).toEqual(["login('x')"]);
  expect(forget([...cells, ownCell('# was secret')]).cautions).toMatchObject([{ cell: 1 }]);
});

test("a template's source names no folder of the machine, and is looked for above the notebook", () => {
  expect(['/home/me/a.py', 'C:\\me\\a.py', '../../me/a.py'].map(namedSource)).toEqual(
    Array(3).fill({ kind: 'file' })
  );
  expect(workspaceSource('team:shared/a.py', 'b.ipynb')).toEqual({
    kind: 'team',
    path: 'shared/a.py'
  });
  const source = workspaceSource('work/templates/a.py', 'work/2024/b.ipynb');
  expect(placesOf(source, 1)).toEqual([
    '../templates/a.py',
    'work/templates/a.py',
    '../work/templates/a.py',
    'templates/a.py'
  ]);
});
