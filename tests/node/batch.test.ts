import fs from 'node:fs';
import { expect, test } from '@jest/globals';
import { python } from '../../scripts/project.js';
import { COMMAND, hangingCell, isRunning, until, workspace } from './workspace.js';

const TEMPLATE = 'f(REGION, YEAR)\n';
const lastLine = (text: string) => text.trimEnd().split('\n').at(-1);

test.concurrent.each([
  ['r.csv', Buffer.from('REGION;YEAR\r\n"Zürich; Ost";2024\r\nNO;007\r\n;\r\n', 'latin1')],
  ['r.txt', Buffer.from('\uFEFFREGION\tYEAR\r\nZürich; Ost\t2024\r\nNO\t007\r\n', 'utf16le')],
  ['r.json', '[{"REGION": "Zürich; Ost", "YEAR": 2024}, {"REGION": "NO", "YEAR": "007"}]'],
  ['r.yaml', '- {REGION: Zürich; Ost, YEAR: 2024}\n- {REGION: NO, YEAR: 007}\n'],
  ['-', '[{"REGION": "Zürich; Ost", "YEAR": 2024}, {"REGION": "NO", "YEAR": "007"}]']
])('rows come from %s', async (file, rows) => {
  const { run, read } = workspace({ 't.py': TEMPLATE, [file]: rows });
  const ending = await run(`batch t.py --rows ${file} -o out/{YEAR}.py`, { input: rows });
  expect(ending).toMatchObject({ status: 0, stdout: 'out/2024.py\nout/007.py\n' });
  expect(['2024', '007'].map(year => lastLine(read(`out/${year}.py`)))).toEqual([
    "f('Zürich; Ost', 2024)",
    "f('NO', '007')"
  ]);
});

test('shared values fill blanks, and other columns can name files or be skipped', async () => {
  const { run, read } = workspace({
    't.py': TEMPLATE,
    'r.csv': 'id,REGION:text,YEAR,note\na,1,,x\nb,2,1999,y\n'
  });
  const command = 'batch t.py --rows r.csv -s YEAR=2000 -o {id}.py';
  expect((await run(command)).stderr).toMatch(/"note".*--skip-column/s);
  await run(`${command} --skip-column note`);
  expect([lastLine(read('a.py')), lastLine(read('b.py'))]).toEqual([
    "f('1', 2000)",
    "f('2', 1999)"
  ]);
});

test("a spreadsheet's headings, numbers and dates fill slots of those types", async () => {
  const slots = '{START_DATE: {type: date}, RATE: {type: number}, TOP: {type: integer}}';
  const { run, read, write } = workspace({
    't.py': `# ---\n# jupyter:\n#   slotbook: {slots: ${slots}}\n# ---\nf("START_DATE", RATE, TOP)\n`,
    'r.csv': 'Start date;Rate;top\n01/02/2024;1.234,5;30,0\n03/02/2024;0,75;1.200\n'
  });
  const command = 'batch t.py --rows r.csv -o {TOP}.py';
  expect((await run(command)).stderr).toContain('--date-order dmy');
  await run(`${command} --date-order dmy`);
  expect([lastLine(read('30.py')), lastLine(read('1200.py'))]).toEqual([
    'f("2024-02-01", 1234.5, 30)',
    'f("2024-02-03", 0.75, 1200)'
  ]);
  write('r.csv', 'START_DATE,RATE,TOP\n2024-02-01,12%,1.5\n');
  expect((await run(command)).stderr).toMatch(/RATE must be a number.*TOP must be a whole/s);
});

test('hundreds of YAML rows can merge in the same defaults', async () => {
  const merging = Array.from({ length: 200 }, (_, i) => `- {<<: *first, YEAR: ${i + 1}}\r`);
  const { run } = workspace({
    't.py': TEMPLATE,
    'r.yaml': `- &first {REGION: NO, YEAR: 0}\r${merging.join('')}`
  });
  const { stdout } = await run('batch t.py --rows r.yaml -o {REGION}{YEAR}.py --dry-run');
  expect(lastLine(stdout)).toBe('NO200.py');
});

