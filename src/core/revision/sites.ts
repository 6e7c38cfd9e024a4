/** Finding a value again in a text that was formatted or edited since the value was written. */
import { joinText, type Cell } from '../notebook/types.js';
import type { Mark } from '../template/types.js';
import type { Span } from '../text/edits.js';
import { Lines } from '../text/lines.js';
import { withoutLayout } from './layout.js';
import { sharedLines } from './pieces.js';

/** A cell as a fill gave it, before any formatting. */
export interface MarkedCell {
  raw: Cell;
  marks: readonly Mark[];
}

/** Where a slot's value stands. Of a string literal, it is the part between the quotes. */
export interface Site extends Span {
  slot: string;
  text: string;
  isLiteral: boolean;
}

const STRING = /^(['"])(?:(?!\1)[^\\]|\\.)+\1$/;

export function sitesOf({ raw, marks }: MarkedCell): Site[] {
  const source = joinText(raw.source);
  return marks.map(({ from, to, slot }) => {
    const isLiteral = STRING.test(source.slice(from, to));
    const span = isLiteral ? { from: from + 1, to: to - 1 } : { from, to };
    return { ...span, slot, isLiteral, text: source.slice(span.from, span.to) };
  });
}

/** A value with any quotes and line breaks that a formatter may give it. */
function anyLayout(text: string): string {
  return text.replace(/\\?['"]|, |[\\^$.*+?()[\]{}|/]/g, sign => {
    if (/['"]/.test(sign)) {
      return '\\\\?[\'"]';
    }
    if (sign === ', ') {
      return ',\\s*';
    }
    return '([{'.includes(sign)
      ? `\\${sign}\\s*`
      : ')]}'.includes(sign)
        ? `,?\\s*\\${sign}`
        : `\\${sign}`;
  });
}

/** Matches the value as a whole word or number, as far as it is one in `source`. */
export function sitePattern(source: string, { from, to, text }: Site): RegExp {
  const starts = '(?<![\\p{L}\\p{N}](?=[\\p{L}\\p{N}])|\\d[._](?=\\d))';
  const ends = '(?!(?<=[\\p{L}\\p{N}])[\\p{L}\\p{N}]|(?<=\\d)(?:[._]\\d|,\\d{3}))';
  const holding = (edge: string, at: number) =>
    Object.assign(new RegExp(edge, 'uy'), { lastIndex: at }).test(source) ? edge : '';
  return new RegExp(holding(starts, from) + anyLayout(text) + holding(ends, to), 'gu');
}

/** How much of the text on each side of a value is compared. */
const REACH = 60;

interface Occurrence extends Span {
  rank: number;
  line: string;
  /** Odd for a line that both texts have, and even for the lines between two of those. */
  zone: number;
  /** The characters on each side, the nearest first. */
  sides: string[][];
}

function occurrences(text: string, pattern: RegExp, shared: number[]): Occurrence[] {
  const lines = new Lines(text);
  return Array.from(text.matchAll(pattern), ({ 0: { length }, index: from }, rank) => {
    const [to, number, around] = [from + length, lines.indexOf(from), lines.around(from)];
    const [left, right] = [text.slice(Math.max(0, from - REACH), from), text.slice(to, to + REACH)];
    return {
      from,
      to,
      rank,
      line: text.slice(around.from, around.to),
      zone: 2 * shared.filter(at => at < number).length + Number(shared.includes(number)),
      sides: [[...withoutLayout(left)].reverse(), [...withoutLayout(right)]]
    };
  });
}

function agreement(a: Occurrence, b: Occurrence): number {
  const [left, right] = a.sides.map((side, which) => {
    const differs = side.findIndex((char, at) => char !== b.sides[which][at]);
    return differs < 0 ? side.length : differs;
  });
  return left + right;
}

/**
 * Each site of `source` as it stands in `other`, if it still does. A value is looked for in the
 * lines that took the place of its own, and goes to the occurrence with the likest surroundings.
 */
export function followSites<S extends Site>(
  source: string,
  sites: readonly (S | undefined)[],
  other: string
): (S | undefined)[] {
  if (source === other) {
    return [...sites];
  }
  const shared = sharedLines(source.split('\n'), other.split('\n'));
  const known = new Map<string, Map<number, Span>>();
  const partnersOf = (pattern: RegExp) => {
    const [old, next] = [source, other].map((text, side) =>
      occurrences(
        text,
        pattern,
        shared.map(pair => pair[side])
      )
    );
    const pairs = old.flatMap(a =>
      next
        .filter(b => a.zone === b.zone || (a.line === b.line && a.zone % 2 === 0))
        .map(b => ({ a, b, score: agreement(a, b), apart: Math.abs(a.rank - b.rank) }))
    );
    const [partners, taken] = [new Map<number, Span>(), new Set<Occurrence>()];
    for (const { a, b } of pairs.sort((x, y) => y.score - x.score || x.apart - y.apart)) {
      if (!partners.has(a.from) && !taken.has(b)) {
        partners.set(a.from, { from: b.from, to: b.to });
        taken.add(b);
      }
    }
    return partners;
  };
  return sites.map(site => {
    if (!site) {
      return undefined;
    }
    const pattern = sitePattern(source, site);
    known.set(pattern.source, known.get(pattern.source) ?? partnersOf(pattern));
    const span = known.get(pattern.source)!.get(site.from);
    return span && { ...site, ...span, text: other.slice(span.from, span.to) };
  });
}

/** The lines of `text` less the values of `cell`, by which a line is known whatever its values. */
export function linesWithoutValues(lines: readonly string[], cell?: MarkedCell): string[] {
  const source = cell ? joinText(cell.raw.source) : '';
  const patterns = (cell ? sitesOf(cell) : []).map(site => sitePattern(source, site));
  return lines.map(line =>
    patterns
      .reduce((rest, pattern) => rest.replace(pattern, 'VALUE'), line)
      .trim()
      .replaceAll("'", '"')
  );
}
