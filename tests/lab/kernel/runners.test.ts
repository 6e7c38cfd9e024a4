/** The two kernel runners, held to one set of tests on real kernels. */
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { KernelAPI, KernelConnection, ServiceManager } from '@jupyterlab/services';
import { python } from '../../../scripts/project.js';
import { askingAftermath } from '../../../src/core/kernel/aftermath.js';
import { ExecutionError, KernelError } from '../../../src/core/kernel/errors.js';
import { runNotebook } from '../../../src/core/kernel/runner.js';
import { watching } from '../../../src/core/kernel/watch.js';
import { convertPyToNb, newNotebook } from '../../../src/core/notebook/convert.js';
import { exportText } from '../../../src/core/report/formats.js';
import { LocalRunner } from '../../../src/node/kernel/local-runner.js';
import { useServer } from '../server.js';

// The server's runner ends its kernels when the page goes.
globalThis.addEventListener = () => undefined;
const { serverRunner } = await import('../../../src/lab/kernel/server-runner.js');

// The library logs each connection, and reconnects to a restarted kernel with no handler for failure.
(['debug', 'warn'] as const).forEach(level => jest.spyOn(console, level).mockReturnValue());
const { reconnect } = KernelConnection.prototype;
KernelConnection.prototype.reconnect = function () {
  return reconnect.call(this).catch(() => undefined);
};

const server = useServer('jupyter_server.services.contents.largefilemanager.LargeFileManager');
let services: ServiceManager;

beforeAll(() => {
  fs.mkdirSync(path.join(server.root, 'work'));
  services = new ServiceManager({ serverSettings: server.contents.serverSettings });
});
// The manager leaves some of its parts polling.
afterAll(() =>
  [services, services.kernels, services.kernelspecs, services.user].forEach(each => each.dispose())
);

const RUNNERS = {
  'this machine': () =>
    new LocalRunner({ python, cwd: path.join(server.root, 'work') }, crypto.randomUUID()),
  'a Jupyter server': () => serverRunner(services, 'work', crypto.randomUUID())
};

