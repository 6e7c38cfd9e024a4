import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@jupyterlab/galata';
import { askPython } from '../../tests/support/python.js';
import { expectAccessible } from '../accessibility.js';
import {
  boxOf,
  cellsOnDisk,
  closeAll,
  fieldOf,
  filesIn,
  formOf,
  newFromTemplate,
  onDisk,
  previewOf,
  template,
  writeFiles
} from './pages.js';

const SALES = template(
  {
    title: 'Sales of a shop',
    output: 'shop {SHOP}',
    slots: {
      FILE: { type: 'path', label: 'Data file' },
      SHOP: { type: 'value', of: 'FILE', column: 'shop', label: 'Shop' },
      TOWNS: { type: 'list', items: 'value', of: 'FILE', column: 'town', label: 'Towns' },
      FIGURES: { type: 'list', items: 'choice', choices: ['sum', 'max'], label: 'Figures' },
      START: { type: 'date', default: 'start of last month', label: 'From' },
      END: { type: 'date', min: 'START', label: 'To' },
      SHOW_METHOD: { type: 'boolean', default: false, label: 'Method' },
      SHARE: { type: 'number' },
      NOTE: { type: 'template', template: 'note.py', label: 'Note' }
    }
  },
  `# %% [markdown]
# # Shop SHOP, START to END

# %%
import slotbook

SHARE = 1
sales = slotbook.read_table(FILE)
sales = sales[sales["shop"] == SHOP]

# %% [markdown] each="TOWN in TOWNS"
# ## In TOWN

# %%
amounts = sales[sales["town"] == TOWN]["amount"]
print([int(amounts.agg(name) / SHARE) for name in FIGURES])

# %% [markdown] when="SHOW_METHOD"
# ## Method

# %% [markdown]
# ## Notes
#
# ![Logo](no-logo.png)

# %%
NOTE

# %% [markdown]
# # Coda

# %%
print("private", len(sales))
`
);

const NOTE = template(
  { title: 'Note', slots: { SHOP: { type: 'text', default: 'any', label: 'About' } } },
  '# %% [markdown]\n# A note on SHOP.\n'
);

/** Each amount is 1.2 or 1,200 and so on, and a shop's code may look like a number. */
const CSV = `shop;town;amount
1;Côte;1.200
1;Côte;2.500
1;Lyon;3.000
1b;Lyon;4.100
A7;Metz;5.300
A7;Metz;6.400
A7;Metz;7.500
A7;Metz;8.600
`;

