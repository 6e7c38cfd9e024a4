import { expect, test } from '@jest/globals';
import { findCodaDoubts } from '../../../src/core/notebook/coda-doubts.js';
import { codaWordAt, isCodaTitle } from '../../../src/core/notebook/coda-title.js';
import { codaEnds, codaStart, findCoda } from '../../../src/core/notebook/coda.js';
import { code, markdown } from '../report/notebooks.js';

const doubts = (cells, options?) =>
  findCodaDoubts(cells, options).map(({ code, index, line }) => [code, index, line]);

test.each([
  ...['Coda - checks', 'Coda (private)', '5. Coda', '5.1 Coda', 'IV. Coda', 'b) coda', 'Coda 2'],
  ...['🔒 Coda', 'Coda 🔒', 'ℹ️ Coda', '1️⃣ Coda', ':lock: Coda', '[Coda](#top)', 'Coda {#end}'],
  ...[
    '<a id="x"></a>Coda',
    'Coda — files',
    'Coda.',
    '&nbsp;Coda',
    'Coda &amp; files',
    '@title Coda'
  ]
])('"%s" is a title', text => {
  expect(isCodaTitle(text)).toBe(true);
  expect(text.slice(codaWordAt(text))).toMatch(/^coda/i);
});

test.each([
  'Coda files',
  'Codacy',
  "Coda's results",
  'coda = 1',
  'coda.save()',
  'coda_x',
  'A coda'
])('"%s" is no title', text => expect(isCodaTitle(text)).toBe(false));

test.each([
  markdown('# Coda files'),
  markdown('## The Coda'),
  markdown('> # Coda'),
  markdown('<div>\n# Coda\n</div>'),
  markdown('<center><h1>Coda</h1></center>'),
  markdown('Thanks.\n\n**Coda**'),
  markdown('Coda files'),
  markdown('# Coda', { cell_type: 'raw' }),
  code('# Coda files\nsave()'),
  code('a = 1\n# Coda\nsave()'),
  code('save()', [], { title: 'Coda files' })
])('$source is a near miss, except inside a Coda', cell => {
  expect(findCodaDoubts([cell]).map(({ code }) => code)).toEqual(['near-miss']);
  expect(doubts([markdown('# Coda'), cell], { toEnd: true })).toEqual([]);
});

test.each([
  markdown('# Codacy'),
  markdown('The Coda below saves the files.\n\n1. [Coda](#Coda)'),
  markdown('```\n# Coda\n```'),
  markdown('Coda waves arrive after the S wave.'),
  code('text = """\n# # Coda\n"""\n# see the Coda')
])('$source raises no doubt, and is exported', cell => {
  expect(doubts([cell])).toEqual([]);
  expect(findCoda([cell])).toEqual([{ extent: 'none' }]);
});

test('a heading that ends a Coda is named, unless an end stands before it', () => {
  const coda = [markdown('# Coda'), code('a')];
  const next = markdown('text\n\n# of rows that repeat');
  expect(doubts([...coda, next])).toEqual([['early-end', 2, 2]]);
  expect(findCodaDoubts([...coda, next] as any)[0].message).toContain('"# of rows that repeat"');
  expect(doubts([...coda, next], { toEnd: true })).toEqual([]);
  expect(doubts([...coda, ...codaEnds(coda as any), next])).toEqual([]);
});

test('codaEnds closes all that its cells opened, and no Coda around them', () => {
  const inserted: any[] = [code('a'), markdown('## Coda'), code('# Coda: files\nb')];
  const bounded = [...inserted, ...codaEnds(inserted), code('mine')];
  expect(findCoda(bounded).at(-1)).toEqual({ extent: 'none' });
  expect(findCoda([markdown('# Coda'), ...bounded]).at(-1)).toEqual({ extent: 'whole' });
  expect(codaEnds([code('a')] as any)).toEqual([]);
});

test('a Coda that opens below code in one cell is named', () => {
  expect(doubts([code('a = 1\n# # Coda\nb')])).toEqual([['split-cell', 0, 1]]);
  expect(doubts([code('# Thanks\n# # Coda\nb')])).toEqual([]);
});

test('codaStart keeps a place outside a Coda, and moves one inside it above its heading', () => {
  const cells: any[] = [
    code('a'),
    markdown('# Coda'),
    code('b'),
    markdown('End of Coda'),
    code('c')
  ];
  expect([0, 1, 2, 3, 4, 5].map(index => codaStart(cells, index))).toEqual([0, 1, 1, 1, 4, 5]);
});
