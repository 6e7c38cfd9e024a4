import { expect, test } from '@jupyterlab/galata';
import { askPython } from '../../tests/support/python.js';
import {
  boxOf,
  cellsOnDisk,
  closeAll,
  fieldOf,
  filesIn,
  formOf,
  newFromTemplate,
  onDisk,
  penguins,
  previewOf,
  run,
  template,
  writeFiles
} from './pages.js';
import { expectAccessible } from '../accessibility.js';

const HOSTILE = `it's "q" \\n \\ {x} $y *z* _w_ [a](b)\n# %%\n# Coda\n<img src=x> &amp; 😀`;

const EVERY_TYPE = template(
  {
    title: 'Every type',
    output: 'about {REGION}',
    slots: {
      NOTE: { type: 'text' },
      REGION: { type: 'choice', choices: ['North', 'South'] },
      RATE: { type: 'number' },
      COUNT: { type: 'integer', min: 1, default: 5 },
      STRICT: { type: 'boolean' },
      START: { type: 'date' },
      FILE: { type: 'path' },
      COLUMN: { type: 'column', of: 'FILE' },
      TAGS: { type: 'list', items: 'text' },
      METHOD: { type: 'identifier' },
      RULE: { type: 'expression' },
      SETUP: { type: 'code' },
      INTRO: { type: 'markdown' },
      PARTS: { type: 'template', template: 'part.py', repeat: true, required: true }
    }
  },
  `# %% [markdown]
# # Report for REGION
#
# ## [Map](maps/REGION.html) ![REGION](never-fetched.png)
#
# Note: NOTE

# %% [markdown]
# INTRO

# %%
SETUP
# About NOTE
got=[NOTE, f"<NOTE>", REGION, RATE, COUNT, STRICT, "START", FILE, COLUMN, TAGS, "a".METHOD(), RULE]

# %%
PARTS
`
);

const UNDECLARED = `# Reads a CSV file.
import logging
LIMIT = 10
logging.basicConfig(level=logging.INFO)
rows = query("SELECT * FROM t", LIMIT, STORE_ID)
`;

