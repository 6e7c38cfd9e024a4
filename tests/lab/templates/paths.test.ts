import { expect, test } from '@jest/globals';
import { readTemplate, resolveTemplate, splitList } from '../../../src/core/template/index.js';
import {
  besideTemplates,
  reachDefaults,
  rebaseInputs,
  rebasePath
} from '../../../src/lab/templates/paths.js';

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

const withSlots = (slots: string, body: string) =>
  `# ---\n# jupyter:\n#   slotbook:\n#     slots: ${slots}\n# ---\n\n${body}\n`;
const PRESET = withSlots('{FILE: {type: path, default: data/a.csv}}', 'open(FILE)');

test('a default path follows the folder, and is the default again on the way back', () => {
  const template = readTemplate(PRESET, 'a.py');
  const moved = rebaseInputs(template, {}, '', 'reports');
  expect(moved).toEqual({ FILE: '../data/a.csv' });
  expect(rebaseInputs(template, moved, 'reports', '')).toEqual({});
});

test("a nested template's default does not take the place of its parent's path", async () => {
  const slots = '{FILE: {type: path}, PART: {type: template, template: p.py}}';
  const template = await resolveTemplate(
    readTemplate(withSlots(slots, 'open(FILE)\nPART'), 'whole.py'),
    async () => ({ fileName: 'p.py', text: PRESET })
  );
  expect(rebaseInputs(template, { FILE: 'b.csv', PART: [{}] }, '', 'out')).toEqual({
    FILE: '../b.csv',
    PART: [{}]
  });
});

test.each([
  [['reports', ''], {}],
  [[''], { FILE: '../data/a.csv' }],
  [[], {}]
])('with its file under %j, a default gives %j in reports/', async (having, inputs) => {
  const exists = async (folder: string) => (having as string[]).includes(folder);
  expect(await reachDefaults(readTemplate(PRESET), {}, 'reports', [''], exists)).toEqual(inputs);
});

test.each([
  ['templates', ''],
  ['templates/old', ''],
  ['templates-2', 'templates-2'],
  ['team/kit/a', 'team'],
  ['team', 'team']
])('with the file browser in %j, a notebook goes to %j', (folder, expected) => {
  expect(besideTemplates(folder, ['templates', 'team/kit', ''])).toBe(expected);
});
