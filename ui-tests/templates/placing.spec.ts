import fs from 'node:fs';
import { expect, test } from '@jupyterlab/galata';
import {
  boxOf,
  closeAll,
  formOf,
  newFromTemplate,
  onDisk,
  run,
  template,
  writeFiles
} from './pages.js';

const COUNT = template(
  {
    title: 'Côte',
    description: 'Counts the **rows** of `FILE`.',
    slots: { FILE: { type: 'path', default: 'sales.csv' }, NAME: { type: 'text' } }
  },
  '# # NAME\n\ndata = open(FILE)\n\n# # Coda\n\ndata.close()\n'
);

test.afterAll(() => {
  ['templates', 'sales.csv'].forEach(name => fs.rmSync(onDisk(name), { recursive: true }));
});

test('a notebook and its cells land where they work', async ({ page, tmpPath }) => {
  writeFiles(onDisk(), { 'templates/count.py': COUNT, 'sales.csv': 'a\n1\n' });
  writeFiles(onDisk(tmpPath), { 'note.py': '# # Note\n\nprint(TEXT)\n' });
  const sidebar = page.getByRole('region', { name: 'Templates' });
  const id = 'templates/count.py';
  const browse = path => run(page, 'filebrowser:go-to-path', { path, dontShowBrowser: true });

  await test.step('with the file browser in templates/, the notebook goes beside it', async () => {
    await browse('/templates');
    await page.sidebar.openTab('slotbook-templates');
    await sidebar.getByRole('searchbox').fill('cote');
    await expect(sidebar.locator('.slotbook-TemplateRow-description')).toHaveText([
      'Counts the rows of FILE.'
    ]);
    await page.keyboard.press('Enter');
    await expect(boxOf(page, 'Folder')).toHaveValue('');
    await boxOf(page, 'Folder').fill('templates');
    await expect(formOf(page)).toContainText('will be listed as a template');
    await expect(boxOf(page, 'FILE')).toHaveValue('../sales.csv');
    await sidebar.getByRole('searchbox').fill('');
  });

  await test.step('an open form moves to the folder that it is asked for in', async () => {
    await newFromTemplate(page, { template: id, cwd: `${tmpPath}/a` });
    await expect(boxOf(page, 'Folder')).toHaveValue(`${tmpPath}/a`);
    await expect(boxOf(page, 'FILE')).toHaveValue('../../sales.csv');
    await closeAll(page);
  });

  await test.step('Make Reports… starts from the form, and from the list', async () => {
    await newFromTemplate(page, { template: id, cwd: tmpPath });
    await expect(boxOf(page, 'FILE')).toHaveValue('../sales.csv');
    await boxOf(page, 'NAME').fill('typed');
    await formOf(page).getByRole('button', { name: 'Make Reports…' }).click();
    const tabs = page.getByRole('main').getByRole('tab', { name: /Reports/ });
    await expect(tabs).toHaveCount(1);
    await closeAll(page);
    await sidebar.getByRole('searchbox').press('ArrowDown');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await expect(tabs).toHaveCount(1);
    await closeAll(page);
  });

  await test.step("a link's form comes back after a reload with the link's values", async () => {
    const workspace = () =>
      page.evaluate(async () =>
        JSON.stringify(await (window as any).jupyterapp.serviceManager.workspaces.fetch('default'))
      );
    // The forms that were closed are forgotten, and their last values are not.
    await expect.poll(workspace).toContain('"NAME":"typed"');
    await expect.poll(workspace).not.toContain('slotbook-form:');
    const kept = page.waitForResponse(reply => !!reply.request().postData()?.includes('linked-1'));
    const query = `slotbook=${id}&slotbook-folder=${tmpPath}&slotbook.NAME=linked-1`;
    await page.evaluate(search => location.assign(`${location.pathname}?${search}`), query);
    await kept;
    await page.evaluate(() => {
      document.body.replaceChildren();
      location.reload();
    });
    await expect(boxOf(page, 'NAME')).toHaveValue('linked-1');
    await expect(formOf(page)).toContainText('These values came from a link');
  });

  await test.step('inserted cells keep clear of a Coda, and bring their own', async () => {
    await formOf(page).getByRole('button', { name: 'Create Notebook' }).click();
    await expect(page.locator('.jp-NotebookPanel .jp-Cell')).toHaveCount(4);
    const insertInCoda = async (name, values) => {
      await page.evaluate(() => {
        const { content } = (window as any).jupyterapp.shell.currentWidget;
        content.activeCellIndex = content.widgets.length - 2;
      });
      await run(page, 'slotbook:insert-template', { template: name, values });
    };
    await insertInCoda(`${tmpPath}/note.py`, { TEXT: 'hello' });
    await insertInCoda(id, { FILE: 'b.csv', NAME: 'second' });
    const cells = await page.evaluate(() => {
      const { model } = (window as any).jupyterapp.shell.currentWidget.context;
      return model.sharedModel.cells.map(cell => cell.getSource());
    });
    const coda = ['# Coda', 'data.close()', '*End of Coda*'];
    expect(cells).toEqual([
      ...['# linked-1', 'data = open("../sales.csv")', '# Note', 'print("hello")', ...coda],
      ...['# second', 'data = open("b.csv")', ...coda]
    ]);
  });
});
