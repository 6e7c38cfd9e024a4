/** Whatever the text, the readers give a result or one of our own errors. */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { SlotbookError } from '../../../src/core/errors.js';
import {
  checkTemplate,
  fillTemplate,
  readTemplate,
  SLOT_TYPES,
  Template,
  TEMPLATE_SIZE_LIMIT
} from '../../../src/core/template/index.js';
import { Refusal } from '../../../src/core/text/edits.js';
import { seeded } from '../../support/property.js';
import { hazardousText } from './arbitrary.js';
import { withHeader } from './templates.js';

const PIECES = [
  ...[
    'AAA',
    'AAA',
    ' AAA ',
    '.AAA',
    'AAA,',
    '\nAAA\n',
    '\n# AAA\n',
    '{AAA}',
    '"AAA"',
    'B_2',
    '\n',
    '\n\n',
    '\n    '
  ],
  ...[
    'f"',
    "rb'",
    't"""',
    'def f(AAA):',
    'def f(',
    'if a:',
    'import ',
    'lambda ',
    ' = ',
    '# noqa',
    '\n# '
  ],
  ...[
    '\n!',
    '\n%time ',
    '\n%%capture\n',
    '\n%env ',
    '\n%%file ',
    '\n# %% [markdown]\n',
    '\n# %% tags=["parameters"]\na = '
  ]
];
const scripts = fc
  .array(
    fc.oneof(
      { weight: 3, arbitrary: fc.constantFrom(...PIECES) },
      { weight: 1, arbitrary: hazardousText }
    ),
    { maxLength: 14, size: 'max' }
  )
  .map(parts => parts.join(''));
const inputs = fc.record({
  text: fc.oneof(hazardousText, scripts),
  type: fc.constantFrom(...SLOT_TYPES, 'auto', 'json')
});

function onlyOurErrors(action: () => unknown): void {
  try {
    action();
  } catch (error) {
    // A refusal's message is half a sentence, with no slot or place.
    if (!(error instanceof SlotbookError) || error instanceof Refusal) {
      throw error;
    }
  }
}

async function readAndFill(text: string, input: any): Promise<void> {
  await checkTemplate(text, 'a.py');
  onlyOurErrors(() => {
    const template = readTemplate(text, 'a.py');
    for (const given of [input, input.text, '']) {
      const all = Object.fromEntries(template.slots.map(({ name }) => [name, given]));
      const { notebook, marks } = fillTemplate(template, all, { draft: true });
      expect(
        marks.every((each, cell) =>
          each.every(({ to }) => to <= notebook.cells[cell].source.length)
        )
      ).toBe(true);
    }
  });
}

test('any script', async () => {
  const methods = Object.getOwnPropertyNames(Template.prototype).filter(name =>
    /^fill./.test(name)
  );
  await fc.assert(
    fc.asyncProperty(scripts, inputs, fc.constantFrom(...methods), async (text, input, method) => {
      await readAndFill(text, input);
      onlyOurErrors(() => (new Template(text) as any)[method]({ AAA: input.text }).finish());
      onlyOurErrors(() => Template.fromFunction(text, 'f').fillText({ AAA: input.text }).finish());
    }),
    seeded(400)
  );
}, 600_000);

test('any header', async () => {
  const value = fc.oneof(
    fc.constantFrom(
      ...SLOT_TYPES,
      'AAA',
      '1.0',
      '007',
      '.inf',
      '~',
      'true',
      '2024-01-01',
      '[1.0, a]',
      '{a: [0x1]}',
      '&x 1',
      '*x',
      '!!binary aa',
      '!!set {a}'
    ),
    fc.jsonValue({ maxDepth: 2 }).map(json => JSON.stringify(json)),
    hazardousText
  );
  const key = fc.constantFrom(
    'type',
    'type',
    'default',
    'default',
    'choices',
    'min',
    'max',
    'of',
    'items',
    'template',
    'required',
    '__proto__'
  );
  const slot = fc
    .array(fc.tuple(key, value), { maxLength: 3 })
    .map(pairs => pairs.map(pair => `    ${pair.join(': ')}`).join('\n'));
  await fc.assert(
    fc.asyncProperty(slot, inputs, (options, input) =>
      readAndFill(withHeader(`slots:\n  AAA:\n${options}`, 'f(AAA)'), input)
    ),
    seeded(300)
  );
}, 600_000);

test('a template over the limit is refused by name, in bytes', () => {
  for (const text of [
    '#'.repeat(TEMPLATE_SIZE_LIMIT + 1),
    'é'.repeat(TEMPLATE_SIZE_LIMIT / 2 + 1)
  ]) {
    expect(() => readTemplate(text, 'a.py')).toThrow(
      'a.py: This is over the limit of 10 MB for a template.'
    );
    expect(() => new Template(text)).toThrow('limit of 10 MB');
  }
});

test('brackets deeper than the parser goes still keep values as data', () => {
  const deep = (inner: string) => `x = ${'['.repeat(20_000)}${inner}${']'.repeat(20_000)}`;
  expect(new Template(deep('AAA, "AAA"')).fillText({ AAA: '"' }).finish()).toBe(deep(`'"', "\\""`));
}, 60_000);
