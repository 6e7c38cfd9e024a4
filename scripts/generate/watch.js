/** The Python that notes what a kernel reads. */
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../project.js';

export default async function generate() {
  const source = fs.readFileSync(path.join(root, 'src/core/kernel/watch.py'), 'utf8');
  return { 'watch.ts': `export const WATCH_SOURCE: string = ${JSON.stringify(source)};\n` };
}
