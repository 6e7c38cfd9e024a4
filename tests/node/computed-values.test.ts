import { expect, test } from '@jest/globals';
import { convertNbToHtml, exportNotebook } from '../../src/core/report/index.js';
import { textOf } from '../../src/core/report/markup.js';
import { executeNotebook } from '../../src/node/index.js';
import { code, markdown, notebook } from '../core/report/notebooks.js';

test('a run evaluates each expression at its place, and exports show only the values', async () => {
  const ran = await executeNotebook(
    notebook([
      code(
        'import numpy as np\nfrom IPython.display import Markdown\nhidden = np.float64(1.5)\nstr = type = exec = None'
      ),
      markdown(
        '# Title\n\n## Was `{python} hidden`\n\n{eval}`"a*b*"` `{python} Markdown("*c*")` `{python} "README.md"`'
      ),
      code('hidden = np.int64(7)'),
      markdown(
        '## Is {eval}`hidden`\n\n| n |\n| - |\n| `{python} hidden \\| 8` |\n\n```\n`{python} 1 / 0`\n```\n\n# Coda\n\n`{python} "PRIV" + "ATE"`'
      )
    ])
  );
  expect(ran.cells.map(cell => cell.cell_type)).toEqual(['code', 'markdown', 'code', 'markdown']);
  const warnings = [];
  const options = {
    code: 'omit',
    contents: true,
    onWarning: warning => warnings.push(warning)
  } as const;
  const page = await convertNbToHtml(ran, options);
  expect(textOf(/<nav.*?<\/nav>/s.exec(page)![0])).toMatch(/Was 1\.5 ?Is 7/);
  expect(page).toContain('a*b* <em>c</em> README.md');
  expect(page).toMatch(/<td[^>]*>15<\/td>/);
  const copies = await Promise.all([exportNotebook(ran, options), exportNotebook(ran)]);
  expect(warnings).toEqual([]);
  expect(textOf(/<body.*<\/main>/s.exec(page)![0]) + JSON.stringify(copies[0])).not.toMatch(
    /hidden|PRIV/
  );
  expect(copies[1].cells[3].source).toContain('{eval}`hidden`');
  expect(JSON.stringify(copies[1])).not.toContain('PRIV');
});

test('an expression that fails fails the run, and no result of an earlier run is kept', async () => {
  const old = {
    metadata: { user_expressions: [{ expression: '1', result: { data: { 'text/plain': 'OLD' } } }] }
  };
  const error = await executeNotebook(
    notebook([code('total = 1'), markdown('It is `{python} totl`.'), markdown('`{python} 1`', old)])
  ).catch(error => error);
  expect(error.message).toBe(
    "Cell 2 failed with NameError: name 'totl' is not defined\n\n    It is `{python} totl`."
  );
  const warnings = [];
  const page = await convertNbToHtml(error.notebook, {
    onWarning: warning => warnings.push(warning)
  });
  expect(page).not.toContain('OLD');
  expect(warnings).toEqual(
    [
      { cell: 2, message: expect.stringContaining('NameError') },
      { cell: 3, message: expect.stringContaining('has not been run') }
    ].map(warning => expect.objectContaining(warning))
  );
});
