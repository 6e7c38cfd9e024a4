/** Code that is left out does not come back, and where it does the export says so. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { convertPyToNb } from '../../../src/core/notebook/convert.js';
import { exportText } from '../../../src/core/report/formats.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';
import { code, display, markdown, notebook, stream } from './notebooks.js';

const FILES = ['r.html', 'r.ipynb', 'r.py'];
const script = name =>
  convertPyToNb(readFileSync(`tests/fixtures/report/coda/${name}.txt`, 'utf8'));

async function exported(source, name, options = {}) {
  const warnings: { cell: number; message: string }[] = [];
  const text = await exportText(source, name, { ...options, onWarning: w => warnings.push(w) });
  return {
    text,
    warnings,
    hits: warnings.filter(({ message }) => /Check that|is in the export/.test(message))
  };
}

describe.each(FILES)('%s', name => {
  test.each(['no-gap', 'dash'])('holds nothing of the Coda of %s', async input => {
    const { text, warnings } = await exported(script(input), name);
    expect(text).toContain('total');
    expect(text).not.toContain('SECRET');
    expect(warnings).toEqual([]);
  });

  test('names the heading that a comment made, which ends the Coda', async () => {
    expect((await exported(script('closed-by-comment'), name)).warnings).toEqual([
      { cell: 4, message: expect.stringContaining('"# of rows that repeat" ends the Coda') },
      { cell: 5, code: 'private', message: expect.stringContaining('The value of password') }
    ]);
  });
});

test('what a real kernel quotes of removed code is gone, for nbconvert too', async () => {
  const cells = [...script('quoted-code').cells, ...script('more-quotes').cells];
  const [ran, stripped] = askPython(
    `import nbclient, nbformat
from slotbook.coda import StripCoda
ran = nbclient.execute(nbformat.from_dict(data), kernel_name="python3")
copy = nbformat.from_dict(json.loads(json.dumps(ran)))
hidden = [cell for cell in copy.cells if cell.metadata.get("tags", [""])[0].startswith("remove")]
copy.cells = [c for c in copy.cells if c not in hidden] + [nbformat.v4.new_markdown_cell("# Coda"), *hidden]
result = [ran, StripCoda().preprocess(copy, {})[0]]`,
    notebook(cells.map(({ id, ...cell }) => cell))
  );
  const planted = JSON.stringify([ran.metadata, ran.cells.map(cell => cell.outputs)]);
  for (const kind of ['one', 'two', 'inner', 'outer', 'warning', 'argument', 'typed']) {
    expect(planted).toContain(`PRIVATE-${kind}`);
  }
  expect(JSON.stringify(stripped)).not.toContain('PRIVATE');
  for (const name of FILES.slice(0, 2)) {
    for (const code of ['show', 'omit']) {
      const { text, hits } = await exported(ran, name, { code });
      expect([name, code, text.match(/.{0,60}PRIVATE.{9}/g), hits]).toEqual([name, code, null, []]);
      expect(text).toContain('ConnectionError: 11');
      expect(text).toContain('The script returned non-zero exit status 1');
      expect(text).toContain('ExceptionGroup: several');
    }
  }
}, 120_000);

const escaped = text => text.replace(/[&<>"']/g, sign => `&#${sign.charCodeAt(0)};`);
const result = text => ({
  ...display({ 'text/plain': text }),
  output_type: 'execute_result',
  execution_count: 1
});
const WIDGET = 'application/vnd.jupyter.widget-view+json';

/** Ways in which an output can come to hold a line. */
const QUOTATIONS: ((line: string) => object)[] = [
  line => stream(`  File "/tmp/ipykernel_1/2.py", line 1, in f\n    ${line}\n    ^^^\nE: v\n`),
  line => stream(`  |   File "a.py", line 1\n  |     ${line}\n`, 'stderr'),
  line => stream(`/tmp/a.py:1: UserWarning: w\n  ${line}\n`, 'stderr'),
  line => ({ output_type: 'error', ename: 'E', evalue: 'v', traceback: [`----> 1 ${line}`] }),
  line => ({ output_type: 'error', ename: 'E', evalue: `bad: ${line}`, traceback: [] }),
  line => stream(`+ ${line}\n`),
  line => stream(line.replace(/\w+/g, '\x1b[32m$&\x1b[0m')),
  line => result(JSON.stringify([`first\n${line}`])),
  line =>
    display({
      'text/html': `<pre>${line
        .split(' ')
        .map(word => `<b>${escaped(word)}</b>`)
        .join(' ')}</pre>`
    }),
  line => display({ 'text/html': `<span title="${escaped(line)}">hint</span>` }),
  line => display({ 'text/markdown': `\`\`\`python\n${line}\n\`\`\`` }),
  line => display({ 'application/json': { source: line } }),
  line => display({ 'image/svg+xml': `<svg><text>${escaped(line)}</text></svg>` }),
  line => display({ 'application/vnd.plotly.v1+json': { data: [], layout: { title: line } } })
];
const LINES: ((marker: string) => string)[] = [
  marker => `token = "${marker}"`,
  marker => `login('me', key='${marker}')  # <admin> & "root"`,
  marker => `!curl -H "X: ${marker}" host`,
  marker => `path = r"C:\\temp\\${marker}"`,
  marker => `keys["é"]\t= load("${marker}")`
];
/** Each gives the cells that hide a line of code, and the options that this needs. */
const HIDINGS: ((line: string) => [object[], object?])[] = [
  line => [[code(line, [], { tags: ['remove-cell'] })]],
  line => [[code(line, [stream('done')], { tags: ['remove-input'] })]],
  line => [[code(line)], { code: 'omit' }],
  line => [[code(line, [], { tags: ['x'] })], { views: [{ name: 'A', exclude: ['x'] }] }],
  line => [[code(`# # Coda\n${line}`)]],
  line => [[code(`shown = 1\n# # Coda\n${line}`)]],
  line => [[code(line, [], { title: 'Coda' })]],
  ...['# 5. Coda', '## 🔒 Coda (private)', '# [Coda](#a) - checks'].map(
    title => line => [[markdown(title), code(line)]] as [object[]]
  )
];

