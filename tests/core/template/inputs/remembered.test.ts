import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readTemplate } from '../../../../src/core/template/index.js';
import {
  keepForm,
  type KeptForm,
  readKeptForm,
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

test("a form's tab of version 1 opens for ever, and so does one from before versions", () => {
  const tab = JSON.parse(readFileSync('tests/fixtures/formats/form-tab-1.json', 'utf8'));
  const kept = readKeptForm(tab) as KeptForm;
  expect(kept).toMatchObject({
    template: 'templates/sales.py',
    folder: 'sales/2024',
    inputs: { DATA_PATH: '../march.csv', 'DATA_PATH.decimal': ',', START: 'start of last month' },
    name: 'march',
    linked: true
  });
  expect(keepForm(kept)).toEqual(tab);
  expect(readKeptForm({ template: 'a.py', cwd: '' })).toEqual({ template: 'a.py', cwd: '' });
  expect(() => readKeptForm({ ...tab, version: 2 })).toThrow();
  expect(() => readKeptForm({ ...tab, command: 'terminal:create-new' })).toThrow();
});
