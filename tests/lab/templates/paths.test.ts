import { expect, test } from '@jest/globals';
import { readTemplate, resolveTemplate, splitList } from '../../../src/core/template/index.js';
import { rebaseInputs, rebasePath } from '../../../src/lab/templates/paths.js';

test.each([
  ['data/a.csv', '', 'reports/2024', '../../data/a.csv'],
  ['../data/a.csv', 'reports', '', 'data/a.csv'],
  ['a.csv', 'data', 'data/old', '../a.csv'],
  ['out/', '', 'reports', '../out/'],
  ['reports', '', 'reports', '.'],
  ['../../beside-the-root.csv', 'a', 'b/c', '../../../beside-the-root.csv'],
  ['/srv/a.csv', '', 'reports', '/srv/a.csv'],
  ['~/a.csv', '', 'reports', '~/a.csv'],
  ['C:\\data\\a.csv', '', 'reports', 'C:\\data\\a.csv'],
  ['s3://bucket/a.csv', '', 'reports', 's3://bucket/a.csv'],
  ['', '', 'reports', '']
])('%j in %j is, seen from %j, %j', (path, from, to, expected) => {
  expect(rebasePath(path, from, to)).toBe(expected);
});

test('paths move with the notebook, also in lists and nested forms, and other text does not', async () => {
  const header = slots => `# ---\n# jupyter:\n#   slotbook:\n#     slots: ${slots}\n# ---\n\n`;
  const slots = `{NAME: {type: text}, FILES: {type: list, items: path}, PART: {type: template, template: p.py}}`;
  const template = await resolveTemplate(
    readTemplate(`${header(slots)}print(NAME, FILES)\nPART\n`, 'whole.py'),
    async () => ({ fileName: 'p.py', text: `${header('{FILE: {type: path}}')}open(FILE)\n` })
  );
  const inputs = { NAME: 'a.csv', FILES: 'a.csv\nb, c.csv', PART: [{ FILE: 'a.csv' }] };
  const { FILES, ...rest } = rebaseInputs(template, inputs, '', 'out');
  expect(rest).toEqual({ NAME: 'a.csv', PART: [{ FILE: '../a.csv' }] });
  expect(splitList(FILES as string)).toEqual(['../a.csv', '../b, c.csv']);
});
