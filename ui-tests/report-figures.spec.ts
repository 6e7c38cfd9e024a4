/** Figures, tables and widgets from a real kernel: on a desktop, a phone and paper, and in Firefox. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { printPdf } from '../lib/node/pdf/index.js';
import { findChromium } from '../scripts/chromium.js';
import { code, display, markdown, notebook, PIXEL } from '../tests/core/report/notebooks.js';
import { askPython } from '../tests/support/python.js';
import { expectAccessible } from './accessibility.js';
import { withFirefox } from './firefox.js';
import { open, pagesOf, writePage } from './report-tour.js';

const fixture = name => fs.readFileSync(`tests/fixtures/report/${name}`, 'utf8');

let executed;

function figures() {
  executed ??= askPython(
    `import jupytext, nbclient
result = nbclient.execute(jupytext.reads("\\n# %%\\n".join(data), "py:percent"), kernel_name="python3")`,
    ['figures.txt', 'tabs.txt', 'animation.txt'].map(fixture)
  );
  const terms = Array.from({ length: 40 }, (_, at) => 7000 + at);
  const more = [
    ...JSON.parse(fixture('shared-style.ipynb')).cells,
    markdown(
      `$$${terms.slice(0, 20).join(' + ')}$$\n\n$$\\frac{${terms.slice(20).join(' + ')}}{2}$$`
    ),
    markdown(`![Plan](data:image/png;base64,${PIXEL})`)
  ];
  return { ...executed, cells: [...executed.cells, ...more] };
}

/** Every cell of the two wide tables, and every term of the two long formulas. */
function expectNothingCut(pages: string[]) {
  const tables = figures()
    .cells.flatMap(cell => cell.outputs ?? [])
    .map(output => [output.data?.['text/html']].flat().join(''))
    .filter(html => html.includes('class="dataframe"') && html.includes('dep_time'));
  const cells = tables.join('').match(/(?<=<t[dh]\b[^<>]*>)[^<]+/g)!;
  expect(cells.length).toBeGreaterThan(200);
  const words = new Set(pages.join(' ').normalize('NFKC').split(/\s+/));
  expect(cells.filter(cell => !words.has(cell))).toEqual([]);
  expect(new Set(pages.join(' ').match(/(?<![\d.])70[0-3]\d(?![\d.])/g)).size).toBe(40);
}

test('what JupyterLab shows is shown, also on a phone', async ({ page }) => {
  const { warnings, requests, errors } = await open(page, figures(), { code: 'omit' });
  const charts = page.locator('.slotbook-chart');
  await expect(page.locator('.slotbook-diagram svg .node')).toHaveText([
    'Template',
    'Notebook',
    'Report'
  ]);
  await expect(page.locator('.slotbook-mathjax svg')).toHaveCount(2);
  await expect(charts.first().locator('.role-axis-label text')).toHaveText(['10.000']);
  await expect(charts.last().locator('.role-axis-label text').first()).toHaveText('10,000');
  await expect(page.locator('.slotbook-pane')).toHaveText(['North12 orders', 'South30 orders']);
  await expect(page.getByAltText('The first frame')).not.toHaveJSProperty('naturalWidth', 0);
  await expect(page.getByText('3 days late')).toHaveCSS('background-color', 'rgb(255, 99, 71)');
  expect(warnings).toEqual([
    expect.stringContaining('without its script'),
    expect.stringContaining('first frame')
  ]);

  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.getByAltText('Plan')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
  await expectAccessible(page, undefined, { except: '.slotbook-chart > *, .late' });

  await page.setViewportSize({ width: 360, height: 700 });
  const top = async locator => (await locator.boundingBox()).y;
  expect(await top(page.locator('h1'))).toBeLessThan(await top(page.getByRole('navigation')));
  await expect(charts.first().getByText('South')).toBeVisible();
  expect(await charts.first().evaluate(node => node.scrollWidth - node.clientWidth)).toBe(0);
  await expect(page.locator('.slotbook-more:visible + .slotbook-chart')).toContainText('region');
  await expect(page.locator('html')).toHaveJSProperty('scrollWidth', 360);
  expect({ requests, errors }).toEqual({ requests: [], errors: [] });
});

