/** The histogram view in a plain page. The journeys through JupyterLab and a kernel are elsewhere. */
import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { expectAccessible } from './accessibility.js';
import { openStage } from './plain/page.js';

declare const stage: any;

const PENGUINS = readFileSync(new URL('../examples/penguins.csv', import.meta.url), 'utf8');
const [HEADER, ...ROWS] = PENGUINS.trim()
  .split(/\r?\n/)
  .map(line => line.split(','));
const penguins = ROWS.map(row =>
  Object.fromEntries(HEADER.map((name, i) => [name, /^\d/.test(row[i]) ? +row[i] : row[i] || NaN]))
) as any[];
const bills = (from, to) => penguins.filter(p => p.bill_length_mm >= from && p.bill_length_mm < to);

const show = (page, names, options = {}, text = PENGUINS) =>
  page.evaluate(args => stage.live(...args), [text, names, options]);
const list = (page, name) => page.getByRole('combobox', { name, exact: true });
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const chart = (page, name) => page.getByRole('application', { name });
const selected = page => page.locator('.slotbook-histogram-selected');
const cells = (page, column) => page.locator(`tbody td:nth-of-type(${column})`);
const ranges = page => page.locator('tbody th');

async function type(page, name, text) {
  await page.getByLabel(name).fill(text);
  await page.keyboard.press('Enter');
}

/** Where a tick's label is, halfway up its chart. */
async function above(plot, tick) {
  const [label, box] = [
    await plot.getByText(tick, { exact: true }).last().boundingBox(),
    await plot.boundingBox()
  ];
  return [label.x + label.width / 2, box.y + box.height / 2] as const;
}

async function drag(page, [x0, y0], [x1, y1]) {
  await page.mouse.move(x0, y0);
  await page.mouse.down();
  await page.mouse.move(x1, y1, { steps: 4 });
  await page.mouse.up();
}

async function save(page, format) {
  await press(page, 'Save');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    press(page, `Save as ${format}`)
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

async function expectAccessibleInBothSchemes(page) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    // axe takes the canvas for white unless a background is declared.
    await page.addStyleTag({ content: 'body { background: Canvas }' });
    await expectAccessible(page, undefined, { strict: true });
  }
}

let errors: Error[];
test.beforeEach(async ({ page }) => {
  errors = [];
  page.on('pageerror', error => errors.push(error));
  await openStage(page);
});
test.afterEach(() => expect(errors).toEqual([]));

