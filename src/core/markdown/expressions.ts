/** Inline expressions: Quarto's `` `{python} x` `` and MyST's `` {eval}`x` ``. */
import { isEscaped, type Span } from '../text/edits.js';
import { withProseExposed } from './containers.js';
import { parseMarkdown } from './contexts.js';
import { mayHoldExpressions, PREFIX, ROLE } from './expressions-syntax.js';

/** From the role or first backtick to the last backtick. */
export interface InlineExpression extends Span {
  /** The Python as it is written. */
  code: Span;
  /** The Python on one line, which is also the key of its result. */
  expression: string;
}

/** In HTML, what is never prose, and else what stands between equal runs of backticks. */
const IN_HTML =
  /<!--[^]*?(?:-->|$)|<(pre|code|script|style|textarea)\b[^]*?(?:<\/\1|$)|(?<!`)(`+)[^`]+\2(?!`)/gi;

/** The expression that a span between runs of `ticks` backticks is, if it is one. */
function expressionAt(source: string, { from, to }: Span, ticks: number): InlineExpression[] {
  const inside = { from: from + ticks, to: to - ticks };
  const start = from - ROLE.length;
  const hasRole = start >= 0 && source.startsWith(ROLE, start) && !isEscaped(source, start);
  // In Quarto, two backticks show the syntax itself.
  const prefix = hasRole
    ? ''
    : ticks === 1
      ? PREFIX.exec(source.slice(inside.from, inside.to))?.[0]
      : undefined;
  const code = { from: inside.from + (prefix?.length ?? 0), to: inside.to };
  // A further line starts with the marks of its quotation.
  const expression = source
    .slice(code.from, code.to)
    .replace(/\n[ \t>]*/g, ' ')
    .trim();
  return prefix !== undefined && expression
    ? [{ from: hasRole ? start : from, to, code, expression }]
    : [];
}

/** The expressions of a Markdown cell, in order. Code blocks and HTML comments hold none. */
export function findExpressions(source: string): InlineExpression[] {
  const found: InlineExpression[] = [];
  if (!mayHoldExpressions(source)) {
    return found;
  }
  parseMarkdown(withProseExposed(source)).iterate({
    enter({ name, node, from, to }) {
      if (name === 'InlineCode') {
        const inTable =
          node.matchContext(['TableCell']) || node.parent?.matchContext(['TableCell']);
        for (const each of expressionAt(source, { from, to }, node.firstChild!.to - from)) {
          // A table's cell escapes its bars.
          found.push(
            inTable ? { ...each, expression: each.expression.replaceAll('\\|', '|') } : each
          );
        }
      } else if (name === 'HTMLBlock' || name === 'HTMLTag') {
        for (const { 0: text, 2: ticks, index } of source.slice(from, to).matchAll(IN_HTML)) {
          const span = { from: from + index, to: from + index + text.length };
          found.push(...(ticks ? expressionAt(source, span, ticks.length) : []));
        }
      }
    }
  });
  return found;
}
