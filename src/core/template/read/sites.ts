import { locateInMarkdown, type MarkdownContext } from '../../markdown/contexts.js';
import type { PythonContext } from '../../python/contexts.js';
import { locate } from '../../python/locate.js';
import { isEscaped, type Span } from '../../text/edits.js';
import { Lines } from '../../text/lines.js';

export type Context = PythonContext | MarkdownContext | { kind: 'raw' };

/** One place where a slot's name stands. */
export interface Site extends Span {
  name: string;
  context: Context;
  /** It can be filled but need not be: it has digits, or follows an escape as in "\nNAME". */
  lenient: boolean;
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
      return locateInMarkdown(source, spans);
    case 'raw':
      return spans.map(() => ({ kind: 'raw' }));
    case 'foreign':
      return spans.map(() => ({ kind: 'foreign', where: 'code that is not Python' }));
    default:
      return locate(source, spans, { cell: language === 'code' });
  }
}

/** Finds the words in capitals that `wanted` accepts, and what each one stands in. */
export function readSheet(
  source: string,
  language: Language,
  wanted: (name: string) => boolean
): Sheet {
  const words = Array.from(source.matchAll(WORD), ({ 0: name, index }) => {
    return { name, from: index, to: index + name.length };
  }).filter(({ name }) => wanted(name));
  const contexts = contextsOf(source, words, language);
  const sites = words.flatMap((word, index) => {
    const context = contexts[index];
    const afterLetter = /[nrt]/.test(source[word.from - 1] ?? '');
    const afterEscape =
      context.kind === 'string' &&
      !/r/i.test(context.prefix) &&
      afterLetter &&
      isEscaped(source, word.from - 1);
    if (context.kind === 'escape' || (afterLetter && !afterEscape)) {
      return [];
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

export function groupByName<T extends { name: string }>(items: Iterable<T>): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(item.name) ?? [];
    groups.set(item.name, group);
    group.push(item);
  }
  return groups;
}
