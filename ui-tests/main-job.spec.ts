import { test } from '@jupyterlab/galata';
import { exploreAndExport, fillTemplate } from './main-job.js';

test.beforeEach(async ({ page, tmpPath }) => {
  await page.contents.uploadFile('examples/penguins.csv', `${tmpPath}/penguins.csv`);
});

test('template → notebook → histogram → offline report', async ({ page }) => {
  await test.step('fill the template', () => fillTemplate(page));
  await exploreAndExport(page);
});
