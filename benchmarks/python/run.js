/**
 * The Python API against the tools that it replaces: `run.js [hello] [fill] [batch] [--reports N]`.
 *
 * - hello: DP Wizard Templates' Hello World, from templates to HTML with no run. Whole process,
 *   best of 3, on each runtime.
 * - fill: a function template with two fills and `finish`, in a process that has done one. Median
 *   of 200. The target is 5 ms; the peer has no process to cross to.
 * - batch: 20 HTML reports that each import pandas and draw a plot, 2 at once, one run.
 */
import { parseArgs } from 'node:util';
import { convertPyToNb, writeNotebook } from '../../lib/core/notebook/index.js';
import { python } from '../../scripts/project.js';
import { REPORT, rows } from '../command/inputs.js';
import {
  bestOf3,
  file,
  JOBS,
  measure,
  nbconvert,
  papermill,
  report,
  runWorks,
  write
} from '../command/table.js';
import { batchOf, BLOCK_DEMO, HELLO_WORLD, IMPORTS, WARM_FILL } from './programs.js';

const { values, positionals } = parseArgs({
  options: { reports: { type: 'string', default: '20' } },
  allowPositionals: true
});
const PEER = 'dp-wizard-templates';
const FILL_SECONDS = 0.005;

/** `inspect` reads a function's source from a file. */
function program(name, text) {
  write(name, text);
  return [python, name];
}

function onEachRuntime(work) {
  for (const runtime of ['node', 'deno']) {
    process.env.SLOTBOOK_RUNTIME = runtime;
    work(runtime);
  }
  delete process.env.SLOTBOOK_RUNTIME;
}

function timedInside(argv) {
  const { bytes, stdout } = measure([[argv]]);
  return { bytes, seconds: Number(stdout) };
}

const WORKS = {
  hello() {
    write('_block_demo.py', BLOCK_DEMO);
    const peer = bestOf3(program('peer.py', IMPORTS.peer + HELLO_WORLD));
    const ours = program('ours.py', IMPORTS.ours + HELLO_WORLD);
    onEachRuntime(runtime => report(`Hello World on ${runtime}`, PEER, bestOf3(ours), peer, 0.2));
  },

  fill() {
    const peer = timedInside(program('peer.py', IMPORTS.peer + WARM_FILL));
    const ours = program('ours.py', IMPORTS.ours + WARM_FILL);
    onEachRuntime(runtime =>
      report(`A warm fill on ${runtime}`, PEER, timedInside(ours), peer, { seconds: FILL_SECONDS })
    );
  },

  batch() {
    const table = rows(Number(values.reports));
    write('report.ipynb', writeNotebook(convertPyToNb(REPORT)));
    write('rows.json', JSON.stringify(table));
    const ours = measure([[program('ours.py', batchOf(table.length, JOBS))]]);
    const usual = table.map(row => [papermill(row), [...nbconvert, file(row)]]);
    const work = `${table.length} executed reports`;
    report(work, 'papermill, nbconvert each', ours, measure(usual, JOBS), 0.12);
  }
};

await runWorks(WORKS, positionals);
