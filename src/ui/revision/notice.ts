import type { TranslationBundle } from '@jupyterlab/translation';
import { closeIcon } from '@jupyterlab/ui-components';
import { Widget } from '@lumino/widgets';
import { button, element, setText } from '../dom.js';
import { iconButton } from '../templates/buttons.js';

/** One line that offers an update. It takes no room while there is none, or once it is dismissed. */
export class TemplateNotice extends Widget {
  private readonly text = element('span', { role: 'status' });
  private isDismissed = false;

  constructor(
    private readonly trans: TranslationBundle,
    review: () => void
  ) {
    super();
    this.addClass('slotbook-TemplateNotice');
    const dismiss = () => {
      this.isDismissed = true;
      this.hide();
    };
    this.node.append(
      this.text,
      button({ class: 'slotbook-TemplateNotice-review' }, review, trans.__('Review the Update…')),
      iconButton(trans.__('Dismiss'), dismiss, closeIcon)
    );
    this.hide();
  }

  /** The titles of the templates that have changed. */
  set titles(titles: readonly string[]) {
    const distinct = [...new Set(titles)];
    const message = this.trans._n(
      'The template %2 has changed.',
      'The templates %2 have changed.',
      distinct.length,
      distinct.map(title => `“${title}”`).join(', ')
    );
    setText(this.text, distinct.length > 0 ? message : '');
    this.setHidden(this.isDismissed || distinct.length === 0);
  }
}
