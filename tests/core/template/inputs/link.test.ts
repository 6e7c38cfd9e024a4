import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  fillTemplate,
  readTemplate,
  resolveTemplate
} from '../../../../src/core/template/index.js';
import {
  admitInputs,
  linkQuery,
  readLinkInputs,
  withoutLink
} from '../../../../src/core/template/inputs/link.js';
import { seeded } from '../../../support/property.js';

const header = slots => `# ---\n# jupyter:\n#   slotbook:\n#     slots: ${slots}\n# ---\n\n`;
const template = await resolveTemplate(
  readTemplate(
    header(
      '{NAME: {type: text}, FREE: {}, PARTS: {type: template, template: p.py, repeat: true}}'
    ) + 'print(NAME, FREE)\nPARTS\n',
    'whole.py'
  ),
  async () => ({ fileName: 'p.py', text: header('{ITEM: {type: text}}') + 'print(ITEM)\n' })
);
const read = query => readLinkInputs(new URLSearchParams(query), template);

test('a link gives back the inputs that it was made from', () => {
  const text = fc.string({ unit: 'grapheme' });
  fc.assert(
    fc.property(text, text, fc.array(fc.record({ ITEM: text })), (NAME, free, PARTS) => {
      const inputs: any = { NAME, FREE: { text: free, type: 'text' }, PARTS };
      expect(read(linkQuery('whole.py', 'a/b', inputs))).toEqual({ inputs, unknown: [] });
    }),
    seeded(100)
  );
});

test('a link cannot make code of a slot that the template declares as text', () => {
  const parts = JSON.stringify([{ ITEM: { text: 'run()', type: 'code' } }]);
  expect(read({ 'slotbook.NAME:expression': 'run()', 'slotbook.PARTS': parts }).inputs).toEqual({
    NAME: 'run()',
    PARTS: [{ ITEM: 'run()' }]
  });
});

test('what cannot be used is named', () => {
  expect(read('slotbook.NAEM=x&slotbook.PARTS=[&slotbook.__proto__=1&reset')).toEqual({
    inputs: {},
    unknown: ['NAEM', 'PARTS', '__proto__']
  });
});

test('any stored JSON gives inputs that a form can open with', () => {
  const value = fc.oneof(fc.jsonValue(), fc.array(fc.record({ ITEM: fc.jsonValue() })));
  fc.assert(
    fc.property(fc.oneof(value, fc.record({ NAME: value, FREE: value, PARTS: value })), stored => {
      const { notebook } = fillTemplate(template, admitInputs(stored, template), { draft: true });
      expect(notebook.cells.length).toBeGreaterThan(0);
    }),
    seeded(200)
  );
});

test('an address keeps all but the link', () => {
  expect(withoutLink('http://h/lab?slotbook=a.py&x=1&slotbook.N=2&slotbook-folder=f#top')).toBe(
    'http://h/lab?x=1#top'
  );
});

test("a link keeps a file's answers, and that a column's value is text", () => {
  const slots = '{FILE: {type: path}, CODE: {type: value, of: FILE, column: code}}';
  const reading = readTemplate(header(slots) + 'print(slotbook.read_table(FILE), CODE)\n', 'a.py');
  const inputs = { FILE: 'a.csv', 'FILE.decimal': ',', CODE: { text: '1', type: 'text' } } as const;
  const query = new URLSearchParams(linkQuery('a.py', '', inputs));
  expect(readLinkInputs(query, reading)).toEqual({ inputs, unknown: [] });
  const foreign = {
    CODE: { text: 'run()', type: 'expression' },
    'CODE.decimal': ',',
    'FILE.x': '1'
  };
  expect(admitInputs(foreign, reading)).toEqual({ CODE: 'run()' });
});
