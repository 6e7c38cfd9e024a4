import { expect, test } from '@jest/globals';
import { chooseKernel, isPython, languageOf } from '../../../src/core/notebook/language.js';

test.each([
  [{}, 'python', true],
  [{ language_info: { name: '' } }, 'python', true],
  [{ kernelspec: { name: 'ir', language: '' }, language_info: { name: 'R' } }, 'R', false],
  [{ kernelspec: { name: 'ir', language: 'R' }, language_info: { name: 'python' } }, 'R', false],
  [{ kernelspec: { name: 'x', language: 'Python3' } }, 'Python3', true]
])('the language of %j is %s', (metadata, language, python) => {
  expect([languageOf(metadata), isPython(metadata)]).toEqual([language, python]);
});

test.each([
  ['team', { python3: 'python', team: 'Python' }, 'team'],
  ['ir', { ir: 'R', other: 'python', python3: 'python' }, 'python3'],
  ['ir', { ir: 'R', xpython: 'python' }, 'xpython'],
  ['ir', { ir: 'R' }, undefined]
])('with the default %s among %j, a template gets %s', (name, languages, chosen) => {
  const kernelspecs = Object.fromEntries(
    Object.entries(languages).map(([name, language]) => [
      name,
      { name, display_name: name, language }
    ])
  );
  expect(chooseKernel({ default: name, kernelspecs })?.name).toBe(chosen);
});
