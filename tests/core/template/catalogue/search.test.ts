import { expect, test } from '@jest/globals';
import { search } from '../../../../src/core/template/catalogue/search.js';

const entry = (id, title, description, text) => ({
  id,
  path: `${id}.py`,
  title,
  description,
  text
});
const entries = [
  entry('a', 'Costs', '', 'sales = read(path)'),
  entry('b', 'Returns', 'Set against SALES by region', ''),
  entry('c', 'Monthly sales', '', 'group by region (or not)')
];

test.each([
  ['', 'abc'],
  ['Sales', 'cba'],
  [' region  sales ', 'bc'],
  ['(or', 'c'],
  ['a.py', 'a'],
  ['sales tax', '']
])('%j finds %j', (query, ids) => {
  expect(
    search(entries, query)
      .map(({ id }) => id)
      .join('')
  ).toBe(ids);
});

test.each([
  ['cote', 'Côte d’Ivoire'],
  ['CÔTE', 'Cote'],
  ['côte', 'Co\u0302te'],
  ['strasse', 'Straße'],
  ['lodz', 'Łódź'],
  ['istanbul', 'İstanbul']
])('%j finds %j', (query, title) => {
  expect(search([...entries, entry('d', title, '', '')], query).map(({ id }) => id)).toEqual(['d']);
});
