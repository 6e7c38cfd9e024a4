/** Where the project's tools live, and how the other scripts run them. */
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, openSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
const windows = process.platform === 'win32';
export const venv = path.join(root, '.venv');
const venvBin = path.join(venv, windows ? 'Scripts' : 'bin');
export const python = path.join(venvBin, windows ? 'python.exe' : 'python');

/** The environment with the project's Python and npm tools first on the PATH. */
export function toolEnv() {
  const tools = [venvBin, path.join(root, 'node_modules', '.bin')];
  // Windows calls it Path, and a child would get only one of the two.
  const { Path: _, ...others } = process.env;
  // Each of the tests' many kernels would compile the slotbook package again.
  delete others.PYTHONDONTWRITEBYTECODE;
  return { ...others, PATH: [...tools, process.env.PATH].join(path.delimiter) };
}

/**
 * npm and its tools are batch files on Windows, which only a shell can start. A shell would split
 * a path at its spaces, so Node runs their scripts itself.
 */
function withoutShell(command, args) {
  const script = command === 'npm' ? npmScript() : scriptOf(command);
  return script ? [process.execPath, [script, ...args]] : [command, args];
}

function npmScript() {
  const beside = path.join(path.dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
  return [process.env.npm_execpath, beside].find(
    file => /npm-cli\.js$/.test(file) && existsSync(file)
  );
}

/** The packages of the tools that are not named after theirs. */
const PACKAGES = {
  'build-labextension': '@jupyterlab/builder',
  playwright: '@playwright/test',
  tsc: 'typescript'
};

function scriptOf(tool) {
  const folder = path.join(root, 'node_modules', PACKAGES[tool] ?? tool);
  const manifest = path.join(folder, 'package.json');
  if (path.isAbsolute(tool) || !existsSync(manifest)) {
    return undefined;
  }
  const { bin } = JSON.parse(readFileSync(manifest, 'utf8'));
  return path.join(folder, typeof bin === 'string' ? bin : bin[tool]);
}

/** Runs a command in the project's root, with no shell, and tells whether it succeeded. */
export function attempt(command, args, options = {}) {
  const settings = { cwd: root, env: toolEnv(), stdio: 'inherit', ...options };
  return spawnSync(...withoutShell(command, args), settings).status === 0;
}

/** Like `attempt`, while this script goes on. What the command prints is written to the file `log`. */
export function attemptAside(command, args, log) {
  const file = openSync(log, 'w');
  const settings = { cwd: root, env: toolEnv(), stdio: ['ignore', file, file] };
  return new Promise(resolve =>
    spawn(...withoutShell(command, args), settings)
      .on('error', () => resolve(false))
      .on('exit', status => resolve(status === 0))
  );
}

/** The first Python that can run `code`. On Windows, python.org's installer adds only `py`. */
export function findPython(code, env) {
  return [env.PYTHON, 'python3', 'python', 'py'].find(
    name => name && attempt(name, ['-c', code], { stdio: 'ignore', env })
  );
}

/** Runs a command, and ends the script if it fails. */
export function run(command, args, options) {
  if (!attempt(command, args, options)) {
    fail(`This step failed: ${[command, ...args].join(' ')}`);
  }
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}
