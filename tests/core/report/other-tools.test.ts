import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { PIXEL } from './notebooks.js';
import { exportCells, exportOutput } from './pages.js';

const cellsOf = name =>
  JSON.parse(readFileSync(`tests/fixtures/report/${name}.ipynb`, 'utf8')).cells;

test("Data Wrangler's output is its text", async () => {
  const { main, warnings } = await exportCells(cellsOf('vscode-series'));
  expect(main).toContain('Name: crates');
  expect([main.includes('placeholder'), warnings]).toEqual([false, []]);
});

test("an old Altair chart is its picture, and scrapbook's data is nothing", async () => {
  const chart = await exportOutput({
    'application/vnd.vegalite.v2+json': { data: { url: 'cars.json' }, mark: 'bar' },
    'image/png': PIXEL,
    'text/plain': '<VegaLite 2 object>\n\nIf you see this message…'
  });
  expect([chart.main.includes(PIXEL), chart.warnings]).toEqual([true, []]);
  const scrap = await exportOutput({ 'application/scrapbook.scrap.json+json': { data: 41 } });
  expect([scrap.main.includes('slotbook-output'), scrap.warnings]).toEqual([false, []]);
});

test('an unknown output with nothing to show in its place is still a warning', async () => {
  const map = { 'application/geo+json': {}, 'text/plain': '<IPython.display.GeoJSON object>' };
  expect((await exportOutput(map)).warnings).toEqual([expect.stringContaining('geo+json')]);
});

test('an empty declaration spoils no other', async () => {
  const { html, warnings } = await exportCells(cellsOf('empty-declaration'));
  expect(html).toContain('#T_a1{background-color:gold}');
  expect(warnings).toEqual([]);
});

test("only a folium map's author is told of trust", async () => {
  const map = {
    'text/html':
      '<div style="width:100%;"><div style="height:0;padding-bottom:60%;">' +
      '<span style="color:#565656">Make this Notebook Trusted to load map: File -> Trust Notebook</span>' +
      '<iframe srcdoc="&lt;script&gt;L.map()&lt;/script&gt;"></iframe></div></div>',
    'text/plain': '<folium.folium.Map at 0x7f>'
  };
  const { main, warnings } = await exportOutput(map);
  expect(warnings).toEqual([expect.stringContaining('--trust')]);
  expect(main).toContain('slotbook-placeholder');
  expect(main).not.toMatch(/Trust Notebook|--trust|folium/);
  expect((await exportOutput(map, { trust: true })).main).toMatch(
    /^(?![^]*Trust Notebook)[^]*L\.map/
  );
});
