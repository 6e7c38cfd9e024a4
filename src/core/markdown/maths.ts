/** Finds the maths in text, as MathJax does in JupyterLab, but leaves dollar amounts alone. */
import type { Span } from '../text/edits.js';
import { Lines } from '../text/lines.js';
import { parseBlocks } from './blocks.js';
import { withProseExposed } from './containers.js';

/** A formula, from its opener to its closer. */
export interface Formula extends Span {
  tex: string;
  display: boolean;
}

export interface Maths {
  formulas: Formula[];
  /** The backslash of each dollar sign that is escaped from being maths. */
  escapes: Span[];
}

type Syntax = 'markdown' | 'html';

const OPENER = String.raw`\$\$?|\\begin\{[a-zA-Z]+\*?\}`;
const REFERENCE = String.raw`\\(?:eq)?ref\{[^{}\n]{1,200}\}`;
const TAG = String.raw`<!--|</?[a-zA-Z][^<>]*>`;
const LINK = String.raw`!\[[^[\]\n]*\]|\]\([^()\s]*\)|https?://[^\s<>]*`;

/** Openers of maths, and whatever must be passed over. Markdown doubles the backslash of `\(`. */
const TOKENS: Record<Syntax, string> = {
  markdown: String.raw`${OPENER}|${REFERENCE}|\\\\[([$]|\\.|${'`'}+|${TAG}|${LINK}`,
  html: String.raw`${OPENER}|${REFERENCE}|\\.|${TAG}`
};
/** What no formula reaches across. */
const BARRIERS: Record<Syntax, RegExp> = { markdown: /\n[ \t]*\n|<\/[a-z]/g, html: /</g };
const VERBATIM_TAG = /^<(code|pre|script|style|textarea|svg|math)\b/i;
/** As in `n` or `x_1 + x_2`: it starts with a letter, and has no word and no phrase. */
const SYMBOLS = /^(?![^]*(?:\p{L}{3}|\p{L}\s+\p{L}))\s*\p{L}/u;
const NESTED_DOLLARS = 8;

