import { describe, expect, test } from '@jest/globals';
import { Day, Float, Template, TemplateError } from '../../../../src/core/template/index.js';
import { askPython } from '../../../support/python.js';

const problemsOf = (template: Template) => {
  try {
    return template.finish();
  } catch (error) {
    expect(error).toBeInstanceOf(TemplateError);
    return (error as Error).message.split('\n');
  }
};

describe('beside dp-wizard-templates', () => {
  const FUNCTIONS = {
    guard: 'def guard(CONDITION, MESSAGE):\n    if CONDITION:\n        print(MESSAGE)\n',
    prose:
      'def prose(TITLE, BLOCK):\n\n    # # TITLE\n    #\n    # Words.\n\n    # +\n    BLOCK\n    # -\n\n    # # Coda\n    2 + 2\n\n\nother = 1\n',
    documented:
      'def documented(NAME):\n    def NAME():\n        """\n        Says what it does.\n        """\n',
    linted:
      'def linted():\n    a = AAA  # noqa: F821\n    b = a  # type: ignore\n    c = b  # pragma: no cover\n    print(c)\n'
  };
  const CASES: [source: string, ...fills: [method: string, values: object][]][] = [
    [
      'guard',
      ['fillExpressions', { CONDITION: 'temp_c < 0' }],
      ['fillValues', { MESSAGE: 'It is freezing!' }]
    ],
    [
      'prose',
      ['fillCodeBlocks', { BLOCK: 'def f():\n    pass\n' }],
      ['fillExpressions', { TITLE: 'Hello World!' }]
    ],
    ['documented', ['fillExpressions', { NAME: 'f' }]],
    ['linted', ['fillValues', { AAA: 1 }]],
    ['VAR = NAME * 2', ['fillExpressions', { VAR: 'band' }], ['fillValues', { NAME: 'Duran' }]],
    [
      'def NAME(PARAMS):\n    # COMMENT\n    BLOCK\n',
      ['fillExpressions', { NAME: 'warn', PARAMS: 'a, b=2' }],
      ['fillCodeBlocks', { BLOCK: 'if a:\n\n    print(b)\n' }],
      ['fillCommentBlocks', { COMMENT: '\n  Water freezes at:\n\n  - 32 °F\n  # 0 °C\n' }]
    ],
    [
      'x = [AAA, BBB, CCC]',
      ['fillValues', { AAA: { a: [null, true, -1.5e-7] }, BBB: 'it\'s "é" 😀', CCC: "it's" }]
    ],
    ['x = AAA.real + BBB.upper() - CCC', ['fillValues', { AAA: 2.5, BBB: 'a', CCC: -1 }]],
    [
      '# Of AAA\n\nprint("AAA", f"{d[BBB]}")  # BBB\n"""BBB and CCC."""',
      ['fillValues', { AAA: ['a_b'], BBB: 'b', CCC: "it's" }]
    ],
    ['x = AAA, BBB, CCC', ['fillExpressions', { AAA: true, BBB: null, CCC: [1, 'a'] }]],
    ['df.AAA.BBB.CCC', ['fillAttributes', { AAA: 'f(1)', BBB: '', CCC: 'g' }]],
    ['f(AAA, BBB, CCC, 9)', ['fillArgumentValues', { AAA: 'a', BBB: 0, CCC: [0] }]],
    [
      'f(\n    AAA,\n    BBB,\n    c=CCC,\n)',
      ['fillArgumentExpressions', { AAA: 'a=1', BBB: null, CCC: 'x' }]
    ],
    ['f(1, AAA,)\nx = AAA', ['fillArgumentValues', { AAA: false }], ['fillValues', { AAA: 2 }]],
    ['a\n# NOTE\nb', ['fillCommentBlocks', { NOTE: ' ' }]],
    ['!cat AAA', ['fillValues', { AAA: 'a.csv' }]]
  ];

  test('the text is the same', () => {
    const theirs = askPython(
      `
import linecache, re
from dp_wizard_templates.code_template import Template
result = []
for source, *fills in data["cases"]:
    if source in data["functions"]:
        text, space = data["functions"][source], {}
        linecache.cache[source] = (0, None, text.splitlines(True), source)
        exec(compile(text, source, "exec"), space)
        source = space[source]
    template = Template(source)
    for method, values in fills:
        getattr(template, re.sub("[A-Z]", lambda m: "_" + m[0].lower(), method))(**values)
    result.append(template.finish())
`,
      { cases: CASES, functions: FUNCTIONS }
    );
    const ours = CASES.map(([source, ...fills]) => {
      const start =
        source in FUNCTIONS
          ? Template.fromFunction(FUNCTIONS[source], source)
          : new Template(source);
      return fills
        .reduce((template: any, [method, values]) => template[method](values), start)
        .finish();
    });
    expect(ours).toEqual(theirs);
  }, 60_000);
});

