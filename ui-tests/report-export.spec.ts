/** Exporting from JupyterLab. The tests read and write the server's folder directly. */
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jupyterlab/galata';
import { convertNbToHtml } from '../lib/core/report/index.js';
import { code, markdown, notebook, PIXEL, stream } from '../tests/core/report/notebooks.js';
import { expectAccessible } from './accessibility.js';
import { tour } from './report-tour.js';

const NO_KERNEL = { shouldStart: false, canStart: false };

function workspace(page, tmpPath) {
  const onDisk = name => path.join(process.env.SLOTBOOK_TEST_HOME!, 'root', tmpPath, name);
  const command = (id, args = {}) =>
    page.evaluate(
      ([id, args]) => window.jupyterapp.commands.execute(id, args).then(result => result?.warnings),
      [id, args]
    );
  return {
    command,
    read: name => fs.readFileSync(onDisk(name), 'utf8'),
    write: (name, content) => fs.writeFileSync(onDisk(name), content),
    files: () => fs.readdirSync(onDisk('')).filter(name => !name.startsWith('.')),
    async open(name) {
      await command('docmanager:open', { path: `${tmpPath}/${name}`, kernelPreference: NO_KERNEL });
      await page.evaluate(() => (window.jupyterapp.shell.currentWidget as any).context.ready);
    }
  };
}

test('the dialog exports, remembers, and survives faults', async ({ page, tmpPath }) => {
  const { command, read, write, files, open } = workspace(page, tmpPath);
  const cells = [
    markdown('# Sales\n\n![](gone.png)', { metadata: { tags: ['brief'] } }),
    code('the_code', [stream('the_output')]),
    code('the_draft', [], { tags: ['remove-cell'] })
  ];
  write('sales.ipynb', JSON.stringify(notebook(cells, { slotbook: { title: 'the_record' } })));
  await open('sales.ipynb');
  const dialog = page.getByRole('dialog', { name: 'Export Slotbook Report' });
  const field = name => dialog.getByRole('textbox', { name, exact: true });
  const choose = (name, label) => dialog.getByRole('combobox', { name }).selectOption({ label });
  const press = name => dialog.getByRole('button', { name, exact: true }).click();
  const notice = text => page.locator('.Toastify__toast', { hasText: text });
  const openDialog = () => page.menu.clickMenuItem('File>Export Slotbook Report…');

  await test.step('a Coda is added once, and its cells are marked as it is edited', async () => {
    const marked = page.locator('[data-slotbook-coda="Coda · not exported"]');
    await page.menu.clickMenuItem('Edit>Add Coda');
    await expect(page.locator('.jp-Cell').nth(4).locator('.cm-content')).toBeFocused();
    await page.keyboard.type('the_secret');
    await command('slotbook:add-coda');
    await expect(marked).toHaveCount(2);
    const setHeading = source =>
      page.evaluate(source => {
        const { model } = window.jupyterapp.shell.currentWidget as any;
        model.sharedModel.cells[3].setSource(source);
      }, source);
    await setHeading('# Notes');
    await expect(marked).toHaveCount(0);
    await setHeading('# Coda');
    await expect(marked).toHaveCount(2);
  });

  await test.step('the dialog counts what is left out, and passes axe', async () => {
    await openDialog();
    await expect(dialog.getByRole('status')).toHaveText(
      '3 of 5 cells are left out: 2 in the Coda, 1 by tag.'
    );
    await dialog.getByRole('button', { name: 'Add a view' }).press('Enter');
    await choose('Export', 'Only Brief');
    await expect(dialog.getByRole('status')).toContainText('4 of 5 cells');
    await choose('Export', 'All views');
    await choose('Code', 'Left out');
    await field('Title').fill('Typed title');
    await expectAccessible(page, '.jp-Dialog');
  });

  await test.step('a read-only folder or a lost server loses nothing that was typed', async () => {
    let fault;
    await page.route(/api\/contents\/.*\.html/, route =>
      fault && route.request().method() === 'PUT' ? fault(route) : route.fallback()
    );
    fault = route => route.fulfill({ status: 403, json: { message: 'Permission denied' } });
    await press('Export');
    await expect(dialog.getByRole('alert')).toContainText('could not be saved: Permission denied');
    fault = route => route.abort();
    await press('Export');
    await expect(dialog.getByRole('alert')).toContainText('The server does not answer');
    await expect(field('Title')).toHaveValue('Typed title');
    fault = undefined;
    expect(files()).toEqual(['sales.ipynb']);
  });

  await test.step('a file is replaced only when the user agrees', async () => {
    write('sales.html', 'precious');
    await page.evaluate(
      path => window.jupyterapp.serviceManager.contents.createCheckpoint(path),
      `${tmpPath}/sales.html`
    );
    expect(read('.ipynb_checkpoints/sales-checkpoint.html')).toBe('precious');
    await field('Title').press('Enter');
    const question = page.getByRole('dialog', { name: /Replace the file/ });
    await question.getByRole('button', { name: 'Cancel' }).last().click();
    await press('Export');
    expect(read('sales.html')).toBe('precious');
    await question.getByRole('button', { name: 'Replace' }).click();
    await notice('Exported sales.html with 1 warning').getByText('Warnings').click();
    await expect(page.getByRole('dialog')).toContainText('Cell 1: The image gone.png is not shown');
    await page.keyboard.press('Escape');
    expect(read('sales.html').match(/the_\w+|<title>[^<]*/g)).toEqual([
      '<title>Typed title',
      'the_output'
    ]);
    expect(() => read('.ipynb_checkpoints/sales-checkpoint.html')).toThrow('ENOENT');
  });

  await test.step('the options are remembered, and a script downloads', async () => {
    await command('docmanager:save');
    expect(JSON.parse(read('sales.ipynb')).metadata.slotbook).toEqual({
      title: 'the_record',
      report: {
        version: 1,
        title: 'Typed title',
        code: 'omit',
        views: [{ name: 'Brief', include: ['brief'] }, { name: 'Full' }]
      }
    });
    await openDialog();
    await expect(field('Title')).toHaveValue('Typed title');
    await choose('Code', 'Shown');
    await choose('Format', 'Script (.py)');
    const downloading = page.waitForEvent('download');
    await press('Download');
    const download = await downloading;
    expect(download.suggestedFilename()).toBe('sales-report.py');
    expect(fs.readFileSync(await download.path(), 'utf8').match(/the_\w+/g)).toEqual(['the_code']);
  });

  await test.step('complete arguments need no dialog, and overwrite nothing unasked', async () => {
    const exportTo = (name, more = {}) =>
      command('slotbook:export-html', { output: `${tmpPath}/${name}`, ...more });
    await exportTo('public.ipynb');
    expect(read('public.ipynb').match(/the_\w+/g)).toEqual(['the_output', 'the_code']);
    await expect(exportTo('public.ipynb')).rejects.toThrow('already exists');
    await exportTo('public.ipynb', { overwrite: true, keepCoda: true });
    expect(read('public.ipynb')).toContain('the_secret');
    await expect(exportTo('sales.ipynb', { overwrite: true })).rejects.toThrow('itself');
    await expect(exportTo('sales.pdf')).rejects.toThrow('must end in');
    expect(files()).toEqual(['public.ipynb', 'sales.html', 'sales.ipynb']);
    await exportTo('sent/march/sales.html');
    expect(read('sent/march/sales.html')).toContain('the_output');
  });
});

