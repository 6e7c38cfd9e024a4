/** What `slotbook/node` needs from outside src: the Python that runs notebooks, and the version. */
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../project.js';

const read = file => fs.readFileSync(path.join(root, file), 'utf8');
const constant = (name, text) => `export const ${name}: string = ${JSON.stringify(text)};\n`;

export default async function generate() {
  return {
    'runner.ts': constant('RUNNER_SOURCE', read('slotbook/_runner.py')),
    'version.ts': constant('VERSION', JSON.parse(read('package.json')).version)
  };
}
