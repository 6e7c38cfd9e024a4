import fs from 'node:fs';
import { expect, galata, test } from '@jupyterlab/galata';
import { expectAccessible } from './accessibility.js';
import { ask, command, openNotebook, runCell, withPanel } from './histogram-notebook.js';

const text = source => ({
  cell_type: 'markdown',
  source,
  outputs: undefined,
  execution_count: undefined
});

// Cells that are off screen are then in no layout.
test.use({
  mockSettings: {
    ...galata.DEFAULT_SETTINGS,
    '@jupyterlab/notebook-extension:tracker': { windowingMode: 'full' }
  }
});

test('a Markdown cell shows the values that its expressions had at its place', async ({
  page,
  tmpPath
}) => {
  const path = `${tmpPath}/values.ipynb`;
  await openNotebook(page, path, [
    'import time, numpy as np\nfrom IPython.display import Markdown\ntime.sleep(0.3)\nn = np.int64(1)',
    text(
      '## First `{python} n`\n\nThen {eval}`n + 1`, `{python} "<b>*a*"` and `{python} Markdown("**bold**")`.\n\n```\n`{python} n`\n```'
    ),
    'n = 10',
    text('Later `{python} n`, and `{python} missing`.'),
    'last = n',
    ...Array.from({ length: 12 }, () => text('Room\n\n'.repeat(12))),
    text('Far below, `{python} last + 1`.')
  ]);
  const farValue = () =>
    withPanel(page, ({ model: { cells } }) => {
      const results = cells.get(cells.length - 1).getMetadata('user_expressions');
      return results?.[0].result.data['text/plain'];
    });
  const rendered = index =>
    page.locator('.jp-Notebook:visible .jp-Cell').nth(index).locator('.jp-MarkdownOutput');
  const expectText = (index, wanted) =>
    expect(rendered(index)).toHaveText(wanted, { useInnerText: true });

  async function runAll() {
    await command(page, 'notebook:run-all-cells');
    await withPanel(page, panel => panel.content.scrollToItem(0));
  }

  await test.step('opening evaluates nothing', async () => {
    await expect(rendered(1).locator('.slotbook-Expression')).toHaveCount(4);
    await expect(page.locator('.slotbook-ExpressionValue')).toHaveCount(0);
  });

  await test.step('Run All keeps the order, and an error is marked and stops nothing', async () => {
    await runAll();
    await expect.poll(farValue).toBe('11');
    await expectText(1, /^First 1\W*Then 2, <b>\*a\* and bold\.\s*`\{python\} n`\s*$/);
    await expect(rendered(1).locator('strong')).toHaveText('bold');
    await expectText(
      3,
      /Later 10, and \{python\} missing ?NameError: name 'missing' is not defined\./
    );
    expect(await ask(page, '[last, "expressions" in dir()]')).toEqual([10, false]);
    await expectAccessible(page, '.jp-MarkdownOutput');
  });

  await test.step('a failing cell above leaves no old value', async () => {
    await withPanel(page, panel =>
      panel.model.cells.get(2).sharedModel.setSource('import time; time.sleep(0.5); 1 / 0')
    );
    await runAll();
    await expectText(3, /Later \{python\} n, and/);
    await runCell(page, 3);
    await expectText(3, /Later 1, and/);
  });

  await test.step('the values are there after reopening with no kernel', async () => {
    await withPanel(page, async panel => {
      await panel.context.save();
      await panel.sessionContext.shutdown();
      panel.dispose();
    });
    await command(page, 'docmanager:open', {
      path,
      kernelPreference: { shouldStart: false, canStart: false }
    });
    await expectText(1, /^First 1\W*Then 2,/);
    await runCell(page, 1);
    await expectText(1, /^First 1\W*Then 2,/);
  });

  await test.step('a run that must first start a kernel leaves no old value', async () => {
    await withPanel(page, async ({ model: { sharedModel }, sessionContext }) => {
      await sessionContext.ready;
      sharedModel.deleteCellRange(2, sharedModel.cells.length);
      sharedModel.getCell(0).setSource('from IPython.display import Markdown\nn = 5');
      sessionContext.kernelPreference = { name: 'python3', autoStartDefault: true };
    });
    await runAll();
    await expectText(1, /^First 5\W*Then 6,/);
  });

  await test.step('HTML and a directive show values, and two backticks do not', async () => {
    await withPanel(page, ({ model: { sharedModel } }) =>
      sharedModel
        .getCell(1)
        .setSource(
          '<div>Late: `{python} n`</div>\n\n```{note}\nNote: {eval}`n + 1`\n```\n\n``{python} m``'
        )
    );
    await runAll();
    await expectText(1, /^Late: 5\s+Note: 6\s+\{python\} m\s*$/);
    await expect(rendered(1).locator('.slotbook-Expression')).toHaveCount(2);
  });

  await test.step('a download gives its file', async () => {
    await withPanel(page, ({ model: { sharedModel } }) =>
      sharedModel.getCell(0).setSource('import slotbook\nslotbook.download(b"a,b", "t.csv", "All")')
    );
    await runCell(page, 0);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.locator('.slotbook-Download').getByRole('link', { name: 'All' }).click()
    ]);
    expect(download.suggestedFilename()).toBe('t.csv');
    expect(fs.readFileSync(await download.path(), 'utf8')).toBe('a,b');
    await expectAccessible(page, '.slotbook-Download');
  });
});
