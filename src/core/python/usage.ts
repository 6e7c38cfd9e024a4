/** What an expression does with one of its operands, which says what kind of value that is. */
import type { SyntaxNode } from '@lezer/common';
import type { CodeContext } from './contexts.js';

const isNumber = (node: SyntaxNode | null): boolean =>
  node?.name === 'Number' ||
  (node?.name === 'UnaryExpression' && node.lastChild?.name === 'Number');

/** `text` is what `word` was parsed from. */
export function usageOf(word: SyntaxNode, text: string): CodeContext['usedAs'] {
  let node = word;
  while (node.parent?.name === 'ParenthesizedExpression') {
    node = node.parent;
  }
  const { parent, prevSibling: before, nextSibling: after } = node;
  if (
    /^(?:if|elif|while|not)$/.test(before?.name ?? '') &&
    !/^(?:in|is)$/.test(before!.prevSibling?.name ?? '')
  ) {
    return 'condition';
  }
  if (parent?.name === 'UnaryExpression') {
    return 'number';
  }
  const sign = before ?? after;
  const other = (before ? sign?.prevSibling : sign?.nextSibling) ?? null;
  if (!sign || !other || !/^(?:BinaryExpression|UpdateStatement)$/.test(parent!.name)) {
    return undefined;
  }
  const operator = text.slice(sign.from, sign.to);
  if (operator === 'and' || operator === 'or') {
    // In `NAME or "all"` it is the result, and not only tested.
    return operator === 'and' || usageOf(parent!, text) === 'condition' ? 'condition' : undefined;
  }
  if (!/^(?:[-+*/%]|\*\*|\/\/|[<>])=?$/.test(operator)) {
    return undefined;
  }
  if (isNumber(other) || /^(?:[-*]|\/\/)/.test(operator)) {
    return 'number';
  }
  // Text is joined with +, formatted with %, and made a path with /.
  const isText = /String$/.test(other.name) || /^[+%]/.test(operator);
  const isPath =
    operator[0] === '/' &&
    /path|dir|folder|root|home/i.test(text.slice(Math.max(other.from, other.to - 200), other.to));
  return isText || isPath ? undefined : 'bound';
}
