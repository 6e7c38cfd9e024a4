import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { SlotbookError } from '../../../src/core/errors.js';
import { convertPyToNb } from '../../../src/core/notebook/convert.js';
import { readScript } from '../../../src/core/notebook/script.js';
import { placeInFile } from '../../../src/core/text/excerpt.js';
import { seeded } from '../../support/property.js';
import { brief, jupytextReads, nbformatFaults, scripts } from './jupytext.js';

const HEADER = `# ---
# jupyter:
#   kernelspec:
#     display_name: Lab
#     language: python
#     name: lab
#   slotbook:
#     title: Demo
# ---
`;

const WRITTEN = {
  empty: '',
  paragraphs: '# # Title\n#\n# Text.\n\n# about x\nx = 1\n\n\ny = 2\n',
  'blank lines in a function': 'def f():\n    a = 1\n\n\n    return a\n\n\nf()\n',
  'blank lines in a string': 's = """\n\n# +\n\n# %%\n"""\n\nprint(s)\n',
  'explicit light cells': '# + tags=["parameters"]\na = 1\n\nb = 2\n# -\n\n# + [raw]\n# raw\n',
  'commented magics':
    '# %matplotlib inline\n# !pip install x \\\n#   y\n\nif a:\n    # %time f()\n',
  header: `${HEADER}\n# Text\n\n1\n`,
  'front matter': '# ---\n# title: Post\n# ---\n\n1\n',
  percent:
    '"""Doc."""\n\n# %% Load [markdown] a=1\n# Text\n\n# %%\nx = 1\n\ny = 2\n\n\n# %%% Sub\n',
  'quoted Markdown': '# %% [markdown]\n"""\n# Title\n\nText\n"""\n\n# %% [md]\nr"""$\\pi$"""\n',
  'another language': '# %% language="bash" magic_args="-e"\n# echo hi\n',
  'bare magics': '# %%\n%time 1\n# %time 2\n',
  Mermaid: '# %% [markdown]\n# ```mermaid\n# %% note\n# ```\n\n# %%\n1\n',
  CRLF: `${HEADER}\n# %% [markdown]\n# a\n# b\n\n# %%\n1\n2\n`.replaceAll('\n', '\r\n')
};

describe('against jupytext', () => {
  const texts = [...Object.values(WRITTEN), ...fc.sample(scripts, seeded(500))];
  const expected = jupytextReads(texts);

  test.each(Object.keys(WRITTEN).map((name, i) => [name, i] as const))('%s', (_name, i) => {
    expect(convertPyToNb(texts[i]).cells.map(brief)).toEqual(expected[i]!.cells);
  });

  test('generated scripts give the same cells', () => {
    expect(expected.filter(Boolean).length).toBeGreaterThan(texts.length * 0.9);
    texts.forEach((text, i) => {
      if (expected[i]) {
        const cells = readScript(text, 'a.py', { asJupytext: true }).cells.map(brief);
        expect({ text, cells }).toEqual({ text, cells: expected[i].cells });
      }
    });
  });

  test('nbformat finds the notebooks valid', () => {
    const notebooks = texts.slice(0, 100).map(text => convertPyToNb(text, { title: 'T' }));
    expect(nbformatFaults(notebooks).filter(Boolean)).toEqual([]);
  });
});

describe('a file that a person wrote', () => {
  const cellsOf = (text: string) =>
    convertPyToNb(text).cells.map(({ cell_type, source }) => `${cell_type}: ${source}`);
  const written =
    '# ---\n# jupyter:\n#   jupytext: {text_representation: {format_name: light}}\n# ---\n\n';

  test.each([
    [
      'a = 1\n# rm outliers before averaging\nb = 2',
      ['code: a = 1\n# rm outliers before averaging\nb = 2']
    ],
    [
      '# # copy of the data\n#\n# cat owners only',
      ['markdown: # copy of the data\n\ncat owners only']
    ],
    [
      '# %%\n# why?\n# ! rm is careless\n# ! pip list\n# !ls',
      ['code: # why?\n# ! rm is careless\n! pip list\n!ls']
    ],
    [`${written}# rm a\n# # rm a\nf()`, ['code: rm a\n# rm a\nf()']],
    ['# %%\nif a:\n    # %time f()\n    # b = !ls', ['code: if a:\n    %time f()\n    b = !ls']],
    ['# Check:\n# + one\n#   more\n\nf()', ['markdown: Check:\n+ one\n  more', 'code: f()']],
    ['# + one\n\n# + two\n\nf()', ['markdown: + one', 'markdown: + two', 'code: f()']],
    ['# + [markdown]\n# + one\n# + two\n# -\n\nf()', ['markdown: + one\n+ two', 'code: f()']],
    ['# + one\n# + two\nf()', ['code: # + one\n# + two\nf()']],
    ['# + Load\nf()\n\ng()\n\n# + Plot\n\nh()\n# -', ['code: f()\n\ng()', 'code: \nh()']],
    ['# + Coda\n\nf()', ['code: \nf()']]
  ])('%j gives %j', (text, cells) => {
    expect(cellsOf(text)).toEqual(cells);
  });

  test('may open tags for several cells, and map them to views', () => {
    const text = [
      '# + [raw]\n# {"tag_map": {"Brief": ["a"], "Other": ["c"], "Bare": []}, "css_map": {}}\n# -',
      '# + <b>\n1\n# -',
      '# + [markdown] <a>\n# 2\n# - </a> </b>',
      '# +\n3\n# -',
      '# + <c>\n4\n# - </c>'
    ].join('\n\n');
    const { cells, metadata } = convertPyToNb(text);
    expect(cells.map(cell => cell.metadata.tags)).toEqual([
      ['b', 'not-in-Brief'],
      ['b', 'a'],
      undefined,
      ['c']
    ]);
    const views = [
      { name: 'Brief', exclude: ['c', 'not-in-Brief'] },
      { name: 'Other', exclude: ['b', 'a'] },
      { name: 'Bare', exclude: ['b', 'a', 'c'] }
    ];
    expect(metadata.slotbook).toEqual({ report: { views } });
    expect(() => convertPyToNb('# + <a>\n1\n# - </b>', { fileName: 't.py' })).toThrow(
      't.py:3:5: The tag <b> is closed here, but is not open.'
    );
    expect(() => convertPyToNb('# + <a>\n1\n# + <a>')).toThrow('is open already');
  });
});

