/** Times whole processes in a folder of their own, and prints a table of ratios. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { python, root, toolEnv } from '../../scripts/project.js';

export const JOBS = 2;
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-bench-'));
export const write = (file, text) => fs.writeFileSync(path.join(folder, file), text);
export const nbconvert = [python, '-m', 'nbconvert', '--to', 'html'];

export function measure(groups, jobs = 1) {
  const output = execFileSync(python, [path.join(root, 'benchmarks', 'command', 'measure.py')], {
    cwd: folder,
    env: { ...toolEnv(), SLOTBOOK_PYTHON: python, QUARTO_PYTHON: python },
    input: JSON.stringify({ jobs, groups })
  });
  return JSON.parse(output);
}

export const bestOf3 = argv =>
  [1, 2, 3].map(() => measure([[argv]])).sort((a, b) => a.seconds - b.seconds)[0];

/** `target` is a ratio, or `{ seconds }`. */
export function report(work, peerName, ours, peer, target) {
  const figures = ({ seconds, bytes }) =>
    `${seconds < 1 ? `${(seconds * 1000).toPrecision(3)} ms` : `${seconds.toFixed(1)} s`}, ${Math.round(bytes / 1e6)} MB`;
  const ratio = ours.seconds / peer.seconds;
  const [limit, isMet] = target.seconds
    ? [`${target.seconds * 1000} ms`, ours.seconds <= target.seconds]
    : [`${target}×`, ratio <= target];
  const verdict = `${limit} ${isMet ? 'met' : 'MISSED'}`;
  console.log(
    `| ${work} | ${figures(ours)} | ${peerName} | ${figures(peer)} | ${ratio.toPrecision(2)}× | ${verdict} |`
  );
}

export const file = row => `${row.bins}.ipynb`;
export const papermill = row => [
  ...[python, '-m', 'papermill', 'report.ipynb', file(row)],
  ...Object.entries(row).flatMap(([name, value]) => ['-p', name, `${value}`])
];

/** Runs the works that are named, or else all. */
export async function runWorks(works, names) {
  try {
    fs.copyFileSync(path.join(root, 'examples', 'penguins.csv'), path.join(folder, 'penguins.csv'));
    console.log('| Work | Slotbook | Peer | Peer took | Ratio | Target |');
    console.log('| --- | --- | --- | --- | --- | --- |');
    for (const name of names.length ? names : Object.keys(works)) {
      await works[name]();
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
