/** Tables and downloads in an exported page, as pandas, Polars and Great Tables write them. */
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { renderIndex } from '../lib/core/batch/index-page.js';
import { code, display, markdown, notebook, stream } from '../tests/core/report/notebooks.js';
import { askPython } from '../tests/support/python.js';
import { expectAccessible } from './accessibility.js';
import { cutNumbers } from './cut-numbers.js';
import { withFirefox } from './firefox.js';
import { open, pagesOf, writePage } from './report-tour.js';

let written;

function tables(...names: string[]) {
  written ??= askPython(fs.readFileSync('tests/fixtures/report/tables.txt', 'utf8'));
  return names.flatMap(name => [
    markdown(`## ${name}`),
    code('', [name === 'Printed' ? stream(written[name]) : display({ 'text/html': written[name] })])
  ]);
}

const below = (page, name) => page.locator(`.slotbook-cell:has(h2:text-is("${name}")) + *`);

async function saved(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
}

test('no number is cut or broken, at any width and wherever a table is scrolled to', async ({
  page
}) => {
  const typed = `| Day | Sum | Note |\n|-|-|-|\n| 2024-01-31 | 1 234 567 | ${'Some words. '.repeat(9)} |`;
  const figures = {
    output_type: 'execute_result',
    execution_count: 1,
    metadata: {},
    data: {
      'text/plain':
        "{'Sales': '$12,345,678.90', 'Cost': '$1,234,567,890,123,456,789.00', 'Rate': '1 234 kg'}"
    }
  };
  const { errors } = await open(
    page,
    notebook([
      code('', [figures], { tags: ['summary'] }),
      markdown(typed),
      ...tables('Wide', 'Labels', 'Levels', 'Styled', 'Great', 'Narrow', 'Polar', 'Printed')
    ])
  );
  for (const width of [1100, 768, 601, 414, 375, 360, 320]) {
    await page.setViewportSize({ width, height: 640 });
    expect([width, await cutNumbers(page)]).toEqual([width, []]);
  }

  const wide = below(page, 'Wide');
  await expect(wide.getByText('Scroll sideways')).toBeVisible();
  await wide.getByRole('cell').last().scrollIntoViewIfNeeded();
  await wide.locator('.slotbook-scroll').scrollIntoViewIfNeeded();
  await expect(wide.getByText('October sales')).toBeInViewport({ ratio: 1 });
  await expect(wide.getByText('Depot 39')).toBeInViewport({ ratio: 1 });
  await expect(below(page, 'Narrow').getByText('Scroll sideways')).toHaveCount(0);
  await expectAccessible(page);
  expect(errors).toEqual([]);
});

test('the index cuts no number on a phone, and keeps its names in view', async ({ page }) => {
  const rows = ['North', 'The south-western region and its islands', 'All'].map((title, at) => ({
    title,
    links: [`${at}.html`],
    values: new Map(),
    figures: [...'ABCDEF'].map(name => ({ name, text: `$1,234,56${at}.90` }))
  }));
  await page.setContent(
    renderIndex({ title: 'Sales', labels: new Map(), rows }, { css: '', logo: '' })
  );
  for (const width of [414, 360, 320]) {
    await page.setViewportSize({ width, height: 640 });
    expect([width, await cutNumbers(page)]).toEqual([width, []]);
  }
  await page.getByRole('button', { name: 'F', exact: true }).click();
  await expect(page.getByRole('link')).toHaveText(['All', /islands/, 'North']);
  await expect(page.getByRole('link', { name: 'North' })).toBeInViewport({ ratio: 1 });
  await expect(page.getByText('Scroll sideways')).toBeVisible();
  await page.setViewportSize({ width: 1360, height: 640 });
  await expect(page.getByText('Scroll sideways')).toBeHidden();
});

test('Firefox cuts no number either @release', async () => {
  const { file } = await writePage(notebook(tables('Labels', 'Great', 'Printed')));
  await withFirefox(async page => {
    await page.goto(pathToFileURL(file).href);
    for (const width of [1100, 768, 360]) {
      await page.setViewportSize({ width, height: 640 });
      expect([width, await cutNumbers(page)]).toEqual([width, []]);
    }
    expect(await page.evaluate(() => document.querySelectorAll('.slotbook-scrolls').length)).toBe(
      2
    );
    expect(page.errors).toEqual([]);
  });
});

