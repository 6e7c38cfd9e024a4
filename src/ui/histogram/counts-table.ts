import { panelName } from '../../core/histogram/chart/figure.js';
import { columnTitle, formatCount } from '../../core/histogram/chart/labels.js';
import type { Display, Panel } from '../../core/histogram/chart/panel.js';
import { cellLabels, figuresOf } from '../../core/histogram/chart/table.js';
import { tailLabels } from '../../core/histogram/chart/tails.js';
import type { Translator } from '../../core/histogram/chart/translator.js';
import { setText } from '../dom.js';
import { toolButton, piece } from './elements.js';

const PAGE = 100;

function row(heads: string[], cells: string[], scope = 'row'): HTMLElement {
  const cell = (words: string) =>
    scope === 'col' ? piece('th', 'number', { scope }, words) : piece('td', 'number', {}, words);
  const head = (words: string) => piece('th', undefined, { scope }, words);
  return piece('tr', undefined, {}, ...heads.map(head), ...cells.map(cell));
}

/** One panel's counts as a table, a page at a time. A heatmap's empty cells are left out. */
export class CountsTable {
  readonly node: HTMLElement;
  private readonly scroller: HTMLElement;
  private readonly pager: HTMLElement;
  private readonly place = piece('span');
  private shown?: [Panel, Display];
  private page = 0;

  constructor(private readonly trans: Translator) {
    const turn = (pages: number) => () => {
      this.page += pages;
      this.draw();
      this.scroller.scrollTop = 0;
    };
    const region = { role: 'group', tabindex: '0', 'aria-label': trans.__('Table of counts') };
    this.scroller = piece('div', 'scroller', region);
    const [back, on] = [
      toolButton('‹', turn(-1), trans.__('Previous page')),
      toolButton('›', turn(1), trans.__('Next page'))
    ];
    this.pager = piece('div', 'line', {}, back, on, this.place);
    this.node = piece('div', 'table', { hidden: '' }, this.scroller, this.pager);
  }

  /** With no panel, the table is put away. */
  show(panel: Panel | undefined, display: Display): void {
    this.node.hidden = !panel;
    if (panel !== this.shown?.[0]) {
      this.shown = panel && [panel, display];
      this.draw();
    }
  }

  private draw(): void {
    if (!this.shown) {
      this.scroller.replaceChildren();
      return;
    }
    const { trans } = this;
    const [panel, display] = this.shown;
    const { axes, total } = panel;
    const figures = figuresOf(panel, display);
    const counts = figures[0].values;
    const cells = [...counts.keys()].filter(cell => axes.length === 1 || counts[cell] !== 0);
    this.page = Math.max(0, Math.min(this.page, Math.ceil(cells.length / PAGE) - 1));
    const first = this.page * PAGE;
    const rows = cells.slice(first, first + PAGE).map(cell =>
      row(
        cellLabels(panel, cell),
        figures.map(({ values, format }) => format(values[cell]))
      )
    );
    const apart = (name: string, count: number) => {
      const node = row(
        [name],
        figures.map((_, i) => (i ? '' : formatCount(count)))
      );
      node.firstElementChild!.setAttribute('colspan', `${axes.length}`);
      return node;
    };
    const head = row(
      axes.map(({ column }) => columnTitle(column)),
      figures.map(({ label }) => label),
      'col'
    );
    const foot = [
      apart(trans.__('Missing'), total.missing),
      ...(panel.drawsTails
        ? tailLabels(panel).map((label, side) =>
            row(
              [`x ${label}`],
              figures.map(({ tails, format }) => format(tails![side]))
            )
          )
        : [apart(trans.__('Outside'), total.outside)])
    ];
    this.scroller.replaceChildren(
      piece(
        'table',
        undefined,
        { 'aria-label': panelName(panel, trans) },
        piece('thead', undefined, {}, head),
        piece('tbody', undefined, {}, ...rows),
        piece('tfoot', undefined, {}, ...foot)
      )
    );
    this.pager.hidden = cells.length <= PAGE;
    const span = [first + 1, first + rows.length, cells.length].map(formatCount);
    setText(this.place, trans.__('Bins %1 to %2 of %3', ...span));
  }
}
