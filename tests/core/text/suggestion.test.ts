import { expect, test } from '@jest/globals';
import { didYouMean } from '../../../src/core/text/suggestion.js';

test('suggests the nearest names first, whatever their letter case', () => {
  expect(didYouMean('colunm', ['COLUMNS', 'REGION', 'COLUMN'])).toMatch(/^ Did you mean COLUMN/);
});

test('suggests nothing when no name is near', () => {
  expect(didYouMean('MONTH', ['REGION'])).toBe('');
});