test('every row and name is checked before any runs', async () => {
  const rows = 'REGION,YEAR\nfine,1\nNorth,1\nnorth,2\n../up,1\n/etc/x,1\nSouth,\nold,1\n';
  const { run, list } = workspace({ 't.py': TEMPLATE, 'r.csv': rows, 'out/old.ipynb': '' });
  const { status, stderr } = await run('batch t.py --rows r.csv -x -o out/{REGION}.ipynb');
  expect(status).toBe(1);
  expect(stderr.trimEnd().split('\n').slice(1)).toEqual(
    [
      /r\.csv:4: .*out\/north\.ipynb.*r\.csv:3/,
      /r\.csv:5: .*REGION/,
      /r\.csv:6: .*REGION/,
      /r\.csv:7: .*YEAR/,
      /r\.csv:8: .*already exists.*--resume/
    ].map(pattern => expect.stringMatching(pattern))
  );
  expect([list(), list('out')]).toEqual([['out', 'r.csv', 't.py'], ['old.ipynb']]);
});

test('a failed row stops no other, and --resume does only what is missing', async () => {
  const { run, write, read, list } = workspace({
    't.py':
      'print(NAME, "leak" in globals(), file=open("log", "a"), flush=True)\nleak = open(NAME).read()\n',
    'r.csv': 'NAME\na\nb\nc\n',
    a: '',
    c: ''
  });
  const command = 'batch t.py --rows r.csv -x -o out/{NAME}.html';
  const first = await run(command);
  expect([first.status, first.stdout]).toEqual([1, 'out/a.html\nout/c.html\n']);
  expect(first.stderr).toMatch(
    /3 rows: 2 made, 1 failed\.\n {2}out\/b\.html \(r\.csv:3\): Cell 1 failed with FileNotFound/
  );
  expect(list('out')).toEqual(['a.html', 'c.html', 'slotbook-batch.jsonl']);
  expect(list('slotbook-review/out')).toContain('b.failed.ipynb');

  write('b', '');
  expect((await run(`${command} --resume --dry-run`)).stdout).toBe('out/b.html\n');
  expect(await run(`${command} --resume`)).toMatchObject({
    status: 0,
    stderr: '3 rows: 1 made, 2 already there.\n'
  });
  expect(read('log')).toBe('a False\nb False\nc False\nb False\n');
});

test('rows run side by side, and Ctrl-C stops them all', async () => {
  const { start, has, json } = workspace({
    't.py': hangingCell('NAME'),
    'r.csv': 'NAME\na\nb\nc\n'
  });
  const { pid, ended } = start('batch t.py --rows r.csv -x -j 2 -o {NAME}.html');
  await until(() => has('a') && has('b'));
  process.kill(-pid, 'SIGINT');
  expect(await ended).toMatchObject({
    signal: 'SIGINT',
    stderr: expect.stringMatching(/0 made, 3 not done.*--resume/s)
  });
  await until(() => ![...json('a'), ...json('b')].some(isRunning));
  expect(has('c')).toBe(false);
});

test('a missing Python is told once, not for each row', async () => {
  const { run } = workspace({ 't.py': 'NAME\n', 'r.csv': 'NAME\na\nb\nc\n' });
  const { status, stderr } = await run(
    'batch t.py --rows r.csv -x -j 2 --python gone -o {NAME}.html'
  );
  expect([status, stderr.match(/pip install/g)?.length]).toEqual([1, 1]);
});

test('a terminal shows a progress bar', async () => {
  const { run } = workspace({ 't.py': 'f(NAME)\n', 'r.csv': 'NAME\na\nb\n' });
  const through = [
    python,
    '-c',
    'import pty, sys; pty.spawn(sys.argv[1:])',
    process.execPath,
    COMMAND
  ];
  const { stdout } = await run('batch t.py --rows r.csv -o {NAME}.py', {
    through,
    env: { TERM: 'xterm' }
  });
  expect(stdout).toMatch(/█+░+ 1\/2.*█ 2\/2.*2 rows: 2 made/s);
});

