/**
 * Batches in a real JupyterLab, in headless Chromium: `run.js [reports] [large] [planning]`.
 *
 * - reports: 16 HTML reports that each import pandas and draw a plot, with an index, 2 at once.
 *   The command is timed as a whole process, and JupyterLab from the call of its command until the
 *   last kernel has been shut down. They take turns, after one report each to warm the disk's cache,
 *   and the figure is the best of 3.
 * - large: the same, once, where each report reads one CSV of 100 MB with `read_table`.
 * - planning: from the call that opens the screen until it shows the plan for a file of rows, with
 *   the longest task of the page's main thread meanwhile.
 */
/* global jupyterapp */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../scripts/chromium.js';
import { python, root, toolEnv } from '../../scripts/project.js';
import { url, withLab, workspace } from '../lab.js';

const JOBS = 2;
const TEMPLATE = `# %% [markdown]
# # Report for REGION

# %%
import pandas as pd

penguins = pd.read_csv("penguins.csv")
penguins.describe()

# %%
penguins["body_mass_g"].plot.hist(title=REGION);

# %% tags=["summary"]
{"Birds": len(penguins)}
`;

const LARGE_TEMPLATE = `import slotbook

sales = slotbook.read_table("large.csv")
sales[["units", "amount"]].describe()

sales["amount"].plot.hist(title=REGION);
`;

const write = (file, text) => fs.writeFileSync(path.join(workspace, file), text);

function rowsFile(count) {
  const regions = Array.from({ length: count }, (_, i) => `Region ${i}\n`);
  write(`${count}.csv`, `REGION\n${regions.join('')}`);
  return `${count}.csv`;
}

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

function byCommand(count, turn) {
  const folder = `command-${turn}`;
  const flags = [
    '-x',
    '-j',
    JOBS,
    '-o',
    `${folder}/{REGION}.html`,
    '--index',
    `${folder}/index.html`
  ];
  execFileSync(
    process.execPath,
    [
      path.join(root, 'slotbook', 'cli', 'slotbook.mjs'),
      'batch',
      'report.py',
      '--rows',
      rowsFile(count),
      ...flags
    ],
    { cwd: workspace, env: { ...toolEnv(), SLOTBOOK_PYTHON: python }, stdio: 'pipe' }
  );
}

async function byLab(page, count, turn) {
  const args = {
    template: 'report.py',
    cwd: '',
    rows: rowsFile(count),
    output: `lab-${turn}/{REGION}.html`,
    jobs: JOBS
  };
  const { rows } = await page.evaluate(
    given => jupyterapp.commands.execute('slotbook:make-reports', given),
    args
  );
  if (rows.some(({ state }) => state !== 'made')) {
    throw new Error(`A report was not made: ${JSON.stringify(rows)}`);
  }
}

async function compare(page, work, template, turns) {
  write('report.py', template);
  byCommand(1, `${turns[0]}-warm`);
  await byLab(page, 1, `${turns[0]}-warm`);
  let [command, lab] = [Infinity, Infinity];
  for (const turn of turns) {
    command = Math.min(command, await seconds(() => byCommand(16, turn)));
    lab = Math.min(lab, await seconds(() => byLab(page, 16, turn)));
  }
  console.log('| Work | JupyterLab | The command |\n| --- | ---: | ---: |');
  console.log(`| ${work} | ${lab.toFixed(1)} s | ${command.toFixed(1)} s |\n`);
}

const reports = page => compare(page, '16 reports', TEMPLATE, [1, 2, 3]);

function large(page) {
  execFileSync(python, [path.join(root, 'benchmarks/table/inputs.py'), 'large.csv', '100'], {
    cwd: workspace
  });
  return compare(page, '16 reports from 100 MB', LARGE_TEMPLATE, [4]);
}

function timePlan(page, count) {
  return page.evaluate(async rows => {
    let longest = 0;
    const observer = new PerformanceObserver(list => {
      longest = Math.max(longest, ...list.getEntries().map(({ duration }) => duration));
    });
    observer.observe({ type: 'longtask' });
    const start = performance.now();
    const tab = await jupyterapp.commands.execute('slotbook:make-reports', {
      template: 'report.py',
      cwd: '',
      rows
    });
    const status = () => tab.node.querySelector('.slotbook-Batch-plan [role=status]').textContent;
    while (!status().endsWith('to make.')) {
      await new Promise(requestAnimationFrame);
    }
    const time = performance.now() - start;
    await new Promise(resolve => setTimeout(resolve, 100));
    observer.disconnect();
    tab.dispose();
    return { time, longest };
  }, rowsFile(count));
}

async function planning(page) {
  write('report.py', TEMPLATE);
  await timePlan(page, 100);
  console.log(
    '| Rows planned | ms | ms for 1,000 | Longest task (ms) |\n| ---: | ---: | ---: | ---: |'
  );
  for (const count of [2500, 5000, 10_000, 20_000]) {
    const { time, longest } = await timePlan(page, count);
    const figures = [time, (1000 * time) / count].map(each => each.toFixed(0));
    console.log(
      `| ${count.toLocaleString('en')} | ${figures.join(' | ')} | ${longest ? longest.toFixed(0) : 'under 50'} |`
    );
  }
}

fs.mkdirSync(workspace, { recursive: true });
fs.copyFileSync(path.join(root, 'examples', 'penguins.csv'), path.join(workspace, 'penguins.csv'));

const chosen = process.argv.slice(2);
const browser = await chromium.launch(launchOptions());
await withLab(async () => {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
  await page.goto(url);
  await page.locator('.jp-Launcher').waitFor({ timeout: 120_000 });
  for (const part of [reports, large, planning].filter(
    ({ name }) => !chosen.length || chosen.includes(name)
  )) {
    await part(page);
  }
}).finally(() => browser.close());
