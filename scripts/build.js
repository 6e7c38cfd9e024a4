/**
 * Builds everything, or the steps named: generate, lib, cli, lab.
 * With --dev the extension is not minified and webpack keeps a cache, which is much faster.
 */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import bundleCommand from './bundle-command.js';
import { notices } from './notices.js';
import { fail, findPython, root, run, toolEnv } from './project.js';

const { values, positionals } = parseArgs({
  options: { dev: { type: 'boolean' } },
  allowPositionals: true
});

/** Each module of scripts/generate gives files of src/generated. Later ones bundle earlier ones. */
const GENERATORS = [
  'wasm',
  'templates',
  'runner',
  'watch',
  'histogram-page',
  'report',
  'index-page'
];

async function generate() {
  const folder = path.join(root, 'src', 'generated');
  fs.mkdirSync(folder, { recursive: true });
  for (const name of GENERATORS) {
    const { default: generator } = await import(`./generate/${name}.js`);
    for (const [file, text] of Object.entries(await generator())) {
      fs.writeFileSync(path.join(folder, file), text);
    }
  }
}

function lib() {
  run('tsc', []);
}

async function cli() {
  await bundleCommand();
  fs.writeFileSync(path.join(root, 'slotbook', 'cli', 'THIRD-PARTY-NOTICES.txt'), notices());
}

function lab() {
  // Left to itself, the builder looks for core metadata that JupyterLab 4.6 does not publish.
  const locate = 'import importlib.util as u; print(u.find_spec("jupyterlab").origin)';
  const env = { ...toolEnv(), PYTHON: '', SLOTBOOK_DEV: values.dev ? '1' : '' };
  const python =
    findPython(locate, env) ??
    fail('The build needs a Python with JupyterLab. Run "npm run setup".');
  const origin = execFileSync(python, ['-X', 'utf8', '-c', locate], { env });
  const core = path.join(path.dirname(origin.toString().trim()), 'staging');
  run('build-labextension', ['--core-path', core, '.'], { env });
}

const STEPS = { generate, lib, cli, lab };
for (const name of positionals.length ? positionals : Object.keys(STEPS)) {
  await STEPS[name]();
}
