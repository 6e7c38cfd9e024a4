/** The main job, from the wheel, in every host that the manual lists. */
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { root } from '../../scripts/project.js';
import {
  changeBins,
  COLUMN,
  expectCountsOfNumpy,
  exploreAndExport,
  exportReport,
  fillTemplate,
  histogramOf,
  NOTEBOOK,
  readOffline,
  showHistogram
} from '../main-job.js';
import { test } from './environment.js';
import { built } from './packages.js';

const { peerDependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
const OLDEST = peerDependencies['@jupyterlab/application'].replace('^', '');

const LABS = {
  'the oldest JupyterLab': { packages: [`jupyterlab==${OLDEST}`] },
  'the newest JupyterLab, under a base URL': { packages: ['jupyterlab<5'], base: '/user/a%40b/' },
  'JupyterLab with jupytext': { packages: ['jupyterlab<5', 'jupytext'] }
};

for (const [name, { packages, base }] of Object.entries<any>(LABS)) {
  test(name, async ({ page, environment }) => {
    environment.install(built('.whl'), 'pandas', ...packages);
    environment.report('jupyterlab', 'jupytext');
    await page.goto(await environment.jupyter('jupyterlab', base));
    await fillTemplate(page);
    await exploreAndExport(page);
  });
}

test('Notebook 7', async ({ page, environment }) => {
  environment.install(built('.whl'), 'pandas', 'notebook>=7,<8');
  environment.report('notebook');
  await page.goto(await environment.jupyter('notebook'));
  const [notebook] = await Promise.all([page.waitForEvent('popup'), fillTemplate(page)]);
  await exploreAndExport(notebook);
});

test('jupyter-collaboration with two browsers', async ({ page, browser, environment }) => {
  environment.install(built('.whl'), 'pandas', 'jupyterlab<5', 'jupyter-collaboration');
  environment.report('jupyterlab', 'jupyter-collaboration');
  const url = await environment.jupyter('jupyterlab');
  await page.goto(url);
  await fillTemplate(page);
  await expect(page.locator('.jp-Notebook h1').first()).toBeVisible();

  const colleague = await browser.newPage();
  await colleague.goto(url.replace('lab?', `lab/workspaces/other/tree/${NOTEBOOK}.ipynb?`));
  await expect(colleague.locator('.jp-Notebook h1').first()).toContainText(COLUMN);
  await exploreAndExport(page);

  await showHistogram(colleague);
  await expect(colleague.locator('.slotbook-histogram')).toContainText('Live');
  await changeBins(colleague, 7);
  await expectCountsOfNumpy(colleague, 7);
  await colleague.close();
});

test('JupyterLite, with no server', async ({ page, environment }) => {
  environment.install(built('.whl'), 'jupyterlite-core', 'jupyter-server');
  environment.report('jupyterlite-core');
  environment.run('jupyter-lite', ['build', '--contents=penguins.csv', '--output-dir=site']);
  const files = port => [String(port), '--bind=127.0.0.1', '--directory=site'];
  await page.goto(`${await environment.serve('http.server', files)}lab/index.html`);

  await test.step('the file viewer', async () => {
    await page
      .locator('.jp-DirListing-item', { hasText: 'penguins.csv' })
      .click({ button: 'right' });
    await page.locator('.lm-Menu-item', { hasText: 'Open With' }).click();
    await page.locator('.lm-Menu-item', { hasText: 'Histogram' }).click();
    await page.getByRole('combobox', { name: 'Show column' }).selectOption(COLUMN);
    await expect(histogramOf(page)).toContainText('342 in bins · 2 missing');
    await changeBins(page, 13);
    await expectCountsOfNumpy(page, 13);
  });
  await test.step('a template and its export', async () => {
    await fillTemplate(page);
    await page.getByRole('dialog').getByRole('button', { name: 'No Kernel' }).click();
    await expect(page.locator('.jp-Notebook h1').first()).toContainText(COLUMN);
    await readOffline(page, await exportReport(page), async report => {
      // The template asks for folded code.
      await expect(report.locator('details', { hasText: 'slotbook.histogram(' })).toBeVisible();
    });
  });
});
