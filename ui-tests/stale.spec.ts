import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from '@jupyterlab/galata';
import { command, openNotebook, runCell, withPanel } from './histogram-notebook.js';
import { onDisk } from './templates/pages.js';

const text = source => ({
  cell_type: 'markdown',
  source,
  outputs: undefined,
  execution_count: undefined
});

test('an export is held for results that its code did not give', async ({ page, tmpPath }) => {
  const path = `${tmpPath}/late.ipynb`;
  const setData = (share: number) => fs.writeFileSync(onDisk(tmpPath, 'late.txt'), `${share}`);
  const exported = () => fs.readFileSync(onDisk(tmpPath, 'late.html'), 'utf8');
  const setSource = (index: number, source: string) =>
    withPanel(page, ({ model }, [at, to]) => model.sharedModel.cells[at].setSource(to), [
      index,
      source
    ]);
  /** Why the export is held, or nothing if it is made. */
  const held = async () => {
    await withPanel(page, ({ sessionContext }) =>
      sessionContext.session?.kernel.requestExecute({ code: '', silent: true }).done.then(() => 0)
    );
    return page.evaluate(
      output =>
        (window as any).jupyterapp.commands
          .execute('slotbook:export-html', { output, overwrite: true, code: 'omit' })
          .then(
            () => '',
            error => error.message
          ),
      `${tmpPath}/late.html`
    );
  };
  const runAll = () => command(page, 'notebook:run-all-cells');
  const save = () => withPanel(page, ({ context }) => context.save());
  async function reopen() {
    await save();
    await withPanel(page, panel => panel.dispose());
    await command(page, 'docmanager:open', { path });
    await withPanel(page, panel => panel.context.ready.then(() => panel.sessionContext.ready));
  }

  setData(19);
  await openNotebook(page, path, [
    'late = int(open("late.txt").read())',
    text('Late: `{python} late`%.'),
    'print("figure", late)',
    'late = 100 - late',
    'import ipywidgets\nipywidgets.IntSlider(3)'
  ]);
  await expect(page.locator('.slotbook-Expression')).toHaveCount(1);

  await test.step('a run from the top is made, also when repeated, saved and reopened', async () => {
    await runAll();
    await runAll();
    expect(await held()).toBe('');
    await reopen();
    expect(await held()).toBe('');
    expect(fs.readFileSync(onDisk(path), 'utf8')).not.toContain('slotbook_stale');
  });

  await test.step('a widget is exported as it stands', async () => {
    await page.getByRole('slider').press('ArrowRight');
    await page.getByRole('slider').press('ArrowRight');
    await expect(page.locator('.widget-readout')).toHaveText('5');
    expect([await held(), exported()]).toEqual(['', expect.stringContaining('<output>5</output>')]);
  });

  await test.step("an early text that takes a later cell's value is held", async () => {
    await runCell(page, 1);
    expect(await held()).toContain('cell 2: Its values were not computed straight after');
  });

  await test.step('an edit that is not run is held, after reopening and by the command', async () => {
    await runAll();
    await setSource(0, 'late = int(open("late.txt").read()) + 1');
    expect(await held()).toContain('cell 1: Its code was edited');
    await reopen();
    expect(await held()).toContain('cell 1: Its code was edited');
    const args = [
      fs.realpathSync('slotbook/cli/slotbook.mjs'),
      'export',
      'late.ipynb',
      '-o',
      'x.html'
    ];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: onDisk(tmpPath) });
    expect([status, `${stderr}`]).toEqual([3, expect.stringContaining('Its code was edited')]);
    await runAll();
    expect(await held()).toBe('');
  });

  await test.step('after a new kernel runs the code alone, the dialog runs it afresh', async () => {
    await withPanel(page, async ({ sessionContext }) => {
      await sessionContext.changeKernel({ name: 'python3' });
    });
    await command(page, 'apputils:dismiss-notification');
    setData(20);
    for (const index of [0, 2, 3, 4]) {
      await runCell(page, index);
    }
    fs.rmSync(onDisk(tmpPath, 'late.html'), { force: true });
    const done = command(page, 'slotbook:export-html');
    await expect(page.getByRole('dialog')).toContainText('Cell 2: Its values were not computed');
    await page.getByRole('button', { name: 'Export', exact: true }).click();
    await page.getByRole('button', { name: 'Run Afresh and Export' }).click();
    await done;
    expect(exported()).toMatch(/Late: 21%[^]*figure 21/);
  });
});
