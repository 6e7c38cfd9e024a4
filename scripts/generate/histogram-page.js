/** The script and style that make the histograms of an exported page interactive. */
import path from 'node:path';
import { build } from 'esbuild';
import { root } from '../project.js';

async function minified(entry) {
  const { outputFiles } = await build({
    entryPoints: [path.join(root, entry)],
    bundle: true,
    minify: true,
    write: false,
    format: 'iife',
    target: 'es2022',
    legalComments: 'none'
  });
  return outputFiles[0].text.trim();
}

export default async function histogramPage() {
  const script = await minified('src/ui/histogram/page.ts');
  const style = await minified('style/histogram.css');
  return {
    'histogram-page.ts':
      `export const HISTOGRAM_PAGE_SCRIPT: string = ${JSON.stringify(script)};\n` +
      `export const HISTOGRAM_PAGE_STYLE: string = ${JSON.stringify(style)};\n`
  };
}
