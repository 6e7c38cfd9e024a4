import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { python, root } from '../../scripts/project.js';
import { COMMAND, hangingCell, isRunning, until, workspace } from './workspace.js';

const DIVIDE =
  '# # Share\n\nprint("share", 12 // PARTS)\n\n# # Coda\n\nopen("coda-ran", "w").close()\n';

test('the Coda runs and is left out of the report', async () => {
  const { at, run, read, has } = workspace({ 't.py': DIVIDE });
  fs.mkdirSync(at('work'));
  const ending = await run('new t.py -s PARTS=4 --execute --cwd work --kernel python3 -o r.html');
  expect(ending).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(read('r.html')).toContain('share 3');
  expect(read('r.html')).not.toContain('coda-ran');
  expect(has('work/coda-ran')).toBe(true);
});

test('a failed run writes no output, and keeps its notebook beside an earlier one', async () => {
  const { run, json, list, write, read } = workspace({ 't.py': DIVIDE });
  const { status, stderr } = await run('new t.py -s PARTS=0 -x -o r.html');
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /Cell 2 failed with ZeroDivisionError.*12 \/\/ 0.*Traceback.*r\.failed\.ipynb/s
  );
  expect(json('slotbook-review/r.failed.ipynb').cells[1].outputs[0].ename).toBe(
    'ZeroDivisionError'
  );

  write('slotbook-review/r.failed.ipynb', 'my debugging');
  await run('new t.py -s PARTS=0 -x -o r.html');
  expect(list()).toEqual(['slotbook-review', 't.py']);
  expect(list('slotbook-review')).toContain('r.failed-2.ipynb');
  expect(read('slotbook-review/r.failed.ipynb')).toBe('my debugging');
});

test.concurrent.each(['SIGINT', 'SIGTERM', 'SIGKILL'])('no kernel outlives %s', async name => {
  const files = { 't.py': hangingCell('"pids"'), 'r.html': 'old', 'temp/keep': '' };
  const { at, start, has, json, read, list } = workspace(files);
  const { pid, ended } = start('new t.py -x -o r.html --force', { env: { TMPDIR: at('temp') } });
  await until(() => has('pids'));
  // A terminal sends Ctrl-C to the whole group.
  process.kill(-pid, name);
  expect(await ended).toMatchObject({ signal: name, stderr: '' });
  if (name !== 'SIGKILL') {
    expect(json('pids').slice(0, 2).filter(isRunning)).toEqual([]);
  }
  await until(() => !json('pids').some(isRunning));
  expect([read('r.html'), list('temp')]).toEqual(['old', ['keep']]);
});

test('the example makes one report for each penguin species', async () => {
  const { folder, run, read, list } = workspace();
  fs.cpSync(path.join(root, 'examples'), folder, { recursive: true });
  const ending = await run(
    'batch templates/species_report.py --rows species.csv --values species-sections.yaml -x -j 2 -o reports/{SPECIES}.html'
  );
  expect(ending).toMatchObject({ status: 0, stderr: '3 rows: 3 made.\n' });
  expect(list('reports')).toEqual([
    'Adelie.html',
    'Chinstrap.html',
    'Gentoo.html',
    'slotbook-batch.jsonl'
  ]);
  const gentoo = read('reports/Gentoo.html');
  expect(gentoo).toMatch(/Gentoo penguins.*Biscoe.*data-slotbook-histogram.*flipper_length_mm/s);
  expect(gentoo).not.toContain('Torgersen');
});

test('a clean exit ends a run with a warning, and any other exit fails it', async () => {
  const { run, json, has } = workspace({
    't.py':
      '# Rows: `{python} 6 * 7`\n\nimport sys\nprint("Nothing new.")\nsys.exit(STATUS)\n\n1 / 0\n'
  });
  const [clean, failed] = await Promise.all(
    [0, 3].map(status => run(`new t.py -s STATUS=${status} -x -o ${status}.ipynb`))
  );
  expect([clean.status, clean.stderr]).toEqual([
    0,
    'slotbook: warning: Cell 2 ended the run with sys.exit, so the cells below it did not run.\n'
  ]);
  expect(json('0.ipynb').cells).toMatchObject([
    { metadata: { user_expressions: [{ result: { data: { 'text/plain': '42' } } }] } },
    { outputs: [{ name: 'stdout', text: ['Nothing new.\n'] }] },
    { outputs: [], execution_count: null }
  ]);
  expect([failed.status, has('3.ipynb')]).toEqual([1, false]);
  expect(failed.stderr).toContain('Cell 2 failed with SystemExit: 3');
});

test("a killed runner's folder is removed, as is one that an earlier kill left", async () => {
  const { at, start, has, json, list } = workspace({
    't.py': hangingCell('"pids"'),
    'temp/slotbook-run-left/kernel.json': '',
    'temp/other/keep': ''
  });
  list('temp').forEach(name => fs.utimesSync(at(`temp/${name}`), 0, 0));
  const { ended } = start('new t.py -x -o r.html', { env: { TMPDIR: at('temp') } });
  await until(() => has('pids'));
  expect(list('temp')).toHaveLength(2);
  process.kill(json('pids')[0], 'SIGKILL');
  expect((await ended).status).toBe(1);
  expect(list('temp')).toEqual(['other']);
});

test('of several outputs, none is written if one cannot be', async () => {
  const { run, list } = workspace({ 't.py': '1\n', 'old.html': 'old' });
  expect((await run('new t.py -o n.ipynb -o old.html')).stderr).toContain('already exists');
  expect((await run('new t.py -o n.ipynb -o n.html --view gone')).status).toBe(1);
  expect(list()).toEqual(['old.html', 't.py']);
});

test('a terminal shows the cell that is running, and --log-output what the cells print', async () => {
  const { run } = workspace({ 't.py': 'print("first")\n\nprint("last", end="")\n' });
  const terminal = [
    python,
    '-c',
    'import pty, sys; pty.spawn(sys.argv[1:])',
    process.execPath,
    COMMAND
  ];
  const [shown, logged] = await Promise.all([
    run('new t.py -x -o a.html', { through: terminal, env: { TERM: 'xterm' } }),
    run('new t.py -x -o b.html --log-output')
  ]);
  expect(shown.stdout).toMatch(/Cell 1 of 2 {2}\d:\d\d.*Cell 2 of 2/s);
  expect(shown.stdout).not.toContain('first');
  expect(logged).toMatchObject({ status: 0, stdout: '', stderr: 'first\nlast\n' });
});

test('rows that fail alike share one traceback', async () => {
  const { run } = workspace({ 't.py': 'n = ROW\n1 / 0\n', 'rows.csv': 'ROW\n1\n2\n' });
  const { status, stderr } = await run('batch t.py --rows rows.csv -x -o {ROW}.html');
  expect(status).toBe(1);
  expect(stderr.match(/Traceback/g)).toHaveLength(1);
  expect(stderr).toContain('slotbook: 2.html: Cell 1 failed with ZeroDivisionError');
});
