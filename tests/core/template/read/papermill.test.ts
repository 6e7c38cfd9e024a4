import { expect, test } from '@jest/globals';
import { newNotebook } from '../../../../src/core/notebook/convert.js';
import { writeNotebook } from '../../../../src/core/notebook/index.js';
import {
  assignedInput,
  fillTemplate,
  inputsFromValues,
  readTemplate,
  settleInputs
} from '../../../../src/core/template/index.js';
import { askPython } from '../../../support/python.js';
import { fixture, sourcesOf } from '../templates.js';

const tagged = (tag: string) => (source: string) => ({
  cell_type: 'code' as const,
  source,
  metadata: { tags: [tag] }
});
const [parameters, injected, plain] = ['parameters', 'injected-parameters', 'other'].map(tagged);
const notebookOf = (...cells: ReturnType<typeof plain>[]) =>
  readTemplate(writeNotebook(newNotebook(cells)), 'a.ipynb');
const showing = (names: string, ...cells: ReturnType<typeof plain>[]) =>
  notebookOf(...cells, plain(`print(repr([${names}]))`));

const CASES: [ReturnType<typeof readTemplate>, Record<string, unknown>][] = [
  [fixture('reassigned-parameter.ipynb'), { workers: 16 }],
  [fixture('reassigned-parameter.ipynb'), { workers: 8 }],
  [fixture('reassigned-parameter.ipynb'), {}],
  [fixture('undeclared-parameter.ipynb'), { depot: 'York', last_week: 9 }],
  [fixture('injected.ipynb'), {}],
  [fixture('injected.ipynb'), { depot: 'York' }],
  [
    showing('a, b, c, d', parameters('a = "x"\nb = 1\nc = [1]\nd = True')),
    { a: null, b: null, c: null, d: null }
  ],
  [
    showing('a, b, c, d', parameters('a = "x"\nb = 1\nc = [1]\nd = "x"')),
    { a: '', b: '', c: [], d: 'None' }
  ],
  [showing('a, b', parameters('a = b = 0')), { a: 5 }],
  [showing('a, b, c', parameters('(a, b), c = divmod(7, 2), "x"')), { b: 'y', c: 'z' }],
  [showing('a', parameters('a = 1\na += 1  # more')), { a: 5 }],
  [showing('a', parameters('a = 1\na = 2')), { a: 5 }],
  [showing('a', parameters('try:\n    a = b\nexcept NameError:\n    a = "x"')), { a: 'y' }],
  [showing('a, b', parameters('')), { a: 1, b: 'x' }],
  [showing('a, b', parameters('# None yet.\nb = 1')), { a: { k: [1] } }],
  [showing('a, b', parameters('a = 1\nb = 2'), parameters('b = 3')), { a: 5, b: 6 }],
  [showing('a, b', parameters('a = 1'), injected('a = 2\nb = {"k": None}')), {}],
  [showing('a', injected('a = 2')), { a: 3 }]
];

test('a notebook prints what it does under papermill', () => {
  // papermill's own step of injecting, and then the cells in order: a kernel would add only time.
  const script = `
import contextlib, io, nbformat
from papermill.parameterize import parameterize_notebook
def run(sources):
    names = {}
    with contextlib.redirect_stdout(io.StringIO()) as out:
        for source in sources:
            exec(source, names)
    return out.getvalue()
def theirs(text, values):
    notebook = nbformat.reads(text, 4)
    notebook.metadata.papermill = {}
    for cell in notebook.cells:
        cell.metadata.setdefault("tags", [])
    return run(cell.source for cell in (parameterize_notebook(notebook, values) if values else notebook).cells)
result = [[run(ours), theirs(text, values)] for ours, text, values in data]`;
  const cases = CASES.map(([template, values]) => [
    sourcesOf(fillTemplate(template, inputsFromValues(template, values))),
    template.text,
    values
  ]);
  const printed: string[][] = askPython(script, cases);
  expect(printed.map(([ours]) => ours)).toEqual(printed.map(([, theirs]) => theirs));
  expect(printed.slice(0, 5).map(([ours]) => ours)).toEqual([
    'got 16\n',
    'got 8\n',
    expect.any(String),
    'got York 1 9\n',
    'got Leeds\n'
  ]);
}, 60_000);

test('None and nothing can be typed', () => {
  const template = notebookOf(parameters('a = 1\nb = "x"'));
  expect(
    sourcesOf(fillTemplate(template, { a: 'None', b: assignedInput(template, 'b', '') }))
  ).toEqual(["a = None\nb = ''"]);
});

test('a bare annotation must be given, and a name that the notebook lacks is refused', () => {
  const template = fixture('undeclared-parameter.ipynb');
  expect(() => fillTemplate(template, { dpot: 'York' })).toThrow(
    /Did you mean depot\?\n.*depot needs a value/
  );
});

test('a second cell takes its own parameters, and says when it replaces one of the first', async () => {
  const template = notebookOf(parameters('a = 1'), parameters('a = 2\nb = 3'));
  const { problems } = await settleInputs(template, { a: '5', b: '6' }, async () => undefined);
  expect(problems).toMatchObject([{ code: 'reassigned', path: ['a'] }]);
  expect(sourcesOf(fillTemplate(template, { b: '6' }))).toEqual(['a = 1', 'a = 2\nb = 6']);
});

test.each([
  ['limits = {}', '{"low": 2, "on": true}', "{'low': 2, 'on': True}"],
  ['limits = {"low": 1}', "{'low': [2]}", "{'low': [2]}"],
  ['limits = dict(low=1)', '{}', '{}'],
  ['limits: dict = None', '{"low": 2}', "{'low': 2}"],
  ['limits = {}', 'None', 'None'],
  ['limits = []', '[{"low": 2}]', "[{'low': 2}]"],
  ['limits = [abs(1)]', 'a, 2', "['a', 2]"],
  ['limits = (1, 2)', '(3, 4)', '[3, 4]'],
  ['limits = "{}"', '{"low": 2}', `'{"low": 2}'`]
])('%s reads %s as %s', (source, text, expected) => {
  const [cell] = sourcesOf(fillTemplate(showing('limits', parameters(source)), { limits: text }));
  expect(cell.split(' = ')[1]).toBe(expected);
});

test('what is no dict is refused for one', () => {
  expect(() =>
    fillTemplate(showing('limits', parameters('limits = {}')), { limits: '{low' })
  ).toThrow('limits must be a dict such as {"a": 1}, not');
});
