import fs from 'node:fs';
import { expect, test } from '@jupyterlab/galata';
import {
  boxOf,
  cellsOnDisk,
  closeAll,
  fieldOf,
  filesIn,
  formOf,
  newFromTemplate,
  onDisk,
  penguins,
  previewOf,
  run,
  template,
  writeFiles
} from './pages.js';

const SLOTS = { FILE: { type: 'path' }, COLUMN: { type: 'column', of: 'FILE' } };
const DRAFT = /\/api\/contents\/.*slotbook-[\w-]+\.ipynb/;

function canWriteIn(folder) {
  try {
    fs.rmdirSync(fs.mkdtempSync(`${folder}/`));
    return true;
  } catch {
    return false;
  }
}

test('a form survives faults, and leaves nothing behind', async ({ page, tmpPath }) => {
  writeFiles(onDisk(tmpPath), {
    'load.py': template({ slots: SLOTS }, 'load(FILE, COLUMN)\n'),
    'editor.py': template({ slots: { ...SLOTS, RULE: { type: 'code' } } }, 'f(FILE, COLUMN)\nRULE'),
    'penguins.csv': penguins
  });
  const out = `${tmpPath}/out`;
  fs.mkdirSync(onDisk(out));
  const create = formOf(page).getByRole('button', { name: 'Create Notebook' });
  const contents = (method, ...names) =>
    page.evaluate(
      ([call, paths]: any) => (window as any).jupyterapp.serviceManager.contents[call](...paths),
      [method, names.map(name => `${tmpPath}/${name}`)]
    );
  async function expectFailure(message) {
    await create.click();
    await expect(formOf(page).getByRole('alert')).toContainText(message);
    await expect(boxOf(page, 'COLUMN')).toHaveValue('year');
  }

  let fault;
  await page.route(DRAFT, route => (fault ? fault(route) : route.fallback()));

  await newFromTemplate(page, { template: `${tmpPath}/load.py`, cwd: out });
  await boxOf(page, 'COLUMN').fill('year');
  await boxOf(page, 'FILE').fill('../penguins.csv');

  await test.step('a read-only folder', async () => {
    fs.chmodSync(onDisk(out), 0o555);
    // No folder is read-only to root, so then the server's refusal is played back.
    if (canWriteIn(onDisk(out))) {
      const refusal = { status: 403, json: { message: 'Permission denied' } };
      fault = route => route.fulfill(refusal);
    }
    await expectFailure(`You may not write in the folder ${out}`);
    fs.chmodSync(onDisk(out), 0o755);
    fault = undefined;
  });

  await test.step('a folder that has gone', async () => {
    fs.rmdirSync(onDisk(out));
    await expectFailure(`The folder ${out} does not exist`);
    fs.mkdirSync(onDisk(out));
  });

  for (const method of ['PUT', 'PATCH']) {
    await test.step(`a server that answers ${method} with an error`, async () => {
      const failure = { status: 500, json: { message: `No room for ${method}` } };
      fault = route =>
        route.request().method() === method ? route.fulfill(failure) : route.fallback();
      await expectFailure(`No room for ${method}`);
      expect(filesIn(out)).toEqual([]);
      fault = undefined;
    });
  }

  await test.step('a server that writes the file and then goes away', async () => {
    fault = async route => {
      if (route.request().method() === 'PUT') {
        await route.fetch();
      }
      await route.abort();
    };
    await expectFailure('The server did not answer');
    expect(filesIn(out)).toHaveLength(1);
    fault = undefined;
    await expect.poll(() => filesIn(out), { timeout: 60_000 }).toEqual([]);
  });

  await test.step('the data file is renamed', async () => {
    await contents('rename', 'penguins.csv', 'birds.csv');
    await expect(fieldOf(page, 'FILE')).toContainText('There is no such file');
    await boxOf(page, 'FILE').fill('../birds.csv');
    await boxOf(page, 'COLUMN').fill('yaer');
    await expect(fieldOf(page, 'COLUMN')).toContainText('Did you mean year?');
    await boxOf(page, 'COLUMN').fill('year');
  });

  await test.step('the template is edited, renamed and deleted', async () => {
    writeFiles(onDisk(tmpPath), { 'load.py': template({ slots: SLOTS }, 'read(FILE, COLUMN)\n') });
    await contents('rename', 'load.py', 'read.py');
    await expect(previewOf(page)).toHaveText('read("../birds.csv", "year")');
    await contents('delete', 'read.py');
    await expect(formOf(page)).toContainText('read.py as it was. It was moved or deleted.');
  });

  await test.step('a double click, while someone else takes the name', async () => {
    fault = route => {
      writeFiles(onDisk(out), { 'read.ipynb': 'theirs' });
      return route.fallback();
    };
    await create.dblclick();
    await expect(page.locator('.jp-NotebookPanel')).toBeVisible();
    expect(filesIn(out)).toEqual(['read 2.ipynb', 'read.ipynb']);
    expect(fs.readFileSync(onDisk(out, 'read.ipynb'), 'utf8')).toBe('theirs');
    expect(cellsOnDisk(`${out}/read 2.ipynb`)).toEqual(['read("../birds.csv", "year")']);
  });

  await test.step('the notebook to insert into is closed', async () => {
    await run(page, 'slotbook:insert-template', { template: `${tmpPath}/editor.py` });
    await boxOf(page, 'FILE').fill('../birds.csv');
    await boxOf(page, 'COLUMN').fill('year');
    await boxOf(page, 'RULE').fill('pass');
    await expect(formOf(page).getByRole('button', { name: 'Insert into read 2' })).toBeVisible();
    await page.evaluate(() =>
      [...(window as any).jupyterapp.shell.widgets('main')].find(tab => tab.context).dispose()
    );
    await formOf(page).getByRole('button', { name: 'Insert', exact: true }).click();
    await expect(formOf(page).getByRole('alert')).toContainText('Open a notebook');
    await expect(boxOf(page, 'RULE')).toHaveText('pass');
    await closeAll(page);
  });

  await test.step('100 forms are freed when they close', async () => {
    await page.evaluate(async id => {
      const { commands } = (window as any).jupyterapp;
      const values = { FILE: 'birds.csv', COLUMN: 'year', RULE: 'pass' };
      const closed: any[] = ((window as any).closed100 = []);
      for (let round = 0; round < 100; round++) {
        const args = { template: id, values, form: true };
        const tab = await commands.execute('slotbook:new-from-template', args);
        await new Promise(requestAnimationFrame);
        const parts = [tab, tab.content, tab.node, tab.node.querySelector('.cm-editor')];
        closed.push(parts.map(part => new WeakRef(part)));
        tab.close();
      }
    }, `${tmpPath}/editor.py`);
    const alive = async () => {
      await page.requestGC();
      return page.evaluate(
        () => (window as any).closed100.filter(parts => parts.some(part => part.deref())).length
      );
    };
    // The browser and JupyterLab hold on to whatever had the focus last.
    await expect.poll(alive).toBeLessThanOrEqual(2);
    expect(page.workers()).toEqual([]);
  });
});
