import fs from 'node:fs';
import { expect, test } from '@jest/globals';
import { askPython } from '../support/python.js';
import { workspace } from './workspace.js';

const FIRST = '# # Sales in REGION\n\nregion = REGION\nlimit = 5\n\nprint(region, limit)\n';
const SECOND = `import os\n\n${FIRST.replace('= 5', '= 6')}`;

const sources = (notebook: any) => notebook.cells.map((cell: any) => [cell.source].flat().join(''));

async function made(...regions: string[]) {
  const space = workspace({ 'templates/sales.py': FIRST });
  await Promise.all(
    regions.map(region =>
      space.run([
        'new',
        space.at('templates/sales.py'),
        '-s',
        `REGION=${region}`,
        '-o',
        `out/${region}.ipynb`
      ])
    )
  );
  return space;
}

test('many notebooks are checked and updated, and a conflict writes nothing', async () => {
  const { run, read, write, json, folder } = await made('East', 'West');
  const [both, [east, west]] = [
    'update out/East.ipynb out/West.ipynb',
    ['out/East.ipynb', 'out/West.ipynb']
  ];
  expect(read(east)).not.toContain(folder);
  expect((await run(`${both} --check`)).status).toBe(0);

  write('templates/sales.py', SECOND);
  const edited = json(west);
  edited.cells[1].source = "region = 'West'\nlimit = 50\nmine()";
  write(west, JSON.stringify(edited));
  const before = [read(east), read(west)];
  expect(await run(`${both} --check`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('out/East.ipynb: behind templates/sales.py.')
  });
  expect(await run(`${both} --in-place`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(
      'cell 2: you have "limit = 50" where the update has "limit = 6"'
    )
  });
  expect([read(east), read(west)]).toEqual(before);

  write('out/plain.ipynb', JSON.stringify({ ...edited, metadata: {} }));
  const { status, stderr } = await run(`${both} out/plain.ipynb --in-place --conflicts keep`);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/plain.ipynb: skipped[^]*Yours is kept/)
  ]);
  expect([sources(json(east))[2], sources(json(west))[2]]).toEqual([
    "region = 'East'\nlimit = 6",
    "region = 'West'\nlimit = 50\nmine()"
  ]);
  expect((await run(`${both} --check`)).status).toBe(0);
});

test('a copy with other values runs, forgets the old ones, and still finds its template', async () => {
  const { run, read, json, write } = await made('East');
  const copy = 'update out/East.ipynb -s REGION=North --forget -x -o 2025/april/north.ipynb';
  expect((await run(copy)).status).toBe(0);
  expect(json('2025/april/north.ipynb').cells[2].outputs[0].text).toEqual(['North 5\n']);
  expect(read('2025/april/north.ipynb')).not.toContain('East');
  expect((await run(copy)).stderr).toContain('already exists');

  write('templates/sales.py', `${FIRST}\n1 / 0\n`);
  const before = read('2025/april/north.ipynb');
  expect(await run('update 2025/april/north.ipynb --in-place -x')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('ZeroDivisionError')
  });
  expect(read('2025/april/north.ipynb')).toBe(before);
});

test("a template that has moved is named once, also in a team's folder", async () => {
  const { run, at, write, json } = await made('East');
  const update = 'update out/East.ipynb --in-place';
  fs.rmSync(at('templates'), { recursive: true });
  write('shared/sales.py', `${FIRST}\nprint(YEAR)\n`);
  write(
    'config/jupyter_server_config.json',
    JSON.stringify({ SlotbookTemplates: { folders: [at('shared')] } })
  );
  const launch = { env: { JUPYTER_CONFIG_DIR: at('config') } };
  expect((await run(update)).stderr).toContain('../templates/sales.py was not found');
  expect((await run(`${update} --keep-template -s REGION=West`)).status).toBe(0);
  expect((await run(`${update} --template shared/sales.py`)).stderr).toContain(
    'YEAR needs a value'
  );
  await run(`${update} --template team:shared/sales.py -s YEAR=2025`, launch);
  expect(sources(json('out/East.ipynb'))).toEqual(
    expect.arrayContaining(['# Sales in West', 'print(2025)'])
  );
  write('shared/sales.py', FIRST);
  expect((await run('update out/East.ipynb --check', launch)).stderr).toContain(
    'behind team:shared/sales.py'
  );
});

test('a script that jupytext pairs with the notebook is kept in step', async () => {
  const { run, at, read, write, json } = await made('East');
  const [notebook, script] = ['out/East.ipynb', 'scripts/East.py'];
  write('jupytext.toml', '[formats]\n"out/" = "ipynb"\n"scripts/" = "py:percent"\n');
  /** Opens the notebook as JupyterLab does, after a save if it has no script yet. */
  const open = () =>
    askPython(
      `import os, jupytext
manager = jupytext.TextFileContentsManager(root_dir=data)
if not os.path.exists(os.path.join(data, "${script}")):
    manager.save(manager.get("${notebook}"), "${notebook}")
result = [cell.source for cell in manager.get("${notebook}")["content"].cells]`,
      at('.')
    );
  open();
  fs.utimesSync(at(script), new Date(), new Date(Date.now() + 60_000));
  expect((await run(`update ${notebook} --in-place -s REGION=West`)).status).toBe(0);
  expect(read(script)).toContain("region = 'West'");
  expect([open(), sources(json(notebook))[0]]).toEqual([
    sources(json(notebook)),
    '# Sales in West'
  ]);

  write(script, `${read(script)}mine()\n`);
  const before = [read(notebook), read(script)];
  expect(await run(`update ${notebook} --in-place -s REGION=North`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Its paired script scripts/East.py differs')
  });
  expect([read(notebook), read(script)]).toEqual(before);
}, 120_000);
