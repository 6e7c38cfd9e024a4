import fs from 'node:fs';
import { expect, test } from '@jupyterlab/galata';
import { expectAccessible } from '../accessibility.js';
import {
  boxOf,
  filesIn,
  formOf,
  newFromTemplate,
  onDisk,
  previewOf,
  run,
  template,
  writeFiles
} from '../templates/pages.js';
import { press, rowOf, statusOf } from './pages.js';

const SALES = template(
  {
    version: 2,
    title: 'Sales',
    report: { code: 'omit' },
    slots: {
      SHOP: { type: 'choice', choices: ['York', 'Hull'], default: 'Hull' },
      DB_PASSWORD: { type: 'text' }
    }
  },
  `# %%
password = DB_PASSWORD
print(SHOP, file=open("runs.txt", "a"), flush=True)
mean = {"York": 12.5, "Hull": float("nan")}[SHOP]

# %% [markdown]
# # Sales in SHOP
#
# The mean is \`{python} mean\`.
`
);

test('a doubtful report is held, reviewed and released', async ({ page, tmpPath }) => {
  const at = (...names) => onDisk(tmpPath, ...names);
  const read = (...names) => fs.readFileSync(at(...names), 'utf8');
  const dialog = page.getByRole('dialog', { name: /may not be fit to send/ });
  writeFiles(at(), { 'sales.py': SALES });

  await test.step('a secret is masked, and Create Report asks about a blank', async () => {
    await newFromTemplate(page, { template: `${tmpPath}/sales.py`, cwd: tmpPath });
    await expect(boxOf(page, 'DB_PASSWORD')).toHaveAttribute('type', 'password');
    await boxOf(page, 'DB_PASSWORD').fill('hunter2-Xq9');
    await expect(previewOf(page)).toContainText('••••••');
    await formOf(page).getByRole('button', { name: 'Create Report' }).click();
    await expect(dialog).toContainText('The text shows nan for mean.', { timeout: 120_000 });
    await expectAccessible(page, '.jp-Dialog');
    await dialog.getByRole('button', { name: 'Hold for Review' }).click();
    await expect(formOf(page).getByRole('button', { name: 'Open the Held Report' })).toBeVisible();
    expect(filesIn(tmpPath)).not.toContain('sales.html');
    expect(read('slotbook-review', 'sales.html')).toContain('The mean is nan');
  });

  await test.step('a batch holds the row, and Review opens its report', async () => {
    await formOf(page).getByRole('button', { name: 'Make Reports…' }).click();
    await expect(statusOf(page)).toHaveText('2 reports to make.');
    await press(page, 'Make Reports');
    await expect(statusOf(page)).toHaveText('2 reports: 1 made, 1 held.', { timeout: 120_000 });
    await expect(rowOf(page, 'Hull.html')).toContainText('The text shows nan for mean.');
    await expect(page.getByRole('button', { name: 'Review All' })).toBeVisible();
    await expectAccessible(page, '.slotbook-Batch');
    expect(filesIn(`${tmpPath}/reports`)).not.toContain('Hull.html');
    await press(page, 'Review');
    await expect(page.frameLocator('iframe:visible').locator('main')).toContainText('mean is nan');
    await run(page, 'application:close');
  });

  await test.step('Release puts that file in place, and runs nothing', async () => {
    const [held, runs] = [read('slotbook-review', 'reports', 'Hull.html'), read('runs.txt')];
    await press(page, 'Release');
    await expect(statusOf(page)).toHaveText('2 reports: 2 made.');
    await expect(page.getByRole('button', { name: 'Open Index' })).toBeVisible();
    expect([read('reports', 'Hull.html'), read('runs.txt')]).toEqual([held, runs]);
    expect(read('reports', 'index.html')).toContain('href="Hull.html"');
    expect(filesIn(`${tmpPath}/slotbook-review/reports`)).toEqual([]);
  });

  await test.step('an export asks too, and with no dialog it holds', async () => {
    const cell = { cell_type: 'code', metadata: {}, outputs: [], execution_count: 1 };
    const cells = [{ ...cell, source: 'password = "hunter2-Xq9"' }];
    writeFiles(at(), {
      'n.ipynb': JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: {}, cells })
    });
    const path = `${tmpPath}/n.ipynb`;
    const failure = await page.evaluate(
      args =>
        window.jupyterapp.commands.execute('slotbook:export-html', args).catch(e => ({ ...e })),
      { path, output: `${tmpPath}/n.html` }
    );
    expect(failure).toMatchObject({ name: 'HeldError', path: `${tmpPath}/slotbook-review/n.html` });
    const exported = run(page, 'slotbook:export-html', { path });
    await page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true }).click();
    await expect(dialog).toContainText('The value of password is in the export.');
    expect(filesIn(tmpPath)).not.toContain('n.html');
    await dialog.getByRole('button', { name: 'Export Anyway' }).click();
    await exported;
    await expect.poll(() => filesIn(tmpPath)).toContain('n.html');
    await expect.poll(() => filesIn(`${tmpPath}/slotbook-review`)).not.toContain('n.html');
  });
});