test('one column: every control, the tooltip, files, and the saved view', async ({ page }) => {
  await show(page, ['bill_length_mm']);
  const plot = chart(page, 'Histogram of bill_length_mm');
  await expect(plot).toContainText('342 in bins · 2 missing · 0 outside');
  await press(page, 'Table');

  await test.step('the wheel zooms only with Ctrl, and the buttons lead back', async () => {
    await page.mouse.move(...(await above(plot, '34')));
    await page.mouse.wheel(0, -120);
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -120);
    await page.keyboard.up('Control');
    await expect(ranges(page).last()).toHaveText(/< 4\d$/);
    expect(await page.evaluate(() => stage.saved.length)).toBe(2);
    await press(page, 'Reset zoom');
    await expect(plot).toContainText('342 in bins');
  });

  await test.step('strategy, count and width', async () => {
    await list(page, 'Bins').selectOption('sturges');
    await expect(ranges(page)).toHaveCount(9);
    await type(page, 'Number of bins', '25');
    await expect(ranges(page)).toHaveCount(25);
    await page.getByRole('slider').press('ArrowRight');
    await expect(ranges(page)).toHaveCount(26);
    await list(page, 'Bins').selectOption('width');
    await type(page, 'Bin width', '10');
    await expect(cells(page, 1)).toHaveText(
      [30, 40, 50].map(from => `${bills(from, from + 10).length}`)
    );
    await page.mouse.move(...(await above(plot, '44')));
    await expect(page.getByRole('tooltip')).toContainText(
      `40 ≤ bill_length_mm < 50Count ${bills(40, 50).length} (`
    );
  });

  await test.step('a mistake is explained, and keeps the chart and the text', async () => {
    await list(page, 'Bins').selectOption('edges');
    await type(page, 'Bin edges', '35, 30');
    await expect(page.getByRole('alert')).toHaveText('Edges must rise, but 30 comes after 35.');
    await expect(page.getByLabel('Bin edges')).toHaveValue('35, 30');
    await expect(ranges(page)).toHaveCount(3);
  });

  await test.step('uneven edges show density, and rows outside them are counted', async () => {
    await type(page, 'Bin edges', '35, 40, 55');
    await expect(page.getByRole('alert')).toBeEmpty();
    await expect(list(page, 'Show')).toHaveValue('density');
    await expect(plot).toContainText(`2 missing · ${342 - bills(35, 55).length} outside`);
  });

  await test.step('split, cumulative, log bins and log counts', async () => {
    await list(page, 'Split by').selectOption('species');
    await list(page, 'Show').selectOption('cumulative');
    await page.getByLabel('Log counts').check();
    await page.getByLabel('Log bins').check();
    const adelie = bills(40, 55).filter(p => p.species === 'Adelie').length;
    await expect(cells(page, 2).last()).toHaveText(`${adelie}`);
    await expect(cells(page, 5).last()).toHaveText(`${bills(35, 55).length}`);
    await expect(plot.locator('text')).toContainText([
      '5',
      '10',
      '20',
      '50',
      '100',
      'Cumulative count',
      'Adelie'
    ]);
    await expectAccessibleInBothSchemes(page);
  });

  await test.step('files', async () => {
    const svg = await save(page, 'SVG');
    expect(svg.name).toBe('bill_length_mm.svg');
    const title = await page.evaluate(
      text => new DOMParser().parseFromString(text, 'image/svg+xml').title,
      svg.bytes.toString()
    );
    expect(title).toContain('Histogram of bill_length_mm by species');
    const { bytes } = await save(page, 'PNG');
    const width = +/width="(\d+)"/.exec(svg.bytes.toString())![1];
    expect([bytes.toString('latin1', 1, 4), bytes.readUInt32BE(16)]).toEqual(['PNG', 2 * width]);
    expect((await save(page, 'CSV')).bytes.toString()).toContain('bill_length_mm,(missing),,,,2');
  });

  await test.step('the saved view gives the same picture, at any width', async () => {
    const picture = await plot.locator('svg').innerHTML();
    await show(page, ['bill_length_mm'], { view: await page.evaluate(() => stage.saved.at(-1)) });
    await expect.poll(() => plot.locator('svg').innerHTML()).toBe(picture);
    expect(await page.evaluate(() => stage.saved)).toEqual([]);
    await page.setViewportSize({ width: 340, height: 800 });
    await expect
      .poll(async () => (await plot.locator('svg').boundingBox())!.width)
      .toBeLessThan(340);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  });
});

