import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { convertNbToHtml, exportNotebook } from '../../../src/core/report/index.js';
import { selectCells } from '../../../src/core/report/selection.js';
import { readSettings, storedSettings } from '../../../src/core/report/settings.js';
import { askPython } from '../../support/python.js';
import { code, display, markdown, notebook, PIXEL, stream } from './notebooks.js';
import { exportCells } from './pages.js';

const tagged = (...tags) => code('the_input', [stream('the_output')], { tags });

test.each([
  ['remove-cell', [], []],
  ['remove_cell', [], []],
  ['remove-input', ['the_output'], []],
  ['remove_output', ['the_input'], []],
  ['hide_input', ['the_input', 'the_output'], ['Code']],
  ['hide-output', ['the_input', 'the_output'], ['Output']],
  ['hide-cell', ['the_input', 'the_output'], ['Details']],
  ['other', ['the_input', 'the_output'], []]
])('the tag %s', async (tag, present, folds) => {
  const { html } = await exportCells([tagged(tag)]);
  expect(html.match(/the_\w+/g) ?? []).toEqual(present);
  expect(html.match(/(?<=<summary>)\w+/g) ?? []).toEqual(folds);
});

test('a removed cell takes its attachments and its heading along', async () => {
  const attachments = { 'a.png': { 'image/png': PIXEL } };
  const cell = markdown('# Hidden ![](attachment:a.png)', {
    attachments,
    metadata: { tags: ['remove-cell'] }
  });
  expect((await exportCells([cell])).html).not.toMatch(/Hidden|iVBOR/);
});

test('omitted code is not quoted by a traceback or a warning either', async () => {
  const error = { output_type: 'error', ename: 'E', evalue: 'why', traceback: ['--> 1 k=9'] };
  const warning = stream('x.py:1: Warning: slow\n  login("hunter2")\n', 'stderr');
  const cells = [code('k=9', [error]), code('login("hunter2")', [warning])];
  const { main } = await exportCells(cells, { code: 'omit' });
  expect(main).not.toMatch(/k=9|hunter2/);
  expect(main).toMatch(/E: why[^]*Warning: slow/);
  expect((await exportCells(cells)).main).toContain('1 k=9');
});

test('nor by a traceback that an output widget holds', async () => {
  const error = { output_type: 'error', ename: 'E', evalue: 'why', traceback: ['--> 1 key = 99'] };
  const state = { out: { model_name: 'OutputModel', state: { outputs: [error] } } };
  const shown = display({ 'application/vnd.jupyter.widget-view+json': { model_id: 'out' } });
  const source = notebook([code('key = 99', [shown])], {
    widgets: { 'application/vnd.jupyter.widget-state+json': { state } }
  });
  const exported = JSON.stringify(await exportNotebook(source, { code: 'omit' }));
  expect(exported).toContain('E: why');
  expect(exported).not.toContain('key = 99');
});

const VIEWS = [
  { name: 'Brief', include: ['brief'] },
  { name: 'Full', exclude: ['draft'] }
];
const VIEWED = [
  code('in_both', [], { tags: ['brief'] }),
  code('in_full'),
  code('in_none', [], { tags: ['draft'] })
];

test('only the cells of the exported views are in the file', async () => {
  const found = async options => (await exportCells(VIEWED, options)).html.match(/\bin_\w+/g);
  expect(await found({ views: VIEWS })).toEqual(['in_both', 'in_full']);
  expect(await found({ views: VIEWS, view: 'Brief' })).toEqual(['in_both']);
  await expect(found({ views: VIEWS, view: 'Breif' })).rejects.toThrow('Did you mean Brief?');
});

test('cells that are left out are counted by cause', () => {
  const cells: any = [...VIEWED, tagged('remove-cell'), tagged(), markdown('# Coda'), tagged()];
  const { omitted, kept } = selectCells(cells, { views: VIEWS, code: 'omit' });
  expect(omitted).toEqual({ coda: 2, tag: 1, view: 1, code: 2 });
  expect(kept.map(({ position }) => position)).toEqual([5]);
});

test('settings of version 1 open, and are written back the same', () => {
  const report = JSON.parse(readFileSync('tests/fixtures/formats/report-settings-1.json', 'utf8'));
  const settings = readSettings({ slotbook: { report } });
  expect(settings).toMatchObject({ title: 'Quarterly figures', code: 'fold', views: VIEWS });
  expect(storedSettings({ ...settings, trust: true, keepCoda: true })).toEqual(report);
});

test('remembered settings hold unless an option is given, and never grant trust', async () => {
  const metadata = { slotbook: { report: { version: 1, code: 'omit', keepCoda: true } } };
  const cells = [tagged(), code('# Coda\nthe_coda')];
  const found = async options =>
    (await exportCells(cells, options, metadata)).html.match(/the_\w+/g);
  expect(await found({ code: undefined })).toEqual(['the_output']);
  expect(await found({ code: 'show' })).toEqual(['the_input', 'the_output']);
  expect(readSettings({ slotbook: { report: { trust: true } } })).toEqual({});
});

test.each([
  [{ version: 2 }, 'a.ipynb: metadata.slotbook.report has version 2'],
  [{ code: 'hide' }, 'report.code must be show, fold or omit, not "hide"'],
  [{ views: [{ name: 'A' }, { name: 'A' }] }, 'report.views must be'],
  ['omit', 'must be an object']
])('the settings %j are refused', async (report, message) => {
  const exported = convertNbToHtml(notebook([], { slotbook: { report } }), { fileName: 'a.ipynb' });
  await expect(exported).rejects.toThrow(message);
});

test('a damaged notebook is refused by name and place', async () => {
  const damaged = notebook([code('a'), { cell_type: 'code', source: 7 }]);
  await expect(convertNbToHtml(damaged, { fileName: 'a.ipynb' })).rejects.toThrow(
    /a\.ipynb.*Cell 2/
  );
});

test('an exported notebook is valid and untrusted, and older notebooks export', async () => {
  const marked = JSON.parse(readFileSync('tests/fixtures/report/marked-coda.json', 'utf8'));
  marked.cells[1].metadata.trusted = true;
  const exported = await exportNotebook(marked, { code: 'omit' });
  expect(JSON.stringify(exported)).not.toContain('trusted');
  const old = askPython(
    `import nbformat
from nbformat import v3
nbformat.validate(data)
outputs = [v3.new_output("pyout", output_html="<b>old output</b>", prompt_number=1)]
cells = [v3.new_heading_cell("Old title"), v3.new_code_cell("old_code", outputs=outputs),
         v3.new_heading_cell("Coda"), v3.new_code_cell("secret")]
result = json.loads(v3.writes_json(v3.new_notebook(worksheets=[v3.new_worksheet(cells=cells)])))`,
    exported
  );
  const html = await convertNbToHtml(old);
  expect(html).toMatch(/<title>Old title[^]*old_code[^]*<b>old output<\/b>/);
  expect(html).not.toContain('secret');
});