test('a marker in removed code is in no export, or the export warns of it', async () => {
  const seen = { warned: 0, clean: 0 };
  const MARKER = 'MARK7f3a';
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...LINES),
      fc.constantFrom(...HIDINGS),
      fc.array(fc.tuple(fc.constantFrom(...QUOTATIONS), fc.boolean()), { maxLength: 2 }),
      fc.constantFrom(...FILES),
      async (write, hide, quotations, name) => {
        const line = write(MARKER);
        const [hidden, options] = hide(line);
        const made = (inWidget: boolean) =>
          quotations.filter(each => each[1] === inWidget).map(([quote]) => quote(line));
        const box = {
          model_name: 'OutputModel',
          model_module: '@jupyter-widgets/output',
          state: { outputs: made(true) }
        };
        const shown = code('report()', [
          ...made(false),
          display({ [WIDGET]: { model_id: 'box' } })
        ]);
        const source = notebook([markdown('# Sales'), shown, ...hidden], {
          widgets: { 'application/vnd.jupyter.widget-state+json': { state: { box } } }
        });
        const { text, hits } = await exported(source, name, options);
        const readable = text.replace(/(?<=svg\+xml;base64,)[\w+/=]+/g, atob);
        expect(hits.length > 0).toBe(readable.includes(MARKER));
        expect(JSON.stringify(hits)).not.toContain(MARKER);
        seen[hits.length ? 'warned' : 'clean']++;
      }
    ),
    seeded(400)
  );
  expect(Math.min(seen.warned, seen.clean)).toBeGreaterThan(50);
}, 120_000);

test('a hit names the line and the cell that holds it, and a typed password is looked for', async () => {
  const typed = { model_name: 'PasswordModel', state: { value: 'hunter22' } };
  const cells = [
    code('import os\nkey = "abc123"', [], { tags: ['remove-cell'] }),
    code('show()', [stream('key = "abc123"')]),
    code('tell()', [stream('got hunter22')])
  ];
  const widgets = { 'application/vnd.jupyter.widget-state+json': { state: { typed } } };
  expect((await exported(notebook(cells, { widgets }), 'r.html')).warnings).toEqual([
    { cell: 1, code: 'private', message: expect.stringMatching(/^Line 2 is left out.* cell 2 of/) },
    { cell: 3, code: 'private', message: expect.stringMatching(/Password widget is in the/) }
  ]);
  const form = display({ 'text/html': '<input type="password" value="hunter22">' });
  expect((await exported(notebook([code('', [form])]), 'r.html')).text).not.toContain('hunter22');
});

test.each(FILES.slice(0, 2))(
  'ordinary code raises no alarm in %s, and keeps its outputs',
  async name => {
    const query = '\n  SELECT region, sum(amount)\n  FROM sales JOIN shops USING (shop)\n';
    const cells = [
      markdown('# Sales\n\nWe call `sales.describe()` first.\n\n## Load the data file'),
      code('import numpy as np\n# Load the data file\nsales.describe()', [
        stream('import numpy as np')
      ]),
      code(`query = """${query}"""\nalpha = 0.05`),
      code('print(query)\nprint("alpha =", alpha)', [stream(`${query}alpha = 0.05\n`)]),
      code("SVC(\n    kernel='linear',\n)", [result("SVC(kernel='linear', C=2)")]),
      code('datetime.date(2024, 1, 31)', [result('datetime.date(2024, 1, 31)')]),
      code('%%html\n<p class="a">All is well</p>', [
        display({ 'text/html': '<p class="a">All is well</p>' })
      ]),
      markdown('# Coda'),
      code('sales.describe()\nsales')
    ];
    const { text, warnings } = await exported(notebook(cells), name, { code: 'omit' });
    expect(warnings).toEqual([]);
    expect(text).toContain('FROM sales JOIN shops');
  }
);
