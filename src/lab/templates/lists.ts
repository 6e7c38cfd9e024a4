import { Dialog, showDialog } from '@jupyterlab/apputils';
import { Poll } from '@lumino/polling';
import type { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors.js';
import type { CatalogueEntry } from '../../core/template/catalogue/search.js';
import { TemplateList } from '../../ui/templates/list.js';
import type { Catalogue } from './catalogue.js';
import { type Host, present } from './host.js';
import { WORKSPACE } from './sources.js';

/** What a list's buttons do with a template's id. A rejection is shown, and the list stays. */
export interface ListActions {
  choose(id: string): Promise<unknown>;
  makeReports?(id: string): Promise<unknown>;
}

/** The lists of templates. The catalogue is kept up to date while one of them is on screen. */
export class TemplateLists {
  constructor(
    private readonly host: Host,
    private readonly catalogue: Catalogue
  ) {
    const { registry, settings } = host;
    const { contents } = host.app.serviceManager;
    // The server tells of changes made through this page only, so a list on screen also polls.
    const factory = async () => this.refresh();
    new Poll({ name: 'slotbook:templates', factory, frequency: { interval: 10_000 } });
    registry.changed.connect(this.refresh, this);
    settings.changed.connect(this.refresh, this);
    contents.fileChanged.connect((_, { oldValue, newValue }) => {
      const paths = [oldValue?.path, newValue?.path].filter(path => path !== undefined);
      const overlap = (a: string, b: string) => !b || `${a}/`.startsWith(`${b}/`);
      const concerns = (folder: string) =>
        paths.some(path => overlap(contents.localPath(path), folder) || overlap(folder, path));
      if (settings.folders.some(concerns)) {
        this.refresh();
      }
    });
  }

  /** With `once`, the list goes when one of its actions has succeeded. */
  create({ choose, makeReports }: ListActions, { once = false } = {}): TemplateList {
    const acting = (action: ListActions['choose']) => (entry: CatalogueEntry) =>
      action(entry.id).then(
        () => once && list.dispose(),
        error => this.explain(entry, error)
      );
    const list: TemplateList = new TemplateList({
      trans: this.host.trans,
      shelves: () => this.catalogue.shelves,
      refresh: () => this.refresh(),
      choose: acting(choose),
      makeReports: makeReports && acting(makeReports)
    });
    this.catalogue.changed.connect(list.update, list);
    this._lists.add(list);
    list.disposed.connect(() => this._lists.delete(list));
    return list;
  }

  /** A list in a tab of its own, as a step on the way to one template. */
  gallery(title: string, actions: ListActions): Widget {
    const list = this.create(actions, { once: true });
    list.addClass('slotbook-mod-gallery');
    return present(this.host, list, title) ?? list;
  }

  choose(title: string): Promise<string | undefined> {
    return new Promise(resolve => {
      const choose = (id: string) => this.catalogue.load(id).then(() => resolve(id));
      this.gallery(title, { choose }).disposed.connect(() => resolve(undefined));
    });
  }

  private refresh(): void {
    if ([...this._lists].some(list => list.isVisible)) {
      void this.catalogue.refresh();
    }
  }

  private async explain({ id, error }: CatalogueEntry, cause: unknown): Promise<void> {
    const { trans } = this.host;
    const mendable = error && this.catalogue.locate(id).source.id === WORKSPACE;
    const { button } = await showDialog({
      title: trans.__('Could not open the template %1', id),
      body: messageOf(cause),
      buttons: [
        Dialog.cancelButton({ label: trans.__('Close') }),
        ...(mendable ? [Dialog.okButton({ label: trans.__('Edit the Template') })] : [])
      ]
    });
    if (button.accept) {
      this.host.documents.openOrReveal(id);
    }
    this.refresh();
  }

  private readonly _lists = new Set<TemplateList>();
}
