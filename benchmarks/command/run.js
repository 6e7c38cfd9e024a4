/**
 * The command against the tools that it replaces: `run.js [WORK ...] [--reports N]`.
 *
 * - read: a percent script to a notebook, timed inside each process after one warm-up, best of 3.
 * - export: an executed notebook of 100 cells, with 19 plots, to HTML. Whole command, best of 3.
 * - batch: 20 HTML reports that each import pandas and draw a plot, 2 at once, one run. The peer
 *   is measured as it is usually scripted, with nbconvert after each papermill, and at its best,
 *   with one nbconvert for all the notebooks of a job. If `quarto` is on the PATH, it is
 *   measured too, with each job's kernel kept alive.
 * - large: 16 such reports from one CSV of 100 MB. The peer reads it with `pd.read_csv`.
 * - many: ten times as many reports, against ten times our own time for the few.
 *
 * Memory is the peak of the resident sizes of all a command's processes, added up.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { convertPyToNb, writeNotebook } from '../../lib/core/notebook/index.js';
import { executeNotebook } from '../../lib/node/index.js';
import { python, root, toolEnv } from '../../scripts/project.js';
import { largeReport, largeRows, REPORT, rows, script } from './inputs.js';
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

function byCommand(template, table) {
  write('report.ipynb', writeNotebook(convertPyToNb(template)));
  write('rows.json', JSON.stringify(table));
  const batch = ['batch', 'report.ipynb', '--rows', 'rows.json', '-o', 'ours/{bins}.html'];
  return measure([[[...slotbook, ...batch, '--execute', '--force', '--jobs', `${JOBS}`]]]);
}

const byPapermill = table =>
  measure(
    table.map(row => [papermill(row), [...nbconvert, file(row)]]),
    JOBS
  );

/** Quarto keeps a kernel for each file, and writes beside it, so each job has a folder. */
function byQuarto(shares) {
  const jobs = shares.map((share, job) => {
    const source = `quarto-${job}/report.qmd`;
    fs.mkdirSync(path.join(folder, `quarto-${job}`));
    fs.cpSync(path.join(folder, 'penguins.csv'), path.join(folder, `quarto-${job}/penguins.csv`));
    execFileSync('quarto', ['convert', 'report.ipynb', '-o', source], {
      cwd: folder,
      stdio: 'pipe'
    });
    return share.map(row => [
      ...['quarto', 'render', source, '--execute-daemon', '10', '-M', 'embed-resources:true'],
      ...Object.entries(row).flatMap(([name, value]) => ['-P', `${name}:${value}`])
    ]);
  });
  return measure(jobs, JOBS);
}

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
    const ours = byCommand(REPORT, table);
    report(work, 'papermill, nbconvert each', ours, byPapermill(table), 0.12);
    const shares = Array.from({ length: JOBS }, (_, job) =>
      table.filter((_, n) => n % JOBS === job)
    );
    const best = shares.map(share => [...share.map(papermill), [...nbconvert, ...share.map(file)]]);
    report(work, 'papermill, nbconvert once a job', ours, measure(best, JOBS), 0.5);
    if (spawnSync('quarto', ['--version'], { env: toolEnv() }).status === 0) {
      report(work, 'Quarto, kernels kept alive', ours, byQuarto(shares), 0.3);
    }
  },

  large() {
    execFileSync(python, [path.join(root, 'benchmarks/table/inputs.py'), 'large.csv', '100'], {
      cwd: folder
    });
    const table = largeRows(16);
    const ours = byCommand(
      largeReport('import slotbook\n\nsales = slotbook.read_table("large.csv")'),
      table
    );
    const peer = largeReport('import pandas as pd\n\nsales = pd.read_csv("large.csv")');
    write('report.ipynb', writeNotebook(convertPyToNb(peer)));
    report('16 reports from 100 MB', 'papermill, nbconvert each', ours, byPapermill(table), 0.15);
  },

  many() {
    const count = Number(values.reports);
    const [few, many] = [count, 10 * count].map(each => byCommand(REPORT, rows(each)));
    const tenfold = { ...few, seconds: 10 * few.seconds };
    report(`${10 * count} executed reports`, `Ten times our ${count}`, many, tenfold, 1);
  }
};

await runWorks(WORKS, positionals);
