/** GitHub-flavoured Markdown to HTML that is yet to be sanitised. */
import MarkdownIt, { type StateCore, type Token } from 'markdown-it';
import { DEEPEST_NESTING } from '../../markdown/blocks.js';
import { proseDirective } from '../../markdown/containers.js';
import { findInMarkdown, type Formula } from '../../markdown/maths.js';
import { alertOpening, alerts } from './alerts.js';
import { diagramElement } from './diagrams.js';
import { numberedFootnotes, type Footnotes } from './footnotes.js';
import { markFormulas } from './formulas.js';
import { highlight } from './highlight.js';

const parser = new MarkdownIt({ html: true, linkify: true, maxNesting: DEEPEST_NESTING })
  .use(alerts)
  .use(numberedFootnotes);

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

const DIRECTIVE_OPTIONS = /^(?::[\w-]+:.*\n)+/;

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

/** Puts what each of MyST's directives holds in its place, within a box. */
function openDirectives(state: StateCore): void {
  const html = (content: string) =>
    Object.assign(new state.Token('html_block', '', 0), { content });
  const open = (token: Token): Token[] => {
    const directive = token.type === 'fence' && proseDirective(token.info);
    if (!directive) {
      return [token];
    }
    const inner: Token[] = [];
    parser.block.parse(token.content.replace(DIRECTIVE_OPTIONS, ''), parser, state.env, inner);
    const opening = alertOpening(directive.kind, parser.renderInline(directive.title));
    return [html(opening), ...inner.flatMap(open), html('</div>\n')];
  };
  if (state.tokens.some(({ type }) => type === 'fence')) {
    state.tokens = state.tokens.flatMap(open);
  }
}

parser.core.ruler.after('block', 'directives', openDirectives);

export async function markdownToHtml(
  source: string,
  formulas: Formula[],
  footnotes: Footnotes,
  warn: (message: string) => void
): Promise<string> {
  const text = footnotes.complete(source).replace(/\r\n?/g, '\n');
  const env = { before: footnotes.count };
  // Maths comes out before Markdown can read its stars, underscores and bars, as in JupyterLab.
  const tokens = parser.parse(markFormulas(text, findInMarkdown(text), formulas), env);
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
    } else if (token.type === 'footnote_open') {
      footnotes.count++;
    }
  }
  return parser.renderer.render(tokens, parser.options, env);
}
