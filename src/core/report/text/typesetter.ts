/** Sets maths with KaTeX, at export, so that the page needs no script for it. */
import katex from 'katex';
import { MATHS_FONTS, MATHS_STYLE } from '../../../generated/report-maths.js';

/** What JupyterLab's MathJax knows and KaTeX does not. */
const MATHJAX_MACROS = {
  '\\mbox': '\\text{#1}',
  '\\hfill': '\\quad',
  '\\label': '\\@firstoftwo{}{#1}',
  '\\require': '\\@firstoftwo{}{#1}',
  '\\ref': '\\text{#1}',
  '\\eqref': '\\text{(#1)}',
  '\\DeclareMathOperator': '\\gdef#1{\\operatorname{#2}}'
};

/** JupyterLab numbers no equation unless it has a `\tag`, and lets any macro be defined again. */
function fromMathJax(tex: string): string {
  return tex
    .replace(/\\begin\{eqnarray\*?\}/g, '\\begin{darray}{rcl}')
    .replace(/\\end\{eqnarray\*?\}/g, '\\end{darray}')
    .replace(/\\(begin|end)\{multline\*?\}/g, '\\$1{gather}')
    .replace(/\\(begin|end)\{(equation|align|alignat|gather)\}/g, '\\$1{$2*}')
    .replace(/\\DeclareMathOperator\*/g, '\\DeclareMathOperator')
    .replace(
      /\\(?:re)?newcommand\s*(?:\{(\\[a-zA-Z]+)\}|(\\[a-zA-Z]+))/g,
      '\\providecommand{$1$2}{}\\renewcommand{$1$2}'
    );
}

/** One for each page, since a macro holds from its definition to the end. */
export class Typesetter {
  private readonly macros = { ...MATHJAX_MACROS };
  private readonly classes = new Set<string>();

  /** Throws KaTeX's error for a formula that it cannot read. */
  render(tex: string, display: boolean): string {
    const html = katex.renderToString(fromMathJax(tex), {
      displayMode: display || /\\begin\{(equation|align|gather|eqnarray)\*?\}/.test(tex),
      macros: this.macros,
      globalGroup: true,
      strict: 'ignore',
      maxSize: 100,
      maxExpand: 10_000
    });
    for (const [, names] of html.matchAll(/class="([^"]*)"/g)) {
      names.split(' ').forEach(name => this.classes.add(name));
    }
    return html;
  }

  /** The style sheet, with only the fonts that the rendered formulas can use. */
  style(): string {
    const uses = (names: string[]): boolean => names.some(name => this.classes.has(name));
    const fonts = MATHS_FONTS.filter(({ conditions }) => conditions.every(uses));
    return fonts.map(({ rule }) => rule).join('') + MATHS_STYLE;
  }
}
