import { expect, test } from '@jest/globals';
import { convertPyToNb, writeNotebook } from '../../src/core/notebook/index.js';
import { nbformatFaults } from '../core/notebook/jupytext.js';
import { workspace } from './workspace.js';

const TYPED = `# ---
# jupyter:
#   slotbook:
#     title: Sales
#     slots:
#       REGION: {type: text, description: Where}
#       CODES: {type: list, items: text, default: [a]}
#       TOP: {type: integer, min: 1, default: 5}
# ---

# # Sales in REGION

show(REGION, CODES, TOP)
`;

const PAPERMILL = writeNotebook(
  convertPyToNb(
    '# %% tags=["parameters"]\nalpha = 0.5  # Learning rate\nname = "a"\n\n# %%\nfit(alpha)'
  )
);

const { run, write, json } = workspace({
  'sales.py': TYPED,
  'plain.py': 'f(FIRST, SECOND)\n',
  'mill.ipynb': PAPERMILL
});

/** The last cell of what `new` prints. */
async function filled(args: string | string[], input?: string) {
  const words = typeof args === 'string' ? args.split(' ') : args;
  const { stdout, stderr } = await run(['new', ...words, '-o', '-'], { input });
  expect(stderr).toBe('');
  return JSON.parse(stdout).cells.at(-1).source.join('');
}

test('slots lists a template for people and for programs', async () => {
  expect((await run('slots sales.py')).stdout).toMatch(
    /^Sales\n.*REGION +text +required +Where\n.*TOP +integer += 5/s
  );
  const { slots } = JSON.parse((await run('slots - --json', { input: PAPERMILL })).stdout);
  expect(slots).toMatchObject([
    { name: 'alpha', required: false, description: 'Learning rate' },
    { name: 'name', required: false }
  ]);
});

test('a built-in template is found by name, and a near miss is named', async () => {
  for (const name of ['column_profile', 'builtin:column_profile.py']) {
    expect((await run(['slots', name])).stdout).toContain('DATA_PATH');
  }
  expect((await run('slots colum_profile')).stderr).toContain('Did you mean column_profile?');
});

test('--set reads text by the type of the slot, or by the type that it names', async () => {
  expect(await filled('sales.py --set REGION=7 --set CODES=1,b')).toBe("show('7', ['1', 'b'], 5)");
  expect(await filled('plain.py -s FIRST=7 -s SECOND=007')).toBe("f(7, '007')");
  expect(await filled(['-', '-s', 'FIRST:expression=a == 1'], 'f(FIRST)')).toBe('f(a == 1)');
});

test('templates written for dp-wizard-templates fill as they are', async () => {
  write(
    'warn.py',
    'def warn(CONDITION, MESSAGE):\n    if CONDITION:\n        print(MESSAGE)\n\n\ndef other(WORD):\n    WORD\n'
  );
  write('_block.py', 'def FUNCTION_NAME(PARAMS):\n    # COMMENT\n    INNER_BLOCK\n');
  const set = (...values: string[]) => values.flatMap(value => ['-s', value]);
  const warning = await filled([
    'warn.py:warn',
    ...set('CONDITION:expression=temp_c < 0', 'MESSAGE=It is freezing!')
  ]);
  const block = set(
    'FUNCTION_NAME=warn',
    'PARAMS=temp_c',
    'COMMENT=Water\nfreezes',
    `INNER_BLOCK=${warning}`
  );
  expect(await filled(['_block.py', ...block])).toBe(
    "def warn(temp_c):\n    # Water\n    # freezes\n    if temp_c < 0:\n        print('It is freezing!')"
  );
  expect(await filled(['-', ...set('VAR=band', 'NAME=Duran')], 'VAR = NAME * 2')).toBe(
    "band = 'Duran' * 2"
  );
});

test('--values keeps text as it was typed, and --set wins', async () => {
  const values = (text: string, args = 'sales.py') => filled(`${args} --values -`, text);
  expect(await values('REGION: NO\nCODES: [007, 1.10, true]')).toBe(
    "show('NO', ['007', '1.10', 'true'], 5)"
  );
  expect(await values('{"REGION": 1.10, "TOP": 2}', 'sales.py -s TOP=3')).toBe(
    "show('1.10', ['a'], 3)"
  );
  expect(await values('FIRST: "7"\nSECOND: 007', 'plain.py')).toBe("f('7', '007')");
  expect(
    await values('FIRST: true\nSECOND: {a: [1.5, null, 12345678901234567890]}', 'plain.py')
  ).toBe("f(True, {'a': [1.5, None, 12345678901234567890]})");
});

test('one error lists every missing, misspelt and wrong slot', async () => {
  const { status, stdout, stderr } = await run('new sales.py -s REGOIN=x -s TOP=0 -o -');
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  for (const part of [/REGOIN.*Did you mean REGION/, /\bTOP\b/, /sales\.py/]) {
    expect(stderr).toMatch(part);
  }
});

test.concurrent.each([
  ['REGION: a\nREGION: b', '<stdin>:2:1: The file gives "REGION" twice'],
  ['REGION: [a', '<stdin>:1:'],
  ['- a', 'must be a mapping']
])('the values %j are refused', async (input, message) => {
  const { status, stderr } = await run('new sales.py --values - -o -', { input });
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test('a papermill notebook fills, and gives a valid notebook or a script', async () => {
  await run('new mill.ipynb -s alpha=0.1 -o out/mill.ipynb');
  expect(json('out/mill.ipynb').cells[0].source.join('')).toMatch(
    /^alpha = 0\.1 .*\nname = ["']a["']$/
  );
  expect(nbformatFaults([json('out/mill.ipynb')])).toEqual([null]);
  expect((await run('new plain.py -s FIRST=1 -s SECOND=2 --to py -o -')).stdout).toMatch(
    /# %%\nf\(1, 2\)\n$/
  );
});

test('check prints file:line:column for each problem of each file', async () => {
  write('folder/good.py', TYPED);
  write('folder/bad.py', 'a = 1\n\nb = (FIRST +* 2)\n');
  write('folder/cut.ipynb', '{\n "cells": [');
  write('folder/deep/bad.ipynb', writeNotebook(convertPyToNb('1\n\n# +\n2\nb = "a" +* 2')));
  write('folder/.ipynb_checkpoints/bad.py', '(');
  const { status, stdout } = await run('check folder gone.py');
  expect(status).toBe(1);
  expect(stdout.split('\n').map(line => line.split(': ', 2).join(' '))).toEqual([
    'folder/bad.py:3:13 error',
    'folder/cut.ipynb:2:12 error',
    'folder/deep/bad.ipynb:21:17 error',
    'gone.py:1:1 error',
    ''
  ]);
  expect(await run('check sales.py mill.ipynb')).toMatchObject({ status: 0, stdout: '' });
});

test('a warning fails only a strict check', async () => {
  const input = 'run("SELECT * FROM t WHERE a = \'REGION_NAME\'", REGION_NAME)\n';
  expect(await run('check -', { input })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('warning')
  });
  expect((await run('check - --strict', { input })).status).toBe(1);
});
