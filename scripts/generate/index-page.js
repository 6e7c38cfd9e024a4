/** The script and the style that a batch's index adds to a report's. */
import { createHash } from 'node:crypto';
import path from 'node:path';
import { build } from 'esbuild';
import { root } from '../project.js';

async function bundle(name) {
  const entryPoints = [path.join(root, 'src', 'ui', 'batch', 'page', name)];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, write: false });
  return outputFiles[0].text.trim();
}

export default async function generate() {
  const source = await bundle('table.ts');
  const hash = `sha256-${createHash('sha256').update(source).digest('base64')}`;
  return {
    'index-page.ts':
      `export const INDEX_STYLE: string = ${JSON.stringify(await bundle('index.css'))};\n` +
      `export const INDEX_SCRIPT = ${JSON.stringify({ source, hash })};\n`
  };
}