describe.each(Object.keys(RUNNERS))('the runner of %s', name => {
  let runner;
  beforeAll(() => void (runner = RUNNERS[name]()));
  afterAll(() => runner.close());
  const run = (text: string, options = {}): Promise<any> =>
    runNotebook(runner, convertPyToNb(text), { more: true, ...options });
  const failure = (...args: Parameters<typeof run>) => run(...args).catch(error => error);

  test('a kernel whose output thread stops first still closes its files', async () => {
    const own = RUNNERS[name]();
    const text = `# %%
import sys
sys.log = open("log of ${name}", "w")
sys.log.write("flushed")
kernel = get_ipython().kernel
def shut_down(restart, usual=kernel.do_shutdown):
    sys.stdout.pub_thread.schedule = lambda work: None
    return usual(restart)
kernel.do_shutdown = shut_down`;
    await runNotebook(own, convertPyToNb(text), {}).finally(() => own.close());
    const log = path.join(server.root, 'work', `log of ${name}`);
    expect(fs.readFileSync(log, 'utf8')).toBe('flushed');
  });

  test('runs in its folder, tells each cell, and keeps timings only when asked', async () => {
    const text =
      'import os\nseen = "seen" in dir()\n\n# It is `{python} seen`.\n\nprint(os.path.basename(os.getcwd()))\n';
    const cells: number[][] = [];
    let printed = '';
    const timed = await run(text, {
      timed: true,
      onCell: (...at) => cells.push(at),
      onPrinted: text => (printed += text)
    });
    expect(cells).toEqual([
      [1, 3],
      [2, 3],
      [3, 3]
    ]);
    expect(timed.cells[2].outputs).toEqual([
      { output_type: 'stream', name: 'stdout', text: 'work\n' }
    ]);
    expect(printed).toBe('work\n');
    const { execution } = timed.cells[2].metadata;
    expect(Object.keys(execution).sort()).toEqual([
      'iopub.execute_input',
      'iopub.status.busy',
      'iopub.status.idle',
      'shell.execute_reply'
    ]);
    expect(Math.abs(Date.parse(execution['shell.execute_reply']) - Date.now())).toBeLessThan(
      600_000
    );

    const { cells: again } = await run(text);
    expect(again[1].metadata.user_expressions[0].result.data).toEqual({ 'text/plain': 'False' });
    expect(again[2].metadata).toEqual({});
  });

  test("follows Quarto's options, and gives read_table's notes as warnings", async () => {
    fs.writeFileSync(path.join(server.root, 'work', 'a.csv'), 'Acme only\n\na,b\n1,2\n3,4\n');
    const sources = [
      '#| eval: false\nraise ValueError',
      '#| echo: false\n%%writefile a.txt\ntext',
      'import slotbook\nslotbook.read_table("a.csv", backend="polars");'
    ];
    const warnings: string[] = [];
    const given = newNotebook(sources.map(source => ({ cell_type: 'code', source })));
    const ran: any = await runNotebook(runner, given, {
      more: true,
      onWarning: message => warnings.push(message)
    });
    expect(ran.cells.map(cell => [cell.source, cell.metadata.tags, cell.outputs.length])).toEqual(
      sources.map((source, index) => [source, undefined, index ? 1 : 0])
    );
    expect(warnings).toEqual([expect.stringMatching(/^a\.csv: /)]);
    for (const name of ['a.html', 'a.ipynb', 'a.py']) {
      expect(await exportText(ran, name, {})).not.toMatch(/a\.csv: |Acme/);
    }
  });

  test('rows share one parse of the same bytes, in a private folder that goes with them', async () => {
    const text = `import os, psutil, slotbook
table = slotbook.read_table("t.csv")
print(table["x"].sum(), len(psutil.Process().children()))
table["x"] = 0
print(os.environ["SLOTBOOK_TABLES"])`;
    const own = RUNNERS[name]();
    const printed: string[][] = [];
    for (const rows of ['1\n2', '1\n2', '1\n3']) {
      fs.writeFileSync(path.join(server.root, 'work', 't.csv'), `x\n${rows}\n`);
      const { cells }: any = await runNotebook(own, convertPyToNb(text), { more: true });
      printed.push(
        cells[0].outputs
          .map(({ text }) => text)
          .join('')
          .split('\n')
      );
    }
    // The second row starts no engine.
    expect(printed.map(([first]) => first)).toEqual(['3 1', '3 0', '4 1']);
    const [[, folder]] = printed;
    expect(fs.statSync(folder).mode & 0o777).toBe(0o700);
    await own.close();
    expect(fs.existsSync(folder)).toBe(false);
  });

  test('tells what a run read, also after an exit, and the watch leaves no trace', async () => {
    fs.writeFileSync(path.join(server.root, 'work', 'a.txt'), 'four');
    const text =
      'print(open("a" + ".txt").read(), len(In), [n for n in dir() if n[0] != "_"])\n\nraise SystemExit';
    let reads;
    const watched = watching(runner, told => (reads = told));
    const notebook = await runNotebook(watched, convertPyToNb(text), { more: true });
    expect(notebook.cells).toEqual((await run(text)).cells);
    expect(reads).toMatchObject({ isComplete: true, sources: [{ path: 'a.txt' }] });
  });

  test("exit() is Python's, and ends the run at once", async () => {
    const done = await run('print(1)\nexit()\nprint(2)\n\nprint(3)\n');
    expect(done.cells.map(cell => cell.outputs.map(({ text }) => text))).toEqual([['1\n'], []]);
    expect((await failure('exit(1)')).message).toMatch(/^Cell 1 failed with SystemExit: 1/);
    const reset = await failure('%reset -f\n\nexit(1)');
    expect(reset.message).toMatch(/^Cell 2 failed with SystemExit: 1/);
  });

  // As rich.pretty.install() does.
  test('tells its secrets and what it read, whatever formats its plain text', async () => {
    const text = `# %%
from IPython.core.formatters import BaseFormatter
class Fancy(BaseFormatter):
    def __call__(self, value):
        return "fancy"
get_ipython().display_formatter.formatters["text/plain"] = Fancy()
api_token = "9f8e7d6c"
type = list = None`;
    let reads;
    for (const inner of [runner, watching(runner, told => (reads = told))]) {
      const [asking, aftermath] = askingAftermath(inner);
      await runNotebook(asking, convertPyToNb(text), { more: true });
      expect(aftermath.variables.api_token).toBe('9f8e7d6c');
    }
    expect(reads).toMatchObject({ isComplete: true });
  });

  test('a kernel that dies before it is asked what it read fails the run', async () => {
    const text =
      'import os, sys\nsys.audit = lambda event, *_: event == "slotbook.end" and os._exit(1)';
    const watched = watching(runner, () => undefined);
    await expect(runNotebook(watched, convertPyToNb(text), {})).rejects.toThrow(
      /kernel died in cell 1/
    );
  });

  test('a cell that raises gives its number, source and traceback', async () => {
    const error = await failure('1\n\n{}["k"]\n\n3');
    expect(error).toBeInstanceOf(ExecutionError);
    expect(error.message).toMatch(
      /^Cell 2 failed with KeyError: 'k'\n\n {4}\{\}\["k"\]\n.*Traceback/s
    );
    expect(error.notebook.cells.map(cell => cell.execution_count)).toEqual([1, 2, null]);
  });

  test('a cell that takes too long is stopped', async () => {
    const error = await failure('import time\ntime.sleep(600)', { timeout: 1 });
    expect([error.cell, error.message]).toEqual([
      1,
      expect.stringMatching(/^Cell 1 timed out after 1 s/)
    ]);
  });

  test('a kernel that dies fails its cell, and the next run is not harmed', async () => {
    const error = await failure('1\n\nimport os\nos._exit(1)');
    expect(error.message).toMatch(/^The kernel died in cell 2\./);
    const warnings: string[] = [];
    const done = await run('import sys\nsys.exit()\n\n1 / 0', {
      onWarning: text => warnings.push(text)
    });
    expect([done.cells[0].outputs, warnings]).toEqual([[], [expect.stringContaining('sys.exit')]]);
  });

  test('a signal ends the run, and a kernel that is not there is named', async () => {
    const controller = new AbortController();
    const onCell = () => controller.abort(new Error('Enough.'));
    const stopped = await failure('import time\ntime.sleep(600)', {
      signal: controller.signal,
      onCell,
      more: false
    });
    expect(stopped.message).toBe('Enough.');
    const error = await failure('1', { kernel: 'pyton3', more: false });
    expect(error).toBeInstanceOf(KernelError);
    expect(error.message).toContain('There is no kernel named "pyton3". Did you mean python3?');
  });
});

test('a kernel that the server culls while it waits is replaced', async () => {
  const runner = RUNNERS['a Jupyter server']();
  const running = () => KernelAPI.listRunning(services.serverSettings);
  await runNotebook(runner, convertPyToNb('1'), { more: true });
  for (const { id } of await running()) {
    await KernelAPI.shutdownKernel(id, services.serverSettings).catch(() => undefined);
  }
  const done: any = await runNotebook(runner, convertPyToNb('6 * 7'), {});
  expect(done.cells[0].outputs[0].data['text/plain']).toBe('42');
  await runner.close();
  expect(await running()).toEqual([]);
});