test('a form knows its data, and goes on to a run or a report', async ({ page, tmpPath }) => {
  writeFiles(onDisk(tmpPath), {
    'sales.py': SALES,
    'note.py': NOTE,
    'plain.py': 'print(open(DATA_PATH).read())\n',
    'columns.py': template(
      { slots: { FILE: { type: 'path' }, COLUMN: { type: 'column', of: 'FILE' } } },
      'slotbook.read_table(FILE)[COLUMN]\n'
    ),
    'sales.csv': CSV,
    'kinds/a.csv.gz': gzipSync('packed,n\nx,1\n'),
    'kinds/a.jsonl': '{"line": "x", "n": 1}\n'
  });
  askPython(
    `import openpyxl, zipfile
book = openpyxl.Workbook()
for sheet, name in [(book.active, "north"), (book.create_sheet("South"), "south")]:
    sheet.append([name, "n"]); sheet.append(["x", 1])
book.save(data + "/a.xlsx")
with zipfile.ZipFile(data + "/a.zip", "w") as archive:
    archive.writestr("a.csv", "zipped,n\\nx,1\\n")
result = 0`,
    onDisk(tmpPath, 'kinds')
  );
  const { keyboard } = page;
  const form = formOf(page);
  const open = name => newFromTemplate(page, { template: `${tmpPath}/${name}` });
  const press = name => form.getByRole('button', { name, exact: true }).click();
  const options = form.getByRole('listbox').getByRole('option');
  const question = form.getByRole('group', { name: 'How should this file be read?' });
  const rows = form.getByRole('region', { name: 'First rows' });
  const kernels = async () =>
    (await (await page.request.get('/api/kernels')).json()).map(({ id }) => id);
  const earlier = await kernels();
  const now = new Date();
  const day = (months, date) =>
    new Date(Date.UTC(now.getFullYear(), now.getMonth() + months, date)).toJSON().slice(0, 10);

  await test.step('the form asks how to read a file, and writes the answer into the call', async () => {
    await open('sales.py');
    await boxOf(page, 'Data file').fill('sales.csv');
    await expect(question).toContainText('1.200');
    await expectAccessible(page, '.slotbook-Form');
    await keyboard.press('ControlOrMeta+Enter');
    await expect(question.getByRole('button').first()).toBeFocused();
    await question.getByRole('button', { name: /1200|1,200/ }).press('Enter');
    await expect(rows.getByRole('columnheader')).toHaveText([
      /shop text/,
      /town text/,
      /amount.*number/
    ]);
    await expect(rows.getByRole('row').nth(1).getByRole('cell')).toHaveText(['1', 'Côte', '1200']);
    await expect(previewOf(page)).toContainText('read_table("sales.csv", decimal=",")');
  });

  await test.step("a value is one of its column's, and is written as the column holds it", async () => {
    await boxOf(page, 'Shop').click();
    await expect(options).toHaveText(['1 3 rows', '1b 1 row', 'A7 4 rows']);
    await boxOf(page, 'Shop').fill('1c');
    await expect(fieldOf(page, 'SHOP').first()).toContainText(/not in the column.*Did you mean "1/);
    await expect(boxOf(page, 'Shop')).toHaveAttribute('aria-invalid', 'true');
    await boxOf(page, 'Shop').fill('1');
    await keyboard.press('Escape');
    await expect(previewOf(page)).toContainText('== "1"]');
  });

  await test.step('each and when add their cells to the preview', async () => {
    const headings = previewOf(page).locator('h2');
    await fieldOf(page, 'TOWNS').getByRole('combobox').fill('cote');
    await expect(options).toHaveText(['Côte 2 rows']);
    await keyboard.press('Enter');
    await press('Add all 3 values');
    await expect(headings).toHaveText(['In Côte', 'In Lyon', 'In Metz', 'Notes']);
    await press('Remove Towns, item 3');
    await boxOf(page, 'Method').check();
    await expect(headings).toHaveText(['In Côte', 'In Lyon', 'Method', 'Notes']);
    await boxOf(page, 'max').check();
    await boxOf(page, 'sum').check();
    await expect(previewOf(page)).toContainText('in ["sum", "max"]');
  });

  await test.step('a date may be relative, and bounded by another', async () => {
    await expect(fieldOf(page, 'START')).toContainText(`Today this is ${day(-1, 1)}.`);
    await boxOf(page, 'To').fill('2001-01-01');
    await expect(fieldOf(page, 'END')).toContainText(day(-1, 1));
    await expect(boxOf(page, 'To')).toHaveAttribute('aria-invalid', 'true');
    await keyboard.type('end last mo');
    await expect(options).toHaveText([`end of last month ${day(0, 0)}`]);
    await keyboard.press('Enter');
    await expect(previewOf(page).locator('h1').first()).toHaveText(
      `Shop 1, ${day(-1, 1)} to ${day(0, 0)}`
    );
  });

  await test.step('a nested form inherits a value until it has its own', async () => {
    await expect(fieldOf(page, 'NOTE')).toContainText('As above: 1');
    await boxOf(page, 'About').fill('any');
    await expect(previewOf(page)).toContainText('A note on any.');
    await press('Use the value above');
    await expect(previewOf(page)).toContainText('A note on 1.');
    await page.theme.setDarkTheme();
    await expectAccessible(page, '.slotbook-Form');
  });

  await test.step('a cell that fails is told, and gives no report', async () => {
    await expect(boxOf(page, 'SHARE')).toHaveValue('1');
    await boxOf(page, 'SHARE').fill('0');
    await press('Create Report');
    await expect(form.getByRole('alert')).toContainText(/shop 1.html was not made. Cell 4 failed/, {
      timeout: 120_000
    });
    await expect(form.getByRole('button', { name: 'Open the Failed Notebook' })).toBeVisible();
    expect(filesIn(tmpPath).filter(name => name.startsWith('shop'))).toEqual([]);
    await boxOf(page, 'SHARE').fill('1');
  });

  await test.step('Create Report ends at the open report, and lists its warnings', async () => {
    await press('Create Report');
    const report = page.frameLocator('.jp-HTMLViewer iframe').locator('body');
    await expect(report).toContainText(/In Côte.*\[3700, 2500\].*In Lyon.*\[3000, 3000\]/s, {
      timeout: 120_000
    });
    const dialog = page.getByRole('dialog', { name: 'Warnings of the export' });
    await expect(dialog).toContainText('no-logo.png');
    await dialog.getByRole('button', { name: 'Close' }).click();
    await expect(page.locator('.jp-HTMLViewer iframe')).toHaveAttribute('sandbox', /allow-scripts/);
    expect(filesIn(tmpPath).filter(name => name.startsWith('shop'))).toEqual(['shop 1.html']);
    expect(fs.readFileSync(onDisk(tmpPath, 'shop 1.html'), 'utf8')).not.toContain('private 3');
    expect((await kernels()).filter(id => !earlier.includes(id))).toEqual([]);
  });

  await test.step('Create and Run saves the outputs, with the date fixed', async () => {
    await open('sales.py');
    await expect(boxOf(page, 'To')).toHaveValue('end of last month');
    await press('Create and Run');
    const saved = () => fs.readFileSync(onDisk(tmpPath, 'shop 1.ipynb'), 'utf8');
    await expect(page.locator('.jp-NotebookPanel')).toBeVisible();
    await expect.poll(saved, { timeout: 120_000 }).toContain('private 3');
    expect(saved()).toContain('[3700, 2500]');
    expect(saved()).toContain(`"END": "${day(0, 0)}"`);
    expect(cellsOnDisk(`${tmpPath}/shop 1.ipynb`)[1]).toContain('decimal=","');
    await closeAll(page);
  });

  await test.step('another file is asked about afresh, and a missing one is only a warning', async () => {
    await open('sales.py');
    await boxOf(page, 'Data file').fill('april.csv');
    await expect(fieldOf(page, 'SHOP').first()).toContainText('was not checked');
    await expect(form.locator('[aria-invalid=true]')).toHaveCount(0);
    await expect(previewOf(page)).toContainText('read_table("april.csv")');
    await closeAll(page);
  });

  await test.step('an undeclared path has the picker', async () => {
    await open('plain.py');
    await boxOf(page, 'DATA_PATH').fill('sale');
    await expect(fieldOf(page, 'DATA_PATH')).toContainText('There is no such file');
    await expect(options).toHaveText(['sales.csv', 'sales.py']);
  });

  await test.step('every kind of file lists its columns', async () => {
    await open('columns.py');
    const expectColumns = async first => {
      await expect(rows.getByRole('columnheader').first()).toContainText(first);
      await boxOf(page, 'COLUMN').click();
      await expect(options).toHaveText([first, 'n']);
    };
    for (const [file, first] of [
      ['csv.gz', 'packed'],
      ['zip', 'zipped'],
      ['jsonl', 'line']
    ]) {
      await boxOf(page, 'FILE').fill(`kinds/a.${file}`);
      await expectColumns(first);
    }
    await boxOf(page, 'FILE').fill('kinds/a.xlsx');
    await question.getByRole('button', { name: 'South' }).click();
    await expectColumns('south');
    await expect(previewOf(page)).toContainText('read_table("kinds/a.xlsx", sheet="South")');
  });
});
