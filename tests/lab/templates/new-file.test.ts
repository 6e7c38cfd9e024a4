import fs from 'node:fs';
import path from 'node:path';
import { expect, jest, test } from '@jest/globals';
import type { ContentsManager } from '@jupyterlab/services';
import { ENGLISH } from '../../../src/core/histogram/chart/translator.js';
import { ServerFiles } from '../../../src/lab/run/server-files.js';
import { explained, statusOf } from '../../../src/lab/server-error.js';
import { createFile } from '../../../src/lab/templates/new-file.js';
import { useServer } from '../server.js';

const server = useServer('jupytext.TextFileContentsManager');
const { root } = server;
const OLD = '# %%\nold = 1\n';

const notebook = (source: string) =>
  ({
    type: 'notebook',
    format: 'json',
    content: {
      nbformat: 4,
      nbformat_minor: 5,
      metadata: { kernelspec: { name: 'python3', display_name: 'Python 3', language: 'python' } },
      cells: [
        { id: 'a', cell_type: 'code', source, metadata: {}, outputs: [], execution_count: null }
      ]
    }
  }) as const;

function project(name: string, files: Record<string, string>): () => string[] {
  const folder = path.join(root, name);
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text);
  }
  return () =>
    (fs.readdirSync(folder, { recursive: true }) as string[])
      .filter(file => /\.(py|ipynb)$/.test(file) && !file.includes('checkpoint'))
      .map(file => file.replaceAll(path.sep, '/'))
      .sort();
}

test("a run's files list their folder once, and still replace nothing", async () => {
  project('many', { 'old.py': OLD });
  const get = jest.spyOn(server.contents, 'get');
  const files = new ServerFiles(server.contents, 'many', ENGLISH);
  for (const name of ['a.html', 'b.html', 'c.html']) {
    await files.write(name, name, { force: false });
  }
  expect(get.mock.calls.filter(([asked]) => asked === 'many')).toHaveLength(1);
  get.mockRestore();

  project('many', { 'late.html': 'mine' });
  await expect(files.write('late.html', '', { force: false })).rejects.toThrow('already exists');
  expect(await files.stat('late.html', { fresh: true })).toMatchObject({ size: 4 });
  expect(fs.readdirSync(path.join(root, 'many')).filter(name => name[0] !== '.')).toHaveLength(5);
});

test.each([
  ['script-last', 'ipynb,py:percent', '', '', 'new = 2'],
  ['script-first', 'py:percent,ipynb', '', '', 'new = 2'],
  ['same-cells', 'ipynb,py:percent', '', '', 'old = 1'],
  ['apart', 'notebooks///ipynb,scripts///py:percent', 'notebooks/', 'scripts/', 'new = 2']
])('under pairing (%s), no script gets a new notebook', async (name, formats, own, other, code) => {
  const files = project(name, {
    'jupytext.toml': `formats = "${formats}"\n`,
    [`${own}notes.txt`]: '',
    [`${other}sales.py`]: OLD
  });
  const wanted = `${name}/${own}sales.ipynb`;
  await expect(createFile(server.contents, wanted, notebook(code))).rejects.toMatchObject({
    paired: true
  });
  expect(files()).toEqual([`${other}sales.py`]);

  const made = await createFile(server.contents, wanted, notebook(code), { numbered: true });
  expect(made).toBe(`${name}/${own}sales 2.ipynb`);
  expect(files()).toEqual([`${own}sales 2.ipynb`, `${other}sales 2.py`, `${other}sales.py`]);
  const { content } = await server.contents.get(made, { type: 'notebook', content: true });
  expect(content.cells.map(cell => cell.source)).toEqual([code]);
  expect(fs.readFileSync(path.join(root, name, `${other}sales.py`), 'utf8')).toBe(OLD);
});

test('without pairing, a notebook may share the name of a script', async () => {
  const files = project('unpaired', { 'sales.py': OLD });
  await createFile(server.contents, 'unpaired/sales.ipynb', notebook('new = 2'));
  expect(files()).toEqual(['sales.ipynb', 'sales.py']);
});

test('a missing file and a silent server each get a sentence', async () => {
  const failure = (manager: ContentsManager) =>
    explained(manager.get('gone/a.csv'), 'gone/a.csv', ENGLISH).catch(error => error);
  const missing = await failure(server.contents);
  expect(missing.message).toBe('gone/a.csv is not there. It may have been moved or deleted.');
  expect(statusOf(missing)).toBe(404);

  await server.stop();
  const silent = await failure(server.contents);
  expect(silent.message).toBe('The server did not answer a request for gone/a.csv.');
  expect(statusOf(silent)).toBeUndefined();
});
