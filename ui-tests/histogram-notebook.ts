/** Drives notebooks that hold histograms. */
import { expect } from '@jupyterlab/galata';

export const MIME_TYPE = 'application/vnd.slotbook.histogram+json';

export function command(page, id: string, args = {}) {
  return page.evaluate(
    async ([id, args]) => void (await (window as any).jupyterapp.commands.execute(id, args)),
    [id, args]
  );
}

/** Runs `body` in the page, with the current notebook's panel and `argument`. */
export function withPanel(page, body: (panel: any, argument?: any) => any, argument?: unknown) {
  return page.evaluate(
    `(${body})(window.jupyterapp.shell.currentWidget, ${JSON.stringify(argument)})`
  );
}

export async function openNotebook(page, path: string, cells: (string | object)[]) {
  const notebook = {
    nbformat: 4,
    nbformat_minor: 4,
    metadata: { kernelspec: { name: 'python3', display_name: 'Python 3' } },
    cells: cells.map(cell => ({
      cell_type: 'code',
      metadata: {},
      execution_count: null,
      source: '',
      outputs: [],
      ...(typeof cell === 'string' ? { source: cell } : cell)
    }))
  };
  await page.contents.uploadContent(JSON.stringify(notebook), 'text', path);
  await command(page, 'docmanager:open', { path });
  await withPanel(page, panel => panel.context.ready.then(() => panel.sessionContext.ready));
}

export async function runCell(page, index: number) {
  await withPanel(page, (panel, index) => void (panel.content.activeCellIndex = index), index);
  await command(page, 'notebook:run-cell');
}

/** The value of a Python expression in the notebook's kernel, through JSON. */
export async function ask(page, expression: string, code = '') {
  const content = await withPanel(
    page,
    async (panel, [code, answer]) => {
      const request = { code, silent: true, user_expressions: { answer } };
      return (await panel.sessionContext.session.kernel.requestExecute(request).done).content;
    },
    [code, `__import__('json').dumps(${expression})`]
  );
  expect(content.evalue ?? content.user_expressions.answer.evalue).toBeUndefined();
  return JSON.parse(content.user_expressions.answer.data['text/plain'].slice(1, -1));
}

export function histogramIn(page, cell: number) {
  return partsOf(page.locator('.jp-Notebook:visible .jp-Cell').nth(cell));
}

export function partsOf(root) {
  const settled = () =>
    expect(root.locator('.slotbook-histogram-charts')).toHaveAttribute('aria-busy', 'false');
  return {
    root,
    level: root.locator('.slotbook-histogram-level'),
    settled,
    async setEdges(edges: string) {
      await root.getByRole('combobox', { name: 'Bins', exact: true }).selectOption('edges');
      await root.getByRole('textbox', { name: 'Bin edges' }).fill(edges);
      await root.getByRole('textbox', { name: 'Bin edges' }).press('Enter');
    },
    async expectCounts(counts: number[], column = 1) {
      const table = root.getByRole('button', { name: 'Table', exact: true });
      if ((await table.getAttribute('aria-pressed')) !== 'true') {
        await table.click();
      }
      const cells = root.locator(`tbody tr > td:nth-of-type(${column})`);
      await expect(cells).toHaveText(counts.map(count => count.toLocaleString('en')));
    },
    /** Drags across a chart, between two shares of its width. Gives the rows selected. */
    async brush(name: string, from: number, to: number) {
      const chart = root.getByRole('application', { name });
      await chart.scrollIntoViewIfNeeded();
      const { x, y, width, height } = await chart.boundingBox();
      const { mouse } = root.page();
      await mouse.move(x + width * from, y + height / 2);
      await mouse.down();
      await mouse.move(x + width * to, y + height / 2, { steps: 4 });
      await mouse.up();
      const selected = root.locator('.slotbook-histogram-selected');
      await expect(selected).toContainText(' of ');
      await settled();
      return Number((await selected.textContent()).split(' ')[0].replaceAll(',', ''));
    },
    async insert(action: string) {
      await root.getByRole('button', { name: 'Insert code' }).click();
      await root.getByText(action).click();
    }
  };
}
