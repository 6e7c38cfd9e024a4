import { expect, test } from '@jest/globals';
import { newNotebook } from '../../../src/core/notebook/convert.js';
import { writeNotebook } from '../../../src/core/notebook/ipynb.js';
import { fillTemplate, readTemplate } from '../../../src/core/template/index.js';

test.each([
  ['from $5 in REGION to $10', 'from $5 in North East to $10'],
  ['US$ 5 in REGION, or US$ 7', 'US$ 5 in North East, or US$ 7'],
  ['$x = REGION$', '$x = {\\text{North East}}$'],
  ['$$\nREGION\n$$', '$$\n{\\text{North East}}\n$$'],
  ['    $x\n\n$a = REGION$', '    $x\n\n$a = {\\text{North East}}$']
])('a slot is in maths only where a report sets maths: %j', (source, filled) => {
  const template = readTemplate(
    writeNotebook(
      newNotebook([
        { cell_type: 'markdown', source },
        { cell_type: 'code', source: 'print(REGION)' }
      ])
    ),
    'a.ipynb'
  );
  expect(
    fillTemplate(template, { REGION: { text: 'North East', type: 'text' } }).notebook.cells[0]
      .source
  ).toBe(filled);
});
