/** Calls of functions by name, with their arguments. */
import type { SyntaxNode } from '@lezer/common';
import type { Span } from '../text/edits.js';
import { parsePython, partsOf } from './roles.js';
import { scan } from './scanner.js';

export interface Argument extends Span {
  keyword?: string;
  /** The items of a list or a tuple that is written out. */
  items?: Span[];
}

export interface Call {
  /** What is called, as in `pd.read_csv`. */
  callee: string;
  arguments: Argument[];
}

/** The calls in IPython source whose function has a name that `wanted` matches. */
export function callsOf(source: string, wanted: RegExp): Call[] {
  const calls: Call[] = [];
  if (!wanted.test(source)) {
    return calls;
  }
  // The body of a `%%time` cell is Python too.
  const code = source.replace(/^%%(?:time|capture)\b.*/, line => ' '.repeat(line.length));
  const { skeleton } = scan(code);
  parsePython(skeleton).iterate({
    enter({ name, node }) {
      const list = name === 'CallExpression' ? node.getChild('ArgList') : null;
      const callee =
        list && /[\w.]*$/.exec(skeleton.slice(Math.max(node.from, list.from - 100), list.from))![0];
      if (callee && wanted.test(`${callee}(`)) {
        calls.push({ callee, arguments: argumentsOf(skeleton, partsOf(list)) });
      }
    }
  });
  return calls;
}

function argumentsOf(skeleton: string, parts: SyntaxNode[]): Argument[] {
  const isSign = (index: number) => parts[index]?.name === 'AssignOp';
  return parts.flatMap((part, index) => {
    const label = isSign(index - 1) ? parts[index - 2] : undefined;
    const isList = /^(?:Array|Tuple)Expression$/.test(part.name);
    return isSign(index) || isSign(index + 1)
      ? []
      : {
          from: part.from,
          to: part.to,
          keyword: label && skeleton.slice(label.from, label.to),
          items: isList ? partsOf(part).map(({ from, to }) => ({ from, to })) : undefined
        };
  });
}
