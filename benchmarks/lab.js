/** A JupyterLab of the benchmarks' own, set up as the browser tests' is. */
import path from 'node:path';
import { python, root } from '../scripts/project.js';
import config from '../ui-tests/playwright.config.js';
import { startServer } from '../ui-tests/server.js';

const { env } = config.webServer;
export const { url } = config.webServer;
export const workspace = env.JUPYTERLAB_GALATA_ROOT_DIR;

export async function withLab(work) {
  const settings = [
    '--config=jupyter_server_test_config.py',
    // Plotly's output is far above the server's usual limit.
    '--ZMQChannelsWebsocketConnection.iopub_data_rate_limit=0'
  ];
  const cwd = path.join(root, 'ui-tests');
  const stop = await startServer(python, ['-m', 'jupyterlab', ...settings], url, { cwd, env });
  try {
    await work();
  } finally {
    await stop();
  }
}