test('a byte order mark does not hide the header', () => {
  expect(convertPyToNb(`\uFEFF${HEADER}\n1\n`, { title: 'Given' }).metadata).toEqual({
    kernelspec: { display_name: 'Lab', language: 'python', name: 'lab' },
    slotbook: { title: 'Demo' },
    title: 'Given'
  });
});

test('only line breaks that Python knows end a line', () => {
  expect(convertPyToNb('s = "a\u2028\fb"\n').cells[0].source).toBe('s = "a\u2028\fb"');
});

test('ids are unique, repeatable, and unmoved by other cells', () => {
  const ids = (text: string) => convertPyToNb(text).cells.map(cell => cell.id);
  expect(new Set(ids('1\n\n1\n\n# 1\n\n1')).size).toBe(4);
  expect(ids('0\n\n1\n\n1').slice(1)).toEqual(ids('1\n\n1'));
});

test('every word of a cell or header can be found in the file', () => {
  const text = `${HEADER}
# %% [markdown]
# Some WORD1
#WORD2

# %% [markdown]

"""WORD3
 WORD4"""

# %% language="bash"
# echo WORD5

# %%
if a:
    # %time WORD6
`;
  const { cells, header } = readScript(text);
  const found = [header!, ...cells].flatMap(excerpt =>
    excerpt.source.split('\n').flatMap((line, i) =>
      [...line.matchAll(/WORD\d|Demo/g)].map(({ index }) => {
        const place = placeInFile(excerpt, { line: i + 1, column: index + 1 });
        return text.split('\n')[place.line - 1].slice(place.column - 1, place.column + 4);
      })
    )
  );
  expect(found).toEqual(['Demo', 'WORD1', 'WORD2', 'WORD3', 'WORD4', 'WORD5', 'WORD6']);
});

test.each([
  ['# ---\n# jupyter:\n#   a: 1\n#   b: c: d\n# ---\n', /^t\.py:4:8: The header is not valid YAML/],
  ['# ---\n# jupyter:\n#   a: *b\n# ---\n', /^t\.py:3:8: The header has an alias of nothing/],
  ['# ---\n# jupyter:\n#   a: &a [*a]\n# ---\n', /^t\.py:3:12: The header nests more than 200/],
  ['# ---\n# jupyter:\n#   - 1\n# ---\n', /^t\.py:2:3: In the header, "jupyter" must be a mapping/],
  [
    '# ---\n# jupyter:\n#   kernelspec: py\n# ---\n',
    /"kernelspec" must be a mapping with a "name"/
  ],
  ['# ---\n# jupyter:\n#   jupytext: {formats: "py:sphinx"}\n# ---\n', /"sphinx" format/],
  ['1\n\n# %% tags="a"\n2\n', /^t\.py:3:1: In this cell's options, "tags" must be a list/]
])('%j is refused by place and cause', (text, message) => {
  expect(() => convertPyToNb(text, { fileName: 't.py' })).toThrow(message);
});

test('damaged scripts give cells or an error of ours', () => {
  const splice = fc.tuple(
    fc.nat(),
    fc.nat(4),
    fc.string({ unit: fc.constantFrom(...'#%+-"\'\\{[(:=&*!| \n\r\0') })
  );
  const damaged = fc.tuple(scripts, fc.array(splice)).map(([script, splices]) =>
    splices.reduce((text, [at, cut, insert]) => {
      const from = at % (text.length + 1);
      return text.slice(0, from) + insert + text.slice(from + cut);
    }, script)
  );
  fc.assert(
    fc.property(damaged, text => {
      try {
        expect(convertPyToNb(text).nbformat).toBe(4);
      } catch (error) {
        expect(error).toBeInstanceOf(SlotbookError);
      }
    }),
    seeded(500)
  );
});

// Each of these would take billions of steps if reading were quadratic.
const N = 100_000;
test.each([
  ['equal cells', '1\n\n'.repeat(N), N],
  ['blank lines', `def f():\n${'\n'.repeat(N)}    pass`, 1],
  ['comments before code', `${'# +\n# -\n# a\n'.repeat(N / 4)}1`, N / 2],
  ['open fences', '# %% [md]\n# ```a\n'.repeat(N / 2), N / 2],
  ['comment signs', `${'# '.repeat(20 * N)}%`, 1],
  ['spaces', `#${' '.repeat(20 * N)}!`, 1],
  ['equals signs', `# %% ${'a='.repeat(N)}`, 1],
  ['options', `# %% ${'a=1 '.repeat(N)}`, 1],
  ['false starts', `# %% ${' a=["'.repeat(N)}`, 1],
  ['brackets', `# %% a=${'['.repeat(N)}`, 1]
])('very many %s', (_name, text, count) => {
  expect(convertPyToNb(text).cells.length).toBe(count);
});
