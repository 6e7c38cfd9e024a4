/**
 * Reading a clean CSV of six columns: `run.js [--megabytes N] [--runs N]`.
 *
 * Each figure is a whole process, from its start, and the best of several runs. Memory is the peak
 * of the resident sizes of a command's processes, added up. The ratio is to pandas with `parse_dates`.
 */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { python, root, toolEnv } from '../../scripts/project.js';

const { values } = parseArgs({
  options: { megabytes: { type: 'string', default: '100' }, runs: { type: 'string', default: '3' } }
});
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-bench-'));
const runScript = (script, args, input) =>
  execFileSync(python, [path.join(root, 'benchmarks', script), ...args], {
    cwd: folder,
    env: toolEnv(),
    input
  });

function best(argv) {
  const plan = JSON.stringify({ jobs: 1, groups: [[argv]] });
  const measure = () => JSON.parse(runScript('command/measure.py', [], plan));
  const runs = Array.from({ length: Number(values.runs) }, measure);
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

const code = (...lines) => [python, '-c', lines.join('\n')];

const command = path.join(root, 'slotbook', 'cli', 'slotbook.mjs');
const hist = (file, column) => [
  process.execPath,
  command,
  'hist',
  file,
  '-c',
  column,
  '--bins',
  '100',
  '--json'
];
const shown = ({ seconds, bytes }) => `${seconds.toFixed(2)} s, ${Math.round(bytes / 1e6)} MB`;

/** Every tool prints how many rows it has counted or read. */
function histogramOf(column, isDate) {
  const count = array => `print(np.histogram(${array}, 100)[0].sum())`;
  const ticks = isDate ? '.astype("int64")' : '';
  return {
    slotbook: hist('t.csv', column),
    pandas: code(
      'import numpy as np, pandas as pd',
      `frame = pd.read_csv("t.csv", usecols=["${column}"], parse_dates=${isDate ? `["${column}"]` : 'False'})`,
      count(`frame["${column}"].to_numpy()${ticks}`)
    ),
    Polars: code(
      'import numpy as np, polars as pl',
      `frame = pl.read_csv("t.csv", columns=["${column}"], try_parse_dates=${isDate ? 'True' : 'False'})`,
      count(`frame["${column}"].to_numpy()${ticks}`)
    ),
    DuckDB: code(
      'import duckdb, numpy as np',
      count(`duckdb.sql('select "${column}" from "t.csv"').fetchnumpy()["${column}"]${ticks}`)
    )
  };
}

const WORKS = [
  ['`hist`, amounts in cents', 0.7, histogramOf('amount')],
  ['`hist`, doubles of 17 digits', 0.7, histogramOf('score')],
  ['`hist`, dates with times', 0.7, histogramOf('at', true)],
  [
    '`read_table`, all columns',
    1,
    {
      slotbook: code('import slotbook', 'print(len(slotbook.read_table("t.csv")))'),
      pandas: code('import pandas as pd', 'print(len(pd.read_csv("t.csv", parse_dates=["at"])))'),
      Polars: code('import polars as pl', 'print(len(pl.read_csv("t.csv", try_parse_dates=True)))'),
      DuckDB: code('import duckdb', 'print(len(duckdb.read_csv("t.csv").df()))')
    }
  ]
];

/** Each line has an amount, and a key of its own. */
function writeManyKeys(file) {
  const lineOf = i =>
    JSON.stringify({ amount: i % 97, [`reading_of_the_sensor_with_the_number_${i}`]: i / 8 });
  fs.writeFileSync(file, Array.from({ length: 5000 }, (_, i) => `${lineOf(i)}\n`).join(''));
}

function rowsIn(stdout) {
  const printed = JSON.parse(stdout);
  return printed.counts?.reduce((sum, count) => sum + count) ?? printed;
}

try {
  runScript('table/inputs.py', ['t.csv', values.megabytes]);
  console.log('| Work | Slotbook | pandas | Polars | DuckDB | Ratio | Target |');
  console.log('| --- | --- | --- | --- | --- | --- | --- |');
  for (const [work, target, tools] of WORKS) {
    const results = Object.values(tools).map(best);
    const rows = results.map(({ stdout }) => rowsIn(stdout));
    if (new Set(rows).size > 1) {
      throw new Error(`${work}: the tools found ${rows.join(', ')} rows.`);
    }
    const ratio = results[0].seconds / results[1].seconds;
    const cells = [
      work,
      ...results.map(shown),
      `${ratio.toFixed(2)}×`,
      `${target}× ${ratio <= target ? 'met' : 'MISSED'}`
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
  const undated = best(code('import pandas as pd', 'print(len(pd.read_csv("t.csv")))'));
  console.log(`\npandas without parse_dates, all columns: ${shown(undated)}`);
  writeManyKeys(path.join(folder, 'keys.jsonl'));
  const keys = best(hist('keys.jsonl', 'amount'));
  const verdict = keys.bytes <= 200e6 ? 'met' : 'MISSED';
  console.log(`hist of JSON Lines with 5,000 keys: ${shown(keys)}; 200 MB ${verdict}`);
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
