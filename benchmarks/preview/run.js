/**
 * Times the form and the template list in a real JupyterLab, in headless Chromium.
 *
 * A keystroke is timed from the key event's time stamp to the end of the first frame in which the
 * preview shows the new value, with Ruff on. Every cell of the template uses the slot, so every
 * keystroke changes all of them. Half are Markdown, and half are six lines of code. The target is
 * 50 ms for 200 cells.
 *
 * The list is timed on 1,000 files in the workspace: until all rows show, until all files are read,
 * the longest pause between two frames meanwhile, and then each keystroke of a search.
 */
/* global jupyterapp */
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { quantile } from 'd3-array';
import { launchOptions } from '../../scripts/chromium.js';
import { url, withLab, workspace as root } from '../lab.js';

const TYPED = 'thequickbrownfoxjumpsoverthelazydogagain';

const section = index => `# %% [markdown]
# ## Section ${index}: REGION
#
# The figures for **REGION**, set against those of the year before.

# %%
rows = sales[ (sales['region']==REGION) & (sales['part']==${index}) ]
totals = rows.groupby( 'month' )['amount'].sum()
for month,total in totals.items():
    print( f"REGION {month}: {total:,.0f}" )
axes = totals.plot( title='Sales in REGION' )
axes.grid( True )

`;
const template = cells => Array.from({ length: cells / 2 }, (_, index) => section(index)).join('');

/** Types `text`, and gives the milliseconds from each key until the page has drawn `selector`. */
async function timeKeys(page, text, selector) {
  const times = [];
  for (const key of text) {
    await page.evaluate(watched => {
      const shown = () => document.querySelector(watched).textContent;
      const before = shown();
      window.drawn = new Promise(resolve => {
        const onKey = ({ timeStamp }) => {
          const afterFrame = new MessageChannel();
          const look = () => requestAnimationFrame(() => afterFrame.port2.postMessage(shown()));
          afterFrame.port1.onmessage = ({ data }) =>
            data === before ? look() : resolve(performance.now() - timeStamp);
          look();
        };
        addEventListener('keydown', onKey, { capture: true, once: true });
      });
    }, selector);
    await page.keyboard.press(key);
    times.push(await page.evaluate(() => window.drawn));
    // A typist's uneven pace, so that some keys land while cells out of sight are being drawn.
    await setTimeout(times.length % 4 ? 100 : 300);
  }
  return times;
}

async function timeForm(page, cells) {
  await page.evaluate(async name => {
    await jupyterapp.commands.execute('application:close-all');
    await jupyterapp.commands.execute('slotbook:new-from-template', { template: name });
  }, `${cells}.py`);
  await page.locator('.slotbook-Preview', { hasText: 'axes.grid(True)' }).waitFor();
  await page.locator('.slotbook-Preview[aria-busy=false]').waitFor();
  await page.getByLabel('REGION', { exact: true }).focus();
  return timeKeys(page, TYPED, '.slotbook-Preview mark');
}

function timeListing(page) {
  return page.evaluate(async () => {
    const start = performance.now();
    const found = { pause: 0 };
    jupyterapp.shell.activateById('slotbook-templates');
    for (let last = start; !found.read;) {
      await new Promise(requestAnimationFrame);
      const now = performance.now();
      const shelf = document.querySelector('[data-source=workspace]');
      if (shelf?.querySelector('ul').childElementCount === 1000) {
        found.rows ??= now - start;
        found.read = shelf.ariaBusy === 'false' && now - start;
      }
      found.pause = Math.max(found.pause, now - last);
      last = now;
    }
    return found;
  });
}

const sizes = [20, 200, 2000];
fs.mkdirSync(path.join(root, 'templates'), { recursive: true });
sizes.forEach(cells => fs.writeFileSync(path.join(root, `${cells}.py`), template(cells)));
for (let index = 0; index < 1000; index++) {
  const mark = TYPED.slice(0, index % TYPED.length);
  fs.writeFileSync(path.join(root, 'templates', `${index}.py`), `${template(10)}z${mark} = 1\n`);
}

const row = (what, times) =>
  console.log(
    `| ${what} | ${[0.5, 0.95, 1].map(p => quantile(times, p).toFixed(0)).join(' | ')} |`
  );

async function measure(browser) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
  page.setDefaultTimeout(180_000);
  await page.goto(url);
  await page.locator('.jp-Launcher').waitFor();
  console.log(
    '| Keystroke | Median (ms) | 95th percentile | Slowest |\n| --- | ---: | ---: | ---: |'
  );
  for (const cells of sizes) {
    row(`Preview of ${cells.toLocaleString('en')} cells`, await timeForm(page, cells));
  }
  await page.evaluate(() => jupyterapp.commands.execute('application:close-all'));
  const { rows, read, pause } = await timeListing(page);
  await page.getByRole('searchbox', { name: 'Search templates' }).focus();
  const status = '.slotbook-TemplateList [role=status]';
  row('Search in 1,000 templates', await timeKeys(page, `z${TYPED.slice(0, 30)}`, status));
  console.log('\n| 1,000 workspace templates | ms |\n| --- | ---: |');
  console.log(`| All rows shown | ${rows.toFixed(0)} |\n| All files read | ${read.toFixed(0)} |`);
  console.log(`| Longest pause between frames | ${pause.toFixed(0)} |`);
}

const browser = await chromium.launch(launchOptions());
await withLab(() => measure(browser)).finally(() => browser.close());
