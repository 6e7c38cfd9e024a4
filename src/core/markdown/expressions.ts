/** Inline expressions: Quarto's `` `{python} x` `` and MyST's `` {eval}`x` ``. */
import { parser, GFM } from '@lezer/markdown';
import { isEscaped, type Span } from '../text/edits.js';
import { mayHoldExpressions, PREFIX, ROLE } from './expressions-syntax.js';

/** From the role or first backtick to the last backtick. */
export interface InlineExpression extends Span {
  /** The Python as it is written. */
  code: Span;
  /** The Python on one line, which is also the key of its result. */
  expression: string;
}

const markdown = parser.configure(GFM);

/** The expressions of a Markdown cell, in order. Code blocks and HTML comments hold none. */
export function findExpressions(source: string): InlineExpression[] {
  const found: InlineExpression[] = [];
  if (!mayHoldExpressions(source)) {
    return found;
  }
  markdown.parse(source).iterate({
    enter({ name, node, from, to }) {
      if (name !== 'InlineCode') {
        return;
      }
      const inside = { from: node.firstChild!.to, to: node.lastChild!.from };
      const start = from - ROLE.length;
      const hasRole = start >= 0 && source.startsWith(ROLE, start) && !isEscaped(source, start);
      const prefix = hasRole ? '' : PREFIX.exec(source.slice(inside.from, inside.to))?.[0];
      const code = { from: inside.from + (prefix?.length ?? 0), to: inside.to };
      // A further line starts with the marks of its quotation, and a table's cell escapes its bars.
      const text = source
        .slice(code.from, code.to)
        .replace(/\n[ \t>]*/g, ' ')
        .trim();
      const inTable = node.matchContext(['TableCell']) || node.parent?.matchContext(['TableCell']);
      if (prefix !== undefined && text) {
        const expression = inTable ? text.replaceAll('\\|', '|') : text;
        found.push({ from: hasRole ? start : from, to, code, expression });
      }
    }
  });
  return found;
}
