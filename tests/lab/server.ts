import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import { ContentsManager, ServerConnection } from '@jupyterlab/services';
import WebSocket from 'ws';
import { python } from '../../scripts/project.js';
import { freePort, startServer } from '../../ui-tests/server.js';

interface Server {
  root: string;
  contents: ContentsManager;
  stop(): Promise<void>;
}

const managerAt = (baseUrl: string) =>
  new ContentsManager({
    serverSettings: ServerConnection.makeSettings({
      baseUrl,
      token: 'test',
      fetch,
      Request,
      Headers,
      WebSocket
    })
  });

/** A real Jupyter server on an empty folder, for the tests of one file. */
export function useServer(managerClass: string, variables: Record<string, string> = {}) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-contents-'));
  const server = { root: path.join(home, 'root') } as Server;

  beforeAll(async () => {
    fs.mkdirSync(server.root);
    const port = await freePort();
    const options = {
      ip: '127.0.0.1',
      port,
      root_dir: server.root,
      allow_root: 'True',
      contents_manager_class: managerClass
    };
    const flags = Object.entries(options).map(([name, value]) => `--ServerApp.${name}=${value}`);
    const args = ['-m', 'jupyter_server', ...flags, '--FileContentsManager.delete_to_trash=False'];
    const env = {
      ...process.env,
      ...variables,
      JUPYTER_TOKEN: 'test',
      JUPYTER_NO_CONFIG: '1',
      JUPYTER_DATA_DIR: path.join(home, 'data')
    };
    server.stop = await startServer(python, args, `http://127.0.0.1:${port}/api`, { env });
    server.contents = managerAt(`http://127.0.0.1:${port}/`);
  });

  afterAll(async () => {
    await server.stop?.();
    fs.rmSync(home, { recursive: true, force: true });
  });

  return server;
}
