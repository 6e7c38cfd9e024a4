import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import Ajv from 'ajv';
import fc from 'fast-check';
import { newNotebook } from '../../../../src/core/notebook/convert.js';
import { writeNotebook } from '../../../../src/core/notebook/index.js';
import {
  checkTemplate,
  fillTemplate,
  formatProblem,
  readTemplate
} from '../../../../src/core/template/index.js';
import { TEMPLATE_HEADER_SCHEMA } from '../../../../src/core/template/read/header-json-schema.js';
import { checkHeader } from '../../../../src/core/template/read/header.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';
import { sourcesOf, withHeader, withSlots } from '../templates.js';

/** Each slot as `NAME type`, with `!` if it is required and in brackets if it folds away. */
const slotsOf = (text: string, fileName = 'a.py') =>
  readTemplate(text, fileName).slots.map(({ name, type, required, likely }) => {
    const slot = `${name}${required ? '!' : ''} ${type}`;
    return likely ? slot : `[${slot}]`;
  });

test.each([
  [
    '# A CSV file. TODO\n\nq = "SELECT a FROM t"\nlog(logging.INFO, REGION)',
    '[CSV auto], [SELECT auto], [FROM auto], [INFO identifier], REGION! auto'
  ],
  ['LIMIT = 5\nMAX_ROWS: int = LIMIT', 'LIMIT number, MAX_ROWS identifier'],
  [
    'from PIL import Image as IMG, TAGS\nimport a.BBB\nIMG, TAGS',
    '[PIL identifier], [IMG identifier], [TAGS identifier], [BBB identifier]'
  ],
  [
    'for AAA, (BBB, *CCC) in DDD: pass',
    '[AAA identifier], [BBB identifier], [CCC identifier], DDD! auto'
  ],
  ['[AAA for AAA in BBB if (CCC := 1)]', '[AAA identifier], BBB! auto, [CCC identifier]'],
  [
    'with a as AAA: d[BBB] = x.CCC = lambda DDD=EEE: 1',
    '[AAA identifier], BBB! auto, [CCC identifier], [DDD identifier], EEE! auto'
  ],
  [
    '@DECO\ndef NAME(a):\n    BODY\nTOTAL += FUNC(KEY=1)',
    'DECO! identifier, [NAME identifier], BODY! code, TOTAL! identifier, FUNC! identifier, [KEY identifier]'
  ],
  ['f(\n    ITEM\n)\nprint(SHOWN)\nSHOWN', 'ITEM! auto, SHOWN! auto'],
  [
    '# # TITLE\n#\n# INTRO\n\n# NOTE\nx = f"{Q1_TOTAL} in THE_REGION"',
    'TITLE auto, INTRO markdown, NOTE markdown, Q1_TOTAL! auto, THE_REGION auto'
  ],
  [
    '%time f(AAA)\nBBB = !ls {CCC} $HOME\nBBB',
    'AAA! auto, [BBB identifier], CCC! auto, [HOME auto]'
  ],
  ['# %%\n%%sql\nSELECT AAA', '[SELECT auto], [AAA auto]'],
  [
    'def FUNCTION_NAME(PARAMS):\n    BODY',
    'FUNCTION_NAME identifier, [PARAMS identifier], BODY! code'
  ],
  [
    'def report(REGION, BINS: int = 20, SEP=";"):\n    f(REGION, BINS, SEP, OTHER)',
    'REGION! auto, BINS integer, SEP text'
  ],
  [
    withHeader('slots: {REGION: , SIZE: {min: 1, required: false}}', 'f(OTHER, SIZE, "REGION")'),
    'REGION! auto, SIZE number'
  ]
])('%j has the slots %s', (text, expected) => {
  expect(slotsOf(text).join(', ')).toBe(expected);
});

test('lines are those of the file, and a title is found without a header', () => {
  const template = readTemplate(
    '\ufeff# ruff: noqa\r\n\r\n# # Sales in REGION\r\n# One *page*.\r\n\r\nf(SIZE)  # noqa\r\n',
    'dir/_a.py'
  );
  expect(template).toMatchObject({
    title: 'Sales in REGION',
    description: 'One *page*.',
    slots: [{ line: 3 }, { line: 6 }]
  });
  expect(sourcesOf(fillTemplate(template, { SIZE: '1' }))).toEqual([
    '# Sales in REGION\nOne *page*.',
    'f(1)'
  ]);
  expect(readTemplate('# # TITLE', 'dir/_by_month.py').title).toBe('by_month');
});

