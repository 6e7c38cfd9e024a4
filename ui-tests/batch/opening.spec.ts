import fs from 'node:fs';
import { expect, test } from '@jupyterlab/galata';
import { onDisk, run, writeFiles } from '../templates/pages.js';
import { press, rowOf, screenOf, statusOf } from './pages.js';

const REPORT = `# %% [markdown]
# # Sales of SHOP

# %%
from pathlib import Path
print(Path("month" + ".txt").read_text(), "\\n." * 80)

# %% [markdown]
# ## Stock
# ## Staff
# ## Outlook
`;

test("the screen opens today's report, with its scripts and links", async ({ page, tmpPath }) => {
  writeFiles(onDisk(tmpPath), {
    't.py': REPORT,
    'month.txt': 'January',
    'rows.csv': 'SHOP\nSão Paulo #1\n'
  });
  // A server with a token would refuse a page's own requests.
  const requests: string[] = [];
  page.on('request', request => requests.push(request.url()));
  const viewer = page.frameLocator('.jp-HTMLViewer iframe:visible');
  const toScreen = () => page.getByRole('tab', { name: /^Reports/ }).click();
  const openReport = () => rowOf(page, '.html').getByRole('button').click();
  const args = { template: `${tmpPath}/t.py`, cwd: tmpPath, rows: 'rows.csv', resume: true };
  await run(page, 'slotbook:make-reports', args);
  await press(page, 'Make Reports');
  await expect(statusOf(page)).toHaveText('1 report: 1 made.');

  await test.step('a tab that is still open shows the next month', async () => {
    await openReport();
    await expect(viewer.getByText('January')).toBeVisible();
    await toScreen();
    await press(page, 'Make Again');
    await expect(rowOf(page, '.html')).toContainText('Up to date');
    // A double click in the file browser makes such a copy.
    const [name] = fs.readdirSync(onDisk(tmpPath, 'reports')).filter(each => /#1/.test(each));
    await page.evaluate(
      path => window.jupyterapp.serviceManager.contents.createCheckpoint(path),
      `${tmpPath}/reports/${name}`
    );
    await expect(screenOf(page).getByRole('button', { name: 'Open Index' })).toBeVisible();
    writeFiles(onDisk(tmpPath), { 'month.txt': 'February' });
    await press(page, 'Make Again');
    await expect(rowOf(page, '.html')).toContainText('Made');
    await openReport();
    await expect(viewer.getByText('February')).toBeVisible();
    await expect(page.locator('.jp-HTMLViewer')).toHaveCount(1);
  });

  await test.step('a contents link moves within the page', async () => {
    const body = viewer.locator('body');
    await body.evaluate(node => (node.dataset.mark = 'as it was'));
    await viewer.getByRole('link', { name: 'Outlook' }).first().click();
    await expect(viewer.getByRole('heading', { name: 'Outlook' })).toBeInViewport();
    expect(await body.evaluate(node => [location.hash, node.dataset.mark, origin])).toEqual([
      '#Outlook',
      'as it was',
      'null'
    ]);
  });

  await test.step('the index searches, leads to a report, and comes back', async () => {
    await toScreen();
    await press(page, 'Open Index');
    const link = viewer.getByRole('link', { name: 'Sales of São Paulo #1' });
    await link.click();
    await expect(viewer.getByText('February')).toBeVisible();
    await page.getByRole('button', { name: 'Back', exact: true }).click();
    await viewer.getByRole('searchbox').fill('York');
    await expect(link).toBeHidden();
    expect(requests.filter(url => url.includes('/files/'))).toEqual([]);
    // The folder of checkpoints has no copy of a page, least of all January's.
    const entries = fs.readdirSync(onDisk(tmpPath, 'reports'), {
      recursive: true,
      withFileTypes: true
    });
    expect(entries.filter(entry => entry.isFile())).toHaveLength(3);
  });
});
