/** GitHub-flavoured Markdown to HTML that is yet to be sanitised. */
import MarkdownIt, { type Token } from 'markdown-it';
import { DEEPEST_NESTING } from '../../markdown/blocks.js';
import { findInMarkdown, type Formula } from '../../markdown/maths.js';
import { diagramElement } from './diagrams.js';
import { markFormulas } from './formulas.js';
import { highlight } from './highlight.js';

const parser = new MarkdownIt({ html: true, linkify: true, maxNesting: DEEPEST_NESTING });

// The sanitiser judges addresses, and unlike markdown-it it lets an image be an SVG.
parser.validateLink = () => true;
// GitHub links "www.…" but not every dotted word, which "setup.py" would be.
parser.linkify.set({ fuzzyLink: false }).add('www.', {
  validate: (text, at) => /^[\w-]+\.[^\s<]*[\w/]/.exec(text.slice(at, at + 2000))?.[0].length ?? 0,
  normalize(match) {
    match.url = `http://${match.url}`;
  }
});
parser.renderer.rules.fence = parser.renderer.rules.code_block = (tokens, index) =>
  `<pre tabindex="0"><code>${tokens[index].content}</code></pre>\n`;

const isCode = ({ type }: Token): boolean => type === 'fence' || type === 'code_block';

function addCheckbox({ children }: Token): void {
  const first = children?.[0];
  const box = first?.type === 'text' && /^\[([ xX])\] /.exec(first.content);
  if (box) {
    const state = box[1] === ' ' ? 'aria-label="To do"' : 'aria-label="Done" checked';
    const text = parser.utils.escapeHtml(first.content.slice(3));
    first.type = 'html_inline';
    first.content = `<input type="checkbox" disabled ${state}>${text}`;
  }
}

export async function markdownToHtml(
  source: string,
  formulas: Formula[],
  warn: (message: string) => void
): Promise<string> {
  const text = source.replace(/\r\n?/g, '\n');
  // Maths comes out before Markdown can read its stars, underscores and bars, as in JupyterLab.
  const tokens = parser.parse(markFormulas(text, findInMarkdown(text), formulas), {});
  if (tokens.some(({ level }) => level >= DEEPEST_NESTING - 1)) {
    warn('Lists or quotations are nested too deeply, so the end of this text is left out.');
  }
  for (const [index, token] of tokens.entries()) {
    if (isCode(token)) {
      const [language] = token.info.trim().split(/\s/);
      const content = token.content.replace(/\n$/, '');
      const isDiagram = language === 'mermaid';
      token.type = isDiagram ? 'html_block' : token.type;
      token.content = isDiagram ? diagramElement(content) : await highlight(content, language);
    } else if (token.type === 'inline' && tokens[index - 2]?.type === 'list_item_open') {
      addCheckbox(token);
    }
  }
  return parser.renderer.render(tokens, parser.options, {});
}
