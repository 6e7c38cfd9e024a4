import { expect, test } from '@jest/globals';
import { Planner } from '../../../src/core/batch/plan.js';
import { readTemplate } from '../../../src/core/template/index.js';

async function plan(rows, { pattern = 'r/{REGION}.html', ...more } = {}) {
  const request = {
    template: readTemplate('print(REGION, YEAR)'),
    shared: { YEAR: '2024' },
    outputs: [{ pattern, format: 'html' as const }],
    ...more
  };
  const planner = new Planner(request, Object.keys(rows[0]), async () => undefined);
  const jobs = [];
  for (const [i, given] of planner.problems.length ? [] : rows.entries()) {
    const planned = await planner.plan({ place: `row ${i + 1}`, inputs: given });
    if (planned) {
      const { place, inputs, outputs } = planned.row;
      jobs.push({ place, inputs, output: outputs[0].path });
    }
  }
  return { jobs, problems: planner.problems, warnings: planner.typeWarnings() };
}

test('each row gets its inputs and its name, and each wrong row its problem', async () => {
  const { jobs, problems } = await plan([
    { REGION: 'East' },
    { REGION: 'EAST' },
    {},
    { REGION: 'West', YEAR: '1999' }
  ]);
  expect(jobs).toEqual([
    { place: 'row 1', inputs: { REGION: 'East', YEAR: '2024' }, output: 'r/East.html' },
    { place: 'row 4', inputs: { REGION: 'West', YEAR: '1999' }, output: 'r/West.html' }
  ]);
  expect(problems).toMatchObject([
    { code: 'row', place: 'row 2', message: 'r/EAST.html would also be written by row 1.' },
    { code: 'row', place: 'row 3', message: 'REGION needs a value.' }
  ]);
});

test('a mistake that every row shares is told once', async () => {
  const rows = [{ REGOIN: 'a', owner: 'b', note: 'c' }, {}];
  const { jobs, problems } = await plan(rows, { pattern: '{MONTH}.html', skipped: ['note'] });
  expect([jobs, problems.map(({ code }) => code)]).toEqual([
    [],
    ['misspelt-column', 'stray-column', 'pattern']
  ]);
});

test('an untyped column that changes type between rows is a warning', async () => {
  const rows = ['1', '2.5', '007', 'x'].map((YEAR, i) => ({ REGION: `r${i}`, YEAR }));
  expect((await plan(rows)).warnings).toEqual([
    expect.stringMatching(/^YEAR is a number at row 1 \(1\), but text at row 3 \('007'\)\./)
  ]);
  const steady = ['1', '2.5', 'None'].map((YEAR, i) => ({ REGION: `r${i}`, YEAR }));
  expect((await plan([...steady, { REGION: 'blank' }])).warnings).toEqual([]);
});
