import fs from 'node:fs';
import { expect, test } from '@jupyterlab/galata';
import {
  boxOf,
  formOf,
  newFromTemplate,
  onDisk,
  run,
  template,
  writeFiles
} from './templates/pages.js';
import { expectAccessible } from './accessibility.js';
import { reviseAndUpdate, runAll, setSource, sources, withPanel } from './revision-job.js';

const SALES = template(
  {
    title: 'Sales',
    slots: { REGION: { type: 'text', label: 'Region' }, LIMIT: { type: 'integer', label: 'Limit' } }
  },
  `# %% [markdown]
# # Sales in REGION

# %%
region = REGION
print( region )

# %%
limit = LIMIT
limit

# %%
region.upper()
`
);

const outputCounts = page =>
  withPanel(page, ({ model }) =>
    model.sharedModel.cells.map(cell => cell.getOutputs?.().length ?? 0)
  );

test('a notebook stays true to its values and its template @release', async ({ page, tmpPath }) => {
  await reviseAndUpdate(page, onDisk(tmpPath), tmpPath);
});

test('values are edited later, around the work done since', async ({ page, tmpPath }) => {
  writeFiles(onDisk(tmpPath), { 'sales.py': SALES });
  const dialog = page.locator('.slotbook-RevisionDialog');
  const update = () => formOf(page).getByRole('button', { name: 'Update Notebook' }).click();
  const made = [
    '# Sales in East',
    'region = "East"\nprint(region)',
    'limit = 5\nlimit',
    'region.upper()'
  ];
  const edited = [
    made[0],
    'region = "East"\nprint(region, "mine")',
    ...made.slice(2),
    'own = 1\nown'
  ];

  await test.step('a notebook is made, edited and run, and its template goes away', async () => {
    await newFromTemplate(page, {
      template: `${tmpPath}/sales.py`,
      values: { REGION: 'East', LIMIT: 5 },
      path: `${tmpPath}/sales.ipynb`
    });
    await expect.poll(() => sources(page).catch(() => [])).toEqual(made);
    fs.rmSync(onDisk(tmpPath, 'sales.py'));
    await setSource(page, 1, edited[1]);
    await withPanel(
      page,
      ({ model }, source) => void model.sharedModel.addCell({ cell_type: 'code', source }),
      edited[4]
    );
    await runAll(page);
    await expect.poll(() => outputCounts(page)).toEqual([0, 1, 1, 1, 1]);
  });

  await test.step('the form opens with the old values, and the outputs from the first change on are cleared', async () => {
    await page.menu.clickMenuItem('Edit>Edit Template Values…');
    await expect(boxOf(page, 'Region')).toHaveValue('East');
    await boxOf(page, 'Region').fill('West');
    await update();
    await expect(formOf(page)).toHaveCount(0);
    expect(await sources(page)).toEqual(edited.map(source => source.replace('East', 'West')));
    expect(await outputCounts(page)).toEqual([0, 0, 0, 0, 0]);
    await expect(page.locator('.jp-Notebook h1')).toContainText('Sales in West');
  });

  await test.step('one undo brings back the text, the outputs and the values', async () => {
    await run(page, 'notebook:undo-cell-action');
    expect(await sources(page)).toEqual(edited);
    await expect(page.locator('.jp-OutputArea-output')).toHaveText([
      'East mine',
      '5',
      "'EAST'",
      '1'
    ]);
    await run(page, 'slotbook:export-html', { output: `${tmpPath}/east.html` });
    expect(fs.readFileSync(onDisk(tmpPath, 'east.html'), 'utf8')).toContain('East mine');
    await run(page, 'slotbook:edit-values');
    await expect(boxOf(page, 'Region')).toHaveValue('East');
  });

  await test.step('a conflict asks, and Cancel keeps both the notebook and the form', async () => {
    await setSource(page, 2, 'limit = 50\nlimit');
    await boxOf(page, 'Limit').fill('7');
    await update();
    await expect(dialog.locator('mark')).toHaveText(['limit = 50', 'limit = 7']);
    await expectAccessible(page, '.slotbook-Review');
    await page.keyboard.press('Escape');
    await expect(boxOf(page, 'Limit')).toHaveValue('7');
    expect((await sources(page))[2]).toBe('limit = 50\nlimit');

    await update();
    await expect(dialog.getByLabel('Keep my version')).toBeFocused();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await expect(formOf(page)).toHaveCount(0);
    expect((await sources(page))[2]).toBe('limit = 7\nlimit');
  });

  await test.step('complete arguments open nothing, and any text renders as typed', async () => {
    const REGION = '$5 to $10, \\(x\\) <b>*a*</b> `b` [c](d) # %% {e} \\\\host @@0@@ 😀';
    await setSource(page, 2, 'limit = 70\nlimit');
    expect(
      await run(page, 'slotbook:edit-values', { values: { REGION, LIMIT: 8 }, conflicts: 'keep' })
    ).toBeUndefined();
    expect((await sources(page))[2]).toBe('limit = 70\nlimit');
    await run(page, 'notebook:run-all-cells');
    await expect(page.locator('.jp-OutputArea-output').first()).toHaveText(`${REGION} mine`);
    // Once this formula is typeset, MathJax has been over the heading too.
    await setSource(page, 0, `${(await sources(page))[0]}\n\n$x$`);
    await run(page, 'notebook:render-all-markdown');
    await expect(page.locator('.jp-Notebook mjx-container')).toHaveCount(1);
    await expect(page.locator('.jp-Notebook h1')).toHaveText(`Sales in ${REGION}¶`);
    expect(await run(page, 'slotbook:edit-values', { values: { LIMIT: 'many' } })).toContain(
      'LIMIT must be a whole number'
    );
  });

  await test.step('a template that is gone is named, and a built-in one is found again', async () => {
    const args = { conflicts: 'replace' };
    expect(await run(page, 'slotbook:update-from-template', args)).toContain('is not where it was');
    await run(page, 'slotbook:update-from-template', {
      ...args,
      template: 'builtin:column_profile.py',
      values: { DATA_PATH: 'rows.csv', COLUMN: 'mass' }
    });
    expect(await sources(page)).toContain(edited[4]);
    await run(page, 'slotbook:update-from-template');
    await expect(page.getByText('sales.ipynb is up to date with its template.')).toBeVisible();
  });

  await test.step('a record from a later version is refused', async () => {
    await withPanel(page, ({ model }) => model.setMetadata('slotbook', { record: { version: 4 } }));
    expect(await run(page, 'slotbook:edit-values')).toContain('has version 4');
  });
});

