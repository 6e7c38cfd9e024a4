import MarkdownIt, { type Token } from 'markdown-it';

const parser = new MarkdownIt({ html: true }).disable('inline');

/** The blocks of Markdown, as a report will find them, with their insides unread. */
export function parseBlocks(source: string): Token[] {
  return parser.parse(source, {});
}
