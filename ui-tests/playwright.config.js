import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { JupyterLabPage } from '@jupyterlab/galata';
import { launchOptions } from '../scripts/chromium.js';
import { python, toolEnv } from '../scripts/project.js';
import { freePort } from './server.js';

// Galata gives JupyterLab 15 seconds to start, too few on a busy machine, and has no option for it.
const { waitForCondition } = JupyterLabPage.prototype;
JupyterLabPage.prototype.waitForCondition = function (condition, timeout = 120_000) {
  return waitForCondition.call(this, condition, timeout);
};

// Every worker reads this file again, so the first reading leaves its choices in the environment.
if (!process.env.SLOTBOOK_TEST_HOME) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-ui-'));
  process.env.SLOTBOOK_TEST_HOME = home;
  process.env.SLOTBOOK_TEST_PORT = String(await freePort());
  process.on('exit', () => fs.rmSync(home, { recursive: true, force: true }));
}
const home = process.env.SLOTBOOK_TEST_HOME;
const baseURL = `http://127.0.0.1:${process.env.SLOTBOOK_TEST_PORT}`;

export default {
  testMatch: '**/*.spec.ts',
  outputDir: '../test-results',
  reporter: 'list',
  timeout: 180_000,
  expect: { timeout: 30_000 },
  workers: 1,
  use: {
    baseURL,
    viewport: { width: 1360, height: 900 },
    acceptDownloads: true,
    screenshot: 'only-on-failure',
    video: 'off',
    launchOptions: launchOptions()
  },
  webServer: {
    command: `"${python}" -m jupyterlab --config jupyter_server_test_config.py`,
    url: `${baseURL}/lab`,
    timeout: 120_000,
    gracefulShutdown: { signal: 'SIGTERM', timeout: 5000 },
    env: {
      ...toolEnv(),
      JUPYTER_CONFIG_DIR: path.join(home, 'config'),
      JUPYTER_DATA_DIR: path.join(home, 'data'),
      JUPYTERLAB_GALATA_ROOT_DIR: path.join(home, 'root'),
      IPYTHONDIR: path.join(home, 'ipython')
    }
  }
};
