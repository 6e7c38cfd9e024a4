/**
 * The command against the tools that it replaces: `run.js [read] [export] [batch] [--reports N]`.
 *
 * - read: a percent script to a notebook, timed inside each process after one warm-up, best of 3.
 * - export: an executed notebook of 100 cells, with 19 plots, to HTML. Whole command, best of 3.
 * - batch: 20 HTML reports that each import pandas and draw a plot, 2 at once, one run. The peer
 *   is measured as it is usually scripted, with nbconvert after each papermill, and at its best,
 *   with one nbconvert for all the notebooks of a job.
 *
 * Memory is the peak of the resident sizes of all a command's processes, added up.
 */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { convertPyToNb, writeNotebook } from '../../lib/core/notebook/index.js';
import { executeNotebook } from '../../lib/node/index.js';
import { python, root } from '../../scripts/project.js';
import { REPORT, rows, script } from './inputs.js';
import {
  bestOf3,
  file,
  folder,
  JOBS,
  measure,
  nbconvert,
  papermill,
  report,
  runWorks,
  write
} from './table.js';

const { values, positionals } = parseArgs({
  options: { reports: { type: 'string', default: '20' } },
  allowPositionals: true
});
const slotbook = [process.execPath, path.join(root, 'slotbook', 'cli', 'slotbook.mjs')];

const READ_OURS = `
import fs from 'node:fs';
import { convertPyToNb } from '${pathToFileURL(path.join(root, 'lib/core/notebook/index.js'))}';
const text = fs.readFileSync('cells.py', 'utf8');
const cells = convertPyToNb(text).cells.length;
const time = start => (convertPyToNb(text), (performance.now() - start) / 1000);
console.log(JSON.stringify([cells, Math.min(...[1, 2, 3].map(() => time(performance.now())))]));`;

const READ_PEER = `
import jupytext, timeit
text = open("cells.py").read()
read = lambda: jupytext.reads(text, "py")
print([len(read().cells), min(timeit.repeat(read, number=1, repeat=3))])`;

const WORKS = {
  read() {
    for (const cells of [100, 5000]) {
      write('cells.py', script(cells));
      const [ours, peer] = [
        [process.execPath, '--input-type=module', '-e', READ_OURS],
        [python, '-c', READ_PEER]
      ].map(argv => {
        const { bytes, stdout } = measure([[argv]]);
        const [found, seconds] = JSON.parse(stdout);
        if (found !== cells) {
          throw new Error(`${argv[0]} read ${found} cells of ${cells}.`);
        }
        return { bytes, seconds };
      });
      report(`Read ${cells.toLocaleString('en')} cells`, 'jupytext', ours, peer, 0.33);
    }
  },

  async export() {
    const notebook = await executeNotebook(convertPyToNb(script(100)), { cwd: folder, python });
    write('cells.ipynb', writeNotebook(notebook));
    const ours = bestOf3([...slotbook, 'export', 'cells.ipynb', '-o', 'ours.html', '--force']);
    report('Export 100 cells', 'nbconvert', ours, bestOf3([...nbconvert, 'cells.ipynb']), 0.25);
  },

  batch() {
    const table = rows(Number(values.reports));
    const work = `${table.length} executed reports`;
    write('report.ipynb', writeNotebook(convertPyToNb(REPORT)));
    write('rows.json', JSON.stringify(table));
    const batch = ['batch', 'report.ipynb', '--rows', 'rows.json', '-o', 'ours/{bins}.html'];
    const ours = measure([[[...slotbook, ...batch, '--execute', '--jobs', `${JOBS}`]]]);

    const usual = table.map(row => [papermill(row), [...nbconvert, file(row)]]);
    report(work, 'papermill, nbconvert each', ours, measure(usual, JOBS), 0.5);
    const shares = Array.from({ length: JOBS }, (_, job) =>
      table.filter((_, n) => n % JOBS === job)
    );
    const best = shares.map(share => [...share.map(papermill), [...nbconvert, ...share.map(file)]]);
    report(work, 'papermill, nbconvert once a job', ours, measure(best, JOBS), 0.5);
  }
};

await runWorks(WORKS, positionals);
