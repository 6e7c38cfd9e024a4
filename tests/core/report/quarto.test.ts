import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readNotebook } from '../../../src/core/notebook/ipynb.js';
import { exportText } from '../../../src/core/report/formats.js';
import { exportNotebook } from '../../../src/core/report/notebook.js';
import { unrunCells } from '../../../src/core/report/unrun.js';
import { fillTemplate, readTemplate } from '../../../src/core/template/index.js';
import { seeded } from '../../support/property.js';
import { code, display, markdown, notebook, stream } from './notebooks.js';

const raw = source => ({ ...markdown(source), cell_type: 'raw' });
const busy = (options: string, metadata = {}) =>
  code(
    `${options}\nCODE`,
    [stream('OUT'), stream('ERR', 'stderr'), display({ 'text/plain': 'VAL' })],
    metadata
  );

async function exported(cells, name = 'a.html', options = {}) {
  const warnings: any[] = [];
  const text = await exportText(notebook(cells), name, {
    ...options,
    onWarning: w => warnings.push(w)
  });
  const parts = ['CODE', 'OUT', 'ERR', 'VAL'].filter(word =>
    new RegExp(`\\b${word}\\b`).test(text)
  );
  return { text, warnings, parts: parts.join(' ') };
}

describe('options', () => {
  test.each([
    ['#| include: false', ''],
    ['#| echo: false', 'OUT ERR VAL'],
    ['#| output: false', 'CODE'],
    ['#| warning: false', 'CODE OUT VAL'],
    ['#| eval: false', 'CODE'],
    ['#| echo: true\n#| include: true', 'CODE OUT ERR VAL'],
    ['#| tags: [remove-stdout]', 'CODE ERR VAL'],
    ['#| tags:\n#|   - remove_stderr\n#|   - remove-input', 'OUT VAL'],
    ['\r\n# | echo: False  # why\r\n#|output: "no"\r', ''],
    ['#|  echo: false\n#|  output: false', ''],
    ['#| echo=FALSE', 'OUT ERR VAL'],
    ['# | a | b |\n#| echo: false', 'CODE OUT ERR VAL'],
    ['x = 1\n#| echo: false', 'CODE OUT ERR VAL']
  ])('%j leaves %j', async (options, parts) => {
    for (const name of ['a.html', 'a.ipynb']) {
      expect(await exported([busy(options)], name)).toMatchObject({ parts, warnings: [] });
    }
  });

  test('the others are named once, and neither they nor a slip publishes anything', async () => {
    const cells = [
      busy('#| fig-cap: Sales: East\n#| include: flase'),
      code('#| fig-cap: b\n#| label: c\nx')
    ];
    const { text, parts, warnings } = await exported(cells);
    expect([parts, /fig-cap/.test(text)]).toEqual(['', false]);
    expect(warnings.map(({ message }) => message)).toEqual([
      "Slotbook does not follow these options of Quarto's: fig-cap, include: flase (taken as false), label."
    ]);
  });

  test('the front matter sets them for each cell that does not', async () => {
    const matter = raw('---\nexecute:\n  echo: false\nformat:\n  html:\n    warning: false\n---');
    expect((await exported([matter, busy('')])).parts).toBe('OUT VAL');
    expect((await exported([matter, busy('#| echo: true')])).parts).toBe('CODE OUT VAL');
  });

  test('a cell that is not to run is not missed, and a Coda opens below options', async () => {
    expect(unrunCells([code('#| eval: false\nx'), code('y')] as any, {})).toEqual([2]);
    expect((await exported([code('#| echo: true\n# Coda\nx'), busy('')])).parts).toBe('');
  });

  test('tags make a cell of parameters', () => {
    const template = readTemplate('# %%\n#| tags: [parameters]\nalpha = 1\n', 'a.py');
    expect(fillTemplate(template, { alpha: '2' }).notebook.cells[0].source).toMatch(/alpha = 2$/);
  });
});

