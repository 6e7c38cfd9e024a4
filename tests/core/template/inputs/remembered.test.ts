import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readTemplate } from '../../../../src/core/template/index.js';
import {
  readRemembered,
  writeRemembered
} from '../../../../src/core/template/inputs/remembered.js';

const template = readTemplate('load(DATA_PATH, CODE)');
const frozen = JSON.parse(readFileSync('tests/fixtures/formats/remembered-values-1.json', 'utf8'));

test('remembered values of version 1 open for ever, less those of slots that are gone', () => {
  const remembered = readRemembered(frozen, template)!;
  expect(remembered).toEqual({
    folder: 'sales/2024',
    inputs: { DATA_PATH: '../march.csv', CODE: { text: '7', type: 'text' } }
  });
  expect(readRemembered(writeRemembered(remembered), template)).toEqual(remembered);
});

test.each([undefined, 7, { ...frozen, version: 99 }, { ...frozen, folder: 1 }])(
  '%j gives no values',
  json => {
    expect(readRemembered(json, template)).toBeUndefined();
  }
);
