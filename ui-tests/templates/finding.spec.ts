import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jupyterlab/galata';
import {
  boxOf,
  cellsOnDisk,
  closeAll,
  formOf,
  home,
  newFromTemplate,
  onDisk,
  previewOf,
  template,
  writeFiles
} from './pages.js';
import { expectAccessible } from '../accessibility.js';

const team = path.join(home, 'data', 'notebook_templates');
const settings = fs.readFileSync(
  new URL('../../tests/fixtures/formats/templates-settings-1.json', import.meta.url),
  'utf8'
);

test.beforeAll(() => {
  writeFiles(onDisk('templates'), {
    'sales.py': template({ title: 'Sales', description: '<b>By region</b>' }, 'zebra(REGION)\n'),
    'old/broken.py': template({ slots: { COUNT: { type: 'intger' } } }, 'print(COUNT)\n'),
    'old/damaged.ipynb': '{"cells": [',
    '__init__.py': '',
    'notes.txt': ''
  });
  writeFiles(onDisk('analyses'), { 'shared/plain.py': "greet( 'hello' ,NAME )\n" });
  const cells = [{ cell_type: 'markdown', metadata: {}, source: ['# Team sample'] }];
  const notebook = { nbformat: 4, nbformat_minor: 2, metadata: {}, cells };
  writeFiles(team, { 'group/Sample #1.ipynb': JSON.stringify(notebook) });
});

test.afterAll(() => {
  for (const folder of [team, onDisk('templates'), onDisk('analyses')]) {
    fs.rmSync(folder, { recursive: true });
  }
});

test('templates are found in every source', async ({ page, tmpPath }) => {
  const sidebar = page.getByRole('region', { name: 'Templates' });
  const titles = source => sidebar.locator(`[data-source=${source}] .slotbook-TemplateRow-title`);
  const searchBox = sidebar.getByRole('searchbox');

  await test.step('the workspace, the team and the built-ins need no configuration', async () => {
    await page.sidebar.openTab('slotbook-templates');
    await expect(titles('workspace')).toHaveText(['broken.py', 'damaged.ipynb', 'Sales']);
    await expect(titles('team')).toHaveCount(1);
    await expect(titles('builtin')).toHaveCount(
      fs
        .readdirSync(new URL('../../templates', import.meta.url))
        .filter(name => /^[^_].*\.py$/.test(name)).length
    );
    await expect(sidebar.getByText('<b>By region</b>')).toBeVisible();
  });

  await test.step('a broken template shows its error in its own row', async () => {
    await expect(sidebar.locator('.slotbook-TemplateRow-error')).toHaveText([
      /broken\.py:3.*intger/,
      /damaged\.ipynb/
    ]);
    await expectAccessible(page, '#slotbook-templates');
    await titles('workspace').first().click();
    await page.getByRole('button', { name: 'Edit the Template' }).click();
    await expect(page.locator('.jp-FileEditor')).toContainText('intger');
  });

  await test.step('the list follows the files', async () => {
    await page.evaluate(async () => {
      const { contents } = (window as any).jupyterapp.serviceManager;
      const content = 'print(COUNT)';
      await contents.save('templates/old/broken.py', { type: 'file', format: 'text', content });
      await contents.delete('templates/old/damaged.ipynb');
    });
    await expect(sidebar.locator('.slotbook-TemplateRow-error')).toHaveCount(0);
    writeFiles(onDisk('templates'), { 'sales.py': template({ title: 'Takings' }, 'zebra(AREA)') });
    await sidebar.getByRole('button', { name: 'Refresh templates' }).click();
    await expect(titles('workspace').last()).toHaveText('Takings');
  });

  await test.step('search reads the text, and the keyboard opens a result', async () => {
    await searchBox.fill('ZEBRA');
    await expect(sidebar.locator('.slotbook-TemplateRow-title')).toHaveText(['Takings']);
    await searchBox.fill('team sample');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await expect(previewOf(page).getByRole('heading')).toHaveText('Team sample');
    await searchBox.fill('');
  });

  await test.step('another extension adds 1,000 templates, and the page keeps drawing', async () => {
    const framesWhileReading = await page.evaluate(async () => {
      const sources = await (window as any).galata.getPlugin('slotbook:template-sources');
      sources.add({ id: 'down', label: 'Down', list: () => Promise.reject(new Error('No line')) });
      let frame = 0;
      const tick = () => requestAnimationFrame(() => (frame++, tick()));
      tick();
      const frames = new Set();
      let reads = 0;
      await new Promise<void>(done => {
        (window as any).added = sources.add({
          id: 'acme',
          label: 'Acme',
          list: async () => Array.from({ length: 1000 }, (_, index) => ({ path: `${index}.py` })),
          async read(name) {
            frames.add(frame);
            if (++reads === 1000) {
              done();
            }
            return `word${name.replace('.', '_')} = VALUE\n`.repeat(20);
          }
        });
      });
      return frames.size;
    });
    expect(framesWhileReading).toBeGreaterThan(1);
    await expect(titles('acme')).toHaveCount(1000);
    await expect(sidebar.locator('[data-source=down]')).toContainText('No line');
    await searchBox.fill('word999_');
    await expect(titles('acme')).toHaveCount(1);
    await searchBox.press('Enter');
    await expect(boxOf(page, 'VALUE')).toBeFocused();
    await searchBox.fill('');
    await page.evaluate(() => (window as any).added.dispose());
    await expect(sidebar.locator('[data-source=acme]')).toHaveCount(0);
  });

  await test.step('the launcher and the palette open the list in a tab', async () => {
    const gallery = page.locator('.slotbook-mod-gallery');
    await closeAll(page);
    await page.locator('.jp-LauncherCard', { hasText: 'From Template' }).click();
    await expect(gallery.getByRole('searchbox')).toBeFocused();
    await gallery.getByRole('button', { name: /Column profile/ }).click();
    await expect(boxOf(page, 'Folder')).toHaveValue(tmpPath);
    await expect(gallery).toHaveCount(0);

    await page.keyboard.press('ControlOrMeta+Shift+C');
    await page.keyboard.type('New Notebook from Template');
    await expect(page.locator('.lm-CommandPalette-item.lm-mod-active')).toContainText('Template');
    await page.keyboard.press('Enter');
    await expect(gallery.getByRole('button', { name: /Takings/ })).toBeVisible();
  });

  await test.step('the settings of the first release still apply', async () => {
    await page.evaluate(async raw => {
      const plugin = '@jupyterlab/apputils-extension:settings';
      await (await (window as any).galata.getPlugin(plugin)).upload('slotbook:templates', raw);
    }, settings);
    await expect(sidebar.locator('[data-source=workspace] .slotbook-TemplateRow')).toHaveText([
      /analyses\/shared\/plain\.py/
    ]);

    const args = { template: 'analyses/shared/plain.py' };
    await newFromTemplate(page, args);
    await boxOf(page, 'NAME').fill('7');
    await expect(previewOf(page)).toHaveText("greet( 'hello' ,7 )");
    await formOf(page).getByRole('button', { name: 'Create Notebook' }).click();
    await expect(formOf(page)).toHaveCount(0);
    expect(cellsOnDisk(`${tmpPath}/plain.ipynb`)).toEqual(["greet( 'hello' ,7 )"]);
    await newFromTemplate(page, args);
    await expect(boxOf(page, 'NAME')).toHaveValue('');
  });
});
