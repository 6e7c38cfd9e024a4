/** The part of MathJax that an export uses: TeX to SVG, with no DOM. report.js bundles it. */
import { liteAdaptor } from 'mathjax-full/js/adaptors/liteAdaptor.js';
import { RegisterHTMLHandler } from 'mathjax-full/js/handlers/html.js';
import { TeX } from 'mathjax-full/js/input/tex.js';
import { AllPackages } from 'mathjax-full/js/input/tex/AllPackages.js';
import { mathjax } from 'mathjax-full/js/mathjax.js';
import { SVG } from 'mathjax-full/js/output/svg.js';
import { SafeHandler } from 'mathjax-full/js/ui/safe/SafeHandler.js';

const adaptor = liteAdaptor();
SafeHandler(RegisterHTMLHandler(adaptor));

export function createMathJax() {
  const input = new TeX({
    // JupyterLab's packages, less the two that would show a mistake and not report it.
    packages: AllPackages.filter(name => name !== 'noerrors' && name !== 'noundefined'),
    macros: { require: ['', 1], label: ['', 1] },
    formatError(_, error) {
      throw new Error(error.message);
    }
  });
  const output = new SVG({ fontCache: 'none' });
  const document = mathjax.document('', {
    InputJax: input,
    OutputJax: output,
    safeOptions: { allow: { classes: 'none', cssIDs: 'none' }, safeProtocols: { file: false } }
  });
  return {
    render: (tex, display) => adaptor.outerHTML(document.convert(tex, { display })),
    style: () => adaptor.textContent(output.styleSheet(document))
  };
}
