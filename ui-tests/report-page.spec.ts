/** Exported pages, opened from a file as their readers open them, with the network blocked. */
import { expect, test } from '@playwright/test';
import { renderReview } from '../src/core/review/page.js';
import { code, display, markdown, notebook } from '../tests/core/report/notebooks.js';
import { expectAccessible } from './accessibility.js';
import { open, tour } from './report-tour.js';

/** The charts' insides are their makers'. */
const OWN = { except: '.slotbook-chart > *' };

test('an executed notebook shows every output offline', async ({ page }) => {
  const { warnings, requests, errors } = await open(page, JSON.parse(tour().text));
  const main = page.locator('main');

  await test.step('prose and maths', async () => {
    await expect(page).toHaveTitle('Penguins of the Palmer Archipelago');
    await expect(main).toContainText('costs $40 and a boat trip $250');
    await expect(page.locator('.slotbook-latex .katex-html')).toContainText('∫');
    const fonts = await page.evaluate(async () =>
      [...(await document.fonts.ready)].flatMap(font =>
        font.status === 'loaded' ? font.family : []
      )
    );
    expect(fonts).toEqual(expect.arrayContaining(['KaTeX_Math', 'KaTeX_AMS', 'KaTeX_Size2']));
    await page.getByRole('link', { name: 'the model' }).click();
    await expect(page.getByRole('heading', { name: 'A simple model' })).toBeInViewport();
    await page.getByRole('navigation').getByRole('link', { name: 'Tables' }).click();
    await expect(page.getByRole('heading', { name: 'Tables' })).toBeInViewport();
  });

  await test.step('pandas, Styler and images', async () => {
    await expect(page.locator('table.dataframe tbody tr')).toHaveCount(4);
    const largest = page.getByRole('cell', { name: '5076.0' });
    await expect(largest).toHaveCSS('background-color', 'rgb(255, 230, 128)');
    const widths = await main.locator('img').evaluateAll(all => all.map(img => img.naturalWidth));
    expect(widths.map(Boolean)).toEqual([true, true, true, true]);
    await expect(page.getByAltText('Mass against flipper length')).toHaveCSS('width', '140px');
    await expect(page.getByText('figure.savefig')).toBeHidden();
    await page.getByText('Code', { exact: true }).click();
    await expect(page.getByText('figure.savefig')).toBeVisible();
  });

  await test.step('Plotly and Altair', async () => {
    await expect(page.locator('.scatterlayer .point')).toHaveCount(342);
    await expect(page.locator('.barlayer .point')).toHaveCount(3);
    await expect(page.locator('.vega-embed .mark-rect.role-mark path')).toHaveCount(5);
  });

  await test.step('the histogram changes its bins', async () => {
    await page.getByRole('button', { name: 'Explore' }).click();
    await page.getByRole('button', { name: 'Table' }).click();
    const rows = page.locator('.slotbook-histogram tbody tr');
    await expect(rows).toHaveCount(12);
    await page.getByRole('spinbutton', { name: 'Number of bins' }).fill('4');
    await page.keyboard.press('Enter');
    await expect(rows).toHaveCount(4);
  });

  await test.step('streams, progress bars and errors', async () => {
    await expect(page.locator('.slotbook-terminal', { hasText: 'loaded' })).toHaveText(
      'loaded 344 rows'
    );
    await expect(page.locator('.slotbook-stderr', { hasText: 'text bar' })).toHaveText(
      /^text bar: 100%\|█+\| 50\/50 \[[^[]*$/
    );
    await expect(page.getByRole('progressbar')).toHaveJSProperty('position', 1);
    await expect(page.locator('.slotbook-error')).toContainText('return a / b');
    await expect(page.locator('.slotbook-error')).not.toContainText('[0m');
    await expect(page.locator('.slotbook-json')).toContainText('years: 3');
  });

  await test.step('what is not shown is said', async () => {
    expect(warnings).toEqual([expect.stringMatching(/only in a trusted export.*--trust/)]);
    await expect(page.locator('.slotbook-placeholder')).toHaveText([/only in a trusted export\.$/]);
    await expect(main).toContainText('an unknown thing');
    await expect(main).not.toContainText('housekeeping');
    expect({ requests, errors }).toEqual({ requests: [], errors: [] });
  });

  await test.step('light, dark, a phone and paper', async () => {
    const root = page.locator('html');
    await expectAccessible(page, undefined, OWN);
    await page.emulateMedia({ colorScheme: 'dark' });
    await expect(root).toHaveCSS('background-color', 'rgb(20, 23, 28)');
    await expectAccessible(page, undefined, OWN);
    await page.getByRole('radio', { name: 'Light' }).check();
    await expect(root).toHaveCSS('background-color', 'rgb(255, 255, 255)');
    await page.getByRole('radio', { name: 'Dark' }).check();
    await page.setViewportSize({ width: 360, height: 700 });
    await expect.poll(() => root.evaluate(node => node.scrollWidth)).toBe(360);
    const lastColumn = page.getByRole('columnheader', { name: 'year' });
    await lastColumn.scrollIntoViewIfNeeded();
    await expect(lastColumn).toBeInViewport();
    await page.emulateMedia({ media: 'print' });
    await expect(root).toHaveCSS('background-color', 'rgb(255, 255, 255)');
    await expect(page.getByRole('navigation')).toBeHidden();
  });
});

test('trusted scripts run in frames that cannot reach the page', async ({ page }) => {
  const source = JSON.parse(tour().text);
  const probe = `<p id="said"></p><div style="height: 400px"></div><script>
    try { parent.document.title = 'changed' } catch { said.textContent = 'kept out' }</script>`;
  source.cells = [
    ...source.cells.filter(cell => cell.source.join('').includes('bokeh')),
    code('', [display({ 'text/html': probe })])
  ];
  const { warnings, requests } = await open(page, source, { trust: true });
  const frames = page.locator('iframe');
  await expect(frames.first().contentFrame().locator('canvas').first()).toBeVisible();
  await expect(frames.last().contentFrame().locator('p')).toHaveText('kept out');
  await expect.poll(async () => (await frames.last().boundingBox())!.height).toBeGreaterThan(400);
  await expect(page).toHaveTitle('Report');
  expect({ warnings, requests }).toEqual({ warnings: [], requests: [] });
});

test('an untrusted page runs no output, fetches nothing and keeps styles apart', async ({
  page,
  baseURL
}) => {
  const far = `${baseURL}/never`;
  const run = 'document.title="ran"';
  const html = `<p>Inside</p><script>${run}</script><img src="${far}" onerror='${run}'>
    <svg onload='${run}'><image href="${far}"/><use href="${far}#a"/></svg><iframe src="${far}"></iframe>
    <link rel="stylesheet" href="${far}"><video src="${far}" poster="${far}"></video>
    <meta http-equiv="refresh" content="0;${far}"><b style="background: url(${far})">b</b>
    <style>@import "${far}"; p, body { color: rgb(1, 2, 3); background: url(${far}) }</style>`;
  const svg = `<svg><script>${run}</script><image href="${far}" width="9" height="9"/></svg>`;
  const gl = {
    data: [{ type: 'scatter3d', x: [1], y: [1], z: [1] }],
    layout: { title: { text: html } }
  };
  const { requests, errors } = await open(
    page,
    notebook([
      markdown(`Outside\n\n![](${far})\n\n${html.replace('Inside', 'Markdown')}`),
      code('', [
        display({ 'text/html': html }),
        display({ 'image/svg+xml': svg }),
        display({ 'application/javascript': run }),
        display({ 'application/vnd.plotly.v1+json': gl })
      ])
    ])
  );
  await expect(page.locator('.js-plotly-plot .gtitle')).toBeAttached();
  await expect(page.locator('p', { hasText: 'Inside' })).toHaveCSS('color', 'rgb(1, 2, 3)');
  await expect(page.getByText('Outside')).not.toHaveCSS('color', 'rgb(1, 2, 3)');
  await expect(page).toHaveTitle('Report');
  expect(requests).toEqual([]);
  // Plotly passes on the style in its title, which only the policy can stop.
  expect(errors.filter(text => !/^Loading the image .* violates/.test(text))).toEqual([]);

  // Had the sanitiser let a script through, the policy would stop it.
  await page.addScriptTag({ content: run }).catch(() => undefined);
  await expect(page).toHaveTitle('Report');
});

test.describe('with scripts off', () => {
  test.use({ javaScriptEnabled: false });

  test('views switch, a histogram is a picture, and a chart says why it is not', async ({
    page
  }) => {
    const source = JSON.parse(tour().text);
    source.cells.find(cell => cell.source.join('').includes('slotbook.histogram')).metadata.tags = [
      'brief'
    ];
    await open(page, source, { views: [{ name: 'Brief', include: ['brief'] }, { name: 'Full' }] });
    const title = page.getByRole('heading', { level: 1 });
    await expect(title).toHaveText('Penguins of the Palmer Archipelago');
    await expect(page.locator('.slotbook-histogram-page > svg')).toBeVisible();
    await expect(page.locator('table.dataframe')).toBeHidden();
    await expect(page.getByRole('link', { name: 'Tables' })).toBeHidden();

    await page.getByRole('radio', { name: 'Brief' }).focus();
    await page.keyboard.press('ArrowRight');
    await expect(title).toHaveCount(1);
    await expect(page.locator('table.dataframe')).toBeVisible();
    await expect(page.locator('.slotbook-chart .slotbook-placeholder').first()).toBeVisible();
  });
});

test('the review page fits a phone, and breaks no flag', async ({ page }) => {
  const doubts = ['private', 'blank', 'author'].map(code => ({ code, place: '', message: 'Why.' }));
  const note = { run: 'm.html', folder: '', state: 'held', time: '2026-03-01T09:00:00Z' };
  await page.setViewportSize({ width: 360, height: 640 });
  await page.setContent(renderReview([{ ...note, doubts, warnings: [] }] as any));
  const release = page.getByText('Release with');
  await expect(release).toHaveText('Release with --accept private --accept blank --accept author');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const lines = await release
    .locator('code')
    .evaluateAll(flags => flags.map(flag => flag.getClientRects().length));
  expect(lines).toEqual([1, 1, 1]);
});
