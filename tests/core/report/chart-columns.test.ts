import { expect, test } from '@jest/globals';
import { convertNbToHtml } from '../../../src/core/report/index.js';
import { exportNotebook } from '../../../src/core/report/notebook.js';
import { askPython } from '../../support/python.js';
import { code, display, notebook } from './notebooks.js';

const VEGA_LITE = 'application/vnd.vegalite.v6.json';
const ALL = 'a.b badge bar datum day name salary team two words';

/** Each chart with the columns that it needs. */
const CHARTS = [
  ['c.mark_bar().encode(x="team", y="count()").properties(title="salary")', 'team'],
  ['c.mark_point(tooltip=True).encode(x="two words", y=r"a\\.b:Q")', 'a.b two words'],
  [
    'c.mark_bar().encode(x=alt.X("team", sort=alt.SortField("badge")), y="mean(salary)")',
    'badge salary team'
  ],
  ['c.mark_text().encode(x="yearmonth(day)", text="name", tooltip=["team"])', 'day name team'],
  [
    'c.mark_tick().encode(x="z:Q").transform_calculate(z="datum.bar + datum[\'two words\']")',
    'bar two words'
  ],
  [
    'c.mark_tick().encode(x="datum").transform_filter((alt.datum.team == "A") & (alt.datum.datum > 0))',
    'datum team'
  ],
  [
    'c.mark_bar().encode(x="key:N", y="sum(value):Q").transform_fold(["bar", "salary"])',
    'bar salary'
  ],
  [
    'c.mark_line().encode(x="datum", y="bar").transform_regression("datum", "bar", groupby=["team"])',
    'bar datum team'
  ],
  [
    'c.mark_tick().encode(x=alt.X(alt.repeat(), type="quantitative")).repeat(["bar", "badge"])',
    'badge bar'
  ],
  [
    '(c.mark_tick().encode(x="bar") + c.mark_rule().encode(x="max(badge)")).facet("team")',
    'badge bar team'
  ],
  [
    'c.mark_bar().encode(x="team", y=alt.Y("bar", aggregate={"argmax": "badge"}))',
    'badge bar team'
  ],
  ['c.mark_bar().encode(x="top.name:N").transform_aggregate(top="argmax(bar)")', 'bar name'],
  ['c.mark_tick().encode(x="bar").add_params(alt.selection_point(fields=["team"]))', 'bar team'],
  [
    'c.mark_tick().encode(x="z:Q").transform_calculate(z="datum[pick]").add_params(pick)',
    'badge bar'
  ],
  ['c.mark_tick().encode(x="z:Q").transform_calculate(z="datum[\'b\' + \'ar\']")', ALL],
  ['c.mark_tick(tooltip={"content": "data"}).encode(x="bar")', ALL]
];

const made = askPython(
  `import altair as alt, pandas as pd
d = pd.DataFrame({
    "team": list("AAB"), "name": ["Al", "Bo", "</script>"], "salary": [987654, 2, 3], "badge": [7, 9, 8],
    "bar": [1, 5, 2], "datum": [3, 1, 2], "a.b": [4, 5, 6], "two words": [9, 8, 7],
    "day": pd.date_range("2024-01-31", periods=3),
})
c = alt.Chart(d)
pick = alt.param(name="pick", value="bar", bind=alt.binding_select(options=["bar", "badge"]))
charts = [eval(code) for code in data]
first = alt.Chart(d.head(2)).mark_bar().encode(x="team", y="count()")
result = {
    "specs": [chart.to_dict() for chart in charts],
    "pages": [first._repr_mimebundle_()["text/html"], first.to_html()],
}`,
  CHARTS.map(([chart]) => chart)
);

async function exported(spec: any): Promise<any> {
  const { cells } = (await exportNotebook(
    notebook([code('c', [display({ [VEGA_LITE]: spec })])])
  )) as any;
  return cells[0].outputs[0].data[VEGA_LITE];
}

test('a chart keeps only the columns that it can use, and Vega draws it as before', async () => {
  const specs = await Promise.all(made.specs.map(exported));
  const columnsOf = ({ datasets }) =>
    Object.keys((Object.values(datasets) as any)[0][0])
      .sort()
      .join(' ');
  expect(specs.map((spec, i) => [CHARTS[i][0], columnsOf(spec)])).toEqual(CHARTS);
  const pictures = askPython(
    `import re, vl_convert
result = [[re.sub(r"clip\\d+", "", vl_convert.vegalite_to_svg(spec)) for spec in specs] for specs in data]`,
    [made.specs, specs]
  );
  expect(pictures[1]).toEqual(pictures[0]);
}, 60_000);

test("no export has the other columns, from Altair's HTML or from a widget", async () => {
  const outputs = made.pages.map(page => display({ 'text/html': page.split(/(?<=\n)/) }));
  const view = id => display({ 'application/vnd.jupyter.widget-view+json': { model_id: id } });
  const state = {
    box: { model_name: 'OutputModel', model_module: '@jupyter-widgets/output', state: { outputs } },
    live: { model_name: 'AnyModel', model_module: 'anywidget', state: { spec: made.specs[0] } }
  };
  const given = notebook([code('c', [...outputs, view('box'), view('live')])], {
    widgets: { 'application/vnd.jupyter.widget-state+json': { state } }
  });
  const copy = JSON.stringify(await exportNotebook(given));
  const page = await convertNbToHtml(given, { trust: true });
  expect([copy, page].map(text => /987654|badge\\*"/.test(text))).toEqual([false, false]);
  expect(copy.match(/\{\\?"team\\?":\\?"A\\?"\}/g)).toHaveLength(10);
  expect(page).toContain('{"team":"A"}');
  expect(JSON.stringify(given)).toContain('987654');
});

test('a map keeps its shapes, and an axis its dates', async () => {
  const row = { type: 'Feature', geometry: { type: 'Point', coordinates: [1, 2] } };
  const encoding = { x: { axis: { values: [{ year: 2024 }] } } };
  const spec = {
    mark: { type: 'geoshape' },
    data: { values: [{ ...row, owner: 'Al' }] },
    encoding
  };
  expect(await exported(spec)).toEqual({ ...spec, data: { values: [row] } });
});