test.each<[string, string, unknown, string]>([
  ['f(a, AAA)', 'fillArgumentValues', null, 'f(a,)'],
  ['f(a, key=AAA, b=1)', 'fillArgumentValues', '', 'f(a,b=1)'],
  ['f(*AAA, b)', 'fillArgumentExpressions', '', 'f(b)'],
  ['f(a,  # first\n  AAA, b)', 'fillArgumentValues', NaN, "f(a,  # first\n  float('nan'),b)"],
  ['return AAA, b', 'fillArgumentValues', 1, 'return 1,b'],
  ['x = 1,\nAAA, b = f()', 'fillArgumentExpressions', 'a', 'x = 1,\na,b = f()'],
  ['(df\n  . AAA\n)', 'fillAttributes', new Map(), '(df\n  \n)'],
  ['if a:\n\tAAA\nb', 'fillCodeBlocks', '# later', 'if a:\n\t# later\n\tpass\nb'],
  ['if a:\n  AAA  # why\n', 'fillBlocks', 'b\r\nc', 'if a:\n  b\n  c  # why\n'],
  ['if a:\n  # AAA\n  AAA\n', 'fillBlocks', 'b\nc', 'if a:\n  # b\n  # c\n  b\n  c\n'],
  [
    'x = AAA',
    'fillValues',
    [new Float(1), -0, 1e16, 2n ** 64n, -Infinity],
    "x = [1.0, -0.0, 1e+16, 18446744073709551616, float('-inf')]"
  ],
  ['x = AAA', 'fillValues', new Map([[[1], 2]]), 'x = {(1,): 2}'],
  [
    'import datetime as dt\nx = AAA',
    'fillValues',
    new Day(2024, 3, 1),
    'import datetime as dt\nx = dt.date(2024, 3, 1)'
  ],
  [
    'import datetime\nfrom datetime import datetime\nAAA',
    'fillValues',
    new Day(1, 1, 1),
    "import datetime\nfrom datetime import datetime\n__import__('datetime').date(1, 1, 1)"
  ],
  ['await AAA', 'fillValues', -1, 'await (-1)'],
  ['df.AAA, "AAA"', 'fillText', 'mass', 'df.mass, "mass"'],
  [
    '"\\N{DEGREE SIGN}\\nDONE AAA", éAAA, AAA_b',
    'fillText',
    'a',
    '"\\N{DEGREE SIGN}\\nDONE a", éAAA, AAA_b'
  ],
  ['# AAA\nx = 1', 'fillText', 'encoding: latin-1', '# encoding : latin-1\nx = 1'],
  [
    '# ruff: noqa: F821\nif a:  # noqa\n    AAA  # why  # type: ignore\n',
    'fillValues',
    '# noqa',
    "if a:\n    '# noqa'  # why\n"
  ]
])('%j with %s', (source, method, value, expected) => {
  expect((new Template(source) as any)[method]({ AAA: value }).finish()).toBe(expected);
});

test('a template can be filled in two ways, and stays as it was', () => {
  const base = new Template('f(AAA, BBB)').fillValues({ AAA: 1 });
  const [two, three] = [2, 3].map(BBB => base.fillValues({ BBB }));
  base.fillValues({ CCC: 1 });
  expect([three.finish(), two.finish()]).toEqual(['f(1, 3)', 'f(1, 2)']);
  expect(problemsOf(base)).toEqual(['line 1: BBB is not filled.']);
});

test('an empty value does not cut an expression short', () => {
  expect(problemsOf(new Template('f(1 + AAA, 2)').fillArgumentValues({ AAA: 0 }))).toEqual([
    expect.stringContaining('AAA is only part of an argument')
  ]);
});

test('code that was filled in has no slots', () => {
  expect(new Template('AAA').fillCodeBlocks({ AAA: 'log(INFO)' }).finish()).toBe('log(INFO)');
});

test('finish lists every problem with its line', () => {
  const loop: unknown[] = [];
  loop.push(loop);
  const template = new Template('# noqa\nf(AAA, SQL)\nBBB = CCC, DDD\nx = COLUMN, EEE, FFF\n', {
    fileName: 'a.py',
    ignore: ['SQL']
  })
    .fillValues({ COLUNM: 1, SQL: 1, BBB: 1, CCC: () => 1, DDD: loop, FFF: undefined, x: 1 })
    .fillCodeBlocks({ EEE: 'a' })
    .fillValues({ EEE: 1 })
    .fillValues({ EEE: 2 });
  expect(problemsOf(template)).toEqual([
    'a.py: There is no slot COLUNM. Did you mean COLUMN?',
    'a.py: SQL is ignored, so it cannot be filled.',
    expect.stringContaining("There is no slot x. A slot's name is three or more capitals"),
    'a.py:2:3: AAA is not filled.',
    'a.py:3:1: BBB stands where Python needs a name, which a literal is not.',
    'a.py:3:7: CCC holds a Function, which has no Python literal.',
    'a.py:3:12: DDD contains itself.',
    'a.py:4:18: FFF holds undefined, which has no Python literal.',
    'a.py:4:13: EEE must stand alone on its line for this fill.',
    'a.py:4:13: EEE is filled already.',
    'a.py:4:5: COLUMN is not filled.'
  ]);
});

describe('fromFunction', () => {
  const source = `"""def fake(): pass"""
class Holder:
    @staticmethod
    async def method(
        AAA: dict[str, int] = {"a": (1)},  # the first
    ) -> None:  # pragma: no cover
        text = """
kept AAA
        too"""
        %time f(AAA)

        # The end.
    # Not of the method.

def short(BBB): return BBB
`;

  test('takes a signature of many lines, and leaves a string that cannot move', () => {
    expect(Template.fromFunction(source, 'method').fillValues({ AAA: 1 }).finish()).toBe(
      'text = """\nkept 1\n        too"""\n%time f(1)\n\n# The end.'
    );
  });

  test('reports lines of the whole source', () => {
    expect(problemsOf(Template.fromFunction(source, 'short', { fileName: 'a.py' }))).toEqual([
      'a.py:15:24: BBB is not filled.'
    ]);
  });

  test('names a function that is missing', () => {
    expect(() => Template.fromFunction(source, 'fake')).toThrow('There is no function fake.');
    expect(() => Template.fromFunction(source, 'shrot')).toThrow('Did you mean short?');
  });
});
