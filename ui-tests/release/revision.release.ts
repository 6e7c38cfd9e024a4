import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { reviseAndUpdate, sources } from '../revision-job.js';
import { test } from './environment.js';
import { built } from './packages.js';

test('revising and updating with jupyter-collaboration', async ({ page, browser, environment }) => {
  environment.install(built('.whl'), 'jupyterlab<5', 'jupyter-collaboration');
  environment.report('jupyterlab', 'jupyter-collaboration');
  fs.mkdirSync(path.join(environment.folder, '.jupyter'));
  fs.writeFileSync(
    path.join(environment.folder, '.jupyter', 'jupyter_lab_config.json'),
    JSON.stringify({ LabApp: { expose_app_in_browser: true } })
  );
  const url = await environment.jupyter('jupyterlab');
  await page.goto(url);
  await page.locator('.jp-Launcher').waitFor();

  const colleague = await browser.newPage();
  await reviseAndUpdate(page, environment.workspace, '', async () => {
    if (colleague.url() === 'about:blank') {
      await colleague.goto(url.replace('lab?', 'lab/workspaces/other/tree/gentoo.ipynb?'));
      await colleague.locator('.jp-Notebook h1').waitFor();
    }
    await expect.poll(() => sources(colleague)).toEqual(await sources(page));
  });
  await colleague.close();
});