test('JupyterLab gives the page that Node gives, also if the notebook closes @release', async ({
  page,
  tmpPath
}) => {
  const { command, read, write, files, open } = workspace(page, tmpPath);
  const { text, figure } = tour();
  write('tour.ipynb', text);
  write('saved figure.png', figure);

  /** Holds an export at its linked image, until the returned function is called. */
  async function holdAtImage() {
    let release;
    const released = new Promise(resolve => (release = resolve));
    const hold = route => released.then(() => route.fallback());
    await page.route(/api\/contents\/.*saved%20figure.*format=base64/, hold, { times: 1 });
    return release;
  }
  const progress = page.locator('.Toastify__toast', { hasText: 'Exporting' });

  await test.step('the notebook closes while its export shows progress', async () => {
    await open('tour.ipynb');
    const release = await holdAtImage();
    const options = { code: 'fold', trust: true } as const;
    const exported = command('slotbook:export-html', {
      output: `${tmpPath}/tour.html`,
      ...options
    });
    await expect(progress).toBeVisible();
    await page.evaluate(() => window.jupyterapp.shell.currentWidget!.dispose());
    release();
    expect(await exported).toEqual([]);
    const inNode = await convertNbToHtml(JSON.parse(text), {
      ...options,
      readImage: async () => figure
    });
    expect(read('tour.html') === inNode, 'the two pages are equal').toBe(true);
    await expect(progress).toBeHidden();
    await page.getByRole('button', { name: 'Open', exact: true }).click();
    await expect(
      page.frameLocator('.jp-HTMLViewer iframe').getByRole('heading', { level: 1 })
    ).toHaveText('Penguins of the Palmer Archipelago');
    await page.evaluate(() => window.jupyterapp.shell.currentWidget!.dispose());
  });

  await test.step('a cancelled export of a closed notebook leaves no file', async () => {
    const release = await holdAtImage();
    const exported = command('slotbook:export-html', {
      path: `${tmpPath}/tour.ipynb`,
      output: `${tmpPath}/again.html`
    }).catch(error => error.message);
    await progress.getByRole('button', { name: 'Cancel' }).click();
    release();
    expect(await exported).toContain('abort');
    expect(files()).not.toContain('again.html');
  });

  await test.step('an image outside the workspace is not read', async () => {
    write('far.ipynb', JSON.stringify(notebook([markdown('![](../../a.png)')])));
    const args = { path: `${tmpPath}/far.ipynb`, output: `${tmpPath}/far.html` };
    expect(await command('slotbook:export-html', args)).toEqual([
      { cell: 1, message: expect.stringContaining('outside the workspace') }
    ]);
  });
});

