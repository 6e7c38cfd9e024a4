/** What people do to a notebook between its values and its template, in steps that any host can run. */
import fs from 'node:fs';
import path from 'node:path';
import { expect, type Page, test } from '@playwright/test';
import { expectAccessible } from './accessibility.js';
import { chooseFromMenu } from './main-job.js';

const SLOTS = {
  SPECIES: { type: 'text', label: 'Species' },
  PART: { template: '_part.py', repeat: true }
};

const script = (slots: object, cells: string[]) =>
  `# ---\n# jupyter:\n#   slotbook: ${JSON.stringify({ title: 'Penguins', slots })}\n# ---\n\n${cells.join('\n\n')}\n`;

const CELLS = [
  '# %% [markdown]\n# # About SPECIES',
  '# %%\nrows = [3, 4]',
  '# %%\nspecies = SPECIES\nprint(species, len(rows))',
  '# %%\nPART'
];

export const run = (page: Page, command: string, args = {}) =>
  page.evaluate(
    ([id, given]) => (window as any).jupyterapp.commands.execute(id, given).then(() => undefined),
    [command, args]
  );

/** Runs `action` in the page, on the panel of the last notebook. */
export const withPanel = (
  page: Page,
  action: (panel: any, argument: any) => any,
  argument?: unknown
) =>
  page.evaluate(
    ([code, given]) => {
      const widgets = [...(window as any).jupyterapp.shell.widgets('main')];
      const panel = widgets.filter(widget => widget.model?.sharedModel?.cells).at(-1);
      return panel && eval(code as string)(panel, given);
    },
    [action.toString(), argument]
  );

export const sources = (page: Page): Promise<string[]> =>
  withPanel(page, ({ model }) => model.sharedModel.cells.map(cell => cell.getSource()));

/** Each cell's printed text, as it would be saved. */
const printed = (page: Page): Promise<string[]> =>
  withPanel(page, ({ model }) =>
    model
      .toJSON()
      .cells.flatMap(({ outputs = [] }) => outputs.map(({ text }) => String(text).trim()))
  );

export const setSource = (page: Page, index: number, text: string) =>
  withPanel(page, ({ model }, [at, source]) => model.sharedModel.cells[at].setSource(source), [
    index,
    text
  ]);

export async function runAll(page: Page) {
  await withPanel(page, async ({ sessionContext }) => {
    await sessionContext.ready;
    await sessionContext.session.kernel.requestExecute({ code: '', silent: true }).done;
  });
  await run(page, 'notebook:run-all-cells');
}

const parts = (...names: string[]) => names.map(COLUMN => ({ COLUMN }));

