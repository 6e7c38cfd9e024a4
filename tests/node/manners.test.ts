import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { convertPyToNb, writeNotebook } from '../../src/core/notebook/index.js';
import { writeAtomically } from '../../src/node/files/write.js';
import { COMMAND, workspace } from './workspace.js';

const SCRIPT = '# # Findings\n\nshown = 1\n\n# # Coda\n\nhousekeeping = 2\n';
const FILES = { 't.py': SCRIPT, 'n.ipynb': writeNotebook(convertPyToNb(SCRIPT)) };
const inShell = (script: string) => ({
  through: ['sh', '-c', script, 'sh', process.execPath, COMMAND]
});

test('the bundle runs with no node_modules, and help has examples', async () => {
  const { at, run } = workspace(FILES);
  fs.cpSync(path.dirname(COMMAND), at('cli'), { recursive: true });
  const through = [at('cli/slotbook.mjs')];
  expect((await run('new t.py --to html -o -', { through })).stdout).toContain('Findings');
  const help = await run('batch --help', { through });
  expect([help.status, help.stdout]).toEqual([
    0,
    expect.stringContaining('Examples:\n  slotbook batch')
  ]);
});

test.concurrent.each([
  ['', 'Usage: slotbook'],
  ['nwe', 'Did you mean new?'],
  ['new t.py', '--output'],
  ['new t.py -o a.docx', 'must end in one of .ipynb, .py, .html, .pdf'],
  ['new t.py -o a.py --execute', 'A .py file has no outputs'],
  ['new t.py -o a.html --timeout 5', '--timeout needs --execute'],
  ['new t.py -o a.ipynb --no-code', '--no-code is for .html'],
  ['new t.py -o a.py --set NAME', 'NAME'],
  ['new - -o a.py --values -', 'Only one input'],
  ['batch t.py --rows r.csv -o {A}.py --jobs 0', 'whole number'],
  ['hist a.csv -c a --bins many', '--bins must be']
])('"%s" is wrong usage', async (args, message) => {
  const { run, list } = workspace(FILES);
  expect(await run(args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message)
  });
  expect(list()).toEqual(['n.ipynb', 't.py']);
});

test.concurrent.each([
  ['export gone.ipynb -o a.html', 'Cannot read gone.ipynb: no such file or directory.'],
  ['export . -o a.html', 'Cannot read .: it is a folder.'],
  [
    'export cut.ipynb -o a.html',
    'cut.ipynb:1:2: The file ends before its JSON does. It may have been cut short.'
  ],
  ['new latin.py -o a.py', 'latin.py:2:3: This is not UTF-8 text. Save the file as UTF-8.'],
  ['new t.py -o t.py/a.py', 'Cannot write t.py/a.py: a file stands where a folder is needed.'],
  ['new t.py -o n.ipynb', 'n.ipynb already exists. Add --force to replace it.'],
  [
    'export n.ipynb -o ./n.ipynb --force',
    './n.ipynb is also an input. Choose another name for the output.'
  ]
])('"%s" fails in one line', async (args, message) => {
  const { run, read } = workspace({
    ...FILES,
    'cut.ipynb': '{',
    'latin.py': Buffer.from('1\n# é', 'latin1')
  });
  expect(await run(args)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: `slotbook: ${message}\n`
  });
  expect(read('n.ipynb')).toBe(FILES['n.ipynb']);
});

test('export leaves out the Coda, and the code when asked', async () => {
  const { run, read } = workspace(FILES);
  const input = Buffer.from(`\uFEFF${FILES['n.ipynb']}`, 'utf16le');
  const [piped] = await Promise.all([
    run('export - -o - --keep-coda', { input }),
    run('export n.ipynb -o bare.html --no-code'),
    run('export n.ipynb -o copy.ipynb')
  ]);
  const words = (text: string) =>
    ['Findings', 'shown =', 'housekeeping'].map(word => text.includes(word));
  expect([piped.stdout, read('bare.html'), read('copy.ipynb')].map(words)).toEqual([
    [true, true, true],
    [true, false, false],
    [true, true, false]
  ]);
});

test('export embeds the images of the working folder, and no others', async () => {
  const png = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
  const elsewhere = workspace({ 'secret.png': png });
  const { at, run } = workspace({
    'logo.png': png,
    'sub/n.py': '# ![a](../logo.png) ![b](link.png)\n'
  });
  fs.symlinkSync(elsewhere.at('secret.png'), at('sub/link.png'));
  const { status, stdout, stderr } = await run('export sub/n.py -o -');
  expect(status).toBe(0);
  expect(stdout.split(png.toString('base64'))).toHaveLength(2);
  expect(stderr).toMatch(/warning: cell 1: .*link\.png.*outside the working folder/);
});

test('a write that runs out of room leaves the old file whole, and nothing else', async () => {
  const { run, read, list } = workspace({ ...FILES, 'old.html': 'old' });
  const { status, stderr } = await run(
    'export n.ipynb -o old.html --force',
    inShell('ulimit -f 1; exec "$@"')
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/\nslotbook: Cannot write old.html: file too large.\n$/);
  expect(read('old.html')).toBe('old');
  expect(list()).toEqual(['n.ipynb', 'old.html', 't.py']);
});

test('replacing keeps a link and its permissions, and a file that appeared meanwhile stays', () => {
  const { at, read, list } = workspace({ real: 'old' });
  fs.chmodSync(at('real'), 0o600);
  fs.symlinkSync(at('real'), at('link'));
  expect(() => writeAtomically(at('real'), 'new', {})).toThrow('already exists');
  expect(read('real')).toBe('old');
  writeAtomically(at('link'), 'new', { force: true });
  expect([read('real'), fs.statSync(at('real')).mode & 0o777, list()]).toEqual([
    'new',
    0o600,
    ['link', 'real']
  ]);
});

test('a reader that stops early is no failure', async () => {
  const { run } = workspace({ 'long.py': '1\n\n'.repeat(5000) });
  const { stdout, stderr } = await run(
    'export long.py --to ipynb -o -',
    inShell('("$@"; echo $? >&2) | head -c 1')
  );
  expect([stdout, stderr]).toEqual(['{', '0\n']);
});
