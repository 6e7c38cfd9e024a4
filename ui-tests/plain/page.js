/** A page that holds the histogram widget with no JupyterLab, and so opens in a moment. */
import path from 'node:path';
import { build } from 'esbuild';
import { root } from '../../scripts/project.js';

/** Nothing listens here: every request is answered by the test. */
const ORIGIN = 'http://slotbook.test';

const HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Histogram</title>
<link rel="stylesheet" href="style.css">
<style>:root { color-scheme: light dark }</style>
<main><h1 style="font: 1px serif; margin: 0">Histogram</h1></main>
<script type="module" src="stage.js"></script>`;

const bundles = new Map();

async function bundle(stage) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: {
      stage,
      'counter-worker': 'src/ui/histogram/counter-worker.ts',
      style: 'style/histogram.css'
    },
    bundle: true,
    format: 'esm',
    splitting: true,
    outdir: 'stage',
    write: false
  });
  return new Map(outputFiles.map(file => [`/${path.basename(file.path)}`, file.text]));
}

/** Opens the page. `stage` is the module that runs in it, and `files` has more to serve, by path. */
export async function openStage(page, { stage = 'ui-tests/plain/stage.ts', files = {} } = {}) {
  if (!bundles.has(stage)) {
    bundles.set(stage, await bundle(stage));
  }
  const served = new Map([['/', HTML], ...bundles.get(stage), ...Object.entries(files)]);
  const types = { '': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };
  await page.route(`${ORIGIN}/**`, route => {
    const { pathname } = new URL(route.request().url());
    const body = served.get(pathname);
    return route.fulfill(
      body ? { body, contentType: types[path.extname(pathname)] } : { status: 404 }
    );
  });
  await page.goto(ORIGIN);
}
