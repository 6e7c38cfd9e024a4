import { messageOf } from '../../core/errors.js';
import type { PanelAxis } from '../../core/histogram/chart/panel.js';
import { CANCELLED } from '../../core/histogram/counts/source.js';
import {
  type AskedLine,
  formatLines,
  parseLines,
  placeLines
} from '../../core/histogram/explore/typed-lines.js';
import { field, piece } from './elements.js';
import type { ViewContext } from './view-context.js';

/** The field in which one column's reference lines are typed. */
export class LineControl {
  readonly node: HTMLElement;
  private readonly input: HTMLInputElement;
  private axis!: PanelAxis;
  /** Whether the text is the user's own, and not yet taken. */
  private typing = false;
  /** The last search for each column's values. An earlier one that ends later is dropped. */
  private readonly latest = new Map<number, unknown>();

  constructor(private readonly context: ViewContext) {
    const { trans } = context;
    this.input = piece('input', 'input', {
      type: 'text',
      spellcheck: 'false',
      'data-medium': '',
      placeholder: trans.__('Target=15, p50, mean'),
      title: trans.__('Lines at values, at percentiles or at the mean. A label goes before an =.')
    });
    this.input.addEventListener('input', () => (this.typing = true));
    this.input.addEventListener('change', () => {
      const { index, column } = this.axis;
      void this.place(index, () => parseLines(column, this.input.value, trans));
    });
    this.node = field(trans.__('Marks'), this.input);
  }

  show(axis: PanelAxis): void {
    if (axis.index !== this.axis?.index) {
      this.forgetTyping();
    }
    this.axis = axis;
    this.node.hidden = axis.column.kind === 'category';
    if (!this.typing) {
      const lines = this.context.state.lines ?? [];
      this.input.value = formatLines(
        axis.column,
        lines.filter(({ column }) => column === axis.index)
      );
    }
  }

  /** Finds the percentiles and means anew, for the groups of another split. */
  measureAgain(): void {
    const lines = this.context.state.lines ?? [];
    for (const column of new Set(lines.flatMap(line => (line.at ? [line.column] : [])))) {
      const own = lines.filter(line => line.column === column);
      void this.place(column, () =>
        own.map(({ label, at, value }) => (at ? { label, at } : { label, value }))
      );
    }
  }

  private async place(column: number, read: () => AskedLine[]): Promise<void> {
    const { context } = this;
    this.latest.set(column, read);
    try {
      const placed = await context.perform(options =>
        placeLines(context.source, context.state, column, read(), {
          ...options,
          trans: context.trans
        })
      );
      if (this.latest.get(column) === read) {
        this.forgetTyping();
        const others = (context.state.lines ?? []).filter(line => line.column !== column);
        context.change({ ...context.state, lines: [...others, ...placed] });
      }
    } catch (error) {
      if (error === CANCELLED) {
        this.forgetTyping();
        return this.show(this.axis);
      }
      this.input.setAttribute('aria-invalid', 'true');
      context.complain(messageOf(error));
    }
  }

  private forgetTyping(): void {
    this.typing = false;
    this.input.removeAttribute('aria-invalid');
  }
}