test('a function gives its body, after the imports that it uses', () => {
  const text =
    'import os\nimport pandas as pd\n\ndef helper(a): pass\n\ndef report(PATH):\n    # # Report\n\n    pd.read_csv(PATH)\n';
  const template = readTemplate(text, 'a.py');
  expect(template).toMatchObject({
    format: 'function',
    function: 'report',
    slots: [{ name: 'PATH', line: 9 }]
  });
  expect(sourcesOf(fillTemplate(template, { PATH: 'a' }))).toEqual([
    'import pandas as pd',
    '# Report',
    "pd.read_csv('a')"
  ]);
  expect(readTemplate(`${text}report(1)\n`, 'a.py').format).toBe('script');
  expect(readTemplate(`${text}report(1)\n`, 'a.py', { function: 'report' }).slots[0].required).toBe(
    true
  );
  expect(() => readTemplate(text, 'a.py', { function: 'other' })).toThrow(
    'a.py: There is no function other.'
  );
});

test('a notebook loses what belongs to its last run', () => {
  const notebook = newNotebook(
    [
      {
        cell_type: 'code',
        source: 'a\nf(SIZE)',
        metadata: { trusted: true, tags: ['a'], slotbook: {} }
      }
    ],
    {
      widgets: { state: 'secret' },
      slotbook: { record: { values: 'secret' }, report: { code: false } }
    }
  );
  Object.assign(notebook.cells[0], {
    execution_count: 3,
    outputs: [{ output_type: 'stream', name: 'stdout', text: 'secret' }]
  });
  const template = readTemplate(writeNotebook(notebook), 'a.ipynb');
  const { cells, metadata } = fillTemplate(template, { SIZE: '1' }).notebook;
  expect(cells).toEqual([
    {
      cell_type: 'code',
      id: expect.any(String),
      source: 'a\nf(1)',
      metadata: { tags: ['a'] },
      execution_count: null,
      outputs: []
    }
  ]);
  expect(metadata).toEqual({
    kernelspec: expect.anything(),
    slotbook: { report: { code: false } }
  });
  expect(template.text).not.toContain('secret');
  expect(() => fillTemplate(template, {})).toThrow('a.ipynb, cell 1, line 2: SIZE needs a value.');
});

test("another kernel's code is not read as Python", () => {
  const notebook = newNotebook([{ cell_type: 'code', source: 'x <- c(TRUE, NULL)' }], {
    kernelspec: { name: 'ir', language: 'R' }
  });
  expect(slotsOf(writeNotebook(notebook), 'a.ipynb')).toEqual(['[TRUE auto]', '[NULL auto]']);
});

describe('a papermill notebook', () => {
  const parameters = `alpha = 0.50  # How fast\nname: str = "a"\nn = 3\ncolumns = [\n    "a",  # first\n    "b",\n]\nflag = False\nnothing = None\nstart = today()\nMAX_ROWS = 1\n`;
  const text = writeNotebook(
    newNotebook([
      { cell_type: 'code', source: parameters, metadata: { tags: ['parameters'] } },
      { cell_type: 'code', source: 'n = 9', metadata: { tags: ['injected-parameters'] } },
      { cell_type: 'code', source: 'f(alpha, MAX_ROWS, OTHER)' }
    ])
  );
  const template = readTemplate(text, 'a.ipynb');

  test('has the parameters that papermill finds', () => {
    const script = `
import nbformat
from papermill.translators import PythonTranslator
result = [each.name for each in PythonTranslator.inspect(nbformat.reads(data, 4).cells[0])]`;
    const slots = template.slots.filter(({ likely }) => likely);
    expect(slots.map(({ name }) => name)).toEqual(askPython(script, text));
    expect(slots.map(({ type }) => type).join(' ')).toBe(
      'number text number list boolean auto auto number'
    );
    expect(template.slots[0]).toMatchObject({
      required: false,
      default: '0.5',
      description: 'How fast'
    });
  }, 60_000);

  test('keeps its defaults as written, or as an earlier run set them, and takes values in their place', () => {
    expect(sourcesOf(fillTemplate(template, {}))).toEqual([
      parameters.replace('n = 3', 'n = 9'),
      'f(alpha, MAX_ROWS, OTHER)'
    ]);
    const inputs = {
      alpha: '1',
      name: '7',
      n: '0.5',
      columns: 'c',
      flag: 'yes',
      nothing: '7',
      start: '2024-01-02'
    };
    expect(sourcesOf(fillTemplate(template, inputs))[0]).toBe(
      `alpha = 1.0  # How fast\nname: str = '7'\nn = 0.5\ncolumns = ['c']\nflag = True\nnothing = 7\nstart = '2024-01-02'\nMAX_ROWS = 1\n`
    );
  });

  test('is an ordinary template if its parameters are slots', () => {
    expect(slotsOf('# %% tags=["parameters"]\nregion = REGION\n')).toEqual(['REGION! auto']);
  });
});

