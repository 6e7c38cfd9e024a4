import type { TranslationBundle } from '@jupyterlab/translation';
import type { ReportView } from '../../core/report/options.js';
import { button, element } from '../dom.js';

function tagsIn({ value }: HTMLInputElement): string[] | undefined {
  const tags = value.split(',').flatMap(tag => tag.trim() || []);
  return tags.length ? tags : undefined;
}

/** The rows in which a report's views are named and given their tags. */
export class ViewsEditor {
  readonly node: HTMLElement;
  private readonly list = element('div');
  private readonly rows = new Set<HTMLInputElement[]>();
  private readonly labels: string[];
  private readonly add: HTMLButtonElement;

  constructor(
    views: readonly ReportView[],
    private readonly trans: TranslationBundle,
    private readonly onChange: () => void
  ) {
    this.labels = [trans.__('View name'), trans.__('Only tags'), trans.__('Without tags')];
    const headings = this.labels.map(label => element('small', {}, label));
    this.list.append(
      element('div', { class: 'slotbook-ExportForm-view', 'aria-hidden': 'true' }, ...headings)
    );
    this.add = this.button(trans.__('Add a view'), () => {
      // One view makes no switch, so the first press gives the usual two.
      const added: ReportView[] = this.rows.size
        ? [{ name: '' }]
        : [{ name: trans.__('Brief'), include: ['brief'] }, { name: trans.__('Full') }];
      added.map(view => this.addRow(view))[0].focus();
    });
    views.forEach(view => this.addRow(view));
    this.node = element(
      'div',
      { role: 'group', 'aria-label': trans.__('Views') },
      this.list,
      this.add
    );
  }

  /** A row that is all blank is no view. */
  get views(): ReportView[] {
    return [...this.rows]
      .filter(inputs => inputs.some(({ value }) => value.trim()))
      .map(([name, include, exclude]) => ({
        name: name.value.trim(),
        include: tagsIn(include),
        exclude: tagsIn(exclude)
      }));
  }

  private button(label: string, act: () => void): HTMLButtonElement {
    const click = () => {
      act();
      this.onChange();
    };
    return button({}, click, label);
  }

  private addRow({ name, include = [], exclude = [] }: ReportView): HTMLInputElement {
    const { trans } = this;
    const inputs = [name, include.join(', '), exclude.join(', ')].map((value, index) =>
      element('input', { type: 'text', 'aria-label': this.labels[index], value })
    );
    const remove = this.button(trans.__('Remove'), () => {
      this.rows.delete(inputs);
      row.remove();
      this.add.focus();
    });
    const row = element('div', { class: 'slotbook-ExportForm-view' }, ...inputs, remove);
    this.rows.add(inputs);
    this.list.append(row);
    return inputs[0];
  }
}
