import { describe, expect, test } from '@jest/globals';
import { HISTOGRAM_MIME_TYPE, readOutput } from '../../../src/core/histogram/counts/index.js';
import { exportNotebook } from '../../../src/core/report/index.js';
import { askPython } from '../../support/python.js';
import { code, display, markdown, notebook, PIXEL, stream } from './notebooks.js';
import { exportCells, exportOutput } from './pages.js';

const PLOTLY = 'application/vnd.plotly.v1+json';
const VEGA_LITE = 'application/vnd.vegalite.v5+json';
const WIDGET = 'application/vnd.jupyter.widget-view+json';

test.each(['png', 'jpeg', 'gif'])('a %s keeps its size and alt text', async kind => {
  const type = `image/${kind}`;
  const metadata = { [type]: { width: 40, height: 30, alt: 'A "dot"' } };
  const { main } = await exportOutput({ [type]: `${PIXEL}\n`, 'text/plain': 'no' }, {}, metadata);
  expect(main).toContain(
    `alt="A &quot;dot&quot;" width="40" height="30" src="data:${type};base64,${PIXEL}"`
  );
});

test.each([
  [{ 'application/pdf': 'AAAA' }, 'application/pdf cannot be shown'],
  [{ 'image/png': '"><b>' }, 'not base64'],
  [{ 'application/javascript': 'go()' }, 'only in a trusted export'],
  [{ 'text/html': '<div id="a"></div><script>go()</script>' }, 'only in a trusted export'],
  [{ 'text/html': '<iframe src="https://example.org/v"></iframe>' }, 'https://example.org/v'],
  [{ [WIDGET]: { model_id: 'gone' } }, 'does not hold its state'],
  [{ [PLOTLY]: 7 }, 'chart is damaged'],
  [{ [PLOTLY]: { data: [{ type: 'choropleth' }] } }, 'needs the network'],
  [{ [VEGA_LITE]: { data: { url: 'cars.json' } } }, 'needs the network'],
  [{ [HISTOGRAM_MIME_TYPE]: { version: 99 } }, 'version']
])('%j gets a placeholder and a warning', async (data, reason) => {
  const { html, main, warnings } = await exportOutput(data);
  expect(main).toMatch(/slotbook-placeholder[^>]*>[^<]+/);
  expect(main).toContain(reason);
  expect(warnings).toEqual([expect.stringContaining(reason)]);
  expect(html).not.toContain('<script');
});

test('an output that needs its script shows the picture that it brought', async () => {
  const { main, warnings } = await exportOutput({
    'text/html': 'Loading<script>go()</script>',
    'image/png': PIXEL
  });
  expect(main).toContain(PIXEL);
  expect(warnings).toEqual([expect.stringContaining('image/png form is shown instead')]);
});

test('a trusted frame says which file it lacks', async () => {
  const data = { 'text/html': '<iframe\n width="9"\n src="map.html"></iframe>' };
  const { warnings } = await exportOutput(data, { trust: true });
  expect(warnings).toEqual([expect.stringContaining('map.html, which is not included')]);
});

test('a chart taken out of HTML keeps the text around it', async () => {
  const call = 'Plotly.newPlot("a-1", [{"name": "] \\" }"}], {"height": 9}, {})';
  const { main } = await exportOutput({ 'text/html': `<p>Sales</p><script>${call}</script>` });
  expect(main).toContain('<p>Sales</p>');
  expect(JSON.parse(/json">(.*?)<\/script/.exec(main)![1])).toEqual({
    data: [{ name: '] " }' }],
    layout: { height: 9 },
    config: {}
  });
});

test('a warning names the cell by its place in the notebook', async () => {
  const removed = code('a', [], { tags: ['remove-cell'] });
  const { warnings } = await exportCells([removed, markdown('a'), markdown('![](a.png)')]);
  expect(warnings).toEqual([expect.stringMatching(/^3: /)]);
});

test('a widget that holds itself is drawn once', async () => {
  const model = (model_name, state) => ({ model_name, model_module: '@jupyter-widgets/x', state });
  const state = {
    box: model('VBoxModel', { children: ['IPY_MODEL_box', 'IPY_MODEL_pick', 'IPY_MODEL_out'] }),
    pick: model('DropdownModel', { description: 'Year', _options_labels: ['07', '08'], index: 1 }),
    out: model('OutputModel', {
      outputs: [stream('said'), display({ [WIDGET]: { model_id: 'box' } })]
    })
  };
  const widgets = { 'application/vnd.jupyter.widget-state+json': { state } };
  const cells = [code('', [display({ [WIDGET]: { model_id: 'box' } })])];
  const { main } = await exportCells(cells, {}, { widgets });
  expect(main.match(/Year <output>08|said/g)).toEqual(['Year <output>08', 'said']);
});

describe('size', () => {
  test('a page of 100 plain cells has no script or font, and little else of ours', async () => {
    const cells = Array.from({ length: 50 }, (_, i) => [
      markdown(`## Step ${i}`),
      code('print(1)', [stream('1')])
    ]);
    const { html, policy } = await exportCells(cells.flat());
    expect(html).not.toMatch(/<script|@font-face/);
    expect(html.length).toBeLessThan(50_000);
    expect(policy).toContain("default-src 'none'; script-src 'none'");
  });

  test('a chart library is embedded once, in the smallest build that draws every chart', async () => {
    const builds = async (...types) => {
      const outputs = types.map(type => display({ [PLOTLY]: { data: [{ type }] } }));
      const { html } = await exportCells([code('', outputs)]);
      expect(html).not.toContain('vegaLite');
      return html.match(/(?<=\* plotly\.js \()\w+/g);
    };
    expect(await builds('bar', 'heatmap')).toEqual(['cartesian']);
    expect(await builds('bar', 'scattergl', 'bar')).toEqual(['strict']);
  });
});

describe('a histogram', () => {
  const bundle = askPython(
    `import slotbook
shown = slotbook.histogram({"</script>'": [*range(60), 777.25, 1000]}, "</script>'", bins=2)
result = shown._repr_mimebundle_()`
  );
  const cells = [code('', [display(bundle)])];
  const storedBins = payload => readOutput(payload).tables[0].axes[0].edges.length - 1;
  const inPage = ({ main }) =>
    JSON.parse(/data-slotbook-histogram='([^']*)'/.exec(main)![1]).output;

  test('keeps its fine bins, its column name as text, and an SVG', async () => {
    const page = await exportCells(cells);
    expect(storedBins(inPage(page))).toBeGreaterThan(2);
    expect(page.main).toContain('<svg');
    expect(page.main).not.toContain('</script>');
  });

  test('keeps only the bins shown on request, in a page and in a notebook', async () => {
    const options = { shownBinsOnly: true };
    expect(storedBins(inPage(await exportCells(cells, options)))).toBe(2);
    const [cell]: any = (await exportNotebook(notebook(cells), options)).cells;
    expect(storedBins(cell.outputs[0].data[HISTOGRAM_MIME_TYPE])).toBe(2);
  });
});

test('an export reports its progress, and stops when told to', async () => {
  const controller = new AbortController();
  const seen: number[][] = [];
  const onProgress = (done, total) => void (seen.push([done, total]) === 2 && controller.abort());
  const exported = exportCells([code('a'), code('b'), code('c')], {
    onProgress,
    signal: controller.signal
  });
  await expect(exported).rejects.toMatchObject({ name: 'AbortError' });
  expect(seen.join(' ')).toBe('1,3 2,3');
});