describe('the header', () => {
  test.each([
    ['titel: a', '4:7: In the header, slotbook has no option "titel". Did you mean title?'],
    [
      'version: 3\nnew: 1',
      '4:7: The header has version 3, and this Slotbook reads version 2. Update Slotbook.'
    ],
    ['slots: [AAA]', '4:7: In the header, slots must be a mapping, but is a list.'],
    [
      'slots:\n  AAA:\n    type: intger',
      /6:11: In the header, slots.AAA.type is "intger", but must be one of: .* Did you mean integer\?/
    ],
    ['slots:\n  aaa: {}', `5:9: In the header, "aaa" is not a slot's name`],
    [
      'slots:\n  AAA: {type: choice}',
      '5:15: In the header, AAA has the type choice, which needs "choices".'
    ],
    [
      'slots:\n  AAA: {type: text, min: 1}',
      '5:27: In the header, AAA has the type text, but "min" is for'
    ],
    ['slots:\n  AAA: {min: 2, max: 1}', 'has a "min" of 2, above its "max" of 1.'],
    ['slots:\n  AAA: {type: date, max: 3}', 'needs a date such as 2024-03-01 as its "max".'],
    [
      'slots:\n  AAA: {min: 1, default: 0}',
      '5:23: In the header, AAA has a default that it does not accept: it must be at least 1, not 0.'
    ],
    [
      'slots:\n  PATH: {type: path}\n  AAA: {of: PAHT}',
      /6:15: .* not a slot of the type path. Did you mean PATH\?/
    ],
    ['slots:\n  AAA: {default: !!binary aa}', 'AAA has a default that it does not accept'],
    ['function: f', '4:7: The header names the function f'],
    ['title: [a', /a.py:\d+:\d+: The header is not valid YAML/]
  ])('%j is refused with its line and cause', (header, message) => {
    expect(() => readTemplate(withHeader(header, 'f(AAA)'), 'a.py')).toThrow(message);
  });

  test('of a notebook is placed in its JSON', () => {
    const text = writeNotebook(newNotebook([], { slotbook: { title: 1 } }));
    const line = text.split('\n').findIndex(each => each.includes('"title"')) + 1;
    expect(() => readTemplate(text, 'a.ipynb')).toThrow(
      `a.ipynb:${line}:13: In the header, title must be text, but is 1.`
    );
  });

  test('has the published schema, and a validator agrees with our reading of it', () => {
    const published = JSON.parse(
      readFileSync(new URL('../../../../docs/template-header.schema.json', import.meta.url), 'utf8')
    );
    expect(published).toEqual(TEMPLATE_HEADER_SCHEMA);
    const isValid = new Ajv({ allowUnionTypes: true }).compile(published);
    const value = fc.constantFrom(1, 'text', true, null, [], ['a'], [{}], {});
    const options = (keys: string[]) =>
      fc.dictionary(fc.constantFrom(...keys, 'other', 'toString'), value, { maxKeys: 2 });
    const slot = options(
      Object.keys(published.properties.slots.additionalProperties.anyOf[0].properties)
    );
    const header = fc.oneof(
      options(Object.keys(published.properties)),
      slot.map(AAA => ({ slots: { AAA } }))
    );
    const passes = each => {
      try {
        return !!checkHeader(each, faults => {
          throw faults;
        });
      } catch (faults) {
        expect(faults).toBeInstanceOf(Array);
        return false;
      }
    };
    fc.assert(
      fc.property(header, each => passes(each) === isValid(each)),
      seeded(500)
    );
  });

  test('of version 2 opens', () => {
    const text = readFileSync(
      new URL('../../../fixtures/formats/template-header-2.py', import.meta.url),
      'utf8'
    );
    expect(sourcesOf(fillTemplate(readTemplate(text), {}, { today: '2024-03-15' }))).toEqual(
      ['EWR', 'JFK'].map(
        airport =>
          `print('flights.csv', 'DL', '${airport}', ['mean'], "from_2024-02-01_2024-02-29.csv")`
      )
    );
  });

  test('of version 1 opens', () => {
    const text = readFileSync(
      new URL('../../../fixtures/formats/template-header-1.py', import.meta.url),
      'utf8'
    );
    const template = readTemplate(text, 'a.py');
    expect(template).toMatchObject({ title: 'Every option', output: '{TEXT}', function: 'body' });
    expect(template.slots.map(({ type }) => type).join(' ')).toBe(
      'text number integer boolean choice date list path column identifier expression code markdown template'
    );
    expect(template.slots.slice(0, 3).map(slot => slot.default)).toEqual(['007', '1.0', undefined]);
  });
});

