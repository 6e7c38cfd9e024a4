import type { SyntaxNode } from '@lezer/common';
import { Float } from './literal.js';
import { childrenOf, parsePython } from './roles.js';
import { matchAt, STRING_START } from './scanner.js';

export type Scalar = string | number | bigint | Float | boolean | null;

const ESCAPES: Record<string, string> = {
  '\n': '',
  '\\': '\\',
  "'": "'",
  '"': '"',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v'
};

/** The value of a literal string, number, boolean or None, or of a list of those. */
export function readConstant(code: string): Scalar | Scalar[] | undefined {
  const source = `(${code}\n)`;
  const statements = childrenOf(parsePython(source).topNode);
  const parts = (node: SyntaxNode) =>
    childrenOf(node).filter(({ name }) => !/^(?:[[\](),]|Comment)$/.test(name));

  const scalar = (node: SyntaxNode): Scalar | undefined => {
    const text = source.slice(node.from, node.to);
    switch (node.name) {
      case 'None':
        return null;
      case 'Boolean':
        return text === 'True';
      case 'Number':
      case 'UnaryExpression':
        return readNumber(source[node.to] === '.' ? `${text}.` : text);
      case 'String':
        return readString(text);
      case 'ContinuedString': {
        const texts = parts(node).map(scalar);
        return texts.includes(undefined) ? undefined : texts.join('');
      }
    }
    return undefined;
  };

  const group = statements[0]?.firstChild;
  const nodes =
    statements.length === 1 && group?.name === 'ParenthesizedExpression' ? parts(group) : [];
  if (nodes.length !== 1) {
    return undefined;
  }
  if (nodes[0].name !== 'ArrayExpression') {
    return scalar(nodes[0]);
  }
  const items = parts(nodes[0]).map(scalar);
  return items.includes(undefined) ? undefined : (items as Scalar[]);
}

/** A decimal number. It is an integer of any size unless it has a point or an exponent. */
export function readNumber(text: string): number | bigint | Float | undefined {
  const digits = text.replace(/(?<=\d)_(?=\d)/g, '');
  if (/^[+-]?\d+$/.test(digits)) {
    return Number.isSafeInteger(Number(digits)) ? Number(digits) + 0 : BigInt(digits);
  }
  const decimal = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(digits);
  return decimal && Number.isFinite(Number(digits)) ? new Float(Number(digits)) : undefined;
}

/** The text of a plain or raw string literal. */
export function readString(literal: string): string | undefined {
  const [opening, prefix, quote] = matchAt(STRING_START, literal, 0) ?? [];
  if (
    !opening ||
    !quote ||
    !/^[ru]?$/i.test(prefix!) ||
    !literal.slice(opening.length).endsWith(quote)
  ) {
    return undefined;
  }
  const content = literal.slice(opening.length, -quote.length);
  if (/r/i.test(prefix!)) {
    return content;
  }
  let known = true;
  const text = content.replace(
    /\\([0-7]{1,3}|x\w\w|u\w{4}|U\w{8}|[^])/g,
    (escape, body: string) => {
      const code = /^[0-7]/.test(body) ? parseInt(body, 8) : Number(`0x${body.slice(1)}`);
      if (code <= 0x10ffff) {
        return String.fromCodePoint(code);
      }
      // `\N{…}` would need the table of Unicode's names.
      known &&= !/^[xuUN]/.test(body);
      return ESCAPES[body] ?? escape;
    }
  );
  return known ? text : undefined;
}
