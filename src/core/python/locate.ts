import type { SyntaxNode } from '@lezer/common';
import { countBefore, isEscaped, runStart, type Span } from '../text/edits.js';
import { UNENCLOSED, type Enclosure, type PythonContext } from './contexts.js';
import { locateInMagic } from './magics.js';
import { parsePython, Roles } from './roles.js';
import { matchAt, scan, STRING_START } from './scanner.js';

/** Magics can hold magics (`%time %time …`), and each level is scanned again. */
const MAGIC_DEPTH = 8;

/**
 * The context of each of `words`, which are in order, in IPython source or a `part` of a text. Only the parts that
 * hold a word are parsed.
 */
export function locate(
  source: string,
  words: readonly Span[],
  { cell = true, part: whole = { from: 0, to: source.length }, enclosure: outer = UNENCLOSED } = {}
): PythonContext[] {
  const locateIn = (part: Span, inside: readonly Span[], enclosure: Enclosure, depth: number) => {
    if (depth > MAGIC_DEPTH) {
      return inside.map((): PythonContext => ({ kind: 'foreign', where: 'deeply nested magics' }));
    }
    const { regions, skeleton } = scan(source.slice(part.from, part.to), { cell });
    const groups: PythonContext[][] = [];
    let roles: Roles | undefined;
    let next = 0;
    const takeUntil = (offset: number) => {
      const first = next;
      next = countBefore(inside, offset);
      return inside.slice(first, next);
    };
    const takeCode = (offset: number) => {
      for (const word of takeUntil(offset)) {
        roles ??= new Roles(parsePython(skeleton), skeleton, part.from);
        groups.push([roles.contextOf(word, enclosure)]);
      }
    };
    let run: Span | undefined;
    for (const { kind, from, to } of regions) {
      const region = { from: from + part.from, to: to + part.from };
      if (kind === 'string') {
        const adjacent = run && runStart(skeleton, from, ' \t') === run.to - part.from;
        run = adjacent ? Object.assign(run!, { to: region.to }) : { ...region };
      }
      takeCode(region.from);
      const held = takeUntil(region.to);
      if (held.length === 0) {
        continue;
      }
      if (kind === 'comment') {
        groups.push(held.map(() => ({ kind, enclosure, start: region.from })));
      } else if (kind === 'string') {
        groups.push(
          locateInString(source, region, held, enclosure).map(each => ({ ...each, within: run }))
        );
      } else {
        groups.push(
          locateInMagic(source, region, held, (code, some, magic) =>
            locateIn(code, some, { quotes: [], magic }, depth + 1)
          )
        );
      }
    }
    takeCode(Infinity);
    return groups.flat();
  };
  return words.length ? locateIn(whole, words, outer, 0) : [];
}

function locateInString(
  source: string,
  literal: Span,
  words: Span[],
  enclosure: Enclosure
): PythonContext[] {
  const offset = literal.from;
  // The grammar has no t-strings, and misses a field that follows a backslash.
  const text = source
    .slice(offset, literal.to)
    .replace(/(?<=(?:^|[{(,\s])r?)t(?=r?['"])/gi, 'f')
    .replace(/\\[\\{]/g, escape => (escape === '\\{' ? ' {' : escape));
  const roles = new Roles(parsePython(text), text, offset);
  const spanOf = (node: SyntaxNode) => ({ from: node.from + offset, to: node.to + offset });
  const opening = (node: SyntaxNode) => matchAt(STRING_START, source, node.from + offset);

  return words.map(word => {
    const node = roles.tree.resolveInner(word.from - offset, 1);
    if (node.name === 'Escape' && node.to - node.from > 2) {
      return { kind: 'escape' };
    }
    const inner = node.name === 'Escape' ? node.parent! : node;
    const quotes: string[] = [];
    for (let outer = inner.parent; outer; outer = outer.parent) {
      if (outer.name === 'FormatString') {
        quotes.push(opening(outer)?.[2] ?? '"');
      }
    }
    const within = { ...enclosure, quotes };
    const start = /^(?:Format)?String$/.test(inner.name) && opening(inner);
    if (start) {
      const joined = inner.parent?.name === 'ContinuedString' ? inner.parent : inner;
      const [, prefix, quote] = start;
      return {
        kind: 'string',
        enclosure: within,
        prefix,
        quote,
        literal: spanOf(inner),
        joined: spanOf(joined)
      };
    }
    if (inner.name === 'Comment' && quotes.length > 0) {
      return { kind: 'comment', enclosure, start: inner.from + offset };
    }
    if (inner.name === 'FormatSpec') {
      return { kind: 'spec', enclosure: within };
    }
    if (/Name$/.test(inner.name) && quotes.length > 0 && !isEscaped(text, word.from - offset)) {
      return roles.contextOf(word, within);
    }
    return { kind: 'foreign', where: 'a string that does not parse' };
  });
}
