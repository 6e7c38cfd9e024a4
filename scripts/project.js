/** Where the project's tools live, and how the other scripts run them. */
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const windows = process.platform === 'win32';
export const venv = path.join(root, '.venv');
const venvBin = path.join(venv, windows ? 'Scripts' : 'bin');
export const python = path.join(venvBin, windows ? 'python.exe' : 'python');

/** The environment with the project's Python and npm tools first on the PATH. */
export function toolEnv() {
  const tools = [venvBin, path.join(root, 'node_modules', '.bin')];
  return { ...process.env, PATH: [...tools, process.env.PATH].join(path.delimiter) };
}

/** Runs a command in the project's root and tells whether it succeeded. */
export function attempt(command, args, options = {}) {
  // npm and its tools are batch files on Windows, which only a shell can start.
  const shell = windows && !path.isAbsolute(command);
  const settings = { cwd: root, env: toolEnv(), stdio: 'inherit', shell, ...options };
  return spawnSync(command, args, settings).status === 0;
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
