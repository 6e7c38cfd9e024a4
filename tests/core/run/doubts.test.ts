/** Each doubt is raised for what it names, and for nothing that only looks like it. */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { exportText } from '../../../src/core/report/formats.js';
import { addRecord } from '../../../src/core/revision/record.js';
import { draftReport } from '../../../src/core/run/pipeline.js';
import { fillFileName, fillTemplate, readTemplate } from '../../../src/core/template/index.js';
import { linkQuery } from '../../../src/core/template/inputs/link.js';
import { maskSecrets } from '../../../src/core/template/inputs/masking.js';
import { keepForm, writeRemembered } from '../../../src/core/template/inputs/remembered.js';
import { isSecretName } from '../../../src/core/template/secret-names.js';
import { searchFor } from '../../../src/core/text/search.js';
import { seeded } from '../../support/property.js';
import { code, display, markdown, notebook, stream } from '../report/notebooks.js';

async function remarksOn(source, options = {}, name = 'r.html') {
  const all: any[] = [];
  const cells = Array.isArray(source) ? notebook(source) : source;
  await exportText(cells, name, { ...options, onWarning: warning => all.push(warning) });
  return all;
}
const codesOf = async (...args: Parameters<typeof remarksOn>) =>
  (await remarksOn(...args)).map(({ code }) => code ?? 'warning');

const ran = (source, outputs: any[] = [], metadata = {}) => ({
  ...code(source, outputs, metadata),
  execution_count: 1
});
const removed = source => ran(source, [], { tags: ['remove-cell'] });
const summary = text =>
  ran('figures', [{ ...display({ 'text/plain': text }), output_type: 'execute_result' }], {
    tags: ['summary']
  });
function stating(text, expression = 'x', own = {}) {
  const metadata = { slotbook: { version: 1, after: 1, ...own } };
  const result = { status: 'ok', data: { 'text/plain': text }, metadata };
  return markdown(`It is \`{python} ${expression}\`.`, {
    metadata: { user_expressions: [{ expression, result }] }
  });
}

test.each([
  'nan',
  '+nan pt',
  '$nan',
  'nan%',
  '-inf',
  'NaT',
  '<NA>',
  'NaN',
  'None',
  '3 of nan',
  '–'
])('the value %s is blank', async text =>
  expect(await codesOf([ran('x'), stating(text)])).toEqual(['blank'])
);

test.each([
  'Nan',
  'Da Nang',
  'NAN',
  'finance',
  'inf.csv',
  '(60.0, inf]',
  '3 are NaN',
  'None of them',
  '',
  '0'
])('the value "%s" is not', async text =>
  expect(await codesOf([ran('x'), stating(text)])).toEqual([])
);

test('None is blank as a value and in an f-string, and not as a word', async () => {
  expect(await codesOf([stating('None', 'x', { isText: true })])).toEqual([]);
  expect(await codesOf([stating('by None', 'f"by {who}"')])).toEqual(['blank']);
});

test('a figure is blank if it has no value, or the run never reached it', async () => {
  const remarks = await remarksOn([
    summary("{'A': np.float64(nan), 'B': None, 'C': '+nan pt', 'D': 'None', 'Nan': 'Nan', 'F': 0}")
  ]);
  expect(remarks.map(({ code, message }) => code + /".*"/.exec(message))).toEqual([
    'blank"A"',
    'blank"B"',
    'blank"C"'
  ]);
  expect(await codesOf([ran('x'), code('figures', [], { tags: ['summary'] })])).toEqual(['blank']);
});

test('a value that was not reached is blank, but only a warning if nothing ran', async () => {
  const text = markdown('It is `{python} x`.');
  expect(await codesOf([ran('x'), text])).toEqual(['blank']);
  expect(await codesOf([code('x'), text])).toEqual(['warning']);
  expect(await codesOf([ran('x'), text], {}, 'r.py')).toEqual([]);
});

test('prose that code wrote can be blank, unlike a table, a Coda or a comment', async () => {
  const writing = text => ran('show()', [display({ 'text/markdown': text })]);
  expect(await codesOf([writing('They weigh **nan** g.')])).toEqual(['blank']);
  expect(
    await codesOf([
      writing('| a |\n|---|\n| nan |\n\nGaps are `nan`.'),
      ran('frame', [stream('0  nan')]),
      markdown('<!-- `{python} x` -->'),
      markdown('# Coda'),
      stating('nan')
    ])
  ).toEqual([]);
});

test("a notebook's own hold is in no export and holds it, but does not stop an edit", async () => {
  const marks = { slotbook: { note: 1, hold: 'Too few.' } };
  const held = display({ 'application/vnd.jupyter.stderr': 'Held: Too few.' }, marks);
  const request: any = {
    source: notebook([ran('check()', [held])]),
    outputs: [{ path: 'r.ipynb', format: 'ipynb' }]
  };
  const { doubts, contents } = await draftReport({ ...request, exportOf: 'n.ipynb' }, {} as any);
  expect(doubts).toEqual([{ code: 'author', message: 'Too few.', place: 'cell 1' }]);
  expect(contents[0]).not.toContain('Too few');
  expect((await draftReport(request, {} as any)).state).toBe('made');
});

