/**
 * The histogram widget in Chromium and JupyterLab on a real kernel, beside Plotly, matplotlib
 * and Mosaic, and then a report with four filters.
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
 * above 50 ms, 33 ms a rebin and 16 ms a brush step. Three linked charts should take at most 0.8 of
 * Mosaic's time to a picture and 0.1 of its brush step, and the report at most 500 KB.
 *
 * Build without --dev first. Options: --rows N (10 million), --quick to leave out the peers, and
 * --peer NAME for only one of them. --first leaves out the heatmap and the linked charts, and
 * --linked runs only the linked charts, Mosaic's and the report.
 */
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { max, median, quantile, range } from 'd3-array';
import { withLab } from '../lab.js';
import { withNotebook } from './notebook.js';
import { firstPicture, rebin, watchBrush, watchMosaicBrush, whenLive } from './probes.js';
import { makeReport } from './report.js';
import { openTab } from './tab.js';

const { values: options } = parseArgs({
  options: {
    rows: { type: 'string', default: '10000000' },
    quick: { type: 'boolean' },
    peer: { type: 'string' },
    first: { type: 'boolean' },
    linked: { type: 'boolean' }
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

const MOSAIC = [
  'from mosaic_widget import MosaicWidget',
  `MosaicWidget({"params": {"brush": {"select": "crossfilter"}}, "hconcat": [{"plot": [
    {"mark": "rectY", "data": {"from": "frame", "filterBy": "$brush"}, "x": {"bin": name, "steps": 100}, "y": {"count": ""}},
    {"select": "intervalX", "as": "$brush"},
], "xDomain": "Fixed", "width": 300, "height": 240} for name in "xyz"]}, data={"frame": frame})`,
  '.plot:nth-child(3) [aria-label=rect]'
];

const ms = time => `${Math.round(time).toLocaleString('en')} ms`;
const size = bytes =>
  bytes < 1e6 ? `${Math.round(bytes / 1e3)} KB` : `${Math.round(bytes / 1e6)} MB`;
const spread = times => [median(times), quantile(times, 0.95)].map(time => `${time.toFixed(1)} ms`);
const longest = tasks => (tasks.length ? `${tasks.length}, up to ${ms(max(tasks))}` : 'none');

function printTable(header, lines) {
  const all = [header, header.map(() => '---'), ...lines];
  console.log(`${all.map(cells => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}

/** `pause` is the time between two moves, in which a step should have been drawn. */
async function brush(
  tab,
  { chart = '.slotbook-histogram-plot', watch = watchBrush, pause = 20, least = 30 } = {}
) {
  const box = await tab.evaluate(selector => {
    const node = document.querySelector(selector);
    node.scrollIntoView({ block: 'nearest' });
    return node.getBoundingClientRect().toJSON();
  }, chart);
  const at = share => [box.x + box.width * share, box.y + box.height * share * 0.7];
  await tab.evaluate(watch);
  // The pointer's arrival starts the index, which has the time that a hand takes to aim.
  await tab.mouse('mouseMoved', ...at(0.3), false);
  await setTimeout(500);
  await tab.mouse('mousePressed', ...at(0.3), true);
  for (const share of range(0.31, 0.85, 0.01)) {
    await tab.mouse('mouseMoved', ...at(share), true);
    await setTimeout(pause);
  }
  await tab.mouse('mouseReleased', ...at(0.85), false);
  const steps = await tab.evaluate(() => window.brushSteps);
  assert(steps.length > least, 'The brush did not move.');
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
    const live = picture === OURS ? ms((await tab.evaluate(whenLive)) - arrived) : '';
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
  if (!options.linked) {
    await drawOurs('one column', ['x']);
  }
  if (!options.first && !options.linked) {
    await drawOurs('heatmap', ['x', 'y']);
  }
  if (!options.first) {
    await drawOurs('three linked', ['x', 'y', 'z']);
  }
  if (!options.quick && !options.first && (options.peer ?? 'Mosaic') === 'Mosaic') {
    await draw('Mosaic, three linked', MOSAIC, async tab => {
      const steps = await brush(tab, {
        chart: '.plot',
        watch: watchMosaicBrush,
        pause: 200,
        least: 15
      });
      actions.push(['Brush step, Mosaic', ...steps.slice(0, 2), '']);
    });
  }
  for (const [name, peer] of options.quick || options.linked ? [] : Object.entries(PEERS)) {
    if (name === (options.peer ?? name)) {
      await draw(name, peer);
    }
  }
});

if (!options.first) {
  const file = makeReport();
  const tab = await openTab(pathToFileURL(file).href);
  try {
    await setTimeout(1500);
    const chart = '[aria-label="Histogram of hour"]';
    const steps = await brush(tab, { chart, least: 8 });
    actions.push([`Brush step, report of ${size(fs.statSync(file).size)}`, ...steps]);
  } finally {
    await tab.close();
  }
}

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
