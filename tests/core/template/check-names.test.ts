import { expect, test } from '@jest/globals';
import { checkTemplate } from '../../../src/core/template/index.js';
import { askPython } from '../../support/python.js';
import { withSlots } from './templates.js';

const messages = async (text: string, name = 'a.py', load?) =>
  (await checkTemplate(text, name, load)).map(({ line, message }) => `${line}: ${message}`);

test('a name that nothing defines is named once, in code, an f-string or an expression', async () => {
  const text = `import os\nlate = 1\n\n# Late: \`{python} laet\`, \`{python} laet\`\n\nprint(f"{rows}", os, draw())\n`;
  expect(await messages(text)).toEqual([
    '4: laet is never defined. Did you mean late?',
    '6: rows is never defined.',
    '6: draw is never defined.'
  ]);
});

test.each([
  'files = !ls\nprint(files)',
  '%%capture out\nprint(1)\n# %%\nout',
  '%%sql totals <<\nSELECT a FROM b\n# %%\ntotals',
  '!echo $home',
  '%time late = 1\nlate',
  'from math import *\nsqrt(2)',
  'try:\n    cache\nexcept NameError:\n    pass',
  'match os:\n    case [first, *rest] | {"a": first, **rest}:\n        print(first, rest)',
  'with (open("a") as one, open("b") as two):\n    print(one, two)',
  'print([(y := x) for x, *z in []], y, z, lambda *a, b=1, **c: (a, b, c))',
  '#| eval: false\nconnect(host)',
  'display(spark, __file__, _)',
  '1\n# %% [markdown]\n# `{python} sum(n for n in [1])` and `plain`'
])('no alarm for %j', async body => {
  expect(await messages(`# %%\nimport os\n\n# %%\n${body}\n`)).toEqual([]);
});

test('a part may use the names around it, but a slip in it is still named', async () => {
  expect(await messages('import os\nos.f(penguins)', '_part.py')).toEqual([]);
  expect(await messages('late = frame.late\nlaet')).toEqual([expect.stringContaining('laet')]);
  const whole = withSlots(
    'PART: {template: b.py}',
    '# %%\nimport os\n\n# %%\nPART\n\n# %%\nos.f(made)'
  );
  const part = text => async fileName => ({ fileName, text });
  expect(await messages(whole, 'a.py', part('made = 1'))).toEqual([]);
  expect(await messages(whole, 'a.py', part('1'))).toEqual([expect.stringContaining('made')]);
});

test("no alarm for modules of Python's own library", async () => {
  const modules = ['bisect', 'fnmatch', 'textwrap', 'json.encoder'];
  const texts = askPython(
    'import importlib.util\nresult = [open(importlib.util.find_spec(name).origin).read() for name in data]',
    modules
  );
  for (const text of texts) {
    const cell = { cell_type: 'code', source: text, metadata: {}, outputs: [] };
    const found = await messages(JSON.stringify({ nbformat: 4, cells: [cell] }), 'a.ipynb');
    expect(found.filter(message => message.includes('never defined'))).toEqual([]);
  }
});
