import { expect, test } from '@jest/globals';
import { planBatch } from '../../../src/core/batch/plan.js';
import { readTemplate } from '../../../src/core/template/index.js';

const plan = (rows, more = {}) =>
  planBatch({
    template: readTemplate('print(REGION, YEAR)'),
    columns: Object.keys(rows[0]),
    rows: rows.map((inputs, i) => ({ place: `row ${i + 1}`, inputs })),
    shared: { YEAR: '2024' },
    pattern: 'r/{REGION}.html',
    ...more
  });

test('each row gets its inputs and its name, and each wrong row its problem', () => {
  const { jobs, problems } = plan([
    { REGION: 'East' },
    { REGION: 'EAST' },
    {},
    { REGION: 'West', YEAR: '1999' }
  ]);
  expect(jobs).toEqual([
    { place: 'row 1', inputs: { REGION: 'East', YEAR: '2024' }, output: 'r/East.html' },
    { place: 'row 4', inputs: { REGION: 'West', YEAR: '1999' }, output: 'r/West.html' }
  ]);
  expect(problems).toEqual([
    { code: 'row', place: 'row 2', message: 'r/EAST.html would also be written by row 1.' },
    { code: 'row', place: 'row 3', message: 'REGION needs a value.' }
  ]);
});

test('a mistake that every row shares is told once', () => {
  const rows = [{ REGOIN: 'a', owner: 'b', note: 'c' }, {}];
  const { jobs, problems } = plan(rows, { pattern: '{MONTH}.html', skipped: ['note'] });
  expect([jobs, problems.map(({ code }) => code)]).toEqual([
    [],
    ['misspelt-column', 'stray-column', 'pattern']
  ]);
});
