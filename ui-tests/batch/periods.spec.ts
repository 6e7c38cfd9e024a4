/** The tutorial's three months in JupyterLab, with its own template and three of its airlines. */
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@jupyterlab/galata';
import { askPython } from '../../tests/support/python.js';
import { expectAccessible } from '../accessibility.js';
import { boxOf, filesIn, formOf, newFromTemplate, onDisk, writeFiles } from '../templates/pages.js';
import { press, rowOf, screenOf, statusOf } from './pages.js';

const [, TEMPLATE] = /```python templates\/carrier.py\n([^]*?)```/.exec(
  fs.readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8')
)!;

/** Writes the months, and gives each airline's change in points from February to March. */
const MONTHS = `
import os, runpy
import pandas as pd
script = os.path.abspath("examples/get_flights.py")
os.chdir(data)
runpy.run_path(script)
late = {}
for month in ["01", "02", "03", "03-fixed"]:
    flights = pd.read_csv(f"flights-2013-{month}.csv").query("carrier in ['DL', 'OO', 'UA']")
    flights.to_csv(f"flights-2013-{month}.csv", index=False)
    late[month] = flights.dropna().groupby("carrier")["dep_delay"].agg(lambda d: (d > 15).mean())
result = (100 * (late["03-fixed"] - late["02"])).to_dict()
`;

test('January, February, a broken March that is held, and the mended March', async ({
  page,
  tmpPath
}) => {
  const at = (...names) => onDisk(tmpPath, ...names);
  writeFiles(at(), { 'carrier.py': TEMPLATE });
  const points = askPython(MONTHS, at());
  const template = `${tmpPath}/carrier.py`;

  async function plan(month: string) {
    await boxOf(page, 'Month').fill(month);
    await screenOf(page).getByLabel('File names').fill(`${month}/{CARRIER}.html`);
    await expect(rowOf(page, `${month}/UA.html`)).toBeVisible();
  }

  await test.step('January has nothing to compare with', async () => {
    await newFromTemplate(page, { template, cwd: tmpPath });
    await boxOf(page, 'Month').fill('2013-01');
    await expect(formOf(page)).toContainText('2013-01 is the first period');
    await formOf(page).getByRole('button', { name: 'Make Reports…' }).click();
    await plan('2013-01');
    await press(page, 'Make Reports');
    await expect(statusOf(page)).toHaveText('3 reports: 3 made.', { timeout: 120_000 });
  });

  await test.step('February passes, and March is held', async () => {
    await plan('2013-02');
    await press(page, 'Make Reports');
    await expect(statusOf(page)).toHaveText('2 reports: 2 made.', { timeout: 120_000 });
    await plan('2013-03');
    await expect(screenOf(page)).toContainText(/will be held.*"dep_delay" in another unit/);
    await press(page, 'Make Reports');
    await expect(statusOf(page)).toHaveText('2 reports: 2 held.', { timeout: 120_000 });
    expect(filesIn(`${tmpPath}/2013-03`)).not.toContain('UA.html');
    expect(filesIn(`${tmpPath}/slotbook-history/carrier`)).toEqual([
      '2013-01.jsonl',
      '2013-02.jsonl'
    ]);
  });

  await test.step("the mended March has pandas' changes, by which the index sorts", async () => {
    await boxOf(page, 'Flights').fill('flights-2013-03-fixed.csv');
    await screenOf(page).getByLabel('If files exist').selectOption('resume');
    await expect(statusOf(page)).toHaveText('2 reports to make.');
    await press(page, 'Make Reports');
    await expect(statusOf(page)).toHaveText('2 reports: 2 made.', { timeout: 120_000 });
    await expect(screenOf(page).getByRole('button', { name: 'Open Index' })).toBeVisible();
    const index = await page.context().newPage();
    await index.goto(pathToFileURL(at('2013-03', 'index.html')).href);
    await index.getByRole('button', { name: 'Late since 2013-02' }).click();
    await expect(index.locator('tbody tr')).toHaveText(
      ['UA', 'DL'].map(name => new RegExp(`${name}.*\\+${points[name].toFixed(1)} pt, worse`))
    );
    await expectAccessible(index);
    await index.close();
  });

  await test.step('the form checks the feed, and Create Report keeps the memory out of its folder', async () => {
    writeFiles(at('sent'), { 'README.txt': '' });
    await newFromTemplate(page, { template, cwd: `${tmpPath}/sent` });
    await boxOf(page, 'Month').fill('2013-03');
    await boxOf(page, 'Flights').fill('../flights-2013-03.csv');
    await boxOf(page, 'Airline').fill('UA');
    await expect(formOf(page)).toContainText(/would be held.*"dep_delay" in another unit/s);
    await boxOf(page, 'Flights').fill('../flights-2013-03-fixed.csv');
    await expect(formOf(page)).not.toContainText('would be held');
    await formOf(page).getByRole('button', { name: 'Create Report' }).click();
    const pages = () => filesIn(`${tmpPath}/sent`).filter(name => name !== 'README.txt');
    await expect.poll(pages, { timeout: 120_000 }).toEqual([expect.stringMatching(/\.html$/)]);
    expect(fs.readFileSync(at('sent', pages()[0]), 'utf8')).toMatch(
      new RegExp(`\\+${points.UA.toFixed(1)} pt, worse[^]*flights-2013-03-fixed.csv, 9,160 rows`)
    );
  });
});
