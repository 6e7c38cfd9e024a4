/** Puts the built-in templates in the bundle, so that they need no server and no files. */
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../project.js';

export default async function generate() {
  const folder = path.join(root, 'templates');
  const entries = fs
    .readdirSync(folder)
    .filter(name => name.endsWith('.py'))
    .sort()
    .map(name => [name, fs.readFileSync(path.join(folder, name), 'utf8')]);
  const texts = JSON.stringify(Object.fromEntries(entries), null, 2);
  return {
    'templates.ts': `export const BUILT_IN_TEMPLATES: Record<string, string> = ${texts};\n`
  };
}
