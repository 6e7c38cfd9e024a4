import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { stripCoda } from '../../../src/core/notebook/coda.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';

const CODE = ['secret = 1', 'print(secret)', 'shown = 2', 'else:'];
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
  ...['```', '~~~', '    # C', '> # D', '- # Coda', '<!--', '-->', '$$', '<h1>E</h1>', '| a |'],
  ...['![](attachment:a.png)', '![](attachment:a%20b.png)', ...CODE]
);
const source = fc.array(line, { maxLength: 6 }).map(lines => lines.join('\n'));
const quotes = fc.array(
  fc
    .tuple(fc.constantFrom('', '  ', '----> 3 ', '\x1b[0;32m  4\x1b[0m '), fc.constantFrom(...CODE))
    .map(parts => parts.join('')),
  { maxLength: 3 }
);
const constant = <T>(value: T) => fc.constant(value);
const record = model => fc.record(model, { noNullPrototype: true });
const ids = fc.constantFrom('a', 'b', 'c');
const output = fc.oneof(
  quotes.map(traceback => ({ output_type: 'error', ename: 'E', evalue: 'v', traceback })),
  record({
    output_type: constant('stream'),
    name: fc.constantFrom('stdout', 'stderr'),
    text: quotes.map(lines => lines.join('\n'))
  }),
  fc
    .tuple(fc.constantFrom('application/vnd.jupyter.widget-view+json', 'application/json'), ids)
    .map(([type, model_id]) => ({
      output_type: 'display_data',
      metadata: {},
      data: { [type]: { model_id } }
    }))
);
const outputs = fc.array(output, { maxLength: 2 });
const metadata = fc.constantFrom({}, { slotbook: { fill: 'x' }, tags: ['t'] }, { papermill: {} });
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
  state: record({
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
from slotbook.coda import StripCoda
result = [StripCoda().preprocess(nbformat.from_dict(nb), {})[0] for nb in data]`,
    notebooks
  );
  notebooks.forEach((each, i) => expect([each, stripped[i]]).toEqual([each, stripCoda(each)]));
});