test('a notebook is saved as a template that gives it back', async ({ page, tmpPath }) => {
  const cells = [
    ['markdown', '# Penguins of Biscoe'],
    ['code', "island = 'Biscoe'\nrows = read('penguins.csv', limit=20)  # noqa"],
    ['code', 'print(f"{len(rows)} on Biscoe", 20)\nsave(rows, "out_Biscoe.csv")']
  ].map(([cell_type, source]) => ({
    cell_type,
    source,
    metadata: {},
    ...(cell_type === 'code' && { outputs: [], execution_count: null })
  }));
  const metadata = { kernelspec: { name: 'python3', display_name: 'Python 3' } };
  writeFiles(onDisk(tmpPath), {
    'taken.py': 'mine',
    'study.ipynb': JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata, cells })
  });
  await run(page, 'docmanager:open', {
    path: `${tmpPath}/study.ipynb`,
    kernelPreference: { shouldStart: false }
  });
  const dialog = page.locator('.slotbook-RevisionDialog');
  const slot = (value: string) => dialog.getByRole('group', { name: value, exact: true });

  await test.step('a click marks a value, and finds its other uses', async () => {
    await page.menu.clickMenuItem('File>Save as Template…');
    await dialog.getByRole('region', { name: 'Notebook' }).getByText("'Biscoe'").click();
    await expect(slot('Biscoe').getByLabel('Slot name')).toHaveValue('ISLAND');
    await expect(dialog.getByLabel('File')).toHaveValue('templates/study.py');
    await expect(slot('Biscoe')).toContainText('4 uses');
  });

  await test.step('the keyboard marks and names another, and leaves out a use', async () => {
    await page.keyboard.press('Enter');
    await page.keyboard.type('20\nROW_LIMIT');
    await slot('20').getByText('2 uses').press('Enter');
    await slot('20')
      .getByRole('checkbox', { name: /^Cell 3/ })
      .press('Space');
    await expect(dialog.getByRole('region', { name: 'Notebook' }).locator('mark')).toHaveText([
      'ISLAND',
      'ISLAND',
      'ROW_LIMIT',
      'ISLAND',
      'ISLAND'
    ]);
    await expectAccessible(page, '.slotbook-SaveTemplate');
  });

  await test.step('Escape asks before it drops the marks', async () => {
    await page.keyboard.press('Escape');
    await expect(dialog.getByRole('alert')).toContainText('discard your 2 marks?');
    await page.keyboard.press('Enter');
    await expect(dialog.getByRole('alert')).toHaveCount(0);
    await expect(slot('20')).toBeVisible();
  });

  await test.step('a name that is taken replaces nothing and loses no mark', async () => {
    await dialog.getByLabel('File').fill(`${tmpPath}/taken.py`);
    await expect(dialog.getByRole('status')).toContainText('The sidebar will not list it');
    await dialog.getByRole('button', { name: 'Save Template' }).click();
    await expect(dialog.getByRole('alert')).toContainText('already exists');
    expect(fs.readFileSync(onDisk(tmpPath, 'taken.py'), 'utf8')).toBe('mine');
    await dialog.getByLabel('File').fill(`${tmpPath}/new/folder/study.py`);
    await dialog.getByRole('button', { name: 'Save Template' }).dblclick();
    await expect(dialog).toHaveCount(0);
    expect(fs.readdirSync(onDisk(tmpPath, 'new/folder')).filter(name => name[0] !== '.')).toEqual([
      'study.py'
    ]);
  });

  await test.step('complete arguments open nothing', async () => {
    const path = `${tmpPath}/data.ipynb`;
    expect(
      await run(page, 'slotbook:save-as-template', { path, slots: { DATA_PATH: 'penguins.csv' } })
    ).toBe(path);
    const saved = JSON.parse(fs.readFileSync(onDisk(path), 'utf8'));
    expect(saved.metadata.slotbook.slots).toEqual({
      DATA_PATH: { type: 'path', default: 'penguins.csv' }
    });
  });

  await test.step('the template takes new values', async () => {
    await newFromTemplate(page, {
      template: `${tmpPath}/new/folder/study.py`,
      values: { ISLAND: 'Dream' },
      path: `${tmpPath}/dream.ipynb`
    });
    await expect
      .poll(() => sources(page))
      .toEqual([
        '# Penguins of Dream',
        'island = "Dream"\nrows = read("penguins.csv", limit=20)  # noqa',
        'print(f"{len(rows)} on Dream", 20)\nsave(rows, "out_Dream.csv")'
      ]);
  });
});
