/**
 * What an exported page embeds: its style and scripts, KaTeX's fonts, MathJax, and the makers'
 * builds of Plotly, Vega and Mermaid. Each large part is a module of its own, loaded only for a page that needs it.
 */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build, transform } from 'esbuild';
import { root } from '../project.js';

const pageFile = name => path.join(root, 'src', 'ui', 'report', 'page', name);
const readPackageFile = (name, encoding = 'utf8') =>
  fs.readFileSync(path.join(root, 'node_modules', name), encoding);
const constant = (name, type, value) =>
  `export const ${name}: ${type} = ${JSON.stringify(value)};\n`;

/** The page's policy allows a script by its hash, so the HTML parser must leave it as it is. */
function pageScript(text) {
  const source = text.replace(/\r\n?/g, '\n').replace(/<(\/script|!--)/gi, '\\x3C$1');
  if (source.includes('\0')) {
    throw new Error('A script of the report holds a NUL, which HTML cannot carry.');
  }
  return { source, hash: `sha256-${createHash('sha256').update(source).digest('base64')}` };
}

const scriptConstant = (name, text) =>
  constant(name, '{ source: string; hash: string }', pageScript(text));

async function bundle(name, globalName) {
  const { outputFiles } = await build({
    entryPoints: [pageFile(name)],
    globalName,
    bundle: true,
    minify: true,
    write: false
  });
  return outputFiles[0].text.trim();
}

/** The strict build draws WebGL traces without compiling code, which the policy forbids. */
const PLOTLY = 'plotly.js-strict-dist-min/plotly-strict.min.js';
const PLOTLY_CARTESIAN = 'plotly.js-cartesian-dist-min/plotly-cartesian.min.js';

