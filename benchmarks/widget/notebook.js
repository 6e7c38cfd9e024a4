/** Notebooks that are run in the benchmarks' JupyterLab. */
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { url, workspace } from '../lab.js';
import { openTab } from './tab.js';

let notebooks = 0;

async function runFirstCell() {
  const kernel = () => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
  while (kernel()?.status !== 'idle') {
    await new Promise(resolve => window.setTimeout(resolve, 100));
  }
  await window.jupyterapp.restored;
  await window.jupyterapp.commands.execute('notebook:run-cell-and-select-next');
}

/**
 * Opens a notebook of two cells in a new browser and kernel, runs the first, and hands the tab to
 * `work`. Gives the size of the notebook as it is then saved.
 */
export async function withNotebook(sources, work) {
  const name = `notebook-${++notebooks}.ipynb`;
  const file = path.join(workspace, name);
  const blank = { cell_type: 'code', metadata: {}, outputs: [], execution_count: null };
  const cells = sources.map((source, i) => ({ ...blank, id: `cell-${i}`, source }));
  const metadata = { kernelspec: { name: 'python3', display_name: 'Python 3' } };
  fs.writeFileSync(file, JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }));

  const tab = await openTab(`${url}/workspaces/${notebooks}/tree/${name}`);
  try {
    await tab.evaluate(runFirstCell);
    // What JupyterLab does as it starts is no part of any library's time.
    await setTimeout(2000);
    await work(tab);
    await tab.evaluate(() => window.jupyterapp.shell.currentWidget.context.save());
    await tab.evaluate(() => window.jupyterapp.serviceManager.sessions.shutdownAll());
    return fs.statSync(file).size;
  } finally {
    await tab.close();
  }
}