test('offline itables loads in a trusted export', async ({ page }) => {
  const source = figures();
  source.cells = source.cells.filter(cell => String(cell.source).includes('itables'));
  const { warnings, requests } = await open(page, source, { trust: true });
  const table = page.locator('iframe').contentFrame().locator('table.dataTable');
  await expect(table.getByRole('cell', { name: 'South' })).toBeVisible();
  expect({ warnings, requests }).toEqual({ warnings: [], requests: [] });
});

test('none of many WebGL charts is blank, and each can be woken @release', async ({ page }) => {
  const trace = { x: [1], y: [1], z: [1], mode: 'markers', marker: { size: 40, color: '#f00' } };
  const chart = type =>
    display({
      'application/vnd.plotly.v1+json': { data: [{ ...trace, type }], layout: { height: 240 } }
    });
  const types = ['scatter3d', ...Array(9).fill('scattergl')];
  await open(page, notebook([code('', types.map(chart))]));
  await expect(page.locator('[aria-busy]')).toHaveCount(0, { timeout: 150_000 });
  const reds = () =>
    page.locator('.slotbook-chart').evaluateAll(holders =>
      holders.map(holder => {
        const paper = new OffscreenCanvas(400, 200).getContext('2d')!;
        holder
          .querySelectorAll<HTMLImageElement>('img, canvas')
          .forEach(layer => paper.drawImage(layer, 0, 0, 400, 200));
        const { data } = paper.getImageData(0, 0, 400, 200);
        return data.some((red, at) => at % 4 === 0 && red > 200 && data[at + 1] < 120);
      })
    );
  await expect.poll(reds).toEqual(types.map(() => true));
  const second = page.locator('.slotbook-chart').nth(1);
  await second.hover();
  await expect(second.locator('canvas').first()).toBeAttached();
  await expect.poll(reds).toEqual(types.map(() => true));
});

