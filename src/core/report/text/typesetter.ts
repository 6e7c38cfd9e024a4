/**
 * Sets maths at export, so that the page needs no script for it. KaTeX is small and quick, and its
 * formulas are text. What it refuses goes to MathJax, which is what JupyterLab uses.
 */
import katex from 'katex';
import { MATHS_FONTS, MATHS_STYLE } from '../../../generated/report-maths.js';
import type { createMathJax } from '../../../generated/report-mathjax.js';
import { escapeHtml } from '../markup.js';

/** What JupyterLab's MathJax knows and KaTeX does not. */
const MATHJAX_MACROS = {
  '\\mbox': '\\text{#1}',
  '\\hfill': '\\quad',
  '\\label': '\\@firstoftwo{}{#1}',
  '\\require': '\\@firstoftwo{}{#1}',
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

const DEFINES = /\\(?:(?:re)?new(?:command|environment)|def|let|Declare\w+|definecolor)(?![a-z])/;

/** KaTeX would show in red what it does not trust, and say nothing. */
function trustLinks({ command, url = '' }: { command: string; url?: string }): true {
  if (/^\\(?:href|url)$/.test(command) && /^(?:https?:|mailto:|#)/i.test(url)) {
    return true;
  }
  throw new Error(`${command} is not allowed here`);
}

/** One for each page, since a macro holds from its definition to the end. */
export class Typesetter {
  private readonly macros = { ...MATHJAX_MACROS };
  private readonly classes = new Set<string>();
  private mathJax?: ReturnType<typeof createMathJax>;
  private usesMathJax = false;
  /** The formulas with definitions that only KaTeX has seen. */
  private readonly definitions: string[] = [];

  /** Throws MathJax's error for a formula that neither can read. */
  async render(tex: string, display: boolean): Promise<string> {
    try {
      const html = this.byKatex(tex, display);
      this.definitions.push(...(DEFINES.test(tex) ? [tex] : []));
      return html;
    } catch {
      return this.byMathJax(tex, display);
    }
  }

  private async byMathJax(tex: string, display: boolean): Promise<string> {
    this.mathJax ??= (await import('../../../generated/report-mathjax.js')).createMathJax();
    for (const definition of this.definitions.splice(0)) {
      try {
        this.mathJax.render(definition, true);
      } catch {
        // It uses something of KaTeX's own. A formula that needs it is reported in its turn.
      }
    }
    const svg = this.mathJax.render(tex, display);
    this.usesMathJax = true;
    const role = svg.includes('<a ') ? 'group' : 'img';
    const label = `role="${role}" aria-label="${escapeHtml(tex)}"`;
    return `<span class="slotbook-mathjax" ${label}>${svg.replace(' role="img"', '')}</span>`;
  }

  private byKatex(tex: string, display: boolean): string {
    const html = katex.renderToString(fromMathJax(tex), {
      displayMode: display || /\\begin\{(equation|align|gather|eqnarray)\*?\}/.test(tex),
      macros: this.macros,
      globalGroup: true,
      strict: 'ignore',
      trust: trustLinks,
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
    const own = this.classes.size ? fonts.map(({ rule }) => rule).join('') + MATHS_STYLE : '';
    return own + (this.usesMathJax ? this.mathJax!.style() : '');
  }
}