test('linked charts filter each other, and two columns make a heatmap', async ({ page }) => {
  await show(page, ['bill_length_mm', 'island', 'species']);
  await list(page, 'Bins').selectOption('width');
  await type(page, 'Bin width', '5');
  await expect(page.locator('[aria-busy=false]')).toBeVisible();
  const bill = chart(page, 'Histogram of bill_length_mm');
  const between = async (low, high) => {
    const [[from, y], [to]] = [await above(bill, low), await above(bill, high)];
    return [(from + to) / 2, y] as const;
  };
  const saves = await page.evaluate(() => stage.saved.length);
  await drag(page, await between('35', '40'), await between('40', '45'));
  await expect(selected(page)).toContainText(`${bills(35, 45).length} of 344 rows`);
  expect(await page.evaluate(() => stage.saved.length)).toBe(saves + 1);

  await test.step('dragging the selection carries it along', async () => {
    await drag(page, await between('40', '45'), await between('45', '50'));
    await expect(selected(page)).toContainText('selected: 40 ≤ bill_length_mm < 50');
  });

  await test.step('a click on a category narrows it', async () => {
    await page.mouse.click(...(await above(chart(page, 'Histogram of island'), 'Dream')));
    const both = bills(40, 50).filter(p => p.island === 'Dream');
    await expect(selected(page)).toContainText(`${both.length} of 344 rows`);
    await press(page, 'Table');
    await list(page, 'Column').selectOption('species');
    const filtered = ['Adelie', 'Gentoo', 'Chinstrap'].map(
      name => `${both.filter(p => p.species === name).length}`
    );
    await expect(cells(page, 2)).toHaveText(filtered);
    await press(page, 'Insert code');
    await press(page, 'Selection as Polars');
    expect(await page.evaluate(() => stage.inserted)).toEqual([
      expect.stringContaining("pl.col('island').is_in(['Dream'])")
    ]);
  });

  await test.step('without one column, the others are a heatmap', async () => {
    await press(page, 'Clear selection');
    await press(page, 'Columns');
    await page.getByRole('checkbox', { name: 'island' }).uncheck();
    await expectAccessibleInBothSchemes(page);
    await page.keyboard.press('Escape');
    await chart(page, 'Heatmap of bill_length_mm and species').focus();
    for (const key of ['ArrowRight', 'ArrowRight', 'ArrowRight', 'Shift+ArrowDown']) {
      await page.keyboard.press(key);
    }
    const cell = bills(40, 45).filter(p => p.species !== 'Chinstrap').length;
    await expect(selected(page)).toHaveText(
      new RegExp(`^${cell} of 344 .*; species: Adelie, Gentoo$`)
    );
  });
});

test('the keyboard alone reads, selects, zooms and inserts code', async ({ page }) => {
  await show(page, ['body_mass_g'], {
    view: { version: 1, columns: [5], axes: { 5: { bins: { count: 8 } } } }
  });
  const plot = chart(page, 'Histogram of body_mass_g');
  await expect(plot).toBeVisible();
  await page.evaluate(() =>
    document.addEventListener('keydown', ({ key }) => (document.title += ` ${key}`))
  );
  const tabTo = async target => {
    while (!(await target.evaluate(node => node === document.activeElement))) {
      await page.keyboard.press('Tab');
    }
  };
  await tabTo(plot);
  await page.keyboard.press('Home');
  await expect(plot.locator('[aria-live]')).toContainText('2700 ≤ body_mass_g < 3150, Count ');
  await page.keyboard.press('Shift+ArrowRight');
  const light = penguins.filter(p => p.body_mass_g < 3600).length;
  await expect(selected(page)).toContainText(`${light} of 344 rows`);

  await page.keyboard.press('Enter');
  await expect(plot).toContainText(`${light} in bins · 2 missing · ${342 - light} outside`);
  await tabTo(page.getByRole('button', { name: 'Insert code' }));
  for (const key of ['Enter', 'ArrowDown', 'ArrowDown', 'Enter']) {
    await page.keyboard.press(key);
  }
  expect((await page.evaluate(() => stage.inserted))[0]).toContain('2700, 2812.5, 2925');
  await plot.press('0');
  await expect(plot).toContainText('342 in bins');

  // A notebook would take these for commands, and must get only the last.
  await page.evaluate(() => (document.title = 'keys:'));
  for (const key of ['d', 'ArrowDown', 'Space', 'Escape', 'Escape']) {
    await page.keyboard.press(key);
  }
  await expect(page).toHaveTitle('keys: Escape');
});

