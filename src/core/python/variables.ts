/** The variables that IPython source reads and binds. */
import type { Span } from '../text/edits.js';
import type { Role } from './contexts.js';
import { locate } from './locate.js';
import { isIdentifier } from './names.js';
import { scan } from './scanner.js';

export interface Variable extends Span {
  name: string;
  role: Role;
}

/** What every kernel has without an import. Exceptions and warnings are told by their ending. */
const BUILT_IN = new Set(
  `abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable case chr classmethod
  compile complex copyright credits delattr dict dir display divmod enumerate eval exec exit filter
  float format frozenset get_ipython getattr globals hasattr hash help hex id input int isinstance
  issubclass iter len license list locals map match max memoryview min next object oct open ord pow
  print property quit range repr reversed round set setattr slice sorted staticmethod str sum super
  tuple type vars zip Ellipsis In NotImplemented Out`.split(/\s+/)
);

export const isBuiltIn = (name: string): boolean =>
  BUILT_IN.has(name) ||
  /^_|(?:Error|Exception|ExceptionGroup|Warning|Exit|Interrupt|Iteration)$/.test(name);

export const isRead = (role: Role): boolean => ['read', 'called', 'updated'].includes(role);

/** Each place where code has a plain name, in order. */
export function variablesOf(source: string): Variable[] {
  const words = Array.from(
    source.matchAll(/(?<![\p{L}\p{N}_])[\p{L}_][\p{L}\p{N}_]*(?!['"\p{L}\p{N}_])/gu),
    match => {
      return { name: match[0], from: match.index, to: match.index + match[0].length };
    }
  ).filter(({ name }) => isIdentifier(name));
  return locate(source, words).flatMap((context, index) => {
    const word = words[index];
    if (context.kind === 'code') {
      // The conversion of `f"{a!r}"` is no name.
      return source[word.from - 1] === '!' ? [] : { ...word, role: context.role };
    }
    return context.kind === 'argument' && context.read ? { ...word, role: 'read' as const } : [];
  });
}

/** Whether the code can bind names that it does not spell out, as `from math import *` does. */
export function bindsUnseenNames(source: string): boolean {
  if (!/\*|run|store|globals/.test(source)) {
    return false;
  }
  const { skeleton, regions } = scan(source);
  return (
    /\bimport\s*\*|\bglobals\s*\(\s*\)/.test(skeleton) ||
    regions.some(
      ({ kind, from, to }) =>
        kind === 'magic' && /^%?run\s|^%store\s+-r\b/.test(source.slice(from, to))
    )
  );
}
