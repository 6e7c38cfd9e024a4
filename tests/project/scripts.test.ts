import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { python, root } from '../../scripts/project.js';

const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-scripts-')));
afterAll(() => fs.rmSync(parent, { recursive: true }));

/** A checkout whose path a shell would take apart, with a tool that prints its arguments. */
const checkout = path.join(parent, 'My Projects & (old)');
const files = {
  'package.json': '{"type": "module"}',
  'scripts/project.js': fs.readFileSync(path.join(root, 'scripts', 'project.js'), 'utf8'),
  'node_modules/@jupyterlab/builder/package.json': '{"bin": {"build-labextension": "build.js"}}',
  'node_modules/@jupyterlab/builder/build.js': 'console.log(JSON.stringify(process.argv.slice(2)))'
};
for (const [name, text] of Object.entries(files)) {
  fs.mkdirSync(path.dirname(path.join(checkout, name)), { recursive: true });
  fs.writeFileSync(path.join(checkout, name), text);
}

function runThere(platform: string, code: string): string {
  const program = `Object.defineProperty(process, 'platform', { value: '${platform}' });
const project = await import('./scripts/project.js');
${code}`;
  const args = ['--input-type=module', '--eval', program];
  return execFileSync(process.execPath, args, { cwd: checkout, encoding: 'utf8' }).trim();
}

test.each(['linux', 'win32'])('on %s, a tool gets a path with spaces as one argument', platform => {
  const printed = runThere(
    platform,
    `project.run('build-labextension', ['--core-path', project.venv])`
  );
  expect(JSON.parse(printed)).toEqual(['--core-path', path.join(checkout, '.venv')]);
});

test('set-up finds a Python that is only there as py', () => {
  const bin = path.join(checkout, 'launcher');
  fs.mkdirSync(bin);
  fs.symlinkSync(fs.realpathSync(python), path.join(bin, 'py'));
  const found = runThere(
    'linux',
    `console.log(project.findPython('import sys', { PATH: ${JSON.stringify(bin)} }))`
  );
  expect(found).toBe('py');
});
