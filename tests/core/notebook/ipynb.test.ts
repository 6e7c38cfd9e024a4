import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { SlotbookError } from '../../../src/core/errors.js';
import { parseJson } from '../../../src/core/json/decoding.js';
import {
  checkNotebookSize,
  readNotebook,
  writeNotebook
} from '../../../src/core/notebook/ipynb.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';
import { nbformatFaults } from './jupytext.js';

/** One notebook as nbformat writes it in each version, and as nbformat upgrades that to 4.5. */
const versions: Record<string, { text: string; upgraded: string }> = askPython(`
import copy, nbformat
from nbformat import v4
notebook = v4.new_notebook(metadata={"title": "é"}, cells=[
    v4.new_markdown_cell("## Heading"),
    v4.new_markdown_cell("Two\\nlines"),
    v4.new_raw_cell(""),
    v4.new_code_cell("a\\nb\\n", execution_count=3, metadata={"collapsed": True}, outputs=[
        v4.new_output("stream", name="stderr", text="x\\ny\\n"),
        v4.new_output("execute_result", {"text/plain": "1\\n2", "application/json": {"a": [1]}}, execution_count=3),
        v4.new_output("display_data", {"image/png": "QUJD\\n"}, metadata={"image/png": {"width": 2}}),
        v4.new_output("error", ename="E", evalue="v", traceback=["t"]),
    ]),
])
def both(text):
    upgraded = v4.upgrade(nbformat.reads(text, 4))
    return {"text": text, "upgraded": nbformat.writes(upgraded)}
result = {"3": both(nbformat.writes(copy.deepcopy(notebook), 3)), "4.5": both(nbformat.writes(notebook))}
for cell in notebook.cells:
    del cell["id"]
for minor in range(5):
    notebook.nbformat_minor = minor
    result[f"4.{minor}"] = both(nbformat.writes(notebook))`);

const current = versions['4.5'].text;

test.each(Object.keys(versions))('nbformat %s is upgraded as nbformat does it', version => {
  const withoutIds = (text: string) => JSON.parse(text, (key, value) => (key === 'id' ? 0 : value));
  const { text, upgraded } = versions[version];
  expect(withoutIds(writeNotebook(readNotebook(text)))).toEqual(withoutIds(upgraded));
});

test('a notebook is written byte for byte as nbformat writes it', () => {
  const joined = JSON.stringify(JSON.parse(current), (key, value) =>
    ['source', 'text', 'text/plain'].includes(key) ? value.join('') : value
  );
  expect(writeNotebook(readNotebook(`\uFEFF${joined}`))).toBe(`${current}\n`);
});

test('what other tools leave out or repeat is repaired', () => {
  const cell = '{"cell_type": "code", "id": "same", "source": "1"}';
  const sloppy = readNotebook(
    `{"nbformat": 4, "cells": [${cell}, ${cell}], "metadata": {"a": NaN}}`
  );
  expect(sloppy.cells[0].id).toBe('same');
  expect(sloppy.metadata).toEqual({ a: null });
  expect(nbformatFaults([sloppy, readNotebook(versions['3'].text)])).toEqual([null, null]);
});

const withCell = (cell: string) => `{"nbformat": 4,\n"cells": [\n${cell}]}`;
test.each(
  [
    ['', 'n.ipynb: The file is empty'],
    ['version https://git-lfs.github.com/spec/v1', 'Git LFS pointer'],
    ['{"cells": [\n{"a', 'n.ipynb:2:4: The file ends before its JSON does'],
    ['{\n<<<<<<< HEAD\n', 'n.ipynb:2:1: The file has an unresolved merge conflict'],
    ['{"a": 1\n "b": 2}', 'n.ipynb:2:2: This is not valid JSON: expected "," or "}"'],
    ['[]', 'not a notebook'],
    ['{"nbformat": 5}', 'n.ipynb:1:14: This is nbformat 5'],
    ['{"nbformat": 4}', '"cells" must be a list, but is missing'],
    [withCell('7'), 'n.ipynb:3:1: Cell 1 must be a mapping, but is 7'],
    [withCell('{"cell_type": "sql"}'), 'n.ipynb:3:15: Cell 1: "cell_type" must be one of'],
    [
      withCell('{"cell_type": "raw", "source": [1]}'),
      'n.ipynb:3:32: Cell 1: "source" must be text'
    ],
    [withCell('{"cell_type": "raw", "metadata": {"tags": "a"}}'), '"tags" must be a list of texts'],
    [
      withCell('{"cell_type": "code", "source": "", "outputs": [{"output_type": "stream"}]}'),
      'n.ipynb:3:49: Cell 1, output 1: "text" must be text, but is missing'
    ],
    [withCell('['.repeat(100_000) + ']'.repeat(100_000)), 'nests more than 200 levels']
  ].map(([text, message]) => [message, text])
)('damage: %s', (message, text) => {
  expect(() => readNotebook(text, 'n.ipynb')).toThrow(message);
});

test('the size limit is named', () => {
  checkNotebookSize(500e6, 'n.ipynb');
  expect(() => readNotebook(' '.repeat(500e6 + 1), 'n.ipynb')).toThrow(/n\.ipynb: .*500 MB/);
});

test('a damaged notebook is refused by us, or can be written again', () => {
  const replace = (text: string, target: number, replacement: unknown) => {
    let count = 0;
    return JSON.stringify(JSON.parse(text), (_key, value) =>
      count++ === target ? replacement : value
    );
  };
  const text = fc.constantFrom(current, versions['3'].text);
  const damaged = fc.oneof(
    fc.tuple(text, fc.nat(70), fc.jsonValue({ maxDepth: 2 })).map(args => replace(...args)),
    fc
      .tuple(text, fc.nat(current.length), fc.nat(3), fc.string({ maxLength: 2 }))
      .map(([whole, at, cut, insert]) => whole.slice(0, at) + insert + whole.slice(at + cut))
  );
  fc.assert(
    fc.property(damaged, input => {
      let notebook;
      try {
        notebook = readNotebook(input);
      } catch (error) {
        expect(error).toBeInstanceOf(SlotbookError);
        return;
      }
      expect(readNotebook(writeNotebook(notebook)).cells).toHaveLength(notebook.cells.length);
    }),
    seeded(1500)
  );
});

test('the search for a fault passes over all valid JSON', () => {
  fc.assert(
    fc.property(fc.json(), json => {
      expect(parseJson(`[${json}, NaN]`, 'f')).toEqual([JSON.parse(json), null]);
    }),
    seeded(300)
  );
});
