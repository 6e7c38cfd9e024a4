import { expect, test } from '@jest/globals';
import { plainText, plainTitle } from '../../../../src/core/template/catalogue/plain-text.js';

test.each([
  ['Sales **by region**, from `a_b.csv`', 'Sales by region, from a_b.csv'],
  ['See [the guide](https://example.org/a_b) ![a map](map.png)', 'See the guide a map'],
  ['## Steps\n\n- load\n- plot\nand send', 'Steps load plot and send'],
  ['DATA_PATH and OUT_PATH, 2 * 3 &amp; \\*stars\\*', 'DATA_PATH and OUT_PATH, 2 * 3 & *stars*'],
  ['Rows of <name>', 'Rows of <name>']
])('%j reads %j', (markdown, text) => {
  expect(plainText(markdown)).toBe(text);
});

test('a title keeps its number', () => {
  expect(plainTitle('1. *Monthly* sales')).toBe('1. Monthly sales');
});
