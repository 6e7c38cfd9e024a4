import { expect, test } from '@jest/globals';
import { periodOf, periodOfFile, seriesOf } from '../../../src/core/history/period.js';
import { isoOfDay } from '../../../src/core/history/profile.js';

test.each([
  ['2013-03', ['2013-03', '2013-3', '201303', 'March 2013', 'mar-2013', '03/2013', '2013 Mar']],
  ['2013-03-05', ['2013-03-05', '20130305', '5.3.2013', '5 March 2013', 'March 5, 2013']],
  ['2013-Q1', ['2013-Q1', 'Q1 2013', '2013q1']],
  ['2013-W05', ['2013-W05', '2013w5']],
  ['7', ['7', '07', ' 7.0']]
])('%s has many spellings', (id, spellings) => {
  expect(spellings.map(text => periodOf(text).id)).toEqual(spellings.map(() => id));
});

test.each([
  ['2024-02', '2024-02-01', '2024-02-29'],
  ['2024-Q4', '2024-10-01', '2024-12-31'],
  ['2020-W53', '2020-12-28', '2021-01-03'],
  ['2026-W01', '2025-12-29', '2026-01-04'],
  ['2013', '2013-01-01', '2013-12-31']
])('%s runs from %s to %s', (text, ...days) => {
  expect(periodOf(text).days.map(isoOfDay)).toEqual(days);
});

test.each(['01/02/2013', '13/02/2013', 'spring', 'March', '2013-02-30x'])('%s is no date', text => {
  expect(periodOf(text).days).toBeUndefined();
});

test.each([
  ['feed/flights-2013-03.csv', '2013-03'],
  ['2013/03/flights.csv.gz', '2013-03'],
  ['2012-audit/sales_Feb2013.xlsx', '2013-02'],
  ['penguins-2008.csv', '2008'],
  ['2013/flights-03.csv', '2013/flights-03'],
  ['feed/spring.csv', 'feed/spring']
])('the period of %s is %s', (path, id) => {
  expect(periodOfFile(path).id).toBe(id);
});

test.each([
  ['east-2013-03-fixed.xlsx', '2013-03', 'east-*'],
  ['East-2013-03 (2).csv', '2013-03', 'east-*'],
  ['march/sales.csv', '2013-03', '*/sales'],
  ['shop-2041-2013-03.csv', '2013-03', 'shop-2041-*'],
  ['shop-3/03.csv', '3', 'shop-3/*'],
  ['market-spring.csv', 'Spring', 'market-*']
])('%s in %s is of the series %s', (path, period, series) => {
  expect(seriesOf(path, periodOf(period))).toBe(series);
});
