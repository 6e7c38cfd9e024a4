import { expect, test } from '@jest/globals';
import { Catalogue } from '../../../src/lab/templates/catalogue.js';

/** A catalogue of one source whose files the test can change. A file's text is its revision. */
function catalogueOf(files) {
  const reads: string[] = [];
  const source = {
    id: 'acme',
    label: 'Acme',
    list: async () => Object.keys(files).map(path => ({ path, revision: files[path] })),
    async read(path) {
      reads.push(path);
      return files[path] ?? Promise.reject(new Error(`No ${path}`));
    }
  };
  const catalogue = new Catalogue(() => [source]);
  const refreshed = async () => {
    reads.length = 0;
    await catalogue.refresh();
    return catalogue.shelves[0];
  };
  return { catalogue, source, reads, refreshed };
}

const using = path =>
  `# ---\n# jupyter:\n#   slotbook:\n#     slots: {PART: {type: template, template: ${path}}}\n# ---\n\nPART\n`;

test('only new and changed files are read again', async () => {
  const files: any = { '10.py': 'a = 1', '9.py': 'b = 1', 'bad.ipynb': '{', 'gone.py': '' };
  const { reads, refreshed } = catalogueOf(files);
  await refreshed();
  files['9.py'] = 'b = 2';
  delete files['gone.py'];
  const { entries } = await refreshed();
  expect(reads).toEqual(['9.py']);
  expect(entries.map(({ id, text }) => [id, text])).toEqual([
    ['acme:9.py', 'b = 2'],
    ['acme:10.py', 'a = 1'],
    ['acme:bad.ipynb', '']
  ]);
});

test("a template's error passes when the template that it uses appears", async () => {
  const files = { 'a/whole.py': using('../parts/one.py') };
  const { refreshed } = catalogueOf(files);
  expect((await refreshed()).entries[0].error).toContain('parts/one.py');
  files['parts/one.py'] = 'print(ITEM)';
  expect((await refreshed()).entries.map(({ error }) => error)).toEqual([undefined, undefined]);
});

test('a source that fails keeps the templates last seen', async () => {
  const { source, refreshed } = catalogueOf({ 'one.py': '' });
  await refreshed();
  source.list = () => Promise.reject(new Error('No line'));
  expect(await refreshed()).toMatchObject({ error: 'No line', entries: [{ id: 'acme:one.py' }] });
});

test('a source is never asked for a path above its own', async () => {
  const { catalogue, reads } = catalogueOf({ 'whole.py': using('../other.py') });
  await expect(catalogue.load('acme:a/../../other.py')).rejects.toThrow('outside the templates');
  await expect(catalogue.load('acme:whole.py')).rejects.toThrow('outside the templates');
  expect(reads).toEqual(['whole.py']);
});