test('slow counts show progress and can be cancelled; faults are explained', async ({ page }) => {
  await show(page, ['bill_length_mm'], { view: { version: 99 } });
  await expect(page.getByRole('alert')).toContainText('saved by a newer Slotbook');
  const bins = page.getByLabel('Number of bins');
  await expect(bins).toHaveValue('11');

  await page.evaluate(() => {
    Object.assign(stage.source, { holding: true, status: { level: 'remote', reason: 'dask' } });
    stage.source.listeners.forEach(listener => listener());
  });
  await expect(page.locator('.slotbook-histogram-badge')).toHaveText('Remote');
  await type(page, 'Number of bins', '30');
  await page.evaluate(() => stage.source.held[0].onProgress(0.4));
  await expect(page.getByRole('progressbar')).toHaveAttribute('value', '0.4');
  await press(page, 'Cancel');
  expect(await page.evaluate(() => stage.source.held[0].signal.aborted)).toBe(true);
  await expect(bins).toHaveValue('11');
  await expect(page.getByRole('progressbar')).toBeHidden();

  await test.step('a worker that crashes during a count', async () => {
    await page.evaluate(() => (stage.source.holding = false));
    await page.workers()[0].evaluate(() => {
      self.postMessage = () => undefined;
      self.onmessage = () => {
        throw new RangeError('out of memory');
      };
    });
    await type(page, 'Number of bins', '40');
    await expect(page.getByRole('alert')).toContainText(
      /worker that counts the rows crashed .*out of memory/
    );
    await expect(chart(page, 'Histogram')).toContainText('342 in bins');
  });
});

test('several workers share millions of rows, and a count can be dropped', async ({ page }) => {
  const result = await page.evaluate(async () => {
    Object.defineProperty(navigator, 'hardwareConcurrency', { value: 3 });
    const rows = 3_000_001;
    const counter = new stage.WorkerCounter(
      [{ name: 'i', kind: 'number', dtype: 'integer' }],
      rows
    );
    const values = new Float64Array(rows).map((_, i) => i || NaN);
    await counter.write(0, 0, { values: values.slice(0, 700_000) });
    await counter.write(0, 700_000, { values: values.subarray(700_000) });
    const queries = [{ axes: [{ column: 0, edges: [0, 999_999, 2_000_001, 3_000_000] }] }];
    const controller = new AbortController();
    const dropped = counter.count(queries, controller.signal).catch(error => error.name);
    controller.abort();
    const [{ counts, missing, outside }] = await counter.count(queries);
    return [await dropped, [...counts], missing, outside];
  });
  expect(result).toEqual(['AbortError', [999_998, 1_000_002, 999_999], 1, 1]);
  expect(page.workers()).toHaveLength(3);
});

test('100 views opened and closed leave no workers, nodes, listeners or memory @release', async ({
  page
}) => {
  const devtools = await page.context().newCDPSession(page);
  const cycle = async times => {
    await page.evaluate(
      async ([text, times]) => {
        for (let i = 0; i < times; i++) {
          await stage.live(text, ['x', 'y', 'c']);
          while (!document.querySelector('[role=application]')) {
            await new Promise(resolve => setTimeout(resolve));
          }
          stage.close();
        }
        // The last frame that was drawn still holds its elements.
        await new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      },
      ['x,y,c\n1,2,a\n3,5,b\n', times]
    );
    await expect.poll(() => page.workers().length).toBe(0);
    await devtools.send('HeapProfiler.collectGarbage');
    await devtools.send('HeapProfiler.collectGarbage');
    const { nodes, jsEventListeners } = await devtools.send('Memory.getDOMCounters');
    return {
      nodes,
      jsEventListeners,
      heap: (await devtools.send('Runtime.getHeapUsage')).usedSize
    };
  };
  const before = await cycle(5);
  const after = await cycle(100);
  // One view alone has some 200 nodes and 60 listeners. The heap also gains compiled code.
  expect(after.nodes - before.nodes).toBeLessThan(100);
  expect(after.jsEventListeners - before.jsEventListeners).toBeLessThan(30);
  expect(after.heap - before.heap).toBeLessThan(1_500_000);
});
