import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, galata, test } from '@jupyterlab/galata';
import { python, root } from '../../scripts/project.js';
import { closeAll, formOf, newFromTemplate, onDisk, run, writeFiles } from '../templates/pages.js';
import { expectNoKernels, gates, press, rowOf, runsOn, screenOf, statusOf } from './pages.js';

const OUTPUTS = `# %% [markdown]
# # Outputs of NAME

# %%
import os, sys
import ipywidgets, slotbook
from IPython.display import clear_output

print(os.path.basename(os.getcwd()), open(DATA).read())
handle = display("draft", display_id=True)

# %%
handle.update("final")
print("cleared", flush=True)
clear_output(wait=True)
print("kept", flush=True)
clear_output(wait=True)

# %% [markdown]
# The name has \`{python} len(NAME)\` letters.

# %%
box = ipywidgets.Output()
with box:
    print("cleared", flush=True)
    clear_output()
    display("caught")
slider = ipywidgets.IntSlider(1)
display(box, slider, ipywidgets.Image(value=b"GIF89a"))
slider.value = 7

# %%
slotbook.histogram([1, 2, 2, 3, 9])

# %% tags=["raises-exception"]
1 / 0

# %% tags=["skip-execution"]
print("skipped")

# %% tags=["summary"]
{"Letters": len(NAME)}

# %%
sys.exit(0)

# %%
print("not reached")
`;

/** Widgets and histograms get new ids in every run. */
const withoutIds = text => text.replace(/[\da-f]{32}/g, 'ID');

function comparable(file) {
  const { cells, metadata } = JSON.parse(fs.readFileSync(file, 'utf8'));
  const { state } = metadata.widgets['application/vnd.jupyter.widget-state+json'];
  const models = Object.values(state).map(model => withoutIds(JSON.stringify(model)));
  const ran = cells.map(({ source, outputs, execution_count, metadata }) => [
    source,
    outputs,
    execution_count,
    metadata
  ]);
  return [JSON.parse(withoutIds(JSON.stringify(ran))), models.sort(), metadata.language_info];
}

// The form would format the code, which the other ways leave as the template has it.
test.use({
  mockSettings: { ...galata.DEFAULT_SETTINGS, 'slotbook:templates': { formatCode: false } }
});

