import fs from 'node:fs';
import { expect, test } from '@jest/globals';
import { python } from '../../scripts/project.js';
import { convertPyToNb } from '../../src/core/notebook/convert.js';
import { executeNotebook } from '../../src/node/kernel/local-runner.js';
import { ExecutionError, KernelError } from '../../src/core/kernel/errors.js';
import { nbformatFaults } from '../core/notebook/jupytext.js';
import { hangingCell, isRunning, until, workspace } from './workspace.js';

const run = (text: string, options = {}) =>
  executeNotebook(convertPyToNb(text), { python, ...options });
const failure = (running: Promise<unknown>) =>
  running.then(
    () => undefined,
    error => error
  );

test('a notebook runs in its folder, and comes back valid and with outputs', async () => {
  const { folder, read } = workspace();
  const notebook = convertPyToNb(`# %% tags=["raises-exception"]
1 / 0
# %%
import os
from IPython.display import JSON, display
left_open = open("note.txt", "w")
left_open.write("flushed")
os.system("echo not a reply")
display(JSON({"a": "é😀"}))
6 * 7`);
  const before = JSON.stringify(notebook);
  const done: any = await executeNotebook(notebook, { python, cwd: folder });
  const data = done.cells[1].outputs.flatMap((output: any) => output.data ?? []);
  expect(data).toMatchObject([{ 'application/json': { a: 'é😀' } }, { 'text/plain': '42' }]);
  expect(done.cells.map((cell: any) => cell.execution_count)).toEqual([1, 2]);
  expect(read('note.txt')).toBe('flushed');
  expect(JSON.stringify(notebook)).toBe(before);
  expect(nbformatFaults([done])).toEqual([null]);
});

test('a failing cell gives its number, source and traceback, and no stale output', async () => {
  const notebook: any = convertPyToNb('# Text\n\nprint("ran")\n\nx = {}\nx["k"]\n\n3');
  notebook.cells[3].outputs = [{ output_type: 'stream', name: 'stdout', text: 'stale' }];
  const error = await failure(executeNotebook(notebook, { python }));
  expect(error).toBeInstanceOf(ExecutionError);
  expect(error.cell).toBe(3);
  expect(error.message).toMatch(/^Cell 3 failed with KeyError: 'k'\n\n {4}x = \{\}\n.*Traceback/s);
  expect(error.message).not.toContain('\x1b');
  expect(error.notebook.cells.map((cell: any) => cell.outputs?.length)).toEqual([
    undefined,
    1,
    1,
    0
  ]);
});

test('a cell that takes too long is stopped, however much it prints', async () => {
  const error = await failure(run('while True: display(1)', { timeout: 1 }));
  expect(error.message).toMatch(/^Cell 1 timed out after 1 s/);
});

test('a dead kernel is named, and what it started is stopped', async () => {
  const { folder, json } = workspace();
  const cell = hangingCell('"pids"').replace('time.sleep(600)', 'os.kill(os.getpid(), 9)');
  const error = await failure(run(cell, { cwd: folder }));
  expect(error.message).toMatch(/^The kernel died in cell 1\. .*memory/);
  await until(() => !json('pids').some(isRunning));
});

test.each(['the signal', 'a kill of the runner'])('%s stops the kernel', async cause => {
  const { folder, has, json } = workspace();
  const controller = new AbortController();
  const failed = failure(run(hangingCell('"pids"'), { cwd: folder, signal: controller.signal }));
  await until(() => has('pids'));
  if (cause === 'the signal') {
    controller.abort(new Error('Enough.'));
  } else {
    process.kill(json('pids')[0], 'SIGKILL');
  }
  expect((await failed).message).toMatch(cause === 'the signal' ? 'Enough.' : 'ended while it ran');
  await until(() => !json('pids').some(isRunning));
});

test('what is missing is named, with the fix', async () => {
  const { at, write } = workspace();
  write('bare', `#!/bin/sh\nexec "${python}" -S "$@"\n`);
  write('broken', `#!/bin/sh\nJUPYTER_PATH="${at('.')}" exec "${python}" "$@"\n`);
  write('kernels/moved/kernel.json', JSON.stringify({ argv: [at('moved-away')] }));
  write('kernels/sick/kernel.json', JSON.stringify({ argv: [python, '-c', 'import gone'] }));
  ['bare', 'broken'].forEach(file => fs.chmodSync(at(file), 0o755));
  const cases = [
    [{ python: at('nothing') }, /nothing: not found\n.*pip install nbclient ipykernel/],
    [{ python: at('bare') }, /bare: ModuleNotFoundError: No module named 'nb(client|format)'/],
    [{ kernel: 'pyton3' }, /no kernel named "pyton3"\. Did you mean python3\?/],
    [{ python: at('broken'), kernel: 'sick' }, /"sick" did not start.*No module named 'gone'/s],
    [{ python: at('broken'), kernel: 'moved' }, /"moved" did not start.*moved-away/s],
    [{ cwd: at('nowhere') }, /nowhere does not exist/]
  ] as const;
  const errors = await Promise.all(cases.map(([options]) => failure(run('1', options))));
  errors.forEach((error, i) => {
    expect(error).toBeInstanceOf(KernelError);
    expect(error.message).toMatch(cases[i][1]);
  });
});