test('a link reaches another view and can name one, and Back returns', async ({ page }) => {
  const cells = [
    markdown('# Sales\n\nSee [how](#Method-&-data).', { metadata: { tags: ['brief'] } }),
    markdown('## Method & data')
  ];
  await open(page, notebook(cells), {
    views: [{ name: 'Brief', include: ['brief'] }, { name: 'In full' }]
  });
  const method = page.getByRole('heading', { name: 'Method' });
  await page.getByRole('link', { name: 'how' }).click();
  await expect(method).toBeInViewport();
  await page.goBack();
  await expect(method).toBeHidden();
  await page.goForward();
  await expect(method).toBeVisible();
  await page.getByRole('radio', { name: 'Brief' }).check();
  await page.goBack();
  await expect(method).toBeVisible();
  await page.goForward();
  await expect(page).toHaveURL(/#view=Brief$/);
  await expect(method).toBeHidden();
  await page.goto(page.url().replace('Brief', 'In%20full'));
  await page.reload();
  await expect(method).toBeVisible();
});

test('the command prints a branded PDF with page numbers, and cuts nothing', () => {
  const folder = test.info().outputPath();
  fs.writeFileSync(path.join(folder, 'figures.ipynb'), JSON.stringify(figures()));
  fs.writeFileSync(path.join(folder, '_brand.yml'), 'logo: logo.svg\ncolor: {primary: "#0b6e4f"}');
  fs.writeFileSync(
    path.join(folder, 'logo.svg'),
    '<svg xmlns="http://www.w3.org/2000/svg" width="120" height="40"><text y="30" font-size="30">Harbour</text></svg>'
  );
  const command = path.resolve('slotbook/cli/slotbook.mjs');
  const print = env =>
    spawnSync(
      process.execPath,
      [
        command,
        ...'export figures.ipynb -o figures.pdf --no-code --author Finance --date Q1'.split(' ')
      ],
      { cwd: folder, env, encoding: 'utf8' }
    );
  expect(print({ ...process.env, SLOTBOOK_BROWSER: 'gone' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no such file')
  });
  expect(print({ ...process.env, SLOTBOOK_BROWSER: findChromium() })).toMatchObject({ status: 0 });

  const pages = pagesOf(fs.readFileSync(path.join(folder, 'figures.pdf')));
  pages.forEach((text, at) => expect(text).toContain(`${at + 1} / ${pages.length}`));
  for (const text of ['Harbour', 'Figures', 'Finance', 'Notebook', '10.000']) {
    expect(pages[0]).toContain(text);
  }
  expectNothingCut(pages);
});

test('a PDF has the paper that it asks for, waits for its frames, and may be of any size @release', async () => {
  const source = figures();
  const late = `<table id="itables_1"></table><script>setTimeout(() => {
    document.body.textContent = 'Drawn late' }, 2000)</script>`;
  const address = `data:application/octet-stream;base64,${'A'.repeat(105e6)}`;
  source.cells = [
    ...source.cells.filter(cell => String(cell.source).includes('itables')),
    code('', [
      display({ 'text/html': late }),
      display({
        'application/vnd.slotbook.download+json': { version: 1, name: 'all.csv', address }
      })
    ])
  ];
  const { file } = await writePage(source, { code: 'omit', trust: true, page: 'A3 landscape' });
  const warnings: string[] = [];
  process.env.SLOTBOOK_BROWSER = findChromium();
  const pdf = Buffer.from(
    await printPdf(fs.readFileSync(file, 'utf8'), { warn: text => warnings.push(text) })
  );
  fs.rmSync(file);
  const [width, height] = /MediaBox \[0 0 ([\d.]+) ([\d.]+)/.exec(pdf.toString('latin1'))!.slice(1);
  expect([width, height].map(points => Math.round((points / 72) * 2.54))).toEqual([42, 30]);
  expect(pagesOf(pdf).join(' ')).toMatch(/South[^]*Drawn late[^]*all.csv is in the HTML version/);
  expect(warnings).toEqual([]);
});

test("a Plotly title fits a phone, and the chart's toolbar is not printed", async ({ page }) => {
  const text = 'Mean departure delay of <b>every carrier</b> at New York, January to March 2013';
  const title = {
    text,
    x: 0.05,
    subtitle: { text: 'In minutes, of 80,789 flights that were not cancelled' }
  };
  const chart = {
    data: [{ y: [1, 2] }],
    layout: { title, margin: { t: 90 } },
    config: { displayModeBar: true }
  };
  await open(page, notebook([code('', [display({ 'application/vnd.plotly.v1+json': chart })])]));
  const [heading, subtitle, plot] = ['.gtitle', '.gtitle-subtitle', '.nsewdrag'].map(name =>
    page.locator(name)
  );
  for (const width of [1000, 320, 414, 1000]) {
    await page.setViewportSize({ width, height: 700 });
    await expect(async () => {
      const [holder, one, two, below] = await Promise.all(
        [page.locator('.slotbook-chart'), heading, subtitle, plot].map(each => each.boundingBox())
      );
      expect(Math.max(one.x + one.width, two.x + two.width)).toBeLessThan(holder.x + holder.width);
      expect(one.y).toBeGreaterThanOrEqual(holder.y);
      expect(two.y + two.height).toBeLessThanOrEqual(below.y + 1);
      expect(one.height < 30).toBe(width === 1000);
    }).toPass({ timeout: 10_000 });
  }
  await expect(page.locator('.modebar')).toBeVisible();
  await page.emulateMedia({ media: 'print' });
  await expect(page.locator('.modebar')).toBeHidden();
});

test('Firefox shows the page, and prints it with nothing cut @release', async () => {
  const source = figures();
  const plotly = { data: [{ type: 'bar', y: [1, 2, 3] }] };
  source.cells.push(code('', [display({ 'application/vnd.plotly.v1+json': plotly })]));
  const { file } = await writePage(source, { code: 'omit' });
  await withFirefox(async page => {
    await page.goto(pathToFileURL(file).href);
    const counts = () =>
      page.evaluate(() =>
        ['[aria-busy]', '.slotbook-diagram .node', '.vega-embed svg', '.barlayer .point'].map(
          selector => document.querySelectorAll(selector).length
        )
      );
    await expect.poll(counts).toEqual([0, 3, 2, 3]);
    const dark = await page.evaluate(() => {
      document.getElementById('slotbook-scheme-2')!.click();
      return getComputedStyle(document.documentElement).backgroundColor;
    });
    expect(dark).toBe('rgb(20, 23, 28)');
    expectNothingCut(pagesOf(await page.pdf()));
    expect(page.errors).toEqual([]);
  });
});
