/** JupyterLab with its kernels behind a Jupyter Kernel Gateway, which dies on a binary frame. */
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import { python, toolEnv } from '../scripts/project.js';
import { ask, command, histogramIn, runCell, withPanel } from './histogram-notebook.js';
import { freePort, startServer } from './server.js';

const CELLS = [
  'import numpy as np, slotbook\nx = np.arange(300_000) % 100',
  'slotbook.histogram(x)',
  'slotbook.histogram(x, level="remote")',
  'print("still" + " heard")'
];

test('histograms are live behind a kernel gateway, and later output arrives @release', async ({
  page
}, info) => {
  const home = info.outputPath('home');
  fs.mkdirSync(home, { recursive: true });
  const blank = { cell_type: 'code', metadata: {}, outputs: [], execution_count: null };
  const metadata = { kernelspec: { name: 'python3', display_name: 'Python 3' } };
  const cells = CELLS.map(source => ({ ...blank, source }));
  fs.writeFileSync(
    path.join(home, 'a.ipynb'),
    JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 })
  );

  const [gatewayPort, labPort] = [await freePort(), await freePort()];
  const [gateway, lab] = [gatewayPort, labPort].map(port => `http://127.0.0.1:${port}`);
  const env = {
    ...toolEnv(),
    JUPYTER_CONFIG_DIR: path.join(home, 'config'),
    JUPYTER_DATA_DIR: path.join(home, 'data'),
    IPYTHONDIR: path.join(home, 'ipython'),
    JUPYTERLAB_GALATA_ROOT_DIR: home,
    SLOTBOOK_TEST_PORT: String(labPort)
  };
  const config = fileURLToPath(new URL('jupyter_server_test_config.py', import.meta.url));
  const stops: (() => Promise<void>)[] = [];
  try {
    const gatewayFlags = [
      '--KernelGatewayApp.ip=127.0.0.1',
      `--KernelGatewayApp.port=${gatewayPort}`,
      '--JupyterWebsocketPersonality.list_kernels=True'
    ];
    stops.push(
      await startServer(python, ['-m', 'kernel_gateway', ...gatewayFlags], `${gateway}/api`, {
        env
      })
    );
    const labFlags = ['--config', config, `--gateway-url=${gateway}`];
    stops.push(await startServer(python, ['-m', 'jupyterlab', ...labFlags], `${lab}/lab`, { env }));

    await page.setViewportSize({ width: 1360, height: 1500 });
    await page.goto(`${lab}/lab`);
    await page.waitForFunction(() => (window as any).jupyterapp?.restored.then(() => true));
    await command(page, 'docmanager:open', { path: 'a.ipynb' });
    await withPanel(page, panel => panel.context.ready.then(() => panel.sessionContext.ready));
    expect(await ask(page, '__import__("os").environ["KERNEL_GATEWAY"]')).toBe('1');
    await runCell(page, 0);
    for (const [cell, level] of [
      [1, 'Live'],
      [2, 'Remote']
    ] as const) {
      await runCell(page, cell);
      const histogram = histogramIn(page, cell);
      await expect(histogram.level).toContainText(level);
      await histogram.setEdges('0, 10, 35');
      await histogram.expectCounts([30_000, 75_000]);
      await expect(histogram.level).toContainText(level);
    }

    await runCell(page, 3);
    await expect(page.locator('.jp-OutputArea-output', { hasText: 'still heard' })).toHaveCount(1);
  } finally {
    await page.close();
    for (const stop of stops.reverse()) {
      await stop();
    }
  }
});