test('every way in makes the same files, and JupyterLab leaves no kernel', async ({
  page,
  tmpPath,
  baseURL
}) => {
  const at = (...names) => onDisk(tmpPath, ...names);
  const read = file => fs.readFileSync(at(file), 'utf8');
  const make = args =>
    page.evaluate(given => window.jupyterapp.commands.execute('slotbook:make-reports', given), {
      cwd: tmpPath,
      ...args
    });
  const command = words =>
    promisify(execFile)(
      process.execPath,
      [path.join(root, 'slotbook', 'cli', 'slotbook.mjs'), 'batch', ...words.split(' ')],
      { cwd: at(), env: { ...process.env, SLOTBOOK_PYTHON: python } }
    );
  writeFiles(at(), {
    'outputs.py': OUTPUTS,
    'one.csv': 'NAME, DATA\nAda, month.txt\n',
    'month.txt': 'January',
    'given.py': 'exec(CODE)\n\n# %%\nprint("after")\n',
    'gated.py': gates('NAME'),
    'rows.csv': 'NAME,owner\na,x\nb,y\n',
    'hold-a': '',
    'hold-b': ''
  });

  const outputs = folder =>
    `outputs.py --rows one.csv -x -o ${folder}/{NAME}.html -o ${folder}/{NAME}.ipynb`;
  const args = {
    template: `${tmpPath}/outputs.py`,
    rows: 'one.csv',
    output: ['lab/{NAME}.html', 'lab/{NAME}.ipynb']
  };

  await test.step('the pages, the notebooks and the ledger agree', async () => {
    const [outcome, { stdout }] = await Promise.all([
      make(args),
      command(`${outputs('cli')} --index cli/index.html --json`)
    ]);
    expect(outcome).toEqual(JSON.parse(stdout.replaceAll('cli/', 'lab/')));
    expect(outcome.rows[0]).toMatchObject({ state: 'made', figures: { Letters: '3' } });
    expect(comparable(at('lab/Ada.ipynb'))).toEqual(comparable(at('cli/Ada.ipynb')));
    expect(withoutIds(read('lab/Ada.html'))).toBe(withoutIds(read('cli/Ada.html')));
    expect(read('lab/Ada.html')).toContain(`${tmpPath} January`);
    expect(read('lab/index.html')).toBe(read('cli/index.html'));
  });

  await test.step('new, Python and Create Report make those files too', async () => {
    const program = `import slotbook, subprocess, sys, warnings
warnings.simplefilter("ignore")
values = {"NAME": "Ada", "DATA": "month.txt"}
files = lambda way, name="Ada": [f"{way}/{name}.{ending}" for ending in ("html", "ipynb", "py")]
slotbook.new("outputs.py", values, output=files("py-new"), execute=True)
slotbook.batch("outputs.py", [values], output=files("py-batch", "{NAME}"), execute=True)
flags = [f"-s{name}={value}" for name, value in values.items()] + [f"-o{file}" for file in files("new")]
subprocess.run([sys.prefix + "/bin/slotbook", "new", "outputs.py", "-x", *flags], check=True)`;
    const others = promisify(execFile)(python, ['-c', program], { cwd: at() });
    const values = { NAME: 'Ada', DATA: 'month.txt' };
    await newFromTemplate(page, {
      template: `${tmpPath}/outputs.py`,
      cwd: tmpPath,
      values,
      form: true
    });
    await formOf(page).getByRole('button', { name: 'Create Report' }).click();
    await page
      .getByRole('dialog')
      .getByRole('button', { name: 'Close' })
      .click({ timeout: 120_000 });
    await closeAll(page);
    await others;
    for (const way of ['new', 'py-new', 'py-batch']) {
      expect(comparable(at(way, 'Ada.ipynb'))).toEqual(comparable(at('cli/Ada.ipynb')));
      expect(withoutIds(read(`${way}/Ada.html`))).toBe(withoutIds(read('cli/Ada.html')));
      expect(read(`${way}/Ada.py`)).toBe(read('new/Ada.py'));
    }
    expect(read('new/Ada.py')).not.toContain('digest');
    expect(withoutIds(read('outputs Ada.html'))).toBe(withoutIds(read('cli/Ada.html')));
  });

  await test.step("the command resumes JupyterLab's batch", async () => {
    const left = async () => (await command(`${outputs('lab')} --resume --dry-run`)).stdout;
    expect(await left()).toBe('');
    writeFiles(at(), { 'month.txt': 'February' });
    expect(await left()).toBe('lab/Ada.html\nlab/Ada.ipynb\n');
    expect(await run(page, 'slotbook:make-reports', { cwd: tmpPath, ...args })).toMatch(
      /^Rejected: Nothing was run.*lab\/Ada.html already exists/s
    );
  });

  await test.step('a dead kernel, and output that the server drops, fail their rows', async () => {
    const rows = [
      { id: 'dead', CODE: 'import os; os._exit(1)' },
      { id: 'flood', CODE: 'print("x" * 10_000_000)' }
    ];
    const outcome = await make({
      template: `${tmpPath}/given.py`,
      rows,
      output: '{id}.html',
      index: false
    });
    expect(outcome.rows.map(({ error }) => error)).toMatchObject([
      {
        cell: 1,
        message: expect.stringContaining('kernel'),
        notebook: 'slotbook-review/dead.failed.ipynb'
      },
      { cell: 1, message: expect.stringContaining('some was lost') }
    ]);
    await expectNoKernels(baseURL);
  });

  const start = async () => {
    await run(page, 'slotbook:make-reports', {
      template: `${tmpPath}/gated.py`,
      cwd: tmpPath,
      rows: 'rows.csv',
      index: false
    });
    await expect(screenOf(page)).toContainText('The column "owner" is not a slot.');
    await press(page, 'Pass Over It');
    await expect(statusOf(page)).toHaveText('2 reports to make.');
    await screenOf(page).getByLabel('Reports at a time').fill('1');
    await press(page, 'Make Reports');
  };

  await test.step('closing the tab ends the kernels', async () => {
    await start();
    await expect(rowOf(page, 'reports/a.html')).toContainText('Cell 2 of 2');
    await expect.poll(async () => (await runsOn(baseURL)).length).toBe(2);
    await closeAll(page);
    await expectNoKernels(baseURL);
  });

  await test.step('leaving the page ends them, also one that is still starting', async () => {
    // The server starts the second kernel, but the page never hears of it.
    await page.unrouteAll({ behavior: 'wait' });
    await page.evaluate(() => {
      const settings: any = window.jupyterapp.serviceManager.serverSettings;
      const send = settings.fetch;
      let posts = 0;
      settings.fetch = request => {
        const isStart = request.method === 'POST' && request.url.includes('api/sessions');
        const reply = send.call(null, request);
        return isStart && ++posts === 2 ? new Promise(() => undefined) : reply;
      };
    });
    await start();
    await expect(rowOf(page, 'reports/a.html')).toContainText('Cell 2 of 2');
    await expect.poll(async () => (await runsOn(baseURL)).length).toBe(2);
    page.on('dialog', dialog => dialog.accept());
    await page.reload({ waitForIsReady: false });
    await expectNoKernels(baseURL);
  });
});
