/** Resuming, by what real kernels read. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { expect, test } from '@jest/globals';
import { python } from '../../scripts/project.js';
import { prepareBatch } from '../../src/node/jobs/batch.js';
import { until, workspace } from './workspace.js';

const MAKE_DATA = `
import duckdb, numpy as np, pandas as pd, sqlite3
np.save("array.npy", [1])
for name in "arrow", "parts/a", "dataset/year=1/a":
    pd.DataFrame({"n": [1]}).to_parquet(name + ".parquet")
sqlite3.connect("shop.db").executescript("pragma journal_mode=wal; create table t(n)").connection.close()
duckdb.connect("views.duckdb").execute("create view v as from 'viewed.csv'").close()
`;

const READS_EVERYTHING = `
import glob, os, sqlite3, tempfile
from pathlib import Path
import duckdb, matplotlib.pyplot as plt, numpy as np, pandas as pd, polars as pl, slotbook
import loaders

def read(stem):
    Path(stem("text") + ".txt").read_text()
    np.load(stem("array") + ".npy")
    slotbook.read_table(stem("table") + ".csv")
    pl.scan_parquet(stem("parts") + "/*.parquet").collect()
    pd.read_parquet(stem("dataset"))
    duckdb.sql(f"select * from '{stem('duck')}.csv' -- it's quick").fetchall()
    duckdb.connect(stem("views") + ".duckdb").execute("from v").fetchall()
    pd.read_sql("select * from t", sqlite3.connect(stem("shop") + ".db"))
    loaders.load(stem)
    Path(stem("notes"), "REGION.md").exists()
    return pd.concat(map(pd.read_csv, glob.glob(stem("month") + "-*.csv")))

frame = read(str)
frame.plot()
plt.savefig("chart.png")
pl.DataFrame({"n": [1]}).write_csv("own.csv")
pl.read_csv("own.csv")
print(duckdb.sql("from frame").fetchall(), file=open("log.txt", "a"))
with tempfile.TemporaryDirectory() as folder:
    frame.to_parquet(folder + "/a.parquet")
    pd.read_parquet(folder + "/a.parquet")

# ![](chart.png) ![](logo.svg)
`;

test.concurrent('a row is kept until any one thing that it read changes', async () => {
  const tables = ['table', 'duck', 'viewed', 'polars', 'month-1'].map(name => `${name}.csv`);
  const { run, folder, at, write, read } = workspace({
    ...Object.fromEntries(tables.map(file => [file, 'n,m\n1,2\n'])),
    't.py': READS_EVERYTHING,
    'loaders.py': `import polars as pl, pyarrow.parquet as pq
def load(stem):
    return pl.read_csv(stem("polars") + ".csv"), pq.read_table(stem("arrow") + ".parquet")`,
    'text.txt': 'a',
    'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
    'parts/readme': '',
    'dataset/year=1/.keep': ''
  });
  execFileSync(python, ['-c', MAKE_DATA], { cwd: folder });
  const made = await run('batch t.py --each REGION -s REGION=A,B -x -o out/{REGION}.html');
  expect([made.status, made.stderr]).toEqual([0, '2 rows: 2 made.\n']);
  const { reads } = JSON.parse(read('out/slotbook-batch.jsonl').split('\n')[1]);
  expect(read('out/slotbook-batch.jsonl') + atob(reads)).not.toMatch(/\.csv|loaders|\/tmp\//);

  async function toMake(): Promise<string> {
    const { batch } = await prepareBatch({
      ...{ template: at('t.py'), each: 'REGION', inputs: () => ({ REGION: 'A,B' }) },
      ...{ output: [at('out/{REGION}.html')], execute: true, cwd: folder, resume: true }
    });
    return batch.rows.flatMap(row => (row.state === 'kept' ? [] : row.values.REGION)).join('');
  }
  async function afterChanging(file: string): Promise<[string, string]> {
    const before = fs.existsSync(at(file)) && fs.readFileSync(at(file));
    write(file, 'changed');
    const rows = await toMake();
    void (before ? write(file, before) : fs.rmSync(at(file)));
    return [file, rows];
  }
  const expected = {
    '': ['unread.csv', 'own.csv', 'chart.png', 'log.txt', 'parts/readme', 'month-2.txt'],
    B: ['notes/B.md'],
    AB: [
      ...tables,
      ...['text.txt', 'array.npy', 'loaders.py', 'arrow.parquet', 'logo.svg', 'matplotlibrc'],
      ...['month-2.csv', 'parts/b.parquet', 'dataset/year=2/a.parquet', 'shop.db', 'views.duckdb']
    ]
  };
  for (const [rows, files] of Object.entries(expected)) {
    for (const file of files) {
      expect(await afterChanging(file)).toEqual([file, rows]);
    }
  }
  expect(await toMake()).toBe('');

  // While its writer stays connected, a change is in the log alone.
  const insert = `import sqlite3; c = sqlite3.connect("shop.db"); c.execute("insert into t values (1)"); c.commit(); print(flush=True); input()`;
  const database = read('shop.db');
  const writer = spawn(python, ['-c', insert], { cwd: folder });
  await once(writer.stdout, 'data');
  const found = [read('shop.db') === database, await toMake()];
  writer.stdin.end('\n');
  expect(found).toEqual([true, 'AB']);
});

test.concurrent('a row that read a server, a process or a variable is made again', async () => {
  const server = net.createServer(socket => socket.end()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { run } = workspace({
    't.py': `import os, platform, socket, subprocess
{
    "plain": lambda: (platform.processor(), os.environ.update(OWN="1"), os.environ["OWN"]),
    "server": lambda: socket.create_connection(("127.0.0.1", ${server.address().port})).close(),
    "process": lambda: subprocess.run(["true"]),
    "variable": lambda: os.getenv("RATE"),
}["WAY"]()
`
  });
  const command = 'batch t.py --each WAY -s WAY=plain,server,process,variable -x -o {WAY}.html';
  const { status } = await run(command);
  server.close();
  const { stdout } = await run(`${command} --resume --dry-run`);
  expect([status, stdout]).toEqual([0, 'server.html\nprocess.html\nvariable.html\n']);
});

test.concurrent('while a batch runs, a second is refused and new data is stale', async () => {
  const { start, run, write, read, has, at, list } = workspace({
    't.py': `import os, time
open("reached-REGION", "w").close()
while os.path.lexists("wait-REGION"):
    time.sleep(0.02)
print("Month:", open("month").read())
`,
    month: 'JANUARY',
    'wait-B': ''
  });
  const command = 'batch t.py --each REGION -s REGION=A,B -x -o m/{REGION}.html';
  const first = start(command);
  await until(() => has('reached-B'));
  const second = await run(`${command} --force`);
  write('month', 'FEBRUARY');
  fs.rmSync(at('wait-B'));
  expect([second.status, second.stderr]).toEqual([
    1,
    expect.stringContaining('Another batch is writing to m/.')
  ]);
  expect(await first.ended).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('stale: month: It changed while the batch ran')
  });
  expect(list('m')).toEqual(['A.html', 'slotbook-batch.jsonl']);
  expect((await run(`${command} --resume`)).status).toBe(0);
  expect(['A', 'B'].map(name => read(`m/${name}.html`).includes('FEBRUARY'))).toEqual([true, true]);
});
