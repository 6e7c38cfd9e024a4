import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { workspaceOptions } from '../../../src/lab/report/workspace.js';
import { statusOf } from '../../../src/lab/server-error.js';
import { listFolder } from '../../../src/lab/templates/folder.js';
import { createFile } from '../../../src/lab/templates/new-file.js';
import { useServer } from '../server.js';

const server = useServer('vanishing.Manager', { PYTHONPATH: 'tests/lab/templates' });

function folderWith(folder: string, names: string[]): string {
  fs.mkdirSync(path.join(server.root, folder));
  names.forEach(name => fs.writeFileSync(path.join(server.root, folder, name), ''));
  return folder;
}

test('a file that goes while its folder is listed does not hide the others', async () => {
  const folder = folderWith('listed', ['a.txt', 'vanishing-1', 'vanishing-2']);
  expect((await listFolder(server.contents, folder)).map(({ name }) => name)).toEqual(['a.txt']);
});

test("a file is made while another's draft is renamed", async () => {
  const folder = folderWith('made', ['vanishing']);
  const model = { type: 'file', format: 'text', content: 'new' } as const;
  await createFile(server.contents, `${folder}/b.html`, model);
  expect(fs.readFileSync(path.join(server.root, folder, 'b.html'), 'utf8')).toBe('new');
});

test('a folder that is missing is still reported', async () => {
  expect(await listFolder(server.contents, 'missing').catch(statusOf)).toBe(404);
});

test('a report keeps its brand, or says why it could not look for one', async () => {
  const folder = folderWith('branded', ['_brand.yml', 'vanishing']);
  const find = (from: string) => workspaceOptions(server.contents, `${from}/a.ipynb`).findBrand!();
  expect(await find(folder)).toMatchObject({ name: 'branded/_brand.yml' });
  expect(await find(folderWith('plain', ['brand']))).toBeUndefined();

  await server.stop();
  await expect(find(folder)).rejects.toThrow('The server did not answer a request for branded.');
});
