import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jupyterlab/galata';
import { askPython } from '../tests/support/python.js';
import { expectAccessible } from './accessibility.js';
import { command, partsOf, withPanel } from './histogram-notebook.js';

test('data files open as histograms with no kernel', async ({ page, tmpPath }) => {
  const folder = path.join(process.env.SLOTBOOK_TEST_HOME!, 'root', tmpPath);
  askPython(
    `
import os, numpy as np, pyarrow as pa, pyarrow.parquet as pq
os.chdir(data)
pq.write_table(pa.table({"x": np.random.default_rng(0).permutation(400_000) / 4}), "big.parquet")
waits = pa.array([10**9 * (n % 8) for n in range(80)], pa.duration("ns"))
pq.write_table(pa.table({"n": [n % 3 for n in range(80)], "wait": waits, "desk": ["a", "b"] * 40}), "waits.parquet")
zeros = pa.array(np.zeros(200_000, "int8"))
pq.write_table(pa.table({f"c{n}": zeros for n in range(251)}), "wide.parquet")
import gzip, openpyxl, zipfile
with zipfile.ZipFile("old.csv.zip", "w", zipfile.ZIP_DEFLATED) as old:
    old.writestr("old.csv", "dish,n\\nCrème,1\\nCrème,5\\n".encode("cp1252"))
book = openpyxl.Workbook()
book.active.append(["Read me"])
sheet = book.create_sheet("Sales")
for row in [["shop", "amount"], ["A", 10], ["B", 25], ["C", 7], ["Yhteensä", 42]]:
    sheet.append(row)
book.save("book.xlsx")
with gzip.open("log.jsonl.gz", "wt") as log:
    log.writelines(f'{{"ms": {n % 7}}}\\n' for n in range(70))
with open("long.csv", "w") as long:
    long.write("x\\n" + "".join(f"{n / 4}\\n" for n in range(200_000)))
result = None`,
    folder
  );
  const sales =
    'Umsätze 2024\r\n\r\nOrt;Betrag\r\nKöln;1.234,50\r\nBonn;7,25\r\nKöln;NA\r\nUlm;0,5\r\n';
  const bytes = Buffer.from(`\ufeff${sales}`, 'utf16le');
  fs.writeFileSync(path.join(folder, 'sales.csv'), bytes);
  fs.writeFileSync(path.join(folder, 'days.tsv'), 'day\tn\n01/02/2024\t1\n03/02/2024\t2\n');
  fs.writeFileSync(path.join(folder, 'broken.parquet'), 'not a table');
  const viewer = page.locator('.slotbook-Viewer:visible');
  const histogram = partsOf(viewer);
  const open = name =>
    command(page, 'docmanager:open', { path: `${tmpPath}/${name}`, factory: 'Histogram' });

  await test.step('Open With, on a file as a spreadsheet saves it', async () => {
    await command(page, 'filebrowser:refresh');
    await page.locator('.jp-DirListing-item', { hasText: 'sales.csv' }).click({ button: 'right' });
    await page.locator('.lm-Menu-item', { hasText: 'Open With' }).click();
    await page.locator('.lm-Menu-item', { hasText: 'Histogram' }).click();
    await histogram.setEdges('0, 10, 2000');
    await histogram.expectCounts([2, 1]);
    await expect(viewer).toContainText('1 missing');
    await viewer.getByRole('combobox', { name: 'Show column' }).selectOption('Ort');
    await histogram.expectCounts([2, 1, 1]);
    await expectAccessible(page, '.slotbook-Viewer');
  });

  await test.step('the file is never written or copied', async () => {
    await expect(withPanel(page, panel => panel.context.save())).rejects.toThrow('cannot save');
    expect(fs.readFileSync(path.join(folder, 'sales.csv'))).toEqual(bytes);
    const files = fs.readdirSync(folder, { recursive: true });
    expect(files.filter(name => name.includes('sales'))).toEqual(['sales.csv']);
  });

  await test.step('another column keeps the split, and a duration has its unit', async () => {
    await open('waits.parquet');
    await viewer.getByRole('combobox', { name: 'Split by' }).selectOption('desk');
    await viewer.getByRole('combobox', { name: 'Show column' }).selectOption('wait');
    await expect(viewer.getByRole('application', { name: 'wait by desk' })).toContainText(
      'wait (seconds)'
    );
    await histogram.expectCounts(Array(8).fill(10));
  });

  await test.step('an ambiguous file asks', async () => {
    await open('days.tsv');
    await expect(viewer.getByRole('alert')).toContainText('01/02/2024');
    await expectAccessible(page, '.slotbook-Viewer');
    await viewer.getByRole('button', { name: /^day/i }).click();
    await histogram.setEdges('2024-01-01, 2024-02-01, 2024-03-01');
    await histogram.expectCounts([0, 2]);
    await viewer.getByRole('button', { name: 'Read differently' }).click();
    await viewer.getByRole('button', { name: /^month/i }).click();
    await histogram.setEdges('2024-01-01, 2024-02-01, 2024-03-01');
    await histogram.expectCounts([1, 0]);
  });

  await test.step('a workbook asks for its sheet and about its total', async () => {
    await command(page, 'docmanager:open', { path: `${tmpPath}/book.xlsx` });
    await viewer.getByRole('button', { name: 'Read Sales' }).click();
    await viewer.getByRole('button', { name: /^Leave out everything/ }).click();
    await expect(viewer.getByRole('combobox', { name: 'Bins', exact: true })).toHaveValue('round');
    await histogram.setEdges('0, 20, 50');
    await histogram.expectCounts([2, 1]);
    await command(page, 'docmanager:open', { path: `${tmpPath}/log.jsonl.gz` });
    await expect(viewer).toContainText('Rows: 70');
  });

  await test.step('a sheet asks for its table, and an archive names its encoding', async () => {
    fs.copyFileSync('tests/fixtures/tables/stacked-tables.xlsx', path.join(folder, 'two.xlsx'));
    await open('two.xlsx');
    await expect(viewer.getByRole('alert')).toContainText('There are 2 tables');
    await viewer.getByRole('button', { name: /^Table 2, at A7/ }).click();
    await histogram.setEdges('600, 750, 900');
    await histogram.expectCounts([2, 1]);
    await open('old.csv.zip');
    await expect(viewer).toContainText('looks like Windows-1252');
  });

  await test.step('Reload keeps the column, the bins and the rows left out', async () => {
    const file = path.join(folder, 'month.csv');
    fs.writeFileSync(file, 'a,b\n5,1\n9,2\n6,11\nby us, for you, today\n');
    await open('month.csv');
    await expect(viewer.getByRole('alert')).toContainText('line 5');
    await viewer.getByRole('spinbutton', { name: 'Last rows to leave out' }).fill('1');
    await page.keyboard.press('Enter');
    await viewer.getByRole('combobox', { name: 'Show column' }).selectOption('b');
    await histogram.setEdges('0, 10, 20');
    await histogram.expectCounts([2, 1]);
    fs.writeFileSync(file, 'b,c,a\n1,x,5\n12,x,9\n13,x,6\n14,x,2\n3,x,1\n');
    await viewer.getByRole('button', { name: 'Reload' }).click();
    await expect(viewer).toContainText('Rows: 4');
    await histogram.expectCounts([1, 3]);
    fs.rmSync(file);
    await viewer.getByRole('button', { name: 'Reload' }).click();
    await expect(viewer.getByRole('alert')).toContainText('month.csv is not there');
  });

  await test.step('after one 502, a file still comes in parts', async () => {
    const requests: string[] = [];
    await page.route(/long\.csv/, route => {
      const isPart = route.request().url().includes('/files/');
      const isWhole = route.request().url().includes('content=1');
      requests.push(...(isPart ? ['part'] : isWhole ? ['whole'] : []));
      return isPart && requests.length === 1 ? route.fulfill({ status: 502 }) : route.continue();
    });
    await open('long.csv');
    await expect(viewer).toContainText('Rows: 200,000');
    expect(new Set(requests)).toEqual(new Set(['part']));
    await histogram.settled();
  });

  await test.step('Parquet, also from a host that cannot send parts of a file', async () => {
    await command(page, 'docmanager:open', { path: `${tmpPath}/big.parquet` });
    await histogram.setEdges('0, 0.25, 1000');
    await histogram.expectCounts([1, 3999]);
    await page.route('**/files/**', route => route.fulfill({ status: 404 }));
    await viewer.getByRole('button', { name: 'Reload' }).click();
    await histogram.setEdges('1, 2');
    await histogram.expectCounts([4]);
    await page.unroute('**/files/**');
  });

  await test.step('a crashed parser can be started again', async () => {
    let resume;
    const held = new Promise(resolve => (resume = resolve));
    await page.route('**/files/**', route => held.then(() => route.continue()));
    const started = Promise.all([page.waitForEvent('worker'), page.waitForRequest('**/files/**')]);
    await viewer.getByRole('button', { name: 'Reload' }).click();
    const [worker] = await started;
    await expect(viewer.getByRole('progressbar')).toBeVisible();
    await worker.evaluate(() => void setTimeout(() => reportError(new Error('out of memory'))));
    await expect(viewer.getByRole('alert')).toContainText(/big\.parquet crashed.*out of memory/);
    resume();
    await viewer.getByRole('button', { name: 'Try again' }).click();
    await expect(viewer).toContainText('4 in bins · 0 missing · 399,996 outside');
  });

  await test.step('past the limit it points to a kernel, or reads fewer columns', async () => {
    await open('wide.parquet');
    await expect(viewer.getByRole('alert')).toContainText('50 million values');
    await expect(viewer.locator('pre')).toContainText('dd.read_parquet("wide.parquet")');
    await viewer.getByRole('checkbox', { name: 'c7', exact: true }).check();
    await viewer.getByRole('button', { name: 'Read these columns' }).click();
    await histogram.expectCounts([200_000]);
  });

  await test.step('a damaged file is named, and closing leaves no worker', async () => {
    await open('broken.parquet');
    await expect(viewer.getByRole('alert')).toContainText('broken.parquet');
    await command(page, 'application:close-all');
    await expect.poll(() => page.workers().length).toBe(0);
  });
});
