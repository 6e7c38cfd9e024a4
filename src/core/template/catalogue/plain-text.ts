import MarkdownIt, { type Token } from 'markdown-it';

// Without HTML, `<name>` in a description is text like any other.
const parser = new MarkdownIt();

function wordsOf({ type, content, children }: Token): string {
  if (children) {
    return children.map(wordsOf).join('');
  }
  return type.endsWith('break') ? ' ' : content;
}

/** A title as it reads, without the marks of emphasis, code and links. */
export function plainTitle(markdown: string): string {
  return parser.parseInline(markdown, {}).map(wordsOf).join('');
}

/** Markdown as one line of the words that it shows. */
export function plainText(markdown: string): string {
  return parser.parse(markdown, {}).map(wordsOf).join(' ').replace(/\s+/g, ' ').trim();
}