test('a table sorts, is searched, and is saved as it is shown', async ({ page }) => {
  const names = ['pandas', 'Polars', 'Styler', 'Groups', 'Margins', 'Levels', 'Wide'];
  const { warnings, errors } = await open(
    page,
    notebook(tables(...names, 'Shortened', 'Shortened Polars'))
  );
  const sort = (name, column) => below(page, name).getByRole('button', { name: column }).click();
  const csv = async name => {
    const file = await saved(page, below(page, name).getByRole('button', { name: 'Save as CSV' }));
    return file.bytes.toString().slice(1).trimEnd().split('\r\n');
  };
  const al = '"Al, ""the"" ant"';

  await sort('pandas', 'pay');
  expect(await csv('pandas')).toEqual([
    'team,name,pay',
    ...['West,bo,10000.00', "East,'=1+1,900.50", 'East,Zoë,-1204.25', `West,${al},NaN`]
  ]);
  await sort('Polars', 'name');
  expect(await csv('Polars')).toEqual([
    'team,name,pay',
    ...["East,'=1+1,900.5", `West,${al},null`, 'West,bo,10000.0', 'East,Zoë,-1204.25']
  ]);
  const pay = below(page, 'Styler').locator('td.col2');
  for (const order of [
    ['$10,000.00', '$900.50', '$-1,204.25', '–'],
    ['$-1,204.25', '$900.50', '$10,000.00', '–'],
    ['$900.50', '$-1,204.25', '–', '$10,000.00']
  ]) {
    await sort('Styler', 'pay');
    await expect(pay).toHaveText(order);
  }
  expect((await csv('Styler')).slice(0, 2)).toEqual(['team,name,pay', "East,'=1+1,$900.50"]);
  await sort('Groups', 'pay');
  expect(await csv('Groups')).toEqual([
    'Staff name,Staff pay',
    ...['East,', "'=1+1,900.50", 'Zoë,"-1,204.25"', 'West,', 'bo,"10,000.00"', `${al},None`]
  ]);
  await sort('Margins', 'All');
  expect((await csv('Margins')).map(line => line.split(',')[0])).toEqual([
    'name',
    'bo',
    "'=1+1",
    'Zoë',
    '"Al',
    'All'
  ]);
  expect((await csv('Levels'))[0]).toMatch(/^depot,2023 A,2023 B,.*,2024 E$/);

  await expect(page.getByRole('searchbox')).toHaveCount(1);
  await page.getByRole('searchbox').fill('DEPOT\u00a039 depot');
  await expect(below(page, 'Wide').getByRole('row', { name: 'Depot 39' })).toBeVisible();
  await expect(below(page, 'Wide').getByRole('row', { name: 'Depot 0' })).toBeHidden();
  const found = await below(page, 'Wide').locator('tbody tr:visible').count();
  await expect(page.getByRole('status')).toHaveText(`${found} of 40`);
  expect(await csv('Wide')).toHaveLength(found + 1);

  await expect(below(page, 'Shortened')).toContainText('994 of 1,000 rows are not shown.');
  await expect(below(page, 'Shortened Polars')).toContainText('990 of 1,000 rows are not shown.');
  await expect(below(page, 'Shortened').getByRole('button')).toHaveText(['Save as CSV']);
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining('slotbook.download')));

  await page.emulateMedia({ media: 'print' });
  await expect(page.locator('main :is(input, .slotbook-save):visible')).toHaveCount(0);
  await expect(page.getByRole('status')).toBeVisible();
  expect(errors).toEqual([]);
});

test('a download gives its file, and paper says where that is', async ({ page }) => {
  const content = Buffer.alloc(5_000_000, 'PK\x03\x04\xff', 'latin1');
  const address = `data:application/octet-stream;base64,${content.toString('base64')}`;
  const stored = { version: 1, name: 'routes.xlsx', address };
  const link = '<a download="t.csv" href="data:text/csv,id,note%0A#1,R&amp;D">By hand</a>';
  await open(
    page,
    notebook([
      code('', [
        display({ 'application/vnd.slotbook.download+json': stored }),
        display({ 'text/html': link })
      ])
    ])
  );
  const book = await saved(page, page.getByRole('link', { name: 'routes.xlsx' }));
  expect([book.name, book.bytes.equals(content)]).toEqual(['routes.xlsx', true]);
  const table = await saved(page, page.getByRole('link', { name: 'By hand' }));
  expect([table.name, table.bytes.toString()]).toEqual(['t.csv', 'id,note\n#1,R&D']);

  await page.emulateMedia({ media: 'print' });
  await expect(page.locator('main')).toHaveText(
    /^routes.xlsx is in the HTML version of this report.\s+By hand \(t.csv\) is in the HTML/,
    { useInnerText: true }
  );
  expect((await page.pdf()).includes('data:')).toBe(false);
});

test('on paper a heading stays with its table', async ({ page }) => {
  const rows = '<tr><td>Oslo</td><td>7</td></tr>'.repeat(20);
  const table = display({ 'text/html': `<table><tr><th>City</th><th>n</th></tr>${rows}</table>` });
  await open(
    page,
    notebook([markdown('A line.\n\n'.repeat(18)), markdown('## Cities'), code('', [table])]),
    { code: 'omit' }
  );
  const pages = pagesOf(await page.pdf());
  expect(pages.find(text => text.includes('Cities'))).toContain('Oslo');
});