test('names of secrets', () => {
  const secret =
    'DB_PASSWORD_PROD PGPASSWORD apiKey API_KEY_2 client_secret api_token pwd conn_str';
  const other = 'TOKEN_COUNT PASSWORD_FILE SORT_KEY key tokens SECRETARY passenger bypass OLDPWD';
  expect(`${secret} ${other}`.split(' ').filter(isSecretName)).toEqual(secret.split(' '));
});

test.each<[string, any[], object?]>([
  ['in code', [ran('password = "hunter2"')]],
  ['short, in code', [ran("password = 'x1'")]],
  ['as a keyword', [ran("connect(user='me', api_key='abcdefgh')")]],
  ['in the environment', [ran('os.environ["API_TOKEN"] = "abcdefgh"')]],
  ['in a magic', [ran('%env GITHUB_TOKEN=ghp_8f7e6d5c4b3a')]],
  ['printed', [removed('token = "sk-9f8e7d6c"'), ran('show()', [stream('got sk-9f8e7d6c')])]],
  ['in an address', [removed('secret = "a b&c/d!"'), ran('u', [stream('db://me:a+b%26c%2Fd!@h')])]],
  ['beside its name', [ran('config', [stream("{'token': 'sk-9f8e7d6c'}")])]],
  [
    'known to the kernel',
    [ran('u', [stream('k 9f8e7d6c5b')])],
    { variables: { token: '9f8e7d6c5b' } }
  ],
  [
    'in a download',
    [
      removed('password = "hunter22"'),
      markdown(`<a download="a.csv" href="data:text/csv;base64,${btoa('a,hunter22')}">a</a>`)
    ]
  ],
  [
    'as a line of the Coda',
    [ran('h()', [stream('pay(acme, 120)')]), markdown('# Coda'), ran('pay(acme, 120)')]
  ]
])('a secret %s is private, and is not quoted', async (...[, cells, options]) => {
  const remarks = await remarksOn(cells, options);
  expect(remarks.map(({ code }) => code)).toEqual(['private']);
  expect(remarks[0].message).not.toMatch(/hunter|9f8e|abcdefgh|acme/);
});

test.each([
  'password = os.environ["DB_PASSWORD"]',
  'password = ""',
  'api_key = "YOUR_API_KEY"',
  'api_key = "<paste it here>"',
  'token = "penguin"',
  'null_token = "__null_token_value__"',
  'tokenize(pad_token="[PAD]", eos_token="<|endoftext|>")',
  'credentials = "~/keys/service.json"',
  'frame.rename(columns={"password": "Password", "token": "Token type"})',
  'dsn = "postgresql://localhost/sales"',
  'if password == "hunter2": pass'
])('%s holds no secret', async source => expect(await codesOf([ran(source)])).toEqual([]));

test('a word that the Coda shares is no doubt, and omitted code is a warning', async () => {
  const coda = [
    markdown('# Coda\n\nSend the sales to Nan.'),
    ran('password = "sale"\nsave(sales)')
  ];
  expect(await codesOf([markdown('# The sales of Nan'), ...coda])).toEqual([]);
  const quoting = [ran('save(sales)', [stream('in save(sales)')]), ...coda];
  expect(new Set(await codesOf(quoting, { code: 'omit' }))).toEqual(new Set(['warning']));
});

const LOGIN = readTemplate(
  `# ---
# jupyter:
#   slotbook:
#     slots:
#       DB_PASSWORD: {type: text, default: first-Pw1}
#       TOKEN: {type: choice, choices: [Bitcoin2024], default: Bitcoin2024}
# ---
open("db://me:DB_PASSWORD@host", TOKEN)
`,
  't.py'
);

test("a slot's secret is found by the notebook's record, in every format", async () => {
  for (const inputs of [{}, { DB_PASSWORD: 'letmein' }]) {
    const filled = addRecord(fillTemplate(LOGIN, inputs));
    for (const name of ['r.html', 'r.ipynb', 'r.py']) {
      expect(await remarksOn(filled, {}, name)).toEqual([
        { cell: 1, code: 'private', message: expect.stringContaining('DB_PASSWORD') }
      ]);
    }
    expect(await codesOf(filled, { code: 'omit' })).toEqual([]);
  }
});

test('a secret slot is in no file name, link, preview or memory', () => {
  const inputs = { DB_PASSWORD: 'letmein', PART: [{ API_KEY: 'letmein', SHOP: 'York' }] };
  expect(() => fillFileName('{DB_PASSWORD}', LOGIN, inputs)).toThrow('taken for a secret');
  expect(fillFileName('{TOKEN}', LOGIN, {})).toBe('Bitcoin2024');
  for (const kept of [
    linkQuery('t.py', '', inputs),
    writeRemembered({ folder: '', inputs }),
    keepForm({ key: 'k', inputs })
  ]) {
    expect(JSON.stringify(kept).match(/letmein|York/g)).toEqual(['York']);
  }
  const { notebook } = maskSecrets(fillTemplate(LOGIN, { DB_PASSWORD: 'letmein' }));
  expect(notebook.cells[0].source).toContain('me:••••••@host');
});

test('the search finds what `includes` finds, among texts that share their starts', () => {
  const text = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom('a', 'b', 'é', '\0'), minLength, maxLength, size: 'max' });
  fc.assert(
    fc.property(fc.array(text(4, 7), { maxLength: 40 }), text(0, 200), (needles, haystack) => {
      expect(searchFor(needles)(haystack)).toEqual(
        new Set(needles.filter(needle => haystack.includes(needle)))
      );
    }),
    seeded(300)
  );
});
