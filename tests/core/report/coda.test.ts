import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { stripCoda } from '../../../src/core/notebook/coda.js';
import { exportText } from '../../../src/core/report/formats.js';
import { readCases } from '../../support/cases.js';
import { code, markdown, notebook } from './notebooks.js';

const notebookOf = cells =>
  notebook(
    cells.map(([type, source]) =>
      type === 'code' ? code(source) : markdown(source, { cell_type: type })
    )
  );
const sources = ({ cells }) => cells.map(cell => cell.source);

test.each(readCases('coda'))('$name', ({ cells, keep }) => {
  expect(sources(stripCoda(notebookOf(cells))).map(text => text.trim())).toEqual(keep);
});

test('toEnd lets no heading close the Coda', () => {
  const cells = [code('a'), markdown('## Coda'), markdown('# Appendix'), code('b')];
  expect(sources(stripCoda(notebook(cells), { toEnd: true }))).toEqual(['a']);
});

const MARKER = 'CODA-SECRET';
const marked = () => JSON.parse(readFileSync('tests/fixtures/report/marked-coda.json', 'utf8'));

/** The text with its images decoded, since a marker in an image is in base64. */
const readable = text => text.replace(/iVBORw0KGgo[\w+/]*=*/g, atob);

test.each(['r.html', 'r.ipynb', 'r.py'])('%s holds no marker of the Coda', async name => {
  const asked: string[] = [];
  const readImage = async path => (asked.push(path), new Uint8Array());
  const text = readable(await exportText(marked(), name, { readImage, trust: true }));
  expect(text).not.toContain(MARKER);
  expect(text).not.toMatch(/plotly|katex_main/i);
  expect(asked).toEqual([]);
  const outputs =
    name === 'r.py' ? [] : ['kept image', 'kept widget', 'kept warning', 'kept error'];
  for (const kept of ['Kept title', 'kept_call', 'Kept text', 'Kept appendix', ...outputs]) {
    expect(text).toContain(kept);
  }
  expect(readable(await exportText(marked(), name, { keepCoda: true }))).toContain(MARKER);
});

test('stripCoda gives a notebook that shares nothing with the unchanged original', () => {
  const original = marked();
  const stripped = stripCoda(original);
  expect(readable(JSON.stringify(stripped))).not.toContain(MARKER);
  Object.assign(stripped.metadata.kernelspec as object, { name: 'changed' });
  expect(original).toEqual(marked());
});
