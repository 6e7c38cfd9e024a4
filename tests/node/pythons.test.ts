import path from 'node:path';
import { afterEach, expect, jest, test } from '@jest/globals';
import { candidatePythons } from '../../src/node/kernel/pythons.js';
import { workspace } from './workspace.js';

const { platform } = process;
const pretend = (value: string) => Object.defineProperty(process, 'platform', { value });

afterEach(() => {
  jest.restoreAllMocks();
  pretend(platform);
});

test("on Windows, conda's python.exe and the py launcher are found", () => {
  const { at, folder } = workspace({
    'my conda/python.exe': '',
    'venv/Scripts/python.exe': '',
    'Windows/py.exe': '',
    'Store/python3.exe': ''
  });
  pretend('win32');
  jest.spyOn(process, 'cwd').mockReturnValue(folder);
  jest.replaceProperty(process, 'env', {
    VIRTUAL_ENV: at('venv'),
    CONDA_PREFIX: at('my conda'),
    PATH: [at('Store'), at('Windows')].join(path.delimiter)
  });
  expect(candidatePythons()).toEqual(
    ['venv/Scripts/python.exe', 'my conda/python.exe', 'Windows/py.exe', 'Store/python3.exe'].map(
      at
    )
  );
  expect(candidatePythons(at('my conda'))).toEqual([at('my conda/python.exe')]);
  expect(candidatePythons(at('venv'))).toEqual([at('venv/Scripts/python.exe')]);
});
