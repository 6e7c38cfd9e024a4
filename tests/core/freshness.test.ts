/** Which results are stale, from what a kernel was seen to run. */
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { MARKS_KEY } from '../../src/core/notebook/metadata.js';
import { storedMarks } from '../../src/core/freshness/marks.js';
import { RunLog } from '../../src/core/freshness/run-log.js';
import { findStaleCells } from '../../src/core/freshness/stale-cells.js';
import { readResults } from '../../src/core/markdown/results.js';
import { readNotebook } from '../../src/core/notebook/index.js';
import { selectCells } from '../../src/core/report/selection.js';
import { seeded } from '../support/property.js';

const stale = ({ cells, metadata }: any) =>
  findStaleCells(cells, metadata, selectCells(cells, {}), false);

/** An open notebook with a kernel that runs JavaScript. A cell that starts with `md:` is an expression. */
function open(...sources: string[]) {
  const cells: any[] = sources.map((source, at) => ({
    id: `c${at}`,
    metadata: {},
    ...(source.startsWith('md:')
      ? { cell_type: 'markdown', source: `\`{python} ${source.slice(3)}\`` }
      : source.startsWith('# Coda')
        ? { cell_type: 'markdown', source }
        : { cell_type: 'code', source, outputs: [], execution_count: null })
  }));
  let log = new RunLog({ cells, metadata: {} });
  let [count, names] = [0, {}];
  const evaluate = (code: string) =>
    new Function('k', 'data', 'code', 'return eval(code)')(
      names,
      lab.data,
      code.replace(/#.*/, '')
    );
  const lab = {
    cells,
    data: 19,
    run(...indices: number[]) {
      for (const cell of indices.map(at => cells[at]).filter(({ source }) => source)) {
        if (cell.cell_type === 'code') {
          log.started((cell.execution_count = ++count), cell.source);
          const text = cell.source.includes('=')
            ? void evaluate(cell.source)
            : evaluate(cell.source);
          cell.outputs = text === undefined ? [] : [{ output_type: 'stream', text: `${text}` }];
          log.finished(cell, cell === cells.find(({ outputs }) => outputs));
        } else if (cell.source.startsWith('`')) {
          const expression = cell.source.slice(10, -1);
          const data = { 'text/plain': `${evaluate(expression)}` };
          const result = { data, metadata: { slotbook: { after: count } } };
          cell.metadata.user_expressions = [{ expression, result }];
          log.evaluated(readResults(cell.metadata));
        }
      }
    },
    runAll: () => lab.run(...cells.keys()),
    restart: () => ([count, names] = [0, {}]),
    saved: () => ({
      cells,
      metadata: { [MARKS_KEY]: storedMarks(log.findStale({ cells, metadata: {} })) }
    }),
    reload: () => (log = new RunLog(lab.saved())),
    stale: () => stale(lab.saved()).map(({ cell }) => cell - 1)
  };
  return lab;
}

const REPORT = ['k.n = data', 'md:k.n', 'k.n', 'k.n *= 2', 'k.n + 1', '# Coda', 'k.n'];

test.each<[string, (lab: any) => unknown, number[]]>([
  ['nothing more', () => undefined, []],
  ['Run All again, on new data', lab => ((lab.data = 21), lab.runAll()), []],
  ['a restart alone', lab => lab.restart(), []],
  ['a text that is run again and keeps its values', lab => lab.run(0, 1, 2, 1, 3, 4), []],
  [
    'a last cell that is edited and run',
    lab => (lab.run(0, 1, 2, 3, 4), (lab.cells[4].source = 'k.n'), lab.run(4)),
    []
  ],
  ['a cell that shows the same when run twice', lab => lab.run(0, 1, 2, 2, 3, 4), []],
  ['a comment and other spacing', lab => (lab.cells[3].source = 'k.n*=2  # twice\n'), []],
  ['an edit in the Coda', lab => (lab.cells[6].source = 'k.n * 7'), []],
  [
    'a cell that is emptied, and Run All',
    lab => (Object.assign(lab.cells[3], { source: '', execution_count: null }), lab.runAll()),
    []
  ],
  [
    'a cleared output',
    lab => Object.assign(lab.cells[2], { outputs: [], execution_count: null }),
    []
  ],
  [
    'a restart, new data and the code alone',
    lab => (lab.restart(), (lab.data = 21), lab.run(0, 2, 3, 4)),
    [1]
  ],
  ['an edit that is not run', lab => (lab.cells[3].source = 'k.n *= 3'), [3]],
  ['an early text that is run again', lab => lab.run(1), [1]],
  ['the first cell alone, on new data', lab => ((lab.data = 21), lab.run(0)), [1, 2]],
  ['an early cell, and all below it', lab => lab.run(2, 3, 4), [2]],
  ['a change that is made twice', lab => lab.run(0, 1, 2, 3, 3, 4), [3]],
  ['a cell that is deleted', lab => lab.cells.splice(3, 1), [3]],
  ['a first cell that is deleted', lab => lab.cells.splice(0, 2), [0]],
  ['a cell that is moved', lab => lab.cells.splice(2, 0, ...lab.cells.splice(3, 1)), [2, 3, 4]],
  [
    'a new cell that is not run',
    lab => lab.cells.splice(4, 0, { ...open('k.n = 0').cells[0], id: 'new' }),
    [4]
  ]
])('after Run All and %s, also through a reload', (_, work, expected) => {
  for (const reloads of [false, true]) {
    const lab = open(...REPORT);
    lab.runAll();
    if (reloads) {
      lab.reload();
    }
    work(lab);
    expect(lab.stale()).toEqual(expected);
    lab.reload();
    expect(lab.stale()).toEqual(expected);
    lab.runAll();
    expect(lab.saved().metadata[MARKS_KEY]).toBeUndefined();
  }
});

test('a notebook that is run on after a reload, or whose edit is taken back, is current', () => {
  const lab = open(...REPORT);
  lab.run(0, 1, 2);
  lab.cells[0].source += ' + 1';
  lab.reload();
  lab.run(3, 4);
  expect(lab.stale()).toEqual([0]);
  lab.cells[0].source = REPORT[0];
  expect(lab.stale()).toEqual([]);
});

test('whatever is done, results that raise no doubt are those of a fresh run', () => {
  const sources = ['k.n = data', 'md:k.n', 'k.n', 'k.n *= 2', 'md:k.n + 1', 'k.m = k.n', 'k.m'];
  const shown = ({ cells }: any) =>
    cells.map((cell: any) => cell.outputs ?? cell.metadata.user_expressions[0].result.data);
  const move = fc.tuple(fc.constantFrom('run', 'below', 'edit', 'restart', 'reload'), fc.nat(6));
  let healthy = 0;
  const property = fc.property(fc.array(move, { maxLength: 6 }), moves => {
    const lab = open(...sources);
    lab.runAll();
    for (const [kind, at] of moves) {
      ({
        run: () => lab.run(at),
        below: () => lab.run(...[...sources.keys()].slice(at)),
        edit: () => lab.cells[at].outputs && (lab.cells[at].source += ' + 1'),
        restart: lab.restart,
        reload: lab.reload
      })[kind]();
    }
    if (lab.stale().length === 0) {
      const fresh = open(
        ...sources.map((text, at) => (lab.cells[at].outputs ? lab.cells[at].source : text))
      );
      fresh.runAll();
      expect(shown(lab)).toEqual(shown(fresh));
      healthy++;
    }
  });
  fc.assert(property, seeded(500));
  expect(healthy).toBeGreaterThan(50);
});

const fixture = (name: string) => readFileSync(`tests/fixtures/formats/${name}-1.json`, 'utf8');

test('stored marks of version 1 open, and lapse when another program runs the cell', () => {
  const notebook: any = readNotebook(fixture('stale-results'));
  expect(stale(notebook)).toEqual([
    { cell: 1, code: 'stale', message: expect.stringContaining('edited after it ran') }
  ]);
  notebook.cells[0].execution_count++;
  expect(stale(notebook)).toEqual([]);
});

test('a value is stale below a cell that another editor has run since', () => {
  const text = JSON.parse(fixture('expression-results'));
  const below = (count: number) =>
    stale({ cells: [{ ...open('1').cells[0], execution_count: count }, text], metadata: {} });
  expect([below(3), below(4)]).toMatchObject([[], [{ cell: 2, code: 'stale' }]]);
});