describe('front matter', () => {
  const MATTER = `---\ntitle: "Orchard count"\nsubtitle: 1.10\nauthor:\n  - name: {given: Al, family: Li}\n  - Bo\ndate: 2024-03-01\nparams: {margin: 31}\n---`;

  test.each([raw, markdown])('gives the top of the page, and is not in it', async cellOf => {
    const { text, warnings } = await exported([
      cellOf(MATTER),
      markdown('# First\n\ntext\n\n# Second')
    ]);
    expect(text).toContain('<title>Orchard count</title>');
    expect(text).toContain('"slotbook-subtitle">1.10<');
    expect(text).toContain('<span>Al Li, Bo</span> <span>2024-03-01</span>');
    expect([text.includes('margin: 31'), warnings]).toEqual([false, []]);
  });

  test("does not take the place of the first section's heading", async () => {
    const { text } = await exported([raw(MATTER), markdown('# Results\n\ntext')]);
    expect(text).toMatch(/<h1[^>]*>Orchard count[^]*<h1[^>]*>Results/);
  });

  test('gives way to an option, and a copy keeps its titles', async () => {
    expect((await exported([raw(MATTER)], 'a.html', { title: 'Own' })).text).toContain(
      '>Own</title>'
    );
    expect(await exportNotebook(notebook([markdown(`${MATTER}\nBelow`)]))).toMatchObject({
      cells: [{ source: 'Below' }],
      metadata: { title: 'Orchard count', authors: [{ name: 'Al Li, Bo' }] }
    });
  });

  test('is not text between two rules', async () => {
    const cells = [markdown('---\nNote: OUT\n---'), raw('---\nkind: VAL\n---')];
    expect((await exported(cells)).parts).toBe('OUT VAL');
  });

  test('has the value of a slot as it was typed', async () => {
    const template = readTemplate('# ---\n# title: For WHO\n# ---\n\nprint(WHO)\n', 'a.py');
    const filled = fillTemplate(template, { WHO: 'A: "b" #c' }).notebook;
    expect(await exportText(filled, 'a.html', {})).toMatch(/<title>For A: (?:"|&quot;)b.* #c</);
  });
});

describe('conditional content', () => {
  const shown = async (sources: string[], target?) =>
    (await exportNotebook(notebook(sources.map(each => markdown(each))), { target })).cells.map(
      ({ source }) => source
    );

  test.each([
    ['a\n\n::: {.content-hidden}\nx\n:::\nb', 'a\n\nb'],
    [':::: content-hidden\n::: note\nx\n:::\n```\n:::\n```\nx\n::::\nb', 'b'],
    ['::: note\n::: {.content-visible}\na\n:::\n:::', '::: note\n\na\n\n:::'],
    ['a[x [y](z)\nx]{.content-hidden}b [c]{.content-visible}', 'ab c'],
    ['a\n```{.python .content-hidden}\nx\n```\nb', 'a\nb'],
    ['a<div class="content-hidden"><div>x</div>x</div>b', 'ab'],
    ['[x]{.content-visible unless-profile="a"}[x]{.content-hidden when-meta=b}c', 'c'],
    ['`[a]{.content-hidden}`\n```\n::: {.content-hidden}\n```', undefined]
  ])('%j', async (source, expected = source) => {
    expect(await shown([source])).toEqual([expected]);
  });

  test('depends on the format', async () => {
    const source =
      '[a]{.content-visible when-format="html"}[b]{.content-hidden when-format=pdf}[c]{.content-hidden unless-format="pdf"}';
    expect([await shown([source], 'html'), await shown([source], 'pdf')]).toEqual([['ab'], ['c']]);
  });

  test('goes on over cells, and warns if it never ends', async () => {
    const cells = [markdown('a\n\n::: {.content-hidden}'), busy('')];
    expect(await exported([...cells, markdown(':::\nVAL')])).toMatchObject({
      parts: 'VAL',
      warnings: []
    });
    expect(await exported(cells)).toMatchObject({ parts: '', warnings: [{ cell: 1 }] });
  });

  test('hides the same wherever the cells are cut', async () => {
    const { block } = fc.letrec<any>(tie => ({
      block: fc.oneof(
        { maxDepth: 3 },
        fc.constant(hidden => [hidden ? 'secret' : 'open']),
        fc
          .tuple(
            fc.constantFrom('hidden', 'visible', 'note'),
            fc.array(tie('block'), { maxLength: 3 })
          )
          .map(([kind, inner]: any) => hidden => [
            `::: {.content-${kind}}`,
            ...inner.flatMap(each => each(hidden || kind === 'hidden')),
            ':::'
          ])
      )
    }));
    await fc.assert(
      fc.asyncProperty(block, fc.infiniteStream(fc.boolean()), async (make: any, cuts) => {
        const whole = make(false)
          .map(line => line + (cuts.next().value ? '\f' : '\n'))
          .join('');
        const words = (await shown(whole.split('\f'))).join(' ').match(/secret|open/g);
        expect(words).toEqual(whole.match(/open/g));
      }),
      seeded(100)
    );
  });

  test('hidden text that is in the export all the same is private', async () => {
    const line = 'The margin on Acme is 31 points';
    const printed = code('x', [stream(line)]);
    for (const hidden of [
      markdown(`a\n\n::: {.content-hidden}\n${line}\n:::`),
      code(`#| include: false\n# ${line}`)
    ]) {
      expect((await exported([hidden, printed])).warnings).toMatchObject([
        { cell: 1, code: 'private' }
      ]);
    }
  });
});

test('a .qmd file is refused with the line that converts it', () => {
  expect(() => readTemplate('# A', 'a.qmd')).toThrow('quarto convert a.qmd');
  expect(() => readNotebook('# A', "Al's b.qmd")).toThrow("quarto convert 'Al'\\''s b.qmd'");
});
