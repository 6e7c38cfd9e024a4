import { parseBlocks } from './blocks.js';

/** A heading of a Markdown cell that is not inside a quotation or a list. */
export interface Heading {
  level: number;
  /** Its source without tags and emphasis marks. */
  text: string;
  /** The line it starts on, from 0. */
  line: number;
}

const HTML_HEADING = /^\s*<h([1-6])\b[^<>]*>([^]*?)<\/h\1/i;
const OPEN_MATHS = /\$\$|\\begin\{/;

export function findHeadings(source: string): Heading[] {
  const tokens = parseBlocks(source);
  return tokens.flatMap((token, index) => {
    if (token.level > 0 || !token.map) {
      return [];
    }
    const [line] = token.map;
    if (token.type === 'heading_open') {
      const { content } = tokens[index + 1];
      // A formula with "=" alone on a line only looks like an underlined heading.
      const isFormula = !token.markup.startsWith('#') && OPEN_MATHS.test(content);
      return isFormula ? [] : [{ level: Number(token.tag[1]), text: plain(content), line }];
    }
    const html = token.type === 'html_block' && HTML_HEADING.exec(token.content);
    return html ? [{ level: Number(html[1]), text: plain(html[2]), line }] : [];
  });
}

function plain(content: string): string {
  return content.replace(/<[^<>]*>|[*_`]/g, '').trim();
}
