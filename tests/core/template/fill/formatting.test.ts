import fs from 'node:fs';
import { initSync, PositionEncoding, Workspace } from '@astral-sh/ruff-wasm-web';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  formatCell,
  formatNotebook,
  moveMarks
} from '../../../../src/core/template/fill/formatting.js';
import { fillTemplate, readTemplate } from '../../../../src/core/template/index.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';

initSync({ module: fs.readFileSync('node_modules/@astral-sh/ruff-wasm-web/ruff_wasm_bg.wasm') });
const workspace = new Workspace({}, PositionEncoding.Utf16);
const ruff = source => workspace.format(source);

test.each([
  ["x=f( 'a' ,1 )", 'x = f("a", 1)'],
  ['def f( ):\n  return 1', 'def f():\n    return 1'],
  ['# only a comment', '# only a comment'],
  ["'  not a docstring  '", '"  not a docstring  "'],
  ['plot( x );', 'plot(x);'],
  ['plot( x )  # wait;', 'plot(x)  # wait;'],
  ['plot( x );  # quietly', 'plot( x );  # quietly'],
  ['x=(1,', 'x=(1,'],
  ['%time x=1', '%time x=1'],
  ['%%bash\nx=1', '%%bash\nx=1'],
  ['x=1\n!ls', 'x=1\n!ls'],
  ['ls -la', 'ls -la'],
  ['cd /tmp/data', 'cd /tmp/data'],
  ['', '']
])('%j is formatted as %j', (source, expected) => {
  expect(formatCell(source, ruff)).toBe(expected);
});

test('a cell too deep for Ruff is left alone, and does not spoil later ones', () => {
  for (const tail of ['.b()', '+1', '[0]', '.b()', '-1'].map(step => step.repeat(5000))) {
    expect(formatCell(`x=a${tail}`, ruff)).toBe(`x=a${tail}`);
  }
  expect(formatCell('x=1', ruff)).toBe('x = 1');
});

test('only the code cells of a Python notebook are formatted', () => {
  const sources = language => {
    const cells = ['code', 'markdown'].map(cell_type => ({ cell_type, source: 'x <- 5' }));
    const notebook: any = { metadata: { kernelspec: { language } }, cells };
    return formatNotebook(notebook, ruff).cells.map(cell => cell.source);
  };
  expect(sources('python')).toEqual(['x < -5', 'x <- 5']);
  expect(sources('R')).toEqual(['x <- 5', 'x <- 5']);
});

test('formatting changes no value, and marks stay on their values', () => {
  const template = readTemplate(
    "found=dict( a=( FIRST ),b=[0X1F,.5,u'x',SECOND] ,c='<FIRST>' ) ; last = \\\n  SECOND\n",
    'cell.py'
  );
  const unit = fc.constantFrom(...'\'"\\\n\t (),;#{}0u+Ea😀');
  const text = fc.string({ unit, minLength: 1, maxLength: 60 }).filter(value => !!value.trim());
  const samples = fc.sample(fc.tuple(text, text), seeded(200));
  const cases = samples.map(([first, second]) => {
    const inputs: any = {
      FIRST: { text: first, type: 'text' },
      SECOND: { text: second, type: 'text' }
    };
    const { notebook, marks } = fillTemplate(template, inputs);
    const source = notebook.cells[0].source as string;
    const code = formatCell(source, ruff);
    expect(code).toMatch(/^found = dict\(/);
    const [a, b, , last] = moveMarks(marks[0], source, code).map(m => code.slice(m.from, m.to));
    return { code, marked: [a, b, last] };
  });
  const read = askPython(
    `result = []
for case in data:
    exec(case["code"])
    result.append([found["a"], found["b"][3], found["c"], *map(eval, case["marked"])])`,
    cases
  );
  expect(read).toEqual(samples.map(([a, b]) => [a, b, `<${a}>`, a, b, b]));
});