/** `folder` is where the workspace's folder `prefix` is on disk. `check` runs after each step. */
export async function reviseAndUpdate(
  page: Page,
  folder: string,
  prefix: string,
  check: () => Promise<unknown> = async () => undefined
) {
  const step = (title: string, body: () => Promise<void>) =>
    test.step(title, () => body().then(check));
  const write = (name: string, text: string) => fs.writeFileSync(path.join(folder, name), text);
  const notebook = path.posix.join(prefix, 'gentoo.ipynb');
  const edit = (values: object) => run(page, 'slotbook:edit-values', { values });
  const undo = () => run(page, 'notebook:undo-cell-action');
  const form = page.locator('.slotbook-Form');
  const dialog = page.locator('.slotbook-RevisionDialog');
  const notice = page.locator('.slotbook-TemplateNotice');
  const editor = (index: number) =>
    page.locator('.jp-Notebook .jp-Cell').nth(index).locator('.cm-content');
  const gentoo = ['Gentoo 2', 'mass', 'bill'];

  write('penguins.py', script(SLOTS, CELLS));
  write('_part.py', '# %% [markdown]\n# ## COLUMN\n\n# %%\nprint(COLUMN)\n');
  await run(page, 'slotbook:new-from-template', {
    template: path.posix.join(prefix, 'penguins.py'),
    values: { SPECIES: 'Gentoo', PART: parts('mass', 'bill') },
    path: notebook
  });
  await expect(page.locator('.jp-Notebook h1')).toContainText('About Gentoo');
  const made = await sources(page);

  await step('an undo after a run gives the earlier notebook, and a redo the later', async () => {
    await runAll(page);
    await expect.poll(() => printed(page)).toEqual(gentoo);
    await edit({ SPECIES: 'Adelie' });
    expect(await printed(page)).toEqual([]);
    await runAll(page);
    await expect.poll(() => printed(page)).toEqual(['Adelie 2', 'mass', 'bill']);
    await undo();
    expect([await sources(page), await printed(page)]).toEqual([made, gentoo]);
    await expect(page.locator('.jp-OutputArea-output')).toHaveText(gentoo);
    await run(page, 'notebook:redo-cell-action');
    expect(await printed(page)).toEqual(['Adelie 2', 'mass', 'bill']);
    await undo();
  });

  await step('what is typed in an updated cell stays on its line through an undo', async () => {
    await edit({ SPECIES: 'Adelie' });
    await editor(2).click();
    await page.keyboard.press('Control+Home');
    await page.keyboard.press('End');
    await page.keyboard.type('  # typed');
    // With collaboration, typing is a step of the same history, and would be undone first.
    const isOwnStep = await withPanel(
      page,
      ({ model }) => !model.sharedModel.disableDocumentWideUndoRedo
    );
    await undo();
    const line = isOwnStep ? 'species = "Adelie"' : 'species = "Gentoo"  # typed';
    expect((await sources(page))[2]).toBe(`${line}\nprint(species, len(rows))`);
    await edit({ SPECIES: 'Gentoo' });
    await setSource(page, 2, made[2]);
  });

  await step(
    'a value follows a merged cell, and one that cannot be followed is named',
    async () => {
      await withPanel(page, ({ content }) => void (content.activeCellIndex = 1));
      await run(page, 'notebook:merge-cell-below');
      await withPanel(page, ({ model }) => {
        model.sharedModel.addCell({
          cell_type: 'markdown',
          source: '## Notes\n\nGentoo is largest.'
        });
      });
      await edit({ SPECIES: 'Chinstrap' });
      expect((await sources(page)).slice(0, 2)).toEqual([
        '# About Chinstrap',
        'rows = [3, 4]\n\nspecies = "Chinstrap"\nprint(species, len(rows))'
      ]);
      await expect(
        page.getByText('Cell 7 still has "Gentoo", the old value of SPECIES.')
      ).toBeVisible();
      await run(page, 'apputils:dismiss-notification');
    }
  );

  await step('a note moves with its section', async () => {
    await setSource(page, 2, '## mass\n\nIn grams.');
    await edit({ PART: parts('bill', 'mass') });
    expect((await sources(page)).slice(2, 6)).toEqual([
      '## bill',
      'print("bill")',
      '## mass\n\nIn grams.',
      'print("mass")'
    ]);
  });

  await step('a notebook has one Values form, which survives a reload', async () => {
    await run(page, 'docmanager:save');
    await run(page, 'slotbook:edit-values');
    const kept = page.waitForResponse(
      reply => /workspaces/.test(reply.url()) && !!reply.request().postData()?.includes('Emperor')
    );
    await form.getByLabel('Species', { exact: true }).fill('Emperor');
    await run(page, 'slotbook:edit-values', { path: notebook });
    await expect(form).toHaveCount(1);
    await kept;
    page.once('dialog', leaving => void leaving.accept());
    await page.evaluate(() => {
      document.body.replaceChildren();
      location.reload();
    });
    await expect(form.getByLabel('Species', { exact: true })).toHaveValue('Emperor');
    await form.getByRole('button', { name: 'Update Notebook' }).click();
    await expect(form).toHaveCount(0);
    await expect(page.locator('.jp-Notebook h1')).toContainText('About Emperor');
    await expect(notice).toBeHidden();
  });

  await step('a changed template is noticed when the notebook is opened', async () => {
    await setSource(page, 1, 'rows = [3, 4, 5]\n\nspecies = "Emperor"\nprint(species, len(rows))');
    await runAll(page);
    await expect.poll(() => printed(page)).toEqual(['Emperor 3', 'bill', 'mass']);
    await run(page, 'docmanager:save');
    await withPanel(page, panel => panel.dispose());
    const cells = CELLS.map(cell => cell.replace('[3, 4]', '[3, 4, 6]').replace('len(', 'sum('));
    write(
      'penguins.py',
      script({ ...SLOTS, UNIT: { label: 'Unit' } }, ['# %%\nunit = UNIT', ...cells])
    );
    write('_part.py', '# %% [markdown]\n# ## COLUMN\n\n# %%\nprint(COLUMN, unit)\n');
    await run(page, 'docmanager:open', { path: notebook });
    await expect(notice).toContainText('The template “Penguins” has changed.');
  });

  await step('the update asks for the new slot, and resolves a conflict by line', async () => {
    const before = [await sources(page), await printed(page)];
    await notice.getByRole('button', { name: 'Review the Update…' }).click();
    await form.getByLabel('Unit', { exact: true }).fill('kg');
    await form.getByRole('button', { name: 'Review Changes' }).click();
    await expect(dialog.getByRole('heading', { level: 3 })).toHaveText([
      /^A new cell/,
      /^Cell 2 changes/,
      /^Cell 4 changes/,
      /^Cell 6 changes/
    ]);
    await expect(dialog.locator('mark')).toHaveText(['rows = [3, 4, 5]', 'rows = [3, 4, 6]']);
    await expectAccessible(page, '.slotbook-Review');
    await dialog.getByRole('button', { name: 'Update Notebook' }).click();
    await expect(form).toHaveCount(0);
    await expect(notice).toBeHidden();
    expect(await printed(page)).toEqual([]);
    await runAll(page);
    await expect.poll(() => printed(page)).toEqual(['Emperor 12', 'bill kg', 'mass kg']);

    await undo();
    expect([await sources(page), await printed(page)]).toEqual(before);
    await expect(notice).toBeVisible();
  });

  await step('complete arguments open nothing, and earlier values can be forgotten', async () => {
    await run(page, 'slotbook:update-from-template', {
      values: { UNIT: 'g' },
      conflicts: 'replace'
    });
    expect((await sources(page)).slice(0, 3)).toEqual([
      'unit = "g"',
      '# About Emperor',
      'rows = [3, 4, 6]\n\nspecies = "Emperor"\nprint(species, sum(rows))'
    ]);
    const stored = () => withPanel(page, ({ model }) => model.toString());
    expect(await stored()).toContain('Chinstrap');
    await chooseFromMenu(page, 'Edit', 'Forget Earlier Values…');
    await page.getByRole('button', { name: 'Forget', exact: true }).click();
    await expect.poll(stored).not.toContain('Chinstrap');
  });
}
