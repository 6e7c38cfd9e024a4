import { condition, formatShare } from '../../core/histogram/chart/labels.js';
import { type Display, type Panel, sum } from '../../core/histogram/chart/panel.js';
import { cellAt, type Figures, figuresOf } from '../../core/histogram/chart/table.js';
import { piece } from './elements.js';

/** The range and counts of the bin under the pointer or the keyboard's cursor. */
export class Tooltip {
  readonly node = piece('div', 'tooltip', { role: 'tooltip', hidden: '' });
  private cached?: { panel: Panel; figures: Figures[]; total: number };

  /** Fills the tooltip, and gives the same as a sentence. */
  describe(panel: Panel, display: Display, bins: readonly number[]): string {
    if (this.cached?.panel !== panel) {
      const { counts, tails } = panel.total;
      const total = sum(counts) + (tails ? sum(tails) : 0);
      this.cached = { panel, figures: figuresOf(panel, display), total };
    }
    const { figures, total } = this.cached;
    const cell = cellAt(panel, bins);
    const ranges = bins.map((bin, i) => condition(panel.axes[i], [[bin, bin + 1]]));
    const valueOf = ({ values, tails }: Figures) => values[cell] ?? tails![cell < 0 ? 0 : 1];
    const rows = figures
      .filter(figure => !figure.color || valueOf(figure) !== 0)
      .map((figure, i) => {
        const share =
          i === 0 && display.countsRows ? ` (${formatShare(valueOf(figure), total)})` : '';
        return { ...figure, value: figure.format(valueOf(figure)) + share };
      });
    this.node.replaceChildren(
      ...ranges.map(range => piece('strong', undefined, {}, range)),
      ...rows.map(({ label, color, value }) => {
        const swatch = piece('i', 'swatch');
        swatch.style.background = color ?? '';
        const name = piece('span', undefined, {}, ...(color ? [swatch] : []), label);
        return piece('div', undefined, {}, name, ' ', piece('span', undefined, {}, value));
      })
    );
    return [...ranges, ...rows.map(({ label, value }) => `${label} ${value}`)].join(', ');
  }

  /** Shows it beside the span from `left` to `right`, on the side with more room. */
  place(left: number, right: number, top: number, within: { width: number; height: number }): void {
    this.node.hidden = false;
    const { offsetWidth: width, offsetHeight: height } = this.node;
    const x = within.width - right > left ? right + 10 : left - width - 10;
    const inside = (at: number, room: number) => Math.round(Math.max(0, Math.min(at, room)));
    this.node.style.translate = `${inside(x, within.width - width)}px ${inside(top, within.height - height)}px`;
  }
}
