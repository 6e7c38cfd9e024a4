/**
 * The histogram widget in Chromium and JupyterLab on a real kernel, beside Plotly and matplotlib.
 *
 * Each library draws 100 bins of the same normal doubles, with its own one-line call, in a new
 * browser and kernel, so its time includes loading its front end. Imports and making the data are not
 * timed. A picture's time ends after the frame that holds it.
 *
 * A rebin runs from the change of the bin count, through the workers, until the new chart is in
 * the page and laid out; no count is asked for twice. A brush step is a real move of the mouse
 * over a chart, from the event to the end of the frame that shows the selection and any linked
 * charts filtered. Chromium reports every main-thread task above 50 ms; those from the start of the cell
 * to the last step are listed, JupyterLab's own among them.
 *
 * The targets are a first picture no later than matplotlib's, 300 ms from output to picture, no task
 * above 50 ms, 33 ms a rebin and 16 ms a brush step.
 *
 * Build without --dev first. Options: --rows N (10 million), --quick to leave out the peers, and
 * --peer NAME for only one of them. --first leaves out the heatmap and the linked charts.
 */
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { max, median, quantile, range } from 'd3-array';
import { withLab } from '../lab.js';
import { withNotebook } from './notebook.js';
import { firstPicture, rebin, watchBrush, whenLive } from './probes.js';

const { values: options } = parseArgs({
  options: {
    rows: { type: 'string', default: '10000000' },
    quick: { type: 'boolean' },
    peer: { type: 'string' },
    first: { type: 'boolean' }
  }
});
const rows = Number(options.rows);

const DATA = `import numpy as np, pandas as pd
x, noise, z = np.random.default_rng(1).normal(size=(3, ${rows}))
frame = pd.DataFrame({"x": x, "y": x + noise, "z": z})`;
// The package loads each part on first use, and imports are not timed.
const IMPORTS = 'import slotbook, slotbook.histograms';
const OURS = '.slotbook-histogram-plot svg';
const PEERS = {
  Plotly: ['import plotly.express as px', 'px.histogram(frame, x="x", nbins=100)', '.barlayer'],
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

async function brush(tab) {
  const box = await tab.evaluate(() =>
    document.querySelector('.slotbook-histogram-plot').getBoundingClientRect().toJSON()
  );
  const at = share => [box.x + box.width * share, box.y + box.height * share * 0.7];
  await tab.evaluate(watchBrush);
  // The pointer's arrival starts the index, which has the time that a hand takes to aim.
  await tab.mouse('mouseMoved', ...at(0.3), false);
  await setTimeout(500);
  await tab.mouse('mousePressed', ...at(0.3), true);
  for (const share of range(0.31, 0.85, 0.01)) {
    await tab.mouse('mouseMoved', ...at(share), true);
    await setTimeout(20);
  }
  await tab.mouse('mouseReleased', ...at(0.85), false);
  const steps = await tab.evaluate(() => window.brushSteps);
  assert(steps.length > 30, 'The brush did not move.');
  const waited = steps.filter(({ waiting }) => waiting).length;
  return [
    ...spread(steps.map(({ time }) => time)),
    `${waited} of ${steps.length} waited for counts`
  ];
}

const pictures = [];
const actions = [];

async function draw(name, [imports, call, picture], explore) {
  const line = [name];
  const bytes = await withNotebook([`${imports}\n${DATA}`, call], async tab => {
    const { started, arrived, drawn } = await tab.evaluate(firstPicture, picture);
    const live = explore ? ms((await tab.evaluate(whenLive)) - arrived) : '';
    await explore?.(tab);
    const tasks = await tab.evaluate(() => window.longTasks);
    line.push(ms(drawn - started), ms(drawn - arrived), live, longest(tasks));
  });
  pictures.push([...line, size(bytes)]);
}

function drawOurs(name, columns) {
  const call = `slotbook.histogram(frame, ${JSON.stringify(columns)}, bins=100)`;
  return draw(`Slotbook, ${name}`, [IMPORTS, call, OURS], async tab => {
    const times = await tab.evaluate(rebin, range(71, 131, 2));
    actions.push([`Rebin, ${name}`, ...spread(times), '']);
    actions.push([`Brush step, ${name}`, ...(await brush(tab))]);
  });
}

await withLab(async () => {
  await drawOurs('one column', ['x']);
  if (!options.first) {
    await drawOurs('heatmap', ['x', 'y']);
    await drawOurs('three linked', ['x', 'y', 'z']);
  }
  for (const [name, peer] of options.quick ? [] : Object.entries(PEERS)) {
    if (name === (options.peer ?? name)) {
      await draw(name, peer);
    }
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
printTable(['Action', 'Median', '95th percentile', 'Note'], actions);