describe('checkTemplate', () => {
  const check = async (text: string) =>
    (await checkTemplate(text, 'a.py')).map(each => `${each.severity} ${formatProblem(each)}`);

  test.each([
    [
      'q = f"SELECT a FROM t WHERE b = {REGION}"',
      'warning a.py:1:34: REGION is inside a SQL query'
    ],
    [
      'q = ("select a from t "\n     "where b = \'THE_REGION\'")',
      'warning a.py:2:18: THE_REGION is inside a SQL query'
    ],
    ['# %%\n# %%sql\n# select THE_COLUMN', 'warning a.py:3:10: THE_COLUMN is inside a SQL query'],
    ['# %%\n%%bash\necho THE_WORD', 'warning a.py:3:6: THE_WORD stands in the body of %%bash'],
    ['x = 1\n\nif x\n    pass', 'error a.py:3:5: This is not valid Python.'],
    ['x = "open', 'error a.py:1:5: This is not valid Python.'],
    [
      withHeader('slots: {REGION: }', 'print(1)'),
      'warning a.py:4: REGION is declared, but nothing uses it.'
    ],
    [
      withHeader('slots: {REGION: }', 'f(REGION, REGOIN)'),
      'REGOIN is never assigned, and is not declared as a slot. Did you mean REGION?'
    ],
    [
      withHeader('slots: {SIZE: {type: integer}}', 'SIZE = f()'),
      'error a.py:7:1: SIZE has the type integer, but stands where'
    ],
    [
      withHeader('slots: {PART: {template: b.py}}', 'f(PART)'),
      'error a.py:7:3: PART is a template'
    ],
    [withHeader('output: "{NAME}"', 'f()'), `error a.py: The header's "output" uses NAME`],
    [
      withHeader('report: {cdoe: omit}', 'f()'),
      'warning a.py:4:16: In the header, report has no option "cdoe". Did you mean code?'
    ],
    ['# # Coda files\n\nf()', 'warning a.py:1:3: "# Coda files" does not open a Coda'],
    ['# # Coda\n\nf()\n\n# # Save\n\ng()', 'warning a.py:5:3: The heading "# Save" ends the Coda'],
    ['# It is `{python} 1 +`.', 'error a.py:1:19: This inline expression is not valid Python'],
    [withHeader('slots: {REGION: }', '# REGION `{python} REGOIN`'), 'REGOIN is never assigned'],
    ['SIZE = 1\nSIZE = 2', 'warning a.py:2: SIZE is assigned again here'],
    [
      '# ---\n# jupyter:\n#   jupytext: {text_representation: {}}\n# ---\n\n# rm -r',
      'warning a.py:6:3: This comment runs as a command'
    ],
    [
      '# ---\n# jupyter:\n#   kernelspec: {name: ir, language: R}\n# ---\n\nx <- c(REGION, TRUE)',
      'warning a.py:6:8: REGION stands in code that is not Python'
    ],
    [
      withSlots('DAY: {type: date}', 'match a:\n    case DAY:\n        pass'),
      'error a.py:9:10: DAY is a date'
    ],
    [
      withSlots('MODE: {choices: [mean]}', `# %% when="MODE == 'maen'"\nf()`),
      'a value that it cannot have'
    ],
    [
      withSlots('PORTS: {type: list}', '# %% each="PORT in PORTS"\nf(PORT)\n# %%\ng(PORT)'),
      'a.py:11:3: PORT is outside the cells that its "each" covers.'
    ],
    ['# %% wehn="SHOW"\nf()', 'warning a.py:1:1: "wehn" does nothing here.'],
    ['# %% when SHOW\nf()', '"when SHOW" does nothing here.'],
    [withSlots('SHOW: ', '# %% [md] when="SHOW"\n# Now:\n# ## Method'), 'cover this cell alone'],
    [withHeader('title: 1', ''), 'error a.py:4:7: In the header, title must be text']
  ])('finds the problem of %j', async (text, problem) => {
    expect(await check(text)).toEqual([expect.stringContaining(problem)]);
  });

  test.each([
    'run("SELECT a FROM t WHERE b = ?", [REGION])',
    withSlots('SIZE: {type: integer}', 'from os import *\nSIZE = 3\nf(SIZE, SEEK_END)'),
    withSlots('FILE: {type: path}, AAA: {of: FILE, column: a}, SHOW: ', '# %% when="SHOW"\nf(AAA)'),
    'print("Select the THE_REGION")\n!ls\nx = %time 1.\n',
    withHeader('slots: {SIZE: {type: integer}}', 'run(f"SELECT a FROM t LIMIT {SIZE}")'),
    'def f(a, /, *, b):\n    yield\n    with a as (c, d), b as e.f:\n        print(t"{a}", lambda *, g: 1, *h, i=1.e3)\n'
  ])('passes %j', async text => {
    expect(await check(text)).toEqual([]);
  });
});
