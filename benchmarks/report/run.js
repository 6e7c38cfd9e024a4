/**
 * Slotbook's HTML export beside nbconvert's, on the same notebooks of 100 to 5,000 cells.
 *
 * compare.py runs real code on the penguins data for the outputs (pandas tables, printed text and a
 * few matplotlib figures) and mixes them with Markdown. Each tool is timed in its own process, from
 * the notebook's JSON text to the page's text, after one export to warm up. The figure is the median
 * of the runs. "Own bytes" is the part of the page outside <main> and the table of contents.
 * The targets are a tenth of nbconvert's time and 100 KB of own bytes.
 * `--quick` leaves out nbconvert's longest runs.
 */
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { readNotebook } from '../../lib/core/notebook/index.js';
import { convertNbToHtml } from '../../lib/core/report/index.js';
import { python, root, toolEnv } from '../../scripts/project.js';

const RUNS = { 100: 9, 500: 3, 5000: process.argv.includes('--quick') ? 0 : 3 };

const script = path.join(root, 'benchmarks', 'report', 'compare.py');
const output = execFileSync(python, [script, JSON.stringify(RUNS)], {
  cwd: root,
  env: toolEnv(),
  maxBuffer: 2 ** 30
});

const median = times => times.toSorted((a, b) => a - b)[times.length >> 1];
const figure = (value, unit) => (value ? `${Math.round(value).toLocaleString('en')} ${unit}` : '');

console.log('| Cells | Slotbook | nbconvert | Ratio | Per cell | Page | Own bytes | Their page |');
console.log('| --: | --: | --: | --: | --: | --: | --: | --: |');
for (const { cells, text, times: theirs, bytes } of JSON.parse(output)) {
  let html = await convertNbToHtml(readNotebook(text));
  const times = [];
  while (times.length < Math.max(RUNS[cells], 3)) {
    const start = performance.now();
    html = await convertNbToHtml(readNotebook(text));
    times.push(performance.now() - start);
  }
  const [ours, peer] = [median(times), median(theirs)];
  const own = html.replace(/<nav[^]*<\/main>/, '');
  const row = [
    cells.toLocaleString('en'),
    figure(ours, 'ms'),
    figure(peer, 'ms'),
    peer ? (ours / peer).toFixed(3) : '',
    figure((1000 * ours) / cells, 'µs'),
    figure(Buffer.byteLength(html) / 1000, 'KB'),
    figure(Buffer.byteLength(own) / 1000, 'KB'),
    figure(bytes / 1000, 'KB')
  ];
  console.log(`| ${row.join(' | ')} |`);
}
