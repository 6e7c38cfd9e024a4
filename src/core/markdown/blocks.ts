import MarkdownIt, { type Token } from 'markdown-it';

/** The parser passes over all that is nested deeper. A list takes two levels. */
export const DEEPEST_NESTING = 400;

const parser = new MarkdownIt({ html: true, maxNesting: DEEPEST_NESTING }).disable('inline');

/** The blocks of Markdown, as a report will find them, with their insides unread. */
export function parseBlocks(source: string): Token[] {
  return parser.parse(source, {});
}

/** Reads the entities and escapes of a text. */
export const { unescapeAll } = parser.utils;
