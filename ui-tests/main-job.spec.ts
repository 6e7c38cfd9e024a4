import path from 'node:path';
import { expect, test } from '@jupyterlab/galata';
import {
  COLUMN,
  expectCountsOfNumpy,
  explore,
  exploreAndExport,
  fillTemplate,
  NOTEBOOK,
  readOffline,
  waitForKernel
} from './main-job.js';

test.beforeEach(async ({ page, tmpPath }) => {
  await page.contents.uploadFile('examples/penguins.csv', `${tmpPath}/penguins.csv`);
});

test('template → notebook → histogram → offline report', async ({ page }) => {
  await test.step('fill the template', () => fillTemplate(page));
  await exploreAndExport(page);
});

test('the same by keyboard alone @release', async ({ page, tmpPath }) => {
  const { keyboard } = page;
  const fromPalette = async label => {
    await keyboard.press('ControlOrMeta+Shift+C');
    await expect(page.locator('.lm-CommandPalette-input')).toBeFocused();
    await keyboard.type(label);
    await expect(page.locator('.lm-CommandPalette-item.lm-mod-active')).toContainText(label);
    await keyboard.press('Enter');
  };
  const reach = (target, key) =>
    expect(async () => {
      await keyboard.press(key);
      expect(await target.and(page.locator(':focus')).count()).toBe(1);
    }).toPass({ intervals: [200], timeout: 30_000 });

  await fromPalette('New Notebook from Template');
  await expect(page.getByRole('button', { name: 'Column profile' })).toBeVisible();
  await keyboard.type('Column profile\n');
  await expect(page.getByLabel('Data file', { exact: true })).toBeFocused();
  await keyboard.type('penguins.csv');
  await reach(page.getByLabel('Column', { exact: true }), 'Tab');
  await keyboard.type(COLUMN);
  await keyboard.press('ControlOrMeta+Enter');

  await waitForKernel(page);
  await fromPalette('Run All Cells');
  await expect(page.getByText('0 of 344 rows repeat')).toBeAttached();
  await reach(page.locator('.jp-Cell', { hasText: 'slotbook.histogram(' }), 'ArrowUp');
  await reach(page.getByRole('combobox', { name: 'Bins' }), 'Tab');
  await keyboard.type('N');
  await reach(page.getByLabel('Number of bins'), 'Tab');
  await keyboard.type('13\n');

  await fromPalette('Export Slotbook Report');
  await expect(page.getByRole('dialog').getByRole('status')).toContainText('in the Coda');
  await keyboard.press('Enter');
  await expect(page.locator('.Toastify__toast', { hasText: 'Exported' })).toBeVisible();
  const file = path.join(process.env.SLOTBOOK_TEST_HOME!, 'root', tmpPath, `${NOTEBOOK}.html`);
  await readOffline(page, file, async report => {
    await explore(report);
    await expectCountsOfNumpy(report, 13);
  });
});
