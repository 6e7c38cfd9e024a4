import fs from 'node:fs';
import { expect, test } from '@jest/globals';
import { root } from '../../scripts/project.js';
import { workspace } from './workspace.js';

const BLOCK = `def FUNCTION_NAME(PARAMS):
    """
    Warns of frost.
    """
    # COMMENT
    INNER_BLOCK
`;

const FUNCTIONS = `def conditional_print_template(CONDITION, MESSAGE):
    if CONDITION:
        print(MESSAGE)


def notebook_template(TITLE, BLOCK, FUNCTION_NAME):
    # # TITLE
    #
    # A comment is *Markdown*.

    # +
    BLOCK

    FUNCTION_NAME(-10)
    # -

    # # Coda
    #
    # Housekeeping.

    2 + 2
`;

const PROGRAM = `import { readFileSync, writeFileSync } from 'node:fs';
import { convertNbToHtml, convertPyToNb, Template } from 'slotbook/core';
import { executeNotebook, loadTemplate } from 'slotbook/node';

const functions = readFileSync('functions.py', 'utf8');
const conditional = Template.fromFunction(functions, 'conditional_print_template')
  .fillExpressions({ CONDITION: 'temp_c < 0' })
  .fillValues({ MESSAGE: 'It is freezing!' })
  .finish();
const block = loadTemplate('block_demo', { root: 'blocks' })
  .fillExpressions({ FUNCTION_NAME: 'freeze_warning', PARAMS: 'temp_c' })
  .fillCodeBlocks({ INNER_BLOCK: conditional })
  .fillCommentBlocks({ COMMENT: 'Water freezes at:\\n0 Celsius' })
  .finish();
const title = 'Hello World!';
const script = Template.fromFunction(functions, 'notebook_template')
  .fillCodeBlocks({ BLOCK: block })
  .fillExpressions({ FUNCTION_NAME: 'freeze_warning', TITLE: title })
  .finish();
const notebook = await executeNotebook(convertPyToNb(script, { title }));
writeFileSync('hello.ipynb', JSON.stringify(notebook));
writeFileSync('hello.html', await convertNbToHtml(notebook));

for (const attempt of [() => loadTemplate('block_demo', { root: 'blocks' }).finish(), () => loadTemplate('block_dem', { root: 'blocks' })]) {
  try {
    attempt();
  } catch (error) {
    console.log(error.message);
  }
}
`;

test('Hello World goes from template to executed notebook to HTML in plain Node', async () => {
  const { at, run, read, json } = workspace({
    'blocks/_block_demo.py': BLOCK,
    'functions.py': FUNCTIONS,
    'hello.mjs': PROGRAM,
    // It must not be taken for the module of the same name when Python starts.
    'asyncio.py': 'raise SystemExit'
  });
  fs.mkdirSync(at('node_modules'));
  fs.symlinkSync(root, at('node_modules/slotbook'));
  // No Python is named, so one with nbclient has to be found.
  const env = { SLOTBOOK_PYTHON: undefined, VIRTUAL_ENV: at('gone') };
  const { status, stdout, stderr } = await run('hello.mjs', { through: [process.execPath], env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });

  const { cells } = json('hello.ipynb');
  expect(cells.map((cell: any) => cell.cell_type)).toEqual([
    'markdown',
    'code',
    'markdown',
    'code'
  ]);
  expect(cells[1].outputs.map((output: any) => output.text).join('')).toBe('It is freezing!\n');
  expect(cells[3].outputs[0].data['text/plain']).toBe('4');

  const html = read('hello.html');
  expect(html).toContain('<title>Hello World!</title>');
  expect(html).toContain('<em>Markdown</em>');
  expect(html).toMatch(/>\s*It is freezing!</);
  expect(html).not.toMatch(/Coda|Housekeeping/);

  expect(stdout).toMatch(/_block_demo\.py:6.*INNER_BLOCK/);
  expect(stdout).toMatch(/_block_dem\.py.*Did you mean block_demo\?/);
});
