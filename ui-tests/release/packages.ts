/** Builds the packages from a clone of the last commit, as a release would. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { python, root } from '../../scripts/project.js';

export const home = process.env.SLOTBOOK_RELEASE_HOME!;
const clone = path.join(home, 'clone');
const dist = path.join(home, 'dist');

export const gitUrl = `git+${pathToFileURL(clone)}`;

/** Runs a command and gives what it printed. A failure throws with both streams. */
export function output(command: string, args: string[], options = {}): string {
  try {
    const settings = { cwd: home, stdio: 'pipe', maxBuffer: 2 ** 28, ...options } as const;
    return execFileSync(command, args, settings).toString();
  } catch (error: any) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

export function built(extension: '.whl' | '.tar.gz' | '.tgz'): string {
  return path.join(
    dist,
    fs.readdirSync(dist).find(name => name.endsWith(extension))!
  );
}

export default function buildPackages() {
  if (!fs.existsSync(dist)) {
    output('git', ['clone', root, clone]);
    output(python, ['-m', 'build', '--outdir', dist, clone]);
    output('npm', ['pack', '--pack-destination', dist], { cwd: clone });
  }
}
