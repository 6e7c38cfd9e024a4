import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { numbersIn, rowComparer } from '../../../src/core/report/tables/order.js';
import { seeded } from '../../support/property.js';
import { exportOutput } from './pages.js';

function sorted(texts, descends = false) {
  const compare = rowComparer(texts, numbersIn(texts), descends);
  return [...texts.keys()].sort(compare).map(at => texts[at]);
}

test.each([
  [['-inf', '-1e+03', '−2', '.5', '9', '1,204.5', 'inf', 'NaN']],
  [['($1,200)', '-$5', '$-4', '$900', '$1.2K', '$3M', '–']],
  [['-0,5', '9,25', '1.204,5', '12.000']],
  [['9%', '10.5%', '100%', 'suppressed']],
  [['9007199254740992', '9007199254740993']],
  [['Dec 5, 2023', 'Feb 1, 2024', 'Apr 1, 2024', 'NaT']],
  [['2023-12-31', '2024-02-01', '2024-10-01']],
  [['3B', '12A', '14C']],
  [['2 days 03:00:00', '10 days 00:00:00']],
  [['apple', 'Émile', 'Gate 9', 'gate 10', 'None']]
])('%j is in order', texts => expect(sorted(texts.toReversed())).toEqual(texts));

test('numbers sort as numbers in every common format, and a missing one stays last', () => {
  const style = fc.constantFrom<any>(
    {},
    { style: 'currency', currency: 'EUR' },
    { style: 'percent' }
  );
  const locale = fc.constantFrom('en', 'de', 'fr', 'en-IN', 'de-CH');
  const cents = fc.uniqueArray(fc.integer({ min: -1e9, max: 1e9 }), { minLength: 2 });
  const property = fc.property(locale, style, cents, (locale, style, cents) => {
    const { format } = new Intl.NumberFormat(locale, { ...style, minimumFractionDigits: 2 });
    const texts = (all: number[]) => all.map(each => format(each / 100));
    const falling = texts(cents.toSorted((one, other) => other - one));
    expect(sorted(['', ...texts(cents)], true)).toEqual([...falling, '']);
  });
  fc.assert(property, seeded(200));
});

test.each([
  [
    '<th>a</th><th>...</th>',
    '<td>1</td><td>...</td>',
    '<p>1 rows × 30 columns</p>',
    '29 of 30 columns are'
  ],
  ['<th>a</th><th>b</th>', '<td>...</td><td>...</td>', '', 'Some rows are']
])('a frame with dots says what it lacks', async (head, row, size, note) => {
  const html = `<table class="dataframe"><thead><tr>${head}</tr></thead><tbody><tr>${row}</tr></tbody></table>`;
  const { main, warnings } = await exportOutput({ 'text/html': html + size });
  expect(main).toContain(`${note} not shown.`);
  expect(warnings).toEqual([expect.stringContaining('slotbook.download')]);
});

test('dots that are values, or that the author wrote, shorten nothing', async () => {
  const html =
    '<table class="dataframe"><thead><tr><th></th><th>a</th></tr></thead><tbody><tr><th>0</th><td>...</td></tr></tbody></table>' +
    '<table><tbody><tr><td>...</td></tr></tbody></table>';
  expect((await exportOutput({ 'text/html': html })).warnings).toEqual([]);
});
