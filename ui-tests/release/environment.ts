/** Clean Python environments, and servers in them. */
import fs from 'node:fs';
import path from 'node:path';
import { test as base, expect } from '@playwright/test';
import { python, root } from '../../scripts/project.js';
import { freePort, startServer } from '../server.js';
import { home, output } from './packages.js';

const QUIET_LAB = [
  '--LabApp.news_url=None',
  '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
  '--LabApp.extension_manager=readonly'
];

export class Environment {
  readonly folder = fs.mkdtempSync(path.join(home, 'environment-'));
  readonly workspace = path.join(this.folder, 'workspace');
  readonly bin = path.join(this.folder, 'venv', 'bin');
  /** With no Node on the PATH. */
  readonly env = { PATH: this.bin, HOME: this.folder };
  private stops = [];

  install(...requirements: string[]) {
    if (!fs.existsSync(this.bin)) {
      output(python, ['-m', 'venv', path.dirname(this.bin)]);
      fs.cpSync(path.join(root, 'examples'), this.workspace, { recursive: true });
    }
    output(path.join(this.bin, 'pip'), ['install', '--no-compile', ...requirements]);
  }

  run(command: string, args: string[], env = {}): string {
    const options = { cwd: this.workspace, env: { ...this.env, ...env } };
    return output(path.join(this.bin, command), args, options);
  }

  /** Prints the version of each package, for the manual's list of hosts. */
  report(...packages: string[]) {
    const frozen = this.run('pip', ['list', '--format=freeze']).split('\n');
    console.log(frozen.filter(line => packages.includes(line.split('==')[0])).join(', '));
  }

  /** Starts `python -m module` on a free port, and gives its address. */
  async serve(module: string, args: (port: number) => string[], base = '/'): Promise<string> {
    const port = await freePort();
    const log = fs.openSync(test.info().outputPath('server.log'), 'a');
    const url = `http://127.0.0.1:${port}${base}`;
    const options = { cwd: this.workspace, env: this.env, stdio: ['ignore', log, log] };
    this.stops.push(
      await startServer(path.join(this.bin, 'python'), ['-m', module, ...args(port)], url, options)
    );
    return url;
  }

  /** Starts a Jupyter application that asks for a token, and gives the address of its page. */
  async jupyter(module: 'jupyterlab' | 'notebook', base = '/'): Promise<string> {
    const token = crypto.randomUUID();
    const url = await this.serve(
      module,
      port => [
        ...['--no-browser', '--allow-root', '--ip=127.0.0.1', `--port=${port}`, ...QUIET_LAB],
        `--ServerApp.base_url=${base}`,
        `--IdentityProvider.token=${token}`
      ],
      base
    );
    return `${url}${module === 'notebook' ? 'tree' : 'lab'}?token=${token}`;
  }

  async dispose() {
    await Promise.all(this.stops.map(stop => stop()));
    fs.rmSync(this.folder, { recursive: true });
  }
}

export const test = base.extend<{ environment: Environment }>({
  async environment({ context }, use) {
    const environment = new Environment();
    const errors: string[] = [];
    context.on('weberror', error => errors.push(error.error().stack ?? ''));
    await use(environment);
    await environment.dispose();
    // The hosts have uncaught errors of their own, which are shown but are no failure.
    errors.forEach(stack => console.log(stack.split('\n', 2).join(' ')));
    expect(errors.filter(stack => stack.includes('/extensions/slotbook/'))).toEqual([]);
  }
});
