/** A JupyterLab of the benchmark's own, and notebooks that are run in it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { root } from '../../scripts/project.js';
import config from '../../ui-tests/playwright.config.js';

export const PATIENCE = 300_000;

async function answers(url) {
  return fetch(url).then(
    ({ ok }) => ok,
    () => false
  );
}

/** Runs `work` with a function that opens a notebook of these cells and runs all but the last. */
export async function withLab(work) {
  const { command, url, env } = config.webServer;
  // Plotly's output is far above the server's usual limit.
  const server = spawn(`exec ${command} --ZMQChannelsWebsocketConnection.iopub_data_rate_limit=0`, {
    shell: true,
    cwd: path.join(root, 'ui-tests'),
    env,
    stdio: 'ignore'
  });
  const browser = await chromium.launch(config.use.launchOptions);
  let notebooks = 0;

  async function open(sources) {
    const name = `notebook-${++notebooks}.ipynb`;
    const file = path.join(env.JUPYTERLAB_GALATA_ROOT_DIR, name);
    const cells = sources.map((source, i) => ({
      id: `cell-${i}`,
      cell_type: 'code',
      source,
      metadata: {},
      outputs: [],
      execution_count: null
    }));
    const kernelspec = { name: 'python3', display_name: 'Python 3' };
    fs.writeFileSync(
      file,
      JSON.stringify({ cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 })
    );

    const page = await browser.newPage({ viewport: config.use.viewport });
    page.setDefaultTimeout(PATIENCE);
    await page.goto(`${url}/workspaces/${notebooks}/tree/${name}`);
    await page.waitForFunction(
      () =>
        window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'
    );
    for (let i = 1; i < sources.length; i++) {
      await page.evaluate(() =>
        window.jupyterapp.commands.execute('notebook:run-cell-and-select-next')
      );
    }
    return {
      page,
      async savedBytes() {
        await page.evaluate(() => window.jupyterapp.shell.currentWidget.context.save());
        return fs.statSync(file).size;
      },
      async close() {
        await page.evaluate(() => window.jupyterapp.serviceManager.sessions.shutdownAll());
        await page.close();
      }
    };
  }

  try {
    while (!(await answers(url))) {
      if (server.exitCode !== null) {
        throw new Error('JupyterLab did not start.');
      }
      await setTimeout(200);
    }
    return await work(open);
  } finally {
    await browser.close();
    if (server.kill()) {
      await once(server, 'exit');
    }
  }
}
