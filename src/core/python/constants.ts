import type { SyntaxNode } from '@lezer/common';
import { Day, Float, MAKERS, Remade, Tuple } from './literal.js';
import { childrenOf, parsePython, partsOf } from './roles.js';
import { matchAt, STRING_START } from './scanner.js';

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

const NAMES = new Map<string, unknown>([
  ['True', true],
  ['False', false],
  ['None', null],
  ['true', true],
  ['false', false],
  ['null', null],
  ['nan', NaN],
  ['inf', Infinity],
  ['-inf', -Infinity]
]);

/**
 * The value of a literal string, number, boolean, None, list or dictionary, which is a Map.
 * With `data` it may also use the names that JSON and `repr` write, such as `null` and `nan`,
 * and be a tuple, a date or another value that `repr` writes as a call.
 */
export function readConstant(code: string, { data = false } = {}): unknown {
  const source = `(${code}\n)`;
  const all = (nodes: SyntaxNode[]) => {
    const values = nodes.map(read);
    return values.includes(undefined) ? undefined : values;
  };

  function read(node: SyntaxNode): unknown {
    const text = () => source.slice(node.from, node.to);
    switch (node.name) {
      case 'None':
      case 'Boolean':
        return NAMES.get(text());
      case 'Number':
      case 'UnaryExpression':
      case 'VariableName':
        return readNumber(text()) ?? (data ? NAMES.get(text()) : undefined);
      case 'String':
        return readString(text());
      case 'ContinuedString':
        return all(partsOf(node))?.join('');
      case 'ArrayExpression':
        return all(partsOf(node));
      case 'TupleExpression': {
        const items = data ? all(partsOf(node)) : undefined;
        return items && new Tuple(items);
      }
      case 'ParenthesizedExpression':
        return data && /^\(\s*\)$/.test(text()) ? new Tuple([]) : undefined;
      case 'CallExpression': {
        const list = node.getChild('ArgList')!;
        return data ? made(source.slice(node.from, list.from), all(partsOf(list))) : undefined;
      }
      case 'DictionaryExpression': {
        const items = all(partsOf(node).filter(({ name }) => name !== ':'));
        return (
          items &&
          new Map(items.flatMap((key, index) => (index % 2 ? [] : [[key, items[index + 1]]])))
        );
      }
    }
    return undefined;
  }

  const statements = childrenOf(parsePython(source).topNode);
  const group = statements.length === 1 ? statements[0].firstChild : undefined;
  const nodes = group?.name === 'ParenthesizedExpression' ? partsOf(group) : [];
  return nodes.length === 1 ? read(nodes[0]) : undefined;
}

function made(callee: string, parts: unknown[] = []): unknown {
  const maker = MAKERS.find(each => each === callee);
  if (maker && parts.length === 1 && typeof parts[0] === 'string') {
    return new Remade(maker, parts[0]);
  }
  const isDay = callee === 'datetime.date' && parts.length === 3 && parts.every(Number.isInteger);
  return isDay ? new Day(...(parts as [number, number, number])) : undefined;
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

/** Whether Python reads a decimal number as it is spelt, which it does not `007` or `+1`. */
export function isNumberLiteral(text: string): boolean {
  return !/^\+|^-?0[\d_]+$/.test(text) && readNumber(text) !== undefined;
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
