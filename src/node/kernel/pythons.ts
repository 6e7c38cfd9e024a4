import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const isWindows = (): boolean => process.platform === 'win32';

/** On Windows, conda keeps its Python at the top of an environment, and venv in Scripts. */
function pythonIn(environment: string): string {
  const conda = path.join(environment, 'python.exe');
  return !isWindows()
    ? path.join(environment, 'bin', 'python')
    : existsSync(conda)
      ? conda
      : path.join(environment, 'Scripts', 'python.exe');
}

/** The Python of the nearest `.venv`. Another user's, as in a shared folder above, is not run. */
function nearestVenv(folder: string): string[] {
  const venv = path.join(folder, '.venv');
  if (existsSync(pythonIn(venv)) && [0, process.getuid?.()].includes(statSync(venv).uid)) {
    return [pythonIn(venv)];
  }
  return folder === path.dirname(folder) ? [] : nearestVenv(path.dirname(folder));
}

function onPath(name: string): string[] {
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .filter(folder => path.isAbsolute(folder))
    .map(folder => path.join(folder, isWindows() ? `${name}.exe` : name))
    .filter(file => existsSync(file))
    .slice(0, 1);
}

/** pipx and uv put a tool on the PATH without its Python, which the tool's first line names. */
function interpreterOf(script: string): string[] {
  const start = Buffer.alloc(512);
  try {
    const file = openSync(script, 'r');
    readSync(file, start);
    closeSync(file);
  } catch {
    return [];
  }
  return /^#!(\/\S*python[\d.]*)\s/.exec(start.toString())?.slice(1) ?? [];
}

/** The Pythons to try, likeliest first. One that was asked for is the only one. */
export function candidatePythons(asked = process.env.SLOTBOOK_PYTHON): string[] {
  if (asked) {
    return [statSync(asked, { throwIfNoEntry: false })?.isDirectory() ? pythonIn(asked) : asked];
  }
  const { VIRTUAL_ENV, CONDA_PREFIX } = process.env;
  return [
    ...new Set([
      ...(VIRTUAL_ENV ? [pythonIn(VIRTUAL_ENV)] : []),
      ...nearestVenv(process.cwd()),
      ...(CONDA_PREFIX ? [pythonIn(CONDA_PREFIX)] : []),
      // On Windows, python3 is often only a link to the Microsoft Store.
      ...(isWindows() ? ['python', 'py', 'python3'] : ['python3', 'python']).flatMap(onPath),
      ...['jupyter', 'jupyter-lab'].flatMap(onPath).flatMap(interpreterOf),
      ...nearestVenv(fileURLToPath(new URL('.', import.meta.url)))
    ])
  ];
}