export function mayHoldMaths(text: string): boolean {
  return /\$|\\[([]|\\(?:begin|eqref|ref)\{/.test(text);
}

/** Whether `$tex$`, between `last` and `next`, is maths and not the stretch between two amounts. */
function isMaths(tex: string, last: string, next: string): boolean {
  if (/\\[a-zA-Z]/.test(tex)) {
    return true;
  }
  // As in `$5-$10`, `10$-20$` and `($)`.
  if (/\d/.test(next) || (/\d/.test(last) && !/[\p{L}^_]/u.test(tex)) || /^[),]/.test(tex)) {
    return false;
  }
  const [looseStart, looseEnd] = [/^\s/.test(tex), /\s$/.test(tex)];
  const hasSigns = /[\^={]/.test(tex);
  if (!looseStart && !looseEnd) {
    // An amount's sign touches a number or a currency, as in `$5 or US$`. A formula's touch neither.
    const standsApart = /^(?:[\p{L}([|]|\d+\p{L}+\()/u.test(tex) && !/\w/.test(last + next);
    return hasSigns || standsApart || !/[a-z]{2}[ ,.]+\(?[a-z]{2}/i.test(tex);
  }
  return looseStart === looseEnd
    ? hasSigns || !/[a-z]{3}/i.test(tex) || /^\s+\p{L}+[([].*[)\]]\s+$/u.test(tex)
    : !/\w/.test(next) && (hasSigns || (!/\w/.test(last) && SYMBOLS.test(tex)));
}

/** In a table, dollar signs are mostly data: amounts, currencies and ratings such as `$$-$$$`. */
function isMathsInCell(tex: string, last: string, next: string): boolean {
  return /\\[a-zA-Z]|[\^_]/.test(tex) || (/\p{L}/u.test(tex) && !/[\w$]/.test(last + next));
}

/** Searches forward and remembers each answer, so that unclosed openers cost linear time. */
function createSearch(text: string): (needle: string | RegExp, from: number) => number {
  const found = new Map<string | RegExp, number>();
  return (needle, from) => {
    let index = found.get(needle) ?? -1;
    if (index < from) {
      if (typeof needle === 'string') {
        index = text.indexOf(needle, from);
      } else {
        needle.lastIndex = from;
        index = needle.exec(text)?.index ?? -1;
      }
      index = index < 0 ? Infinity : index;
      found.set(needle, index);
    }
    return index;
  };
}

function closerOf(opener: string, syntax: Syntax): string | undefined {
  if (opener.startsWith('$')) {
    return opener;
  }
  if (opener.startsWith('\\begin')) {
    return opener.replace('begin', 'end');
  }
  const brackets = syntax === 'markdown' ? /^\\\\[([]$/ : /^\\[([]$/;
  return brackets.test(opener) ? opener.replace('(', ')').replace('[', ']') : undefined;
}

/** The closing dollar sign, passing over escaped ones and those in `\text{$x$}`. */
function closingDollar(text: string, from: number): number {
  const marks = /\\.|[{}$]/gs;
  marks.lastIndex = from;
  let depth = 0;
  let nested = 0;
  for (let mark; nested <= NESTED_DOLLARS && (mark = marks.exec(text));) {
    if (mark[0] === '$' && depth <= 0) {
      return mark.index;
    }
    depth += Number(mark[0] === '{') - Number(mark[0] === '}');
    nested += Number(mark[0] === '$');
  }
  return Infinity;
}

/** Adds what `text`, which starts at `offset`, holds to `found`. */
function scan(
  text: string,
  offset: number,
  syntax: Syntax,
  found: Maths,
  decode: (tex: string) => string
): void {
  const search = createSearch(text);
  const tokens = new RegExp(TOKENS[syntax], 'g');
  let tables = 0;
  for (let match; (match = tokens.exec(text));) {
    const { 0: token, index } = match;
    if (syntax === 'html' && /^<\/?table\b/.test(token)) {
      tables += token[1] === '/' ? -1 : 1;
    }
    const from = tokens.lastIndex;
    const verbatim = VERBATIM_TAG.exec(token)?.[1];
    const closer = closerOf(token, syntax);
    if (token === (syntax === 'markdown' ? '\\\\$' : '\\$')) {
      found.escapes.push({ from: offset + index, to: offset + index + 1 });
    } else if (/^\\(?:eq)?ref/.test(token)) {
      found.formulas.push({ from: offset + index, to: offset + from, tex: token, display: false });
    } else if (verbatim || token === '<!--') {
      const end = search(verbatim ? `</${verbatim}` : '-->', from);
      tokens.lastIndex = Number.isFinite(end) ? end : from;
    } else if (token.startsWith('`')) {
      const end = search(token, from);
      tokens.lastIndex = end < search('\n\n', from) ? end + token.length : from;
    } else if (closer) {
      const end = token === '$' ? closingDollar(text, from) : search(closer, from);
      if (end >= search(BARRIERS[syntax], from)) {
        continue;
      }
      const after = end + closer.length;
      const tex = decode(
        token.startsWith('\\begin') ? text.slice(index, after) : text.slice(from, end)
      );
      const around = [text.charAt(index - 1), text.charAt(after)] as const;
      const isData = tables > 0 && token[0] === '$' && !isMathsInCell(tex, ...around);
      if (tex.trim() && !isData && (token !== '$' || isMaths(tex, ...around))) {
        const display = token !== '$' && !token.endsWith('(');
        found.formulas.push({ from: offset + index, to: offset + after, tex, display });
        tokens.lastIndex = after;
      }
    }
  }
}

/** The maths of sanitised HTML, whose entities `unescape` reads. */
export function findInHtml(html: string, unescape: (text: string) => string): Maths {
  const found: Maths = { formulas: [], escapes: [] };
  scan(html, 0, 'html', found, unescape);
  return found;
}

/** The maths of Markdown with `\n` between its lines, outside blocks of code. */
export function findInMarkdown(source: string): Maths {
  const found: Maths = { formulas: [], escapes: [] };
  if (!mayHoldMaths(source)) {
    return found;
  }
  const { starts } = new Lines(source);
  let from = 0;
  for (const { type, map } of parseBlocks(withProseExposed(source))) {
    if (type === 'fence' || type === 'code_block') {
      scan(source.slice(from, starts[map![0]]), from, 'markdown', found, unquote);
      from = starts[map![1]] ?? source.length;
    }
  }
  scan(source.slice(from), from, 'markdown', found, unquote);
  return found;
}

/** A formula in a block quotation has the quotation's mark on each further line. */
function unquote(tex: string): string {
  const lines = tex.split('\n');
  const isQuoted = lines.slice(1).every(line => line.startsWith('>'));
  return isQuoted ? tex.replace(/\n[> ]+/g, '\n') : tex;
}
