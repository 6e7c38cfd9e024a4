import { findLiterals } from '../../core/authoring/proposals.js';
import { joinText } from '../../core/notebook/types.js';
import type { Span } from '../../core/text/edits.js';
import { element } from '../dom.js';
import type { Marking } from './marking.js';

/** The notebook's text, with marked uses highlighted and other literals ready to be clicked. */
export class CellsView {
  readonly node: HTMLElement;
  private readonly literals: Span[][];

  constructor(
    private readonly marking: Marking,
    label: string,
    onPick: (literal: string) => void
  ) {
    this.literals = marking.cells.map(findLiterals);
    this.node = element('div', {
      class: 'slotbook-SaveTemplate-cells',
      role: 'region',
      tabindex: '0',
      'aria-label': label
    });
    this.node.addEventListener('click', ({ target }) => {
      const literal = (target as HTMLElement).closest('.slotbook-SaveTemplate-literal');
      if (literal && this.selection === '') {
        onPick(literal.textContent);
      }
    });
    this.render();
  }

  /** The text that is selected in this view. */
  get selection(): string {
    const selection = document.getSelection();
    return selection && this.node.contains(selection.anchorNode) ? selection.toString() : '';
  }

  /** The text of each literal, once. */
  get suggestions(): string[] {
    const texts = this.literals.flatMap((spans, cell) => {
      const source = joinText(this.marking.cells[cell].source);
      return spans.map(({ from, to }) => source.slice(from, to));
    });
    return [...new Set(texts)].filter(text => !text.includes('\n'));
  }

  render(): void {
    const { cells, chosen, slots } = this.marking;
    const views = document.createDocumentFragment();
    cells.forEach((cell, index) => {
      const source = joinText(cell.source);
      const uses = chosen.filter(use => use.cell === index);
      const free = this.literals[index].filter(
        ({ from, to }) => !uses.some(use => use.from < to && from < use.to)
      );
      const view = element('pre', {
        'data-type': cell.cell_type,
        'data-number': String(index + 1)
      });
      let position = 0;
      for (const span of [...uses, ...free].sort((a, b) => a.from - b.from)) {
        const text = source.slice(span.from, span.to);
        const piece =
          'value' in span
            ? element('mark', { title: text }, slots[span.value as number].name)
            : element('span', { class: 'slotbook-SaveTemplate-literal' }, text);
        view.append(source.slice(position, span.from), piece);
        position = span.to;
      }
      view.append(source.slice(position));
      views.append(view);
    });
    this.node.replaceChildren(views);
  }
}
