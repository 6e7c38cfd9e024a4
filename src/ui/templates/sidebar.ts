import type { TranslationBundle } from '@jupyterlab/translation';
import { Panel, type Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors.js';
import { templateIcon } from './icon.js';

/** The left panel. It is empty until it is first shown, so that start-up does not pay for it. */
export class TemplateSidebar extends Panel {
  constructor(
    private readonly createList: () => Promise<Widget>,
    private readonly trans: TranslationBundle
  ) {
    super();
    this.id = 'slotbook-templates';
    this.addClass('slotbook-Sidebar');
    this.title.icon = templateIcon;
    this.title.caption = trans.__('Templates');
    this.node.setAttribute('role', 'region');
    this.node.setAttribute('aria-label', this.title.caption);
  }

  protected override onAfterShow(): void {
    void this.fill();
  }

  protected override onActivateRequest(): void {
    void this.fill().then(() => this.widgets[0]?.activate());
  }

  private fill(): Promise<void> {
    return (this._filling ??= this.createList().then(
      list => {
        this.node.replaceChildren();
        this.addWidget(list);
      },
      error => {
        this._filling = undefined;
        this.node.textContent = this.trans.__('Templates could not load: %1', messageOf(error));
      }
    ));
  }

  private _filling?: Promise<void>;
}
