import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { convertPyToNb, newNotebook } from '../../../src/core/notebook/convert.js';
import { convertNbToPy } from '../../../src/core/notebook/script-writer.js';
import { seeded } from '../../support/property.js';
import { brief, jupytextReads, sources } from './jupytext.js';

const body = (text: string) => text.slice(text.lastIndexOf('# ---\n') + 7);

test('ordinary cells are written in the percent format, as valid Python', () => {
  const notebook = newNotebook([
    { cell_type: 'markdown', source: '# Title\n\n+ item' },
    {
      cell_type: 'code',
      source: 'if a:\n    %time f()',
      metadata: { tags: ['x'], scrolled: true }
    },
    { cell_type: 'code', source: '%%bash -e\necho hi', metadata: { title: 'Greet' } }
  ]);
  expect(body(convertNbToPy(notebook))).toBe(`# %% [markdown]
# # Title
#
# + item

# %% tags=["x"]
if a:
    # %time f()

# %% Greet language="bash" magic_args="-e"
# echo hi
`);
});

test('a cell with a marker of its own stays live code', () => {
  const notebook = newNotebook([{ cell_type: 'code', source: 'a\n# %%\nb' }]);
  expect(body(convertNbToPy(notebook))).toBe('# {{{\na\n# %%\nb\n# }}}\n');
});

test('an attached picture becomes a data URL', () => {
  const attachments = { 'a b.png': { 'image/png': 'QUJD\n' } };
  const cell = { cell_type: 'markdown', source: '![](attachment:a%20b.png)', attachments } as const;
  expect(convertNbToPy(newNotebook([cell]))).toContain('# ![](data:image/png;base64,QUJD)');
});

test('text cannot start a cell by a line break that only jupytext knows', () => {
  const notebook = newNotebook([{ cell_type: 'markdown', source: 'a\u2028# %%\fimport os' }]);
  const [read] = jupytextReads([convertNbToPy(notebook)]);
  expect(read!.cells).toEqual([
    { cell_type: 'markdown', source: 'a\n# %%\nimport os', metadata: {} }
  ]);
});

test('jupytext and Slotbook read back the same cells and header, whatever they hold', () => {
  const text = fc.oneof(
    fc.string(),
    fc.constantFrom(
      'NO',
      '1e3',
      '0o7',
      '007',
      '1:30',
      '2024-01-01',
      '=',
      '<<',
      'a\n\nb\n',
      '---',
      'a=1 b'
    ),
    fc.string({ unit: fc.constantFrom(...'a \n\r\t\f\x7f\x85\x9f\xa0\u2028\u2029\uffffé😀') })
  );
  const metadata = fc.oneof(
    fc.constant({}),
    fc.constantFrom({ tags: ['a'] }, { tags: ['active-ipynb'] }, { run_control: { frozen: true } }),
    fc.record({ title: text, 'odd key': text, n: fc.constant(null) }, { requiredKeys: [] })
  );
  const cell = fc.record({
    cell_type: fc.constantFrom('code', 'code', 'markdown', 'raw'),
    source: sources,
    metadata
  });
  const notebooks = fc
    .sample(fc.tuple(fc.array(cell, { maxLength: 4 }), text), seeded(200))
    .map(([cells, title]) => newNotebook(cells, { slotbook: { title, list: [title] } }));
  const texts = notebooks.map(convertNbToPy);

  jupytextReads(texts).forEach((theirs, i) => {
    const ours = convertPyToNb(texts[i]);
    const summary = ({ cells, metadata }: any) => ({
      text: texts[i],
      header: metadata.slotbook,
      cells: cells.map(({ cell_type, source }: any) => [cell_type, source])
    });
    expect(summary(ours)).toEqual(summary(notebooks[i]));
    expect(summary(theirs ?? { cells: [], metadata: {} })).toEqual(summary(ours));
    expect(theirs!.cells).toEqual(ours.cells.map(brief));
    ours.cells.forEach(({ metadata }, c) => {
      if (metadata.active !== 'ipynb') {
        expect(metadata).toEqual(notebooks[i].cells[c].metadata);
      }
    });
  });
});
