import fc from 'fast-check';
import { askPython } from '../../support/python.js';

export const brief = ({ cell_type, source, metadata }: any) => ({ cell_type, source, metadata });

/** What jupytext reads, without its notes on layout; null where it fails or picks another format. */
export function jupytextReads(texts: string[]): ({ cells: any[]; metadata: any } | null)[] {
  return askPython(
    `
import jupytext, warnings
warnings.simplefilter("ignore")
LAYOUT = {"lines_to_next_cell", "lines_to_end_of_cell_marker", "cell_marker", "comment_questions"}
def read(text):
    try:
        notebook = jupytext.reads(text, "py")
        cells = [
            dict(cell_type=c.cell_type, source=c.source,
                 metadata={k: v for k, v in c.metadata.items() if k not in LAYOUT})
            for c in notebook.cells
        ]
        return json.loads(json.dumps(dict(cells=cells, metadata=notebook.metadata)))
    except Exception:
        return None
result = [read(text) for text in data]`,
    texts
  );
}

/** What nbformat says is wrong with each notebook, or null. It may not repair ids first. */
export function nbformatFaults(notebooks: unknown[]): (string | null)[] {
  return askPython(
    `
from nbformat.validator import iter_validate
def fault(notebook):
    ids = [cell["id"] for cell in notebook["cells"]]
    errors = [error.message for error in iter_validate(notebook)]
    return errors[0] if errors else "repeated ids" if len(set(ids)) < len(ids) else None
result = [fault(notebook) for notebook in data]`,
    notebooks
  );
}

// prettier-ignore
const CODE = [
  'x = 1', 'print("a")', 'def f():', 'class A:', '    return 1', '    ', '\tpass', '@wrap', ')',
  '"""', "'''", 'r"""', 's = """a', 'b"""', '"""one line"""', "t = '\"\"\"'", 'u = "\\"""', 'x = 1 # """',
  '%time f()', '%%time', '!ls', '  !ls \\', 'f?', '?f', 'a = !ls', '  a = %env', 'ls', 'cat = 1', 'é = "😀"'
];
// prettier-ignore
const COMMENTS = [
  '# text', '#', '#tight', '# # Title', '# ## Why?', '# # !loud', '# - item', '# ---', '# """', "# it's",
  '# %matplotlib inline', '# # %time', '#%env', '    # %time g()', '# !pip install \\', '# %%bash',
  '# f?', '# a = !ls', '# cd data', '# ls = 1', '# %x # noescape', '# %x # noescape # escape',
  '# # +', '# # # + a', '# ```', '# ```mermaid', '# ~~~~', '# ``` a`b', '  # indented'
];
// prettier-ignore
const OPTIONS = [
  '', '', '', '', ' [markdown]', ' [markdown]', ' [md]', ' [raw]', ' A title', ' Title [markdown] a=1',
  ' tags=["a", "b"]', " tags=['parameters'] x=True", ' {"k": {"a": [1, null]}}', ' T {"b": "="}', ' {broken',
  ' language="bash"', ' language="sql" magic_args="-o x"', ' language="python"', ' language="klingon"',
  ' active=""', ' active="py"', ' active="ipynb"', ' tags=["active-py"]', ' tags=["active-ipynb"]',
  ' run_control={"frozen": true}', ' endofcell="--"', ' cell_type="markdown"', ' .hidden', ' T .a b=2 c',
  ' x = y + 1', ' a=1, b=(2, 3)', ' s="a b=c"', ' trusted=true', ' n=-1.5e-3 e=()'
];
const marker = (...signs: string[]) =>
  fc.tuple(fc.constantFrom(...signs), fc.constantFrom(...OPTIONS)).map(parts => parts.join(''));

const MARKERS = {
  light: fc.oneof(marker('# +', '#+'), fc.constantFrom('# -', '# -', '# --', '# - ')),
  folds: fc.oneof(marker('# region', '# {{{'), fc.constantFrom('# endregion', '#}}}')),
  percent: fc.oneof(
    { weight: 6, arbitrary: marker('# %%', '# %%', '#%%', '  # %%', '# %%%') },
    fc.constantFrom('# In[1]:', '# <codecell>', '# +')
  )
};

const lineOf = (markers: fc.Arbitrary<string>) =>
  fc.oneof(
    { weight: 3, arbitrary: fc.constant('') },
    { weight: 3, arbitrary: fc.constantFrom(...CODE) },
    { weight: 3, arbitrary: fc.constantFrom(...COMMENTS) },
    { weight: 2, arbitrary: markers }
  );

const HEADERS = [
  '',
  '',
  '',
  '#!/usr/bin/env python\n# -*- coding: utf-8 -*-\n',
  '# ---\n# title: Front\n# jupyter:\n#   a: 1\n# b: 2\n# ---\n',
  '# ---\n# jupyter:\n#   jupytext:\n#     formats: ipynb,py:percent\n# ---\n',
  '# ---\n# jupyter:\n#   jupytext:\n#     comment_magics: false\n# ---\n\n'
];

/** Scripts made of the lines that decide where cells start and what is commented out. */
export const scripts = fc
  .tuple(
    fc.constantFrom(...HEADERS),
    fc.oneof(
      ...Object.values(MARKERS).map(m => fc.array(lineOf(m), { maxLength: 25, size: 'max' }))
    ),
    fc.constantFrom('', '\n')
  )
  .map(([header, lines, end]) => header + lines.join('\n') + end);

/** Cell sources full of lines that look like markers, magics and open strings. */
export const sources = fc
  .array(
    fc.oneof(
      { weight: 5, arbitrary: lineOf(fc.oneof(...Object.values(MARKERS))) },
      fc.constantFrom(
        '%%',
        '%% note',
        '+ item',
        '-',
        '{{{',
        '}}}}',
        '```',
        '%%bash',
        '%%sql -o x',
        'In[1]:'
      ),
      fc.string()
    ),
    { maxLength: 5 }
  )
  .map(lines => lines.join('\n'));
