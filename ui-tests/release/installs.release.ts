/** Every way to install Slotbook, each in a clean environment outside the checkout. */
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { BLOCK_DEMO, HELLO_WORLD, IMPORTS } from '../../benchmarks/python/programs.js';
import { python, root } from '../../scripts/project.js';
import { exploreAndExport, fillTemplate } from '../main-job.js';
import { test } from './environment.js';
import { built, gitUrl, output } from './packages.js';

const NEW_REPORT = [
  ...['new', 'column_profile', '--set', 'DATA_PATH=penguins.csv', '--set', 'COLUMN=body_mass_g'],
  ...['--execute', '-o', 'report.html']
];

function expectReport(folder) {
  const report = fs.readFileSync(path.join(folder, 'report.html'), 'utf8');
  expect(report).toContain('has a median of 4,050');
  expect(report).toContain('Not shown: 2 missing');
  expect(report).not.toContain('rows repeat');
}

const PYTHON_SOURCES = {
  'the wheel': () => built('.whl'),
  'the sdist': () => built('.tar.gz'),
  'a git URL': () => gitUrl
};

for (const [name, source] of Object.entries(PYTHON_SOURCES)) {
  test(`pip installs from ${name}`, async ({ page, environment }) => {
    environment.install(source(), 'jupyterlab', 'pandas');
    await page.goto(await environment.jupyter('jupyterlab'));
    await fillTemplate(page);
    await exploreAndExport(page);

    environment.run('slotbook', NEW_REPORT, { PATH: path.dirname(process.execPath) });
    expectReport(environment.workspace);
  });
}

test('with pip alone and no Node, the Python API and the command work', ({ environment }) => {
  environment.install(built('.whl'), 'pandas');
  const cwd = environment.workspace;
  const noNode = 'import shutil; print(shutil.which("node"))';
  expect(environment.run('python', ['-c', noNode])).toBe('None\n');

  fs.writeFileSync(path.join(cwd, '_block_demo.py'), BLOCK_DEMO);
  const executed = HELLO_WORLD.replace('title="Hello World!"', '$&, execute=True');
  fs.writeFileSync(path.join(cwd, 'hello.py'), IMPORTS.ours + executed);
  environment.run('python', ['hello.py']);
  const page = fs.readFileSync(path.join(cwd, 'hello-world.html'), 'utf8');
  // Once in the code, and once as its output.
  expect(page.split('It is freezing!')).toHaveLength(3);

  environment.run('slotbook', NEW_REPORT);
  expectReport(cwd);
});

test('building from a checkout with no npm says what to do', ({ environment }) => {
  environment.install('pip');
  const checkout = path.join(environment.folder, 'checkout');
  output('git', ['clone', root, checkout]);
  const env = { ...process.env, PATH: environment.bin };
  const install = () => environment.run('pip', ['install', checkout], env);
  expect(install).toThrow(/^(?![^]*Traceback)[^]*from a checkout needs npm/);
});

const PROGRAM = `
import { convertNbToHtml, convertPyToNb, Edges, Template } from 'slotbook/core';
import { executeNotebook } from 'slotbook/node';

const source: string = new Template('print(COUNT * 7)').fillValues({ COUNT: 6 }).finish();
// @ts-expect-error The types are real ones.
const edge: string = Edges.from([1]).at(0);
console.log(await convertNbToHtml(await executeNotebook(convertPyToNb(source))));
`;

for (const [name, source] of Object.entries({
  'npm pack': () => built('.tgz'),
  'a git URL': () => gitUrl
})) {
  test(`npm installs from ${name}`, ({ environment }) => {
    environment.install(built('.whl'), 'pandas');
    const cwd = environment.workspace;
    const env = { ...process.env, PATH: `${environment.bin}${path.delimiter}${process.env.PATH}` };
    fs.writeFileSync(path.join(cwd, 'package.json'), '{ "type": "module" }');
    fs.writeFileSync(path.join(cwd, 'program.ts'), PROGRAM);
    output('npm', ['install', '--no-audit', source()], { cwd });

    const tsc = path.join(root, 'node_modules', '.bin', 'tsc');
    const compilerOptions = { strict: true, module: 'nodenext', types: [] };
    fs.writeFileSync(path.join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    output(tsc, [], { cwd });
    expect(output(process.execPath, ['program.js'], { cwd, env })).toMatch(/>\s*42\s*</);
    output(path.join(cwd, 'node_modules', '.bin', 'slotbook'), NEW_REPORT, { cwd, env });
    expectReport(cwd);
  });
}

test('the packages hold the licences, and no tests or stray files', () => {
  const tarball = extension => output('tar', ['-tzf', built(extension)]);
  const list = 'import sys, zipfile; print(*zipfile.ZipFile(sys.argv[1]).namelist(), sep="\\n")';
  for (const names of [
    output(python, ['-c', list, built('.whl')]),
    tarball('.tar.gz'),
    tarball('.tgz')
  ]) {
    expect(names).toMatch(/\/LICENSE$/m);
    expect(names).toMatch(/\/THIRD-PARTY-NOTICES\.txt$/m);
    const stray =
      /tests\/|\.(test|spec)\.|node_modules|__pycache__|\.tsbuildinfo|\.map$|\/\.(?!gitignore|npmrc)/;
    expect(names.split('\n').filter(name => stray.test(name))).toEqual([]);
  }
});
