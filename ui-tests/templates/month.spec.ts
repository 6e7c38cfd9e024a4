import fs from 'node:fs';
import { expect, test } from '@jupyterlab/galata';
import {
  boxOf,
  closeAll,
  fieldOf,
  formOf,
  newFromTemplate,
  onDisk,
  run,
  template,
  writeFiles
} from './pages.js';

const PACK = template(
  {
    title: 'Monthly pack',
    report: { subtitle: 'Operations in MONTH' },
    slots: {
      MONTH: { type: 'text', label: 'Month' },
      FILE: { type: 'path', label: 'Data file', default: 'feed/flights-MONTH.csv' },
      CARRIER: { type: 'value', of: 'FILE', column: 'carrier', label: 'Carrier' }
    }
  },
  `# %% [markdown]
# # Pack for CARRIER

# %%
#| eval: false
raise ValueError

# %%
import slotbook
slotbook.read_table(FILE, backend="polars")["delay"].sum()
`
);

test.use({ viewport: { width: 900, height: 620 } });

test('the month is said once, in a small window', async ({ page, tmpPath }) => {
  writeFiles(onDisk(tmpPath), {
    'pack.py': PACK,
    'feed/flights-01.csv': 'Acme only\n\ncarrier,delay\nAA,1000\nUA,234\n',
    'feed/flights-02.csv': 'carrier,delay\nAA,3\nUA,4\n'
  });
  const id = `${tmpPath}/pack.py`;
  const press = name => formOf(page).getByRole('button', { name, exact: true }).click();
  const state = () =>
    page.evaluate(() => {
      const { model } = (window as any).jupyterapp.shell.currentWidget.context;
      const sources = model.sharedModel.cells.map(cell => cell.getSource());
      return { sources, subtitle: model.metadata.slotbook.report.subtitle };
    });

  await test.step('the fields and the buttons are in view, and the file follows the month', async () => {
    await page.sidebar.open('left');
    await newFromTemplate(page, { template: id, cwd: tmpPath });
    await boxOf(page, 'Month').fill('03');
    await expect(fieldOf(page, 'FILE')).toContainText('There is no such file');
    await boxOf(page, 'Month').fill('01');
    await expect(fieldOf(page, 'FILE')).toContainText('By default: feed/flights-01.csv');
    await boxOf(page, 'Carrier').fill('AA');
    await expect(formOf(page).getByRole('button', { name: 'Create Report' })).toBeInViewport({
      ratio: 1
    });
    const body = await formOf(page).locator('.slotbook-Form-body').boundingBox();
    expect(body.height).toBeGreaterThan(340);
  });

  await test.step("the report is named after its values, and the reader's note is a warning", async () => {
    await press('Create Report');
    const dialog = page.getByRole('dialog');
    await expect(dialog).toContainText('flights-01.csv: ', { timeout: 120_000 });
    await dialog.getByRole('button', { name: 'Close' }).click();
    const report = fs.readFileSync(onDisk(tmpPath, 'pack 01 AA.html'), 'utf8');
    expect(report).toMatch(/Operations in 01[^]*1234/);
    expect(report).not.toContain('flights-01.csv: ');
    await page.locator('.jp-Notification-Toast-Close').click();
    await closeAll(page);
  });

  await test.step('in the notebook, the note is under its cell', async () => {
    await newFromTemplate(page, { template: id, cwd: tmpPath });
    await expect(boxOf(page, 'Carrier')).toHaveValue('AA');
    await press('Create and Run');
    await expect(page.locator('.jp-OutputArea-output')).toHaveText([/^flights-01\.csv: /, '1234'], {
      timeout: 120_000
    });
  });

  await test.step('a new month changes the file and the subtitle, and an undo both', async () => {
    await run(page, 'slotbook:edit-values', { values: { MONTH: '02' } });
    await expect.poll(state).toMatchObject({ subtitle: 'Operations in 02' });
    expect((await state()).sources[2]).toContain('feed/flights-02.csv');
    await run(page, 'notebook:undo-cell-action');
    await expect.poll(state).toMatchObject({ subtitle: 'Operations in 01' });
  });

  await test.step('two insertions in a row stay whole', async () => {
    for (const CARRIER of ['UA', 'AA']) {
      await run(page, 'slotbook:insert-template', {
        template: id,
        values: { MONTH: '02', CARRIER }
      });
    }
    const titles = (await state()).sources.map(source => /Pack for (..)/.exec(source)?.[1] ?? '-');
    expect(titles.join('')).toBe('AA--UA--AA--');
  });
});
