/** GitHub's alerts, in the boxes that JupyterLab keeps from Bootstrap. */
import type { MarkdownIt } from 'markdown-it';
import alertPlugin from 'markdown-it-github-alerts';

/** `title` is HTML. */
export function alertOpening(kind: string, title: string): string {
  return `<div class="alert alert-${kind}">${title && `<p class="alert-title">${title}</p>`}\n`;
}

export function alerts(parser: MarkdownIt): void {
  parser.use(alertPlugin);
  parser.renderer.rules.alert_open = (tokens, index) => {
    const { type, title } = tokens[index].meta as Record<string, string>;
    return alertOpening(type, parser.renderInline(title));
  };
  // The plugin ends an alert where the first quotation inside it ends.
  parser.core.ruler.after('github-alerts', 'alert-ends', ({ tokens }) => {
    const tags: string[] = [];
    for (const token of tokens.filter(({ type }) => /^(?:alert|blockquote)_/.test(type))) {
      if (token.nesting > 0) {
        tags.push(token.tag);
      } else {
        token.tag = tags.pop()!;
      }
    }
  });
}
