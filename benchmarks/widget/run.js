/**
 * The histogram widget in Chromium and JupyterLab on a real kernel, beside Plotly and matplotlib.
 *
 * Each library draws 100 bins of the same normal doubles, with its own one-line call, in a new page
 * and kernel, so its time includes loading its front end. Imports and making the data are not
 * timed. A picture's time ends after the frame that holds it.
 *
 * A rebin runs from the change of the bin count, through the workers, until the new chart is in
 * the page and laid out; no count is asked for twice. A brush step is a real move of the mouse
 * over one of three linked charts, from the event to the end of the frame that shows the others
 * filtered. Chromium reports every main-thread task above 50 ms; those from the start of the cell
 * to the last step are listed, JupyterLab's own among them.
 *
 * Build without --dev first. Options: --rows N (10 million), and --quick to leave out the peers.
 */
import assert from 'node:assert/strict';
import { parseArgs } from 'node:util';
import { max, median, quantile, range } from 'd3-array';
import { withLab } from './lab.js';
import { firstPicture, rebin, watchBrush, whenLive } from './probes.js';

const { values: options } = parseArgs({
  options: { rows: { type: 'string', default: '10000000' }, quick: { type: 'boolean' } }
});
const rows = Number(options.rows);

const DATA = `import numpy as np, pandas as pd
x, noise, z = np.random.default_rng(1).normal(size=(3, ${rows}))
frame = pd.DataFrame({"x": x, "y": x + noise, "z": z})`;
const OURS = '.slotbook-histogram-plot svg';
const PEERS = {
  Plotly: [
    'import plotly.express as px',
    'px.histogram(frame, x="x", nbins=100)',
    '.barlayer path'
  ],
  matplotlib: [
    '%matplotlib inline\nimport matplotlib.pyplot as plt',
    'plt.hist(frame["x"], bins=100);',
    '.jp-RenderedImage img'
  ]
};

const ms = time => `${Math.round(time).toLocaleString('en')} ms`;
const size = bytes =>
  bytes < 1e6 ? `${Math.round(bytes / 1e3)} KB` : `${Math.round(bytes / 1e6)} MB`;
const spread = times => [median(times), quantile(times, 0.95)].map(time => `${time.toFixed(1)} ms`);
const longest = tasks => (tasks.length ? `${tasks.length}, up to ${ms(max(tasks))}` : 'none');

function printTable(header, lines) {
  const all = [header, header.map(() => '---'), ...lines];
  console.log(`${all.map(cells => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}

async function brush(page) {
  const box = await page.getByRole('application').first().boundingBox();
  const at = share => [box.x + box.width * share, box.y + box.height / 3];
  await page.evaluate(watchBrush);
  // The pointer's arrival starts the index, which has the time that a hand takes to aim.
  await page.mouse.move(...at(0.3));
  await page.waitForTimeout(500);
  await page.mouse.down();
  await page.mouse.move(...at(0.9), { steps: 60 });
  await page.mouse.up();
  const steps = await page.evaluate(() => window.brushSteps);
  assert(steps.length > 30, 'The brush did not move.');
  assert(!steps.some(({ waiting }) => waiting), 'A step of the brush had to wait for its index.');
  return steps.map(({ time }) => time);
}

const pictures = [];
const actions = [];

await withLab(async open => {
  async function draw(name, [imports, call, picture], explore) {
    const notebook = await open([`${imports}\n${DATA}`, call]);
    const { page } = notebook;
    const { started, arrived, drawn } = await page.evaluate(firstPicture, picture);
    const live = explore && (await page.evaluate(whenLive));
    await explore?.(page);
    const tasks = await page.evaluate(() => window.longTasks);
    pictures.push([
      name,
      ms(drawn - started),
      ms(drawn - arrived),
      live ? ms(live - arrived) : '',
      longest(tasks),
      size(await notebook.savedBytes())
    ]);
    await notebook.close();
  }
  const ours = columns => [
    'import slotbook',
    `slotbook.histogram(frame, ${columns}, bins=100)`,
    OURS
  ];
  const rebins = name => async page =>
    actions.push([
      name,
      ...spread(
        await page.evaluate(
          rebin,
          range(70, 130, 2).map(n => n + 1)
        )
      )
    ]);

  await draw('Slotbook, one column', ours('"x"'), rebins('Rebin one column'));
  await draw('Slotbook, heatmap', ours('["x", "y"]'), rebins('Rebin a heatmap'));
  await draw('Slotbook, three linked', ours('["x", "y", "z"]'), async page => {
    await rebins('Rebin one of three linked columns')(page);
    actions.push(['Brush step, three linked columns', ...spread(await brush(page))]);
  });
  for (const [name, peer] of options.quick ? [] : Object.entries(PEERS)) {
    await draw(name, peer);
  }
});

console.log(`${rows.toLocaleString('en')} rows.\n`);
printTable(
  [
    'Library',
    'Run to picture',
    'Output to picture',
    'Output to live',
    'Tasks above 50 ms',
    'Saved notebook'
  ],
  pictures
);
printTable(['Action', 'Median', '95th percentile'], actions);
