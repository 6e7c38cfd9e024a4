import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { lab } from 'd3-color';
import { loadBrand } from '../../../src/core/report/brand/index.js';
import { findBrand } from '../../../src/node/files/brand.js';
import { PIXEL } from './notebooks.js';

const FILES = {
  'logo.png': Buffer.from(PIXEL, 'base64'),
  'white.svg': Buffer.from('<svg></svg>'),
  'a.woff2': Buffer.from('wOF2 font'),
  '.env': Buffer.from('KEY=1')
};

async function brandOf(text) {
  const warnings: string[] = [];
  const read = async name => FILES[name] ?? Promise.reject(new Error('No such file.'));
  const brand = await loadBrand(
    { findBrand: async () => ({ name: '_brand.yml', text, read }) },
    message => warnings.push(message)
  );
  return { ...brand, warnings };
}

test('colours come by name from the palette, and reach links and histograms', async () => {
  const { css, warnings } = await brandOf(`
color:
  palette: {blue: "#123c69", rust: "rgb(170, 60, 20)", white: "#fff", grey: "#777"}
  primary: blue
  background: "#fffdf7"
typography:
  headings: {color: primary, weight: semi-bold}`);
  expect(css).toContain('--page:light-dark(#fffdf7,#14171c)');
  expect(css).toMatch(/--accent:light-dark\(#123c69,#(?!123c69)/);
  expect(css.match(/(?<=series-[12]:light-dark\()#\w+/g)).toEqual(['#123c69', '#aa3c14']);
  expect(css).toMatch(/h6\{font-weight:600;color:light-dark\(#123c69/);
  expect(warnings).toEqual([]);
});

test('a pale colour is darkened for text only, and a dark background opens the page dark', async () => {
  const { css } = await brandOf('color: {primary: "#ffd400"}');
  expect(css).toContain('--slotbook-series-1:light-dark(#ffd400,#ffd400)');
  expect(css).toMatch(/--accent:light-dark\(#[6-9]\w+,#ffd400\)/);
  const dark = await brandOf('color: {background: "#101820", foreground: white}');
  expect(dark.css).toContain(
    '--page:light-dark(#ffffff,#101820);--ink:light-dark(#1d232b,#ffffff)'
  );
  expect(dark.css).toContain('color-scheme:dark');
});

test.each([
  ['background: transparent', '--page:light-dark(#ffffff,#14171c)'],
  ['background: "#0000ff11"', '--page:light-dark(#eeeeff,#14171c)'],
  ['foreground: "rgba(0, 0, 0, 0.8)"', '--ink:light-dark(#333333,'],
  ['primary: navy, link: "#aa0000"', 'a:where([href]){color:light-dark(#aa0000,']
])('the colour %s', async (given, expected) => {
  expect(await brandOf(`color: {${given}}`)).toMatchObject({
    css: expect.stringContaining(expected),
    warnings: []
  });
});

test.each([
  'primary: "#e8a317"',
  'primary: "#0b6e4f", palette: {a: "#0c7052", b: "#e4604e"}',
  'primary: "#001a4d", secondary: "#2a55b0"'
])('under the colours %s, no two groups look alike', async given => {
  const { css } = await brandOf(`color: {${given}}`);
  const pairs = [...css.matchAll(/series-\d:light-dark\((#\w+),(#\w+)/g)];
  expect(pairs).toHaveLength(9);
  for (const colours of [1, 2].map(scheme => pairs.map(pair => lab(pair[scheme])))) {
    const gaps = colours.flatMap((one, at) =>
      colours.slice(0, at).map(other => Math.hypot(...[...'lab'].map(k => one[k] - other[k])))
    );
    expect(Math.min(...gaps)).toBeGreaterThan(15);
  }
});

test.each([
  ['logo: logo.png\nmeta: {name: Acme}', ['Acme']],
  ['logo: {path: logo.png, alt: A}', ['A']],
  ['logo: {images: {wide: {path: logo.png, alt: W}}, small: white.svg, medium: wide}', ['W']],
  ['logo: {large: {light: logo.png, dark: white.svg}}', ['Logo', 'Logo']],
  ['logo: {light: logo.png, dark: {path: white.svg, alt: D}}', ['Logo', 'D']],
  ['', []]
])('the logo of %j', async (text, labels) => {
  const { logo, warnings } = await brandOf(text);
  expect(logo.match(/(?<=alt=")\w+(?=" src="data:image)/g) ?? []).toEqual(labels);
  expect(warnings).toEqual([]);
});

test("a font's files are embedded, and its name stays a name", async () => {
  const family = JSON.stringify('A"}</style>');
  const { css } = await brandOf(`
typography:
  fonts: [{family: ${family}, source: file, files: [{path: a.woff2, weight: bold}]}]
  base: ${family}
  monospace: {family: Fira Code}`);
  expect(css).toContain(`font-weight:700;src:url(data:font/woff2;base64,${btoa('wOF2 font')})`);
  expect(css).toContain('--slotbook-font:"A\\22 \\7d \\3c \\2f style\\3e ",var(--sans)');
  expect(css).toContain('pre{font-family:"Fira Code",var(--mono)}');
});

test.each([
  ['color: {primary: bleu}', 'color.primary is "bleu", which is no colour'],
  ['color:\n  primary: #123456', 'Put a colour that starts with # in quotation marks'],
  ['color: {primary: secondary, secondary: "red;}*{display:none"}', 'which is no colour'],
  ['logo: https://example.org/a.png', 'Nothing is fetched'],
  ['logo: .env', 'not an image'],
  ['typography: {base: A, fonts: [{family: A, files: [{path: .env}]}]}', 'not a font'],
  ['typography: {base: Jura, fonts: [{family: Jura, source: google}]}', 'Jura will show only where']
])('%j is a warning', async (text, reason) => {
  const { css, logo, warnings } = await brandOf(text);
  expect(warnings[0]).toContain(reason);
  expect(new Set(warnings).size).toBe(warnings.length);
  expect(css + logo).not.toMatch(/http|base64|display/);
});

test('a damaged brand is refused with its place', async () => {
  await expect(brandOf('color:\n  a: [')).rejects.toThrow(/^_brand\.yml:2:\d+: This is not YAML/);
});

test('on disk the nearest brand counts, up to the top of the repository', async () => {
  const top = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-brand-')));
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(top, name)), { recursive: true });
    fs.writeFileSync(path.join(top, name), text);
  };
  const found = () => findBrand(path.join(top, 'project/a/b'));
  try {
    write('_brand.yml', 'outside');
    write('project/a/b/notebook.ipynb', '');
    write('project/.git/HEAD', '');
    expect(await found()).toBeUndefined();
    write('project/_brand/_brand.yml', 'far');
    write('project/logo.png', 'logo');
    const far = (await found())!;
    expect([far.text, String(await far.read('../logo.png'))]).toEqual(['far', 'logo']);
    await expect(far.read('../../_brand.yml')).rejects.toThrow('outside');
    write('project/a/_brand.yaml', 'near');
    expect((await found())!.text).toBe('near');
  } finally {
    fs.rmSync(top, { recursive: true });
  }
});
