import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { stripCoda } from '../../../src/core/notebook/coda.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';

const CODE = ['secret = 1', 'print(secret)', 'shown = 2', 'else:', 'k=9', '12 + secret'];
const line = fc.constantFrom(
  ...[
    '# Coda',
    '## coda: x',
    '### CODA',
    'Coda',
    '# *Coda*',
    '# A',
    '## B',
    '===',
    '---',
    '',
    '',
    'text'
  ],
  ...['# 5. Coda', '## 🔒 Coda (x)', '# [Coda](#a) {#b}', '# Coda files', '# ① Coda', '# é Coda'],
  ...["# Coda's", '# iv) Coda', '# :lock: Coda', '# > Coda', '# &#39;Coda', '# Coda &amp; x'],
  ...['# # Coda', '# ## Coda - x', '#@title Coda', '# coda = 1', 'Coda - x', '# ℹ️ Coda', '"""'],
  ...['*End of Coda*', '*End of Coda*', '`{python} a`', '{eval}`b + 1`'],
  ...['```', '~~~', '    # C', '> # D', '- # Coda', '<!--', '-->', '$$', '<h1>E</h1>', '| a |'],
  ...['#| hide', '# | a b'],
  ...['![](attachment:a.png)', '![](attachment:a%20b.png)', ...CODE]
);
const source = fc.array(line, { maxLength: 6 }).map(lines => lines.join('\n'));
const gutter = fc.constantFrom(
  '',
  '  ',
  '----> 3 ',
  '\x1b[0;32m  4\x1b[0m ',
  '  |   ',
  '│ ❱ 2 │   '
);
const quotes = fc.array(
  fc.oneof(
    fc
      .tuple(gutter, fc.constantFrom(...CODE, '^^', 'get_ipython().x'))
      .map(parts => parts.join('')),
    fc.constantFrom(
      '  File "/tmp/ipykernel_1/2.py", line 1, in f',
      '  |   File "lib.py", line 3',
      'Cell In[1], line 2',
      '/a.py:1: UserWarning: w',
      "E: Command 'b'secret = 1'' died with 9",
      ''
    )
  ),
  { maxLength: 5 }
);
const constant = <T>(value: T) => fc.constant(value);
const record = model => fc.record(model, { noNullPrototype: true });
const failure = fc.constantFrom('v', `Command 'b'secret = 1'' returned non-zero exit status 1.`);
const ids = fc.constantFrom('a', 'b', 'c');
const output = fc.oneof(
  record({
    output_type: constant('error'),
    ename: constant('E'),
    evalue: failure,
    traceback: quotes
  }),
  record({
    output_type: constant('stream'),
    name: fc.constantFrom('stdout', 'stderr'),
    text: quotes.map(lines => lines.join('\n'))
  }),
  constant({ output_type: 'display_data', metadata: { slotbook: { note: 1 } }, data: {} }),
  fc
    .tuple(fc.constantFrom('application/vnd.jupyter.widget-view+json', 'application/json'), ids)
    .map(([type, model_id]) => ({
      output_type: 'display_data',
      metadata: {},
      data: { [type]: { model_id } }
    }))
);
const outputs = fc.array(output, { maxLength: 2 });
const results = ['a', 'b + 1', 'text'].map(expression => ({ expression, result: {} }));
const metadata = fc.constantFrom(
  {},
  {},
  { title: 'Coda' },
  { title: 'A' },
  { user_expressions: results },
  { slotbook: { fill: 'x' }, tags: ['t'] },
  { papermill: {} }
);
const picture = { 'image/png': 'AAAA' };
const cell = fc.oneof(
  record({ cell_type: constant('code'), source, metadata, outputs }),
  record({ cell_type: fc.constantFrom('markdown', 'markdown', 'raw'), source, metadata }),
  record({
    cell_type: constant('markdown'),
    source,
    metadata,
    attachments: constant({ 'a.png': picture, 'a b.png': picture })
  })
);
const model = record({
  model_name: fc.constantFrom('OutputModel', 'PasswordModel', 'LinkModel'),
  state: record({
    value: constant('typed'),
    outputs,
    children: fc.array(
      ids.map(id => `IPY_MODEL_${id}`),
      { maxLength: 1 }
    )
  })
});
const notebook = record({
  cells: fc.array(cell, { maxLength: 6 }),
  metadata: record({
    slotbook: constant({ record: {} }),
    papermill: constant({}),
    widgets: record({
      'application/vnd.jupyter.widget-state+json': record({ state: record({ a: model, b: model }) })
    })
  })
});

test("nbconvert's preprocessor gives the same notebook: cells, outputs, attachments and widgets", () => {
  const notebooks: any[] = fc.sample(notebook, seeded(1500));
  const stripped = askPython(
    `import nbformat
from nbconvert import PythonExporter
from slotbook.coda import StripCoda
# For a script the engine is not asked, so this is Python's own rule.
strip = StripCoda(parent=PythonExporter())
result = [strip.preprocess(nbformat.from_dict(nb), {})[0] for nb in data]`,
    notebooks
  );
  notebooks.forEach((each, i) => expect([each, stripped[i]]).toEqual([each, stripCoda(each)]));
});