test('spaces after commas are no part of a value, and untyped numbers are numbers', async () => {
  const { run, read } = workspace({
    't.py': 'if DROP:\n    f(NAME, RATE * 2)\n',
    'r.csv': 'NAME, RATE, DROP\n"a", 0.50, FALSE\n "b, c", 1e-4, true\n7, 2, TRUE\n'
  });
  const { stdout, stderr } = await run('batch t.py --rows r.csv -o {NAME}.py');
  expect(stdout).toBe('a.py\nb, c.py\n7.py\n');
  expect(read('a.py')).toMatch(/if False:\n {4}f\('a', 0.50? \* 2\)/);
  expect(stderr.match(/warning: .*?\. /g)).toEqual([
    "warning: NAME is text at r.csv:2 ('a'), but a number at r.csv:4 (7). "
  ]);
});

test('--each takes the values of a column, of a choice or of a list', async () => {
  const slots =
    '{DATA: {type: path}, CODE: {type: value, of: DATA, column: code}, SIZE: {type: choice, choices: [S, M]}, YEAR: {type: text}}';
  const { run, read, write } = workspace({
    't.py': `# ---\n# jupyter:\n#   slotbook: {slots: ${slots}}\n# ---\nf(DATA, CODE, SIZE, YEAR)\n`,
    'd.csv': 'code,n\nUA,1\nA/B,2\n,3\nUA,4\n'
  });
  const each = name =>
    run(
      `batch t.py -s DATA=d.csv -s CODE=UA -s SIZE=S -s YEAR=1,2 --each ${name} -o ${name}/{${name}}.py`
    );
  const endings = await Promise.all(['CODE', 'SIZE', 'YEAR', 'CODA'].map(each));
  expect(endings.map(({ stdout }) => stdout)).toEqual([
    'CODE/A_B.py\nCODE/UA.py\n',
    'SIZE/S.py\nSIZE/M.py\n',
    'YEAR/1.py\nYEAR/2.py\n',
    ''
  ]);
  expect(lastLine(read('CODE/A_B.py'))).toBe("f('d.csv', 'A/B', 'S', '1,2')");
  expect(endings[3].stderr).toContain('Did you mean CODE?');

  write('r.csv', 'CODE\nUA\nua \nUX\n');
  const { status, stderr } = await run(
    'batch t.py -s DATA=d.csv -s SIZE=S -s YEAR=1 --rows r.csv -o {CODE}.py'
  );
  expect([status, stderr.match(/r\.csv:\d.*Did you mean "UA"/g)?.length]).toEqual([1, 2]);
});

test("after a killed run, --resume keeps none of last month's reports", async () => {
  const { run, start, read, has, at, json } = workspace({
    't.py': `# %%\nimport os, runpy\nif os.path.exists("hang" + NAME):\n    runpy.run_path("hang" + NAME)\n\n# %% tags=["summary"]\n{"Month": open("month").read()}\n`,
    'r.csv': 'NAME\nA\nB\n',
    // January's, from before there was a ledger.
    'm/A.html': 'JANUARY',
    'm/B.html': 'JANUARY',
    month: 'FEBRUARY',
    hangB: hangingCell('"reached"')
  });
  const command =
    'batch t.py --rows r.csv -x -o m/{NAME}.html -o m/{NAME}.ipynb --index m/index.html';
  const { pid, ended } = start(`${command} --force`);
  await until(() => has('reached'));
  process.kill(pid, 'SIGKILL');
  await ended;
  await until(() => !json('reached').some(isRunning));
  expect(read('m/B.html')).toBe('JANUARY');

  fs.rmSync(at('hangB'));
  const { status, stdout } = await run(`${command} --resume --json`);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    {
      rows: [
        { place: 'r.csv:2', state: 'kept', figures: { Month: 'FEBRUARY' }, error: null },
        {
          state: 'made',
          values: { NAME: 'B' },
          outputs: ['m/B.html', 'm/B.ipynb'],
          figures: { Month: 'FEBRUARY' }
        }
      ],
      index: 'm/index.html',
      warnings: []
    }
  ]);
  expect(
    ['B.html', 'B.ipynb', 'index.html'].map(file => read(`m/${file}`).includes('FEBRUARY'))
  ).toEqual([true, true, true]);
});