test('the dialog says its doubts first, and the page is branded, dated and printed', async ({
  page,
  tmpPath
}) => {
  const { command, read, write } = workspace(page, tmpPath);
  await page.contents.createDirectory(`${tmpPath}/north`);
  write('_brand.yml', 'meta: {name: Harbour}\nlogo: logo.png\ncolor: {primary: "#0b6e4f"}');
  write('logo.png', Buffer.from(PIXEL, 'base64'));
  const wait = 'import os, time\nwhile not os.path.exists("go"): time.sleep(0.05)\nprint("ran")';
  const cells = [
    markdown('# Sales'),
    code(wait),
    markdown('# Coda files'),
    code('# Coda\nthe_secret = 1')
  ];
  const kernelspec = { name: 'python3', display_name: 'Python 3', language: 'python' };
  write('north/sales.ipynb', JSON.stringify(notebook(cells, { kernelspec })));
  await command('docmanager:open', { path: `${tmpPath}/north/sales.ipynb` });
  await page.evaluate(() => (window.jupyterapp.shell.currentWidget as any).sessionContext.ready);
  const dialog = page.getByRole('dialog', { name: 'Export Slotbook Report' });
  const press = name =>
    page.getByRole('dialog').getByRole('button', { name, exact: true }).last().click();
  const openDialog = () => page.menu.clickMenuItem('File>Export Slotbook Report…');
  const nearMiss = /^Cell 3: "# Coda files" does not open a Coda/;

  await test.step('cells that never ran, or are running, and a near miss', async () => {
    await openDialog();
    await expect(dialog.getByRole('listitem')).toHaveText([/^Cell 2 has not been run/, nearMiss]);
    await press('Cancel');
    const running = command('notebook:run-all-cells');
    await expect(page.locator('.jp-InputPrompt', { hasText: '*' }).first()).toBeVisible();
    await openDialog();
    await expect(dialog.getByRole('listitem')).toHaveText([/^Cells are still running/, nearMiss]);
    await press('Cancel');
    write('north/go', '');
    await running;
  });

  await test.step('the title block and the brand of the folder above', async () => {
    await openDialog();
    await expect(dialog.getByRole('listitem')).toHaveText([nearMiss]);
    await dialog.getByRole('textbox', { name: 'Author' }).fill('Finance');
    await dialog.getByRole('combobox', { name: 'Date' }).selectOption('run');
    await dialog.getByRole('combobox', { name: 'Paper' }).selectOption('A3 landscape');
    await expectAccessible(page, '.jp-Dialog');
    await press('Export');
    await expect(page.getByText('Exported sales.html with 1 warning')).toBeVisible();
    const html = read('north/sales.html');
    expect(html).toMatch(/alt="Harbour"[^]*<span>Finance<\/span> <span>\d+ \w+ 20\d\d</);
    expect(html).toContain('--accent:light-dark(#0b6e4f');
    expect(html).toContain('@page{size:A3 landscape}');
  });

  await test.step('Print shows the warnings, and then prints the page', async () => {
    await page.addInitScript(() => {
      window.print = () => void (document.body.dataset.printed = 'yes');
    });
    await openDialog();
    await press('Print');
    await expect(page.getByRole('dialog', { name: 'Warnings of the export' })).toBeVisible();
    await press('Print');
    const printed = page.locator('.slotbook-PrintFrame').contentFrame().locator('body');
    await expect(printed).toHaveAttribute('data-printed', 'yes');
    await expect(printed.locator('.slotbook-terminal')).toHaveText('ran');
  });

  await test.step("JupyterLab's own export has no Coda", async () => {
    await command('docmanager:save');
    const exportAs = async () => {
      const downloading = page.waitForEvent('download');
      await command('notebook:export-to-format', { format: 'script' });
      return fs.readFileSync(await (await downloading).path(), 'utf8');
    };
    const script = await exportAs();
    expect([script.includes('time.sleep'), script.includes('the_secret')]).toEqual([true, false]);
    await expect(page.getByText('may hold the Coda')).toHaveCount(0);
  });
});
