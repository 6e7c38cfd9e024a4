/** Footnotes stand below the cell that cites them, and are numbered through the whole page. */
import type { MarkdownIt } from 'markdown-it';
import footnotePlugin from 'markdown-it-footnote';
import { findFootnotes } from '../../markdown/containers.js';
import { joinText, type Cell } from '../../notebook/types.js';

export class Footnotes {
  /** How many the page has so far. */
  count = 0;
  private readonly defined = new Map<string, string>();

  constructor(cells: readonly Cell[] = []) {
    for (const { source } of cells.filter(({ cell_type }) => cell_type === 'markdown')) {
      findFootnotes(joinText(source)).forEach((text, label) => this.defined.set(label, text));
    }
  }

  /** The text with the footnotes that it cites and that another cell defines. */
  complete(source: string): string {
    const own = findFootnotes(source);
    const borrowed = [...this.defined]
      .filter(([label]) => !own.has(label) && source.includes(`[^${label}]`))
      .map(([, text]) => `${text}\n\n`);
    // The comment keeps an indented first line out of the last footnote.
    return borrowed.length ? `${borrowed.join('')}<!---->\n\n${source}` : source;
  }
}

/** The renderer's environment has `before`, the number of the page's earlier footnotes. */
export function numberedFootnotes(parser: MarkdownIt): void {
  // `^[a note]` is not GitHub's, and `x^[2]` is no note.
  parser.use(footnotePlugin).disable('footnote_inline');
  const { rules } = parser.renderer;
  rules.footnote_anchor_name = (tokens, index, _, env) =>
    String(Number(env!.before) + Number(tokens[index].meta!.id) + 1);
  rules.footnote_caption = (...given) => `[${rules.footnote_anchor_name(...given)}]`;
  rules.footnote_block_open = (_, __, ___, env) =>
    `<section class="footnotes"><ol start="${Number(env!.before) + 1}">\n`;
}
