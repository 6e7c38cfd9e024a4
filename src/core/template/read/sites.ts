import { locateInMarkdown, type MarkdownContext } from '../../markdown/contexts.js';
import { findExpressions } from '../../markdown/expressions.js';
import { UNENCLOSED, type PythonContext } from '../../python/contexts.js';
import { locate } from '../../python/locate.js';
import { countBefore, isEscaped, type Span } from '../../text/edits.js';
import { Lines } from '../../text/lines.js';

export type Context = PythonContext | MarkdownContext | { kind: 'raw' };

/** One place where a slot's name stands. */
export interface Site extends Span {
  name: string;
  context: Context;
  /** It can be filled but need not be: it has digits, or follows an escape as in "\nNAME". */
  lenient: boolean;
  /** It is the variable of an `each` around it. */
  loop?: boolean;
  /**
   * What it stands for, if not for a value where the name is: a constant's `name`, the value in
   * the assignment of a `constant` or a `parameter`, or the end of the parameters' cell, where an
   * assignment is `added` for a value that is given, and always for one that was `injected`.
   */
  stands?: 'name' | 'constant' | 'parameter' | 'added' | 'injected';
}

/** The site of a value that is assigned to `name`. */
export function valueSite(name: string, { from, to }: Span, stands: Site['stands']): Site {
  const context = { kind: 'code', enclosure: UNENCLOSED, role: 'read' } as const;
  return { name, from, to, lenient: true, stands, context };
}

/** Source with its sites in order. */
export interface Sheet {
  source: string;
  lines: Lines;
  sites: Site[];
}

/** `file` is a whole script, and `foreign` the code of a kernel that is not Python. */
export type Language = 'code' | 'file' | 'markdown' | 'raw' | 'foreign';

const NAME = '[A-Z][A-Z0-9_]{2,}';
const LETTER = '[\\p{L}\\p{N}\\p{M}_]';
const WORD = new RegExp(`(?:(?<!${LETTER})|(?<=\\\\[nrt]))${NAME}(?!${LETTER})`, 'gu');
const WHOLE_NAME = new RegExp(`^${NAME}$`);

export const SLOT_NAME_RULE =
  'three or more capitals, digits and underscores, starting with a capital';

export function isSlotName(name: string): boolean {
  return WHOLE_NAME.test(name);
}

/** The context of each of `spans`, which are in order. */
export function contextsOf(source: string, spans: Span[], language: Language): Context[] {
  switch (language) {
    case 'markdown':
      return locateInCell(source, spans);
    case 'raw':
      return spans.map(() => ({ kind: 'raw' }));
    case 'foreign':
      return spans.map(() => ({ kind: 'foreign', where: 'code that is not Python' }));
    default:
      return locate(source, spans, { cell: language === 'code' });
  }
}

/** In a Markdown cell, what is inside an inline expression is Python. */
function locateInCell(source: string, spans: Span[]): Context[] {
  const contexts: Context[] = locateInMarkdown(source, spans);

  for (const { code } of spans.length ? findExpressions(source) : []) {
    const [first, end] = [countBefore(spans, code.from), countBefore(spans, code.to)];
    const enclosure = { ...UNENCLOSED, inline: true };
    locate(source, spans.slice(first, end), { part: code, enclosure }).forEach((context, at) => {
      contexts[first + at] =
        context.kind === 'code'
          ? { ...context, statement: undefined }
          : context.kind === 'comment' || context.kind === 'argument'
            ? { kind: 'foreign', where: 'an inline expression, outside its code' }
            : context;
    });
  }
  return contexts;
}

/** The names that underscores join to a word in small letters, as in `sales_YEAR.csv`. */
function joinedWords(source: string, wanted: (name: string) => boolean) {
  const words: (Span & { name: string })[] = [];
  for (const { 0: word, index } of source.matchAll(new RegExp(`${LETTER}+`, 'gu'))) {
    const parts = word.length < 200 && /\p{Ll}/u.test(word) ? word.split('_') : [];
    for (let first = 0, from = index; first < parts.length;) {
      let end = parts.length;
      const nameOf = () => parts.slice(first, end).join('_');
      while (end > first + 1 && !(isSlotName(nameOf()) && wanted(nameOf()))) {
        end--;
      }
      const name = nameOf();
      if (isSlotName(name) && wanted(name)) {
        words.push({ name, from, to: from + name.length });
      }
      [first, from] = [end, from + name.length + 1];
    }
  }
  return words;
}

/** Finds the words in capitals that `wanted` accepts, and what each one stands in. With
 * `joined`, one may be part of a longer word, where that is not a name in code. */
export function readSheet(
  source: string,
  language: Language,
  wanted: (name: string) => boolean,
  { joined = false } = {}
): Sheet {
  const whole = Array.from(source.matchAll(WORD), ({ 0: name, index }) => {
    return { name, from: index, to: index + name.length };
  }).filter(({ name }) => wanted(name));
  const parts = new Set(joined ? joinedWords(source, wanted) : []);
  const words = [...whole, ...parts].sort((a, b) => a.from - b.from);
  const contexts = contextsOf(source, words, language);
  const sites = words.flatMap((word, index) => {
    const context = contexts[index];
    const afterLetter = /[nrt]/.test(source[word.from - 1] ?? '');
    const afterEscape =
      context.kind === 'string' &&
      !/r/i.test(context.prefix) &&
      afterLetter &&
      isEscaped(source, word.from - 1);
    const isInName =
      parts.has(word) &&
      (context.kind === 'code' ||
        context.kind === 'foreign' ||
        (context.kind === 'argument' && /[{$]/.test(source[context.span.from])));
    if (context.kind === 'escape' || (afterLetter && !afterEscape) || isInName) {
      return [];
    }
    if (parts.has(word) && context.kind === 'argument') {
      return [{ ...word, context: { ...context, span: word }, lenient: false }];
    }
    return [{ ...word, context, lenient: afterLetter || /\d/.test(word.name) }];
  });
  return { source, lines: new Lines(source), sites };
}

export function isAlone({ lines }: Sheet, site: Span): boolean {
  return lines.opens(site.from) && lines.closes(site.to);
}

/** Whether the site is a whole statement at the start of its line. */
export function isStatement({ lines }: Sheet, { from, context }: Site): boolean {
  return context.kind === 'code' && context.statement !== undefined && lines.opens(from);
}

/** Whether the site is all that a comment on a line of its own says. */
export function isAloneInComment({ source, lines }: Sheet, { from, to, context }: Site): boolean {
  return (
    context.kind === 'comment' &&
    lines.closes(to) &&
    lines.opens(context.start) &&
    source.slice(context.start + 1, from).trim() === ''
  );
}
