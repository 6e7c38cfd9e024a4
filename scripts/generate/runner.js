/** What `slotbook/node` needs from outside src: the Python that runs notebooks, and the version. */
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../project.js';

const read = file => fs.readFileSync(path.join(root, file), 'utf8');
const constant = (name, text) => `export const ${name}: string = ${JSON.stringify(text)};\n`;

const MODULES = ['__init__', 'folders', 'preloads', 'forking', 'kernels', 'main', 'parent'];

export default async function generate() {
  const sources = Object.fromEntries(
    MODULES.map(name => [name, read(`slotbook/runner/${name}.py`)])
  );
  return {
    'runner.ts': constant('RUNNER_SOURCE', JSON.stringify(sources)),
    'version.ts': constant('VERSION', JSON.parse(read('package.json')).version)
  };
}
