/** Monthly batches on a real disk, with a runner that adds up a shop's sales in place of Python. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { prepare } from '../../../src/core/batch/prepare.js';
import { readTemplate } from '../../../src/core/template/index.js';
import { columnLookup } from '../../../src/node/files/column-lookup.js';
import { localHost } from '../../../src/node/jobs/run.js';

export const TEMPLATE = `# ---
# jupyter:
#   slotbook:
#     period: MONTH
#     report: {code: omit}
#     slots:
#       MONTH: {type: text}
#       DATA_PATH: {type: path, default: feed/sales-MONTH.csv}
#       SHOP: {type: value, of: DATA_PATH, column: shop}
# ---

# %% [markdown]
# # Sales of SHOP

# %% tags=["summary"]
sales(DATA_PATH, SHOP)
`;

export function shops() {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-shops-'));
  const at = (name: string) => path.join(root, name);
  const read = (name: string) => fs.readFileSync(at(name), 'utf8');
  function write(name: string, text: string) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
  }

  /** Ten rows for each shop, so that its sales are ten times its amount. */
  function feed(name: string, amounts: Record<string, number>, head = 'shop,amount,n') {
    const rows = Object.entries(amounts).flatMap(([shop, amount]) =>
      Array.from({ length: 10 }, (_, n) => `${shop},${amount},${n}\n`)
    );
    write(name.includes('.') ? name : `feed/sales-${name}.csv`, `${head}\n${rows.join('')}`);
  }

  async function run({ notebook }): Promise<any> {
    const cell = notebook.cells.findIndex(({ source }) => source.includes('sales('));
    const [file, shop] = Array.from(
      notebook.cells[cell].source.matchAll(/['"](.*?)['"]/g),
      found => found[1]
    );
    const [head, ...rows] = read(file)
      .split('\n')
      .map(line => line.split(','));
    if (head[1] !== 'amount') {
      return { notebook, stop: { cell, cause: 'error', ename: 'KeyError', evalue: 'amount' } };
    }
    // Earlier months end last, as they may when rows run side by side.
    await new Promise(resolve => setTimeout(resolve, file.includes('-01.') ? 20 : 0));
    const total = rows.reduce((sum, row) => sum + (row[0] === shop ? Number(row[1]) : 0), 0);
    const data = {
      'text/plain': `{'Sales': Figure(${total + 0.25}, text='${total}', better='higher')}`
    };
    const outputs = [{ output_type: 'execute_result', data, metadata: {}, execution_count: 1 }];
    const cells = notebook.cells.with(cell, {
      ...notebook.cells[cell],
      outputs,
      execution_count: 1
    });
    const reads = { machine: '', isComplete: true, sources: [], written: [], packages: [] };
    return { notebook: { ...notebook, cells }, observed: JSON.stringify([[reads], 0]) };
  }

  /** With a month, it has a row for each shop. Rows are given in its place as a list of values. */
  async function plan(
    given: string | object[],
    { text = TEMPLATE, values = {}, to = undefined, ...more }: any = {}
  ) {
    const isMonth = typeof given === 'string';
    const rows = isMonth ? undefined : given.map((inputs, i) => ({ place: `row ${i}`, inputs }));
    const host = localHost({ cwd: root }, []);
    const request = {
      template: readTemplate(text, 'shops.py'),
      ...(isMonth ? { each: 'SHOP' } : { rows: { columns: Object.keys(given[0]), rows } }),
      shared: { ...(isMonth && { MONTH: given }), ...values },
      outputs: [{ pattern: at(to ?? 'out/{MONTH}/{SHOP}.html'), format: 'html' }],
      index: isMonth ? at(`out/${given}/index.html`) : undefined,
      review: at('review'),
      execute: {},
      force: !more.resume,
      ...more
    };
    return prepare(request, {
      ...host,
      files: more.onServer ? { ...host.files, append: undefined } : host.files,
      lookup: columnLookup(root),
      newRunner: () => ({ run, close: async () => undefined }),
      pause: async () => undefined
    });
  }

  async function batch(given: string | object[], options: any = {}) {
    const planned = await plan(given, options);
    if (!planned.batch) {
      throw new Error(planned.problems[0].message);
    }
    await planned.batch.run({ jobs: 3 });
    const { rows } = planned;
    return {
      ...planned,
      states: rows.map(({ state }) => state),
      changes: rows.map(
        ({ figures }) =>
          figures?.[0].change && `${figures[0].change.text} ${figures[0].change.since}`
      )
    };
  }

  return { root, at, read, write, feed, plan, batch };
}