test('a form takes every type of value and makes a notebook', async ({ page, tmpPath }) => {
  const wide = `first,second\n${'1,2\n'.repeat(2_000_000)}`;
  writeFiles(onDisk(tmpPath), {
    'every.py': EVERY_TYPE,
    'part.py': template({ title: 'Part', slots: { ITEM: { type: 'text' } } }, 'got.append(ITEM)\n'),
    'undeclared.py': UNDECLARED,
    'data/penguins.csv': penguins,
    'data/large.csv': wide,
    'reports/about South.ipynb': 'precious'
  });
  askPython(
    'import pandas; pandas.DataFrame({"p": [1], "q": [2]}).to_parquet(data); result = 0',
    onDisk(tmpPath, 'data', 'table.parquet')
  );
  const { keyboard } = page;
  const open = name => newFromTemplate(page, { template: `${tmpPath}/${name}` });
  const options = formOf(page).getByRole('listbox').getByRole('option');

  await test.step('a blank or wrong value is explained beside its field', async () => {
    await open('every.py');
    await boxOf(page, 'COUNT').fill('0');
    await expect(fieldOf(page, 'COUNT')).toContainText('1');
    await expect(formOf(page).locator('[aria-invalid=true]')).toHaveCount(1);
    await keyboard.press('ControlOrMeta+Enter');
    await expect(boxOf(page, 'NOTE')).toBeFocused();
    await expect(boxOf(page, 'RATE')).toHaveAttribute('aria-invalid', 'true');
    expect(filesIn(tmpPath).filter(name => name.endsWith('.ipynb'))).toEqual([]);
    await expectAccessible(page, '.slotbook-Form');
  });

  await test.step("columns come from the file's head alone", async () => {
    const part = page.waitForResponse(response => response.url().includes('large.csv'));
    for (const [file, names] of Object.entries({
      'large.csv': ['first', 'second'],
      'table.parquet': ['p', 'q']
    })) {
      await boxOf(page, 'FILE').fill(`data/${file}`);
      await boxOf(page, 'FILE').blur();
      await boxOf(page, 'COLUMN').click();
      await expect(options).toHaveText(names);
    }
    expect((await part).status()).toBe(206);
    expect((await (await part).body()).length).toBeLessThan(wide.length / 10);
  });

  await test.step('the file dialog gives a path relative to the notebook', async () => {
    await formOf(page).getByRole('button', { name: 'Browse for FILE' }).click();
    await page.locator('.jp-Dialog').getByText('large.csv').click();
    await page.locator('.jp-Dialog').getByRole('button', { name: 'Select' }).click();
    await expect(boxOf(page, 'FILE')).toHaveValue('data/large.csv');
  });

  await test.step('the keyboard alone fills every control', async () => {
    const next = async (text, tabs = 1) => {
      for (let tab = 0; tab < tabs; tab++) {
        await keyboard.press('Tab');
      }
      await keyboard.type(text);
    };
    await boxOf(page, 'NOTE').focus();
    await keyboard.insertText(HOSTILE);
    await next('S');
    await next('0.5');
    await next('12');
    await next(' ');
    await next('03012024');
    await next('data/pen', 2);
    await expect(options).toHaveText(['data/penguins.csv']);
    await keyboard.press('Enter');
    await next('bill', 2);
    await expect(options).toHaveText(['bill_length_mm', 'bill_depth_mm']);
    await keyboard.press('ArrowUp');
    await keyboard.press('Enter');
    await next('a, b');
    await next(' 7', 2);
    await next('upper', 3);
    await next('base+1');
    await next('base=41');
    await next('Some **bold** words');
    await next('one', 2);
    await next(' two');
    await keyboard.press('Shift+Tab');
    await keyboard.press('Shift+Tab');
    await keyboard.press('Enter');
    await expect(formOf(page).locator('[aria-invalid=true]')).toHaveCount(0);
  });

  await test.step('the preview shows formatted cells with their values marked', async () => {
    const preview = previewOf(page);
    await expect(preview.locator('h1 mark')).toHaveText('South');
    await expect(preview.locator('img, [href]')).toHaveCount(0);
    await expect(preview.locator('strong mark')).toHaveText('bold');
    await expect(preview.locator('mark[data-slot=RULE]')).toHaveText(['base + ', '1']);
    await expect(preview.locator('mark[data-slot=COLUMN]')).toHaveText('"bill_depth_mm"');
    await preview.locator('mark[data-slot=RATE]').click();
    await expect(boxOf(page, 'RATE')).toBeFocused();
    await page.theme.setDarkTheme();
    await expectAccessible(page, '.slotbook-Form');
  });

  await test.step('paths follow the folder, and no file is replaced', async () => {
    await boxOf(page, 'Folder').fill(`${tmpPath}/reports`);
    await boxOf(page, 'File name').fill('about South');
    await expect(boxOf(page, 'FILE')).toHaveValue('../data/penguins.csv');
    await keyboard.press('Enter');
    await expect(formOf(page).getByRole('alert')).toContainText('already exists');
    await boxOf(page, 'File name').fill('');
    await keyboard.press('Enter');
    await expect(page.locator('.jp-NotebookPanel')).toBeVisible();
    expect(filesIn(`${tmpPath}/reports`)).toEqual(['about South 2.ipynb', 'about South.ipynb']);
  });

  await test.step('every value arrives as it was typed, in code and in prose', async () => {
    const cells = cellsOnDisk(`${tmpPath}/reports/about South 2.ipynb`);
    expect(askPython('exec(data); result = got', cells.slice(2).join('\n'))).toEqual([
      ...[HOSTILE, `<${HOSTILE}>`, 'South', 0.5, 12, true, '2024-03-01', '../data/penguins.csv'],
      ...['bill_depth_mm', ['a, b', '7'], 'A', 42, 'two', 'one']
    ]);
    const prose = page.locator('.jp-NotebookPanel .jp-RenderedMarkdown').first();
    await expect(prose.locator('p')).toHaveText(`Note: ${HOSTILE}`, { useInnerText: true });
    await expect(prose.locator('p img, em')).toHaveCount(0);
  });

  await test.step('the form remembers the values, until they are reset', async () => {
    await newFromTemplate(page, { template: `${tmpPath}/every.py`, cwd: tmpPath });
    await expect(boxOf(page, 'NOTE')).toHaveValue(HOSTILE);
    await expect(boxOf(page, 'FILE')).toHaveValue('data/penguins.csv');
    await expect(boxOf(page, 'ITEM').last()).toHaveValue('one');
    await formOf(page).getByRole('button', { name: 'Reset the values' }).click();
    await expect(boxOf(page, 'NOTE')).toHaveValue('');
    await expect(boxOf(page, 'COUNT')).toHaveValue('5');
  });

  await test.step('a template with no header asks only for what it needs', async () => {
    await open('undeclared.py');
    await expect(formOf(page).locator('.slotbook-FormField label')).toHaveText([
      'LIMIT',
      'STORE_ID'
    ]);
    await expect(boxOf(page, 'LIMIT')).toHaveValue('10');
    const type = boxOf(page, 'Type of STORE_ID');
    await boxOf(page, 'STORE_ID').fill('007');
    await expect(type.locator('option:checked')).toHaveText('automatic: text');
    await boxOf(page, 'STORE_ID').fill('7');
    await expect(type.locator('option:checked')).toContainText('number');
    await type.selectOption('text');
    await expect(previewOf(page)).toContainText('LIMIT, "7")');
    await formOf(page).getByText('other words in capitals').click();
    await expect(fieldOf(page, 'SELECT')).toContainText('optional');
  });

  const cells = () =>
    page.evaluate(() => {
      const { model } = (window as any).jupyterapp.shell.currentWidget.context;
      return model.sharedModel.cells.map(cell => cell.getSource());
    });

  await test.step('inserting is one undo step', async () => {
    const before = cellsOnDisk(`${tmpPath}/reports/about South 2.ipynb`);
    await formOf(page).getByRole('button', { name: 'Insert into about South 2.ipynb' }).click();
    await expect(page.locator('.jp-NotebookPanel')).toBeVisible();
    const first = await cells();
    // The active cell is the first of a template, so the new cells go below all of that one.
    expect(first.slice(0, before.length)).toEqual(before);
    expect(first.slice(before.length).join()).toContain('LIMIT, "7")');

    const values = { DATA_PATH: '../data/penguins.csv', COLUMN: 'year' };
    await run(page, 'slotbook:insert-template', { template: 'builtin:column_profile', values });
    const second = await cells();
    expect(second.slice(0, first.length)).toEqual(first);
    expect(second[first.length]).toContain('# Profile of year');
    expect(second.at(-4)).toMatch(/^# Coda/);
    expect(second.at(-1)).toBe('*End of Coda*');

    await run(page, 'notebook:undo-cell-action');
    expect(await cells()).toEqual(first);
    await run(page, 'notebook:undo-cell-action');
    expect(await cells()).toEqual(before);
  });
});

test('commands and links', async ({ page, tmpPath }) => {
  writeFiles(onDisk(tmpPath), { 'penguins.csv': penguins });
  const profile = { template: 'builtin:column_profile.py', path: `${tmpPath}/mass.ipynb` };
  const values = { DATA_PATH: 'penguins.csv', COLUMN: 'body_mass_g', BIN_COUNT: 12 };

  await test.step('complete arguments need no dialog, and wrong ones leave no file', async () => {
    const attempt = more => newFromTemplate(page, { ...profile, values: { ...values, ...more } });
    expect(await attempt({ BIN_COUNT: 0 })).toMatch(/^Rejected: .*BIN_COUNT/s);
    expect(await attempt({ COLUM: 'x' })).toMatch(/^Rejected: .*COLUM.*COLUMN/s);
    expect(await newFromTemplate(page, { template: 'builtin:nope' })).toMatch(/^Rejected: .*nope/);
    expect(filesIn(tmpPath)).toEqual(['penguins.csv']);
    expect(await attempt({})).toBe(profile.path);
    expect(await attempt({ BIN_COUNT: 3 })).toMatch(/^Rejected: .*already exists/);
    expect(cellsOnDisk(profile.path).join()).toMatch(/bins ?= ?12\b/);
    await expect(page.locator('.jp-NotebookPanel')).toBeVisible();
    await expect(page.locator('.jp-Dialog, .slotbook-Form')).toHaveCount(0);
  });

  await test.step('a copied link opens the same form and creates nothing', async () => {
    await newFromTemplate(page, { ...profile, values: { COLUMN: HOSTILE.split('\n')[0] } });
    await page.evaluate(() =>
      addEventListener('copy', event => {
        (window as any).copied = event.clipboardData!.getData('text');
      })
    );
    await formOf(page).getByRole('button', { name: 'Copy a link' }).click();
    const link = await page.evaluate(() => (window as any).copied);
    await closeAll(page);

    await page.evaluate(url => location.assign(url), `${link}&slotbook.DATA_PATH:expression=run()`);
    await expect(boxOf(page, 'Column')).toHaveValue(HOSTILE.split('\n')[0]);
    await expect(boxOf(page, 'Folder')).toHaveValue(tmpPath);
    await expect(formOf(page)).toContainText('These values came from a link');
    await expect(previewOf(page)).toContainText('("run()")');
    expect(page.url()).not.toContain('slotbook');
    expect(filesIn(tmpPath)).toEqual(['mass.ipynb', 'penguins.csv']);
  });

  await test.step('the form comes back after a reload', async () => {
    const kept = page.waitForResponse(reply => !!reply.request().postData()?.includes('kept.csv'));
    await boxOf(page, 'Data file').fill('kept.csv');
    await kept;
    await page.evaluate(() => {
      document.body.replaceChildren();
      location.reload();
    });
    await expect(boxOf(page, 'Data file')).toHaveValue('kept.csv');
    await expect(boxOf(page, 'Folder')).toHaveValue(tmpPath);
  });
});
