/**
 * What `period` costs: `run.js [--megabytes N] [--runs N]`.
 *
 * Profiling a CSV of six columns is set beside reading it with the same reader, in turns and in one
 * process. Opening the memory is what a batch of 1,000 rows does before they run: it reads the
 * earlier periods, checks a small feed, and finds each row's earlier figures. Each is the best run.
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { History } from '../../lib/core/history/history.js';
import { profileTable } from '../../lib/core/history/profiling.js';
import { entryLines, headLine } from '../../lib/core/history/record.js';
import { readTable } from '../../lib/core/table/reader.js';
import { readTemplate } from '../../lib/core/template/index.js';
import { withSource } from '../../lib/node/files/table-source.js';
import { localHost } from '../../lib/node/jobs/run.js';
import { python, root, toolEnv } from '../../scripts/project.js';

const { values } = parseArgs({
  options: { megabytes: { type: 'string', default: '100' }, runs: { type: 'string', default: '3' } }
});
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-bench-'));
const SHOPS = Array.from({ length: 1000 }, (_, i) => `Shop ${i}`);
const TEMPLATE = `# ---
# jupyter:
#   slotbook:
#     period: MONTH
#     slots: {MONTH: {type: text}, SHOP: {type: text}, DATA_PATH: {type: path, default: MONTH.csv}}
# ---
print(SHOP, DATA_PATH)`;

/** The least seconds of each piece of work. */
async function best(works) {
  const times = works.map(() => Infinity);
  for (let run = 0; run < Number(values.runs); run++) {
    for (const [i, work] of works.entries()) {
      globalThis.gc?.();
      const start = performance.now();
      await work();
      times[i] = Math.min(times[i], (performance.now() - start) / 1000);
    }
  }
  return times;
}

function writeTable(name, megabytes) {
  const script = path.join(root, 'benchmarks', 'table', 'inputs.py');
  execFileSync(python, [script, name, megabytes], { cwd: folder, env: toolEnv() });
  return path.join(folder, name);
}

/** A memory of the months before 2030, and the work of opening it for the next. */
function memoryOf(months, profile) {
  const history = path.join(folder, `memory-${months}`);
  fs.mkdirSync(path.join(history, 'shops'), { recursive: true });
  for (let back = 1; back <= months; back++) {
    const month = new Date(Date.UTC(2030, -back)).toISOString().slice(0, 7);
    const reports = SHOPS.map((SHOP, i) => ({
      values: { SHOP },
      moving: { DATA_PATH: `${month}.csv` },
      against: '',
      figures: ['Sales', 'Orders', 'Returns'].map(name => ({ name, text: `${i}`, number: i }))
    }));
    const lines = entryLines([{ slot: 'DATA_PATH', file: `${month}.csv`, profile }, ...reports]);
    fs.writeFileSync(path.join(history, 'shops', `${month}.jsonl`), headLine(month, month) + lines);
  }
  return async () => {
    const host = localHost({ cwd: folder }, []);
    const run = new History(readTemplate(TEMPLATE, 'shops.py'), host, { history, outputs: [] });
    const rows = SHOPS.map(SHOP => run.add({ inputs: { MONTH: '2030-01', SHOP } }));
    await run.check();
    assert(rows.every(({ earlier }) => earlier.length === Math.min(months, 12)));
  };
}

try {
  const file = writeTable('large.csv', values.megabytes);
  const rows = new Set();
  const [reading, profiling] = await best([
    async () => rows.add((await withSource(file, readTable)).rowCount),
    async () => rows.add((await withSource(file, profileTable)).rows)
  ]);
  assert.equal(rows.size, 1);
  const ratio = profiling / reading;
  console.log('| File | Reading | Profiling | Ratio | Target |\n| --- | --- | --- | --- | --- |');
  console.log(
    `| ${values.megabytes} MB | ${reading.toFixed(2)} s | ${profiling.toFixed(2)} s | ${ratio.toFixed(2)}× | 1.5× ${ratio <= 1.5 ? 'met' : 'MISSED'} |`
  );

  const profile = await withSource(writeTable('2030-01.csv', '0.1'), profileTable);
  const lengths = [1, 12, 120];
  const times = await best(lengths.map(months => memoryOf(months, profile)));
  console.log('\n| Months of 1,000 rows in the memory | Opening it |\n| --- | --- |');
  lengths.forEach((months, i) => console.log(`| ${months} | ${times[i].toFixed(2)} s |`));
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