function tracesOf(file) {
  const names = readPackageFile(file).match(/(?<=moduleType:"trace",name:")\w+/g);
  if (!names?.includes('scatter')) {
    throw new Error(`${file} no longer names its traces as it did.`);
  }
  return names;
}

async function style(...names) {
  const css = names.map(name => fs.readFileSync(pageFile(`${name}.css`), 'utf8')).join('');
  return (await transform(css, { loader: 'css', minify: true })).code.trim();
}

async function page() {
  const common = await style('layout', 'text', 'code', 'outputs', 'tables', 'print');
  const guest =
    '<meta charset="utf-8"><style>body{margin:0;font:14px system-ui,sans-serif}</style>' +
    `<script>${await bundle('frame-guest.ts')}</script>`;
  return (
    constant('PAGE_STYLE', 'string', common) +
    constant('NOTES_STYLE', 'string', await style('notes')) +
    constant('DOWNLOADS_STYLE', 'string', await style('downloads')) +
    constant('PLOTLY_TRACES', 'string[]', tracesOf(PLOTLY)) +
    constant('CARTESIAN_TRACES', 'string[]', tracesOf(PLOTLY_CARTESIAN)) +
    constant('FRAME_GUEST', 'string', guest) +
    constant(
      'SETTLE_SCRIPT',
      'string',
      `${await bundle('settling.ts', 'slotbookPage')}slotbookPage.settle()`
    ) +
    scriptConstant('CHART_SCRIPT', await bundle('charts.ts')) +
    scriptConstant('PAPER_SCRIPT', await bundle('paper.ts')) +
    scriptConstant('PRINT_SCRIPT', await bundle('print-request.ts')) +
    scriptConstant('TABLE_SCRIPT', await bundle('tables/index.ts')) +
    scriptConstant('VIEW_SCRIPT', await bundle('views.ts')) +
    scriptConstant('DIAGRAM_SCRIPT', await bundle('diagrams.ts')) +
    scriptConstant('FRAME_SCRIPT', await bundle('frames.ts'))
  );
}

/** A heading called "exports" is a global too, which must not be taken for a module system. */
function library(...files) {
  const text = files.map(file => readPackageFile(file).replace(/^\/\/# sourceMappingURL=.*/m, ''));
  return scriptConstant(
    'LIBRARY',
    `(function(module,exports,define){${text.join('\n;')}\n}).call(self)`
  );
}

/**
 * Each font with the conditions under which a page needs it. A condition is a list of KaTeX's
 * classes, of which the page must use one: for the family, and for a bold or italic face.
 */
function maths() {
  const css = readPackageFile('katex/dist/katex.min.css');
  const style = css.replace(/@font-face\{[^}]*\}/g, '');
  const classesWith = declaration =>
    [...style.matchAll(/([^{}]*)\{([^}]*)\}/g)]
      .filter(([, , body]) => body.includes(declaration))
      .flatMap(([, selectors]) => selectors.split(','))
      .map(selector => selector.match(/(?<=\.)[\w-]+/g).at(-1));
  const fonts = [...css.matchAll(/@font-face\{([^}]*?)src:url\((.*?\.woff2)\)/g)].map(
    ([, descriptors, file]) => {
      const family = /KaTeX_\w+/.exec(descriptors)[0];
      const isDefault = /Main-Regular/.test(file);
      const faces = [
        ...(file.includes('Bold') ? ['font-weight:700'] : []),
        ...(file.includes('Italic') ? ['font-style:italic'] : [])
      ];
      // The main family is inherited, so its faces depend on no class of their own.
      const needs = family === 'KaTeX_Main' ? faces : [family, ...faces];
      const conditions = needs.map(classesWith);
      if (family === 'KaTeX_Main' && !isDefault) {
        const elsewhere = ['Math', 'SansSerif', 'Fraktur'].flatMap(n => classesWith(`KaTeX_${n}`));
        conditions.forEach((names, index) => {
          conditions[index] = names.filter(name => !elsewhere.includes(name));
        });
      }
      const data = readPackageFile(`katex/dist/${file}`, 'base64');
      return {
        conditions,
        rule: `@font-face{${descriptors}src:url(data:font/woff2;base64,${data})}`
      };
    }
  );
  return (
    constant('MATHS_STYLE', 'string', style.trim()) +
    constant('MATHS_FONTS', '{ conditions: string[][]; rule: string }[]', fonts)
  );
}

/** Bundled here, since its package is twenty times the size of what an export uses. */
async function mathJax() {
  const { outputFiles } = await build({
    entryPoints: [path.join(root, 'scripts', 'generate', 'report-mathjax.js')],
    bundle: true,
    minify: true,
    write: false,
    globalName: 'bundled',
    // Without this, MathJax reads its version from a file.
    define: { PACKAGE_VERSION: '"3"' }
  });
  const type = '() => { render(tex: string, display: boolean): string; style(): string }';
  return `// @ts-nocheck\n${outputFiles[0].text}export const createMathJax: ${type} = bundled.createMathJax;\n`;
}

/** The histogram's script, which an earlier generator wrote, with its hash. */
async function histogram() {
  const file = path.join(root, 'src', 'generated', 'histogram-page.ts');
  const { code } = await transform(fs.readFileSync(file, 'utf8'), { loader: 'ts' });
  const parts = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return (
    constant('HISTOGRAM_STYLE', 'string', parts.HISTOGRAM_PAGE_STYLE) +
    scriptConstant('HISTOGRAM_SCRIPT', parts.HISTOGRAM_PAGE_SCRIPT)
  );
}

export default async function generate() {
  return {
    'report-page.ts': await page(),
    'report-histogram.ts': await histogram(),
    'report-maths.ts': maths(),
    'report-mathjax.ts': await mathJax(),
    // It finds itself through a global, so it cannot be wrapped.
    'report-mermaid.ts': scriptConstant('LIBRARY', readPackageFile('mermaid/dist/mermaid.min.js')),
    'report-plotly.ts': library(PLOTLY),
    'report-plotly-cartesian.ts': library(PLOTLY_CARTESIAN),
    'report-vega.ts': library(
      'vega/build/vega.min.js',
      'vega-lite/build/vega-lite.min.js',
      'vega-embed/build/vega-embed.min.js'
    )
  };
}
