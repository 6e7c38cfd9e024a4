import type { SyntaxNode, Tree } from '@lezer/common';
import { GFM, parser } from '@lezer/markdown';
import { getOrInsert } from '../grouping.js';
import { countBefore, runEnd, runStart, type Span } from '../text/edits.js';
import { Lines } from '../text/lines.js';
import { withProseExposed } from './containers.js';
import { findInMarkdown } from './maths.js';

type Part =
  /** `crowded` says that a dollar sign here could pair with another. */
  | { part: 'prose'; crowded: boolean; margin: string }
  | { part: 'span'; marks: Span[] }
  | { part: 'block'; marks: Span[]; margin: string }
  | { part: 'address'; position: 'start' | 'path' | 'query' }
  | { part: 'maths'; inText: boolean }
  | { part: 'html'; inTag: boolean };

export type MarkdownContext = Part & {
  kind: 'markdown';
  /** A block that cannot hold a line break. */
  line?: 'heading' | 'row';
};

const markdown = parser.configure(GFM);

export function parseMarkdown(source: string): Tree {
  return markdown.parse(source);
}

function ancestors(tree: Tree, offset: number): SyntaxNode[] {
  const nodes = [];
  for (let node: SyntaxNode | null = tree.resolveInner(offset, 1); node; node = node.parent) {
    nodes.push(node);
  }
  return nodes;
}

const isCode = ({ name }: SyntaxNode) => /^(?:InlineCode|FencedCode|CodeBlock)$/.test(name);

export function isInCode(tree: Tree, offset: number): boolean {
  return ancestors(tree, offset).some(isCode);
}

/** The context of each of `words`, which are in order, in a Markdown cell. */
export function locateInMarkdown(
  source: string,
  words: readonly Span[]
): (MarkdownContext | { kind: 'foreign'; where: string })[] {
  if (words.length === 0) {
    return [];
  }
  const exposed = withProseExposed(source);
  const tree = parseMarkdown(exposed);
  const lines = new Lines(source);
  const { formulas } = findInMarkdown(source);
  // What keeps a further line inside the quotations and list items that a block is in.
  const marginOf = ({ from }: Span) =>
    exposed.slice(lines.around(from).from, from).replace(/[^\t>]/g, ' ');
  const fences = new Map<number, Span[]>();
  const marksOf = (code: SyntaxNode) =>
    getOrInsert(fences, code.from, () =>
      code.getChildren('CodeMark').map(({ from, to }) => ({ from, to }))
    );

  return words.map((word, index) => {
    const nodes = ancestors(tree, word.from);
    const within = (pattern: RegExp) => nodes.find(({ name }) => pattern.test(name));
    const line = within(/Heading\d$/) ? 'heading' : within(/^TableCell$/) ? 'row' : undefined;
    const as = (part: Part): MarkdownContext => ({ kind: 'markdown', line, ...part });
    // Looking back no further than this keeps the time linear on a line with many words.
    const before = (from: number) => source.slice(Math.max(from, word.from - 2000), word.from);

    if (exposed[word.from] !== source[word.from]) {
      return { kind: 'foreign', where: "a directive's first line or a footnote's label" };
    }
    if (within(/^CodeInfo$/)) {
      return { kind: 'foreign', where: "a code block's language" };
    }
    const code = nodes.find(isCode);
    if (code?.name === 'InlineCode') {
      return as({ part: 'span', marks: marksOf(code) });
    }
    if (code) {
      const { from } = lines.around(word.from);
      const margin = source.slice(from, runEnd(source, from, ' \t>'));
      const opener = marginOf(code);
      return as({
        part: 'block',
        marks: marksOf(code),
        margin: margin.length > opener.length ? margin : opener
      });
    }
    const formula = formulas[countBefore(formulas, word.from) - 1];
    if (formula && word.from < formula.to) {
      return source[word.from - 1] === '\\'
        ? { kind: 'foreign', where: 'the name of a TeX command' }
        : as({
            part: 'maths',
            inText: /\\(?:text[a-z]*|mbox)\{[^{}]*$/.test(before(formula.from))
          });
    }
    const address = within(/^URL$/);
    if (address) {
      const start = before(address.from).replace(/^</, '');
      return as({
        part: 'address',
        position: start === '' ? 'start' : /[?#]/.test(start) ? 'query' : 'path'
      });
    }
    const html = within(
      /^(?:HTML(?:Tag|Block)|Comment(?:Block)?|ProcessingInstruction(?:Block)?|LinkTitle)$/
    );
    if (html) {
      const start = before(html.from);
      return /<\/?$|<(?:script|style)\b/i.test(start)
        ? { kind: 'foreign', where: 'an HTML tag name, script or style' }
        : as({
            part: 'html',
            inTag: html.name !== 'HTMLBlock' || start.lastIndexOf('<') > start.lastIndexOf('>')
          });
    }
    const block = within(/^(?:Paragraph|TableCell|Task)$|Heading\d$/) ?? tree.topNode;
    const shared = words[index - 1]?.from >= block.from || words[index + 1]?.from < block.to;
    return as({
      part: 'prose',
      margin: line ? '' : marginOf(block),
      crowded: shared || source.slice(block.from, block.to).includes('$')
    });
  });
}

/** Whether what is written at `offset` could be the first thing in its block. */
export function mayOpenBlock(source: string, offset: number): boolean {
  // Capitals before it may be slots that are filled with nothing.
  const filler = ' \t>-+*.)0123456789_ABCDEFGHIJKLMNOPQRSTUVWXYZ';
  const floor = Math.max(0, offset - 200);
  const start = runStart(source, offset, filler, floor);
  const followsLabel = source.startsWith(']:', start - 2);
  return start === 0 || source[start - 1] === '\n' || followsLabel;
}
