import type { TranslationBundle } from '@jupyterlab/translation';
import { refreshIcon, searchIcon } from '@jupyterlab/ui-components';
import { Widget } from '@lumino/widgets';
import { type CatalogueEntry, search, type Shelf } from '../../core/template/catalogue/search.js';
import type { TemplateSource } from '../../core/template/catalogue/source.js';
import { element, setChildren, setText, uniqueId } from '../dom.js';
import { iconButton, quietButton } from './buttons.js';

export interface TemplateListOptions {
  trans: TranslationBundle;
  shelves(): readonly Shelf[];
  choose(entry: CatalogueEntry): void;
  /** With this, each row has a second button. */
  makeReports?(entry: CatalogueEntry): void;
  refresh(): void;
}

interface Section {
  node: HTMLDetailsElement;
  count: HTMLElement;
  note: HTMLElement;
  rows: HTMLElement;
}

const ROW = 'slotbook-TemplateRow';

/** Templates by source, under a search box. Tab stops at one row, and arrows move among them. */
export class TemplateList extends Widget {
  constructor(private readonly options: TemplateListOptions) {
    super();
    const { trans } = options;
    this.addClass('slotbook-TemplateList');
    const label = trans.__('Search templates');
    this._query = element('input', {
      type: 'search',
      class: 'slotbook-FormInput',
      placeholder: label,
      'aria-label': label
    });
    const icon = searchIcon.element({ tag: 'span', className: 'slotbook-FormIcon' });
    this.node.append(
      element(
        'div',
        { class: 'slotbook-TemplateList-bar' },
        element('div', { class: 'slotbook-TemplateList-search' }, this._query, icon),
        iconButton(trans.__('Refresh templates'), options.refresh, refreshIcon)
      ),
      this._status,
      this._body
    );
    this._query.addEventListener('input', () => {
      this._sections.forEach(({ node }) => (node.open = true));
      this._body.scrollTop = 0;
      this.update();
    });
    this.node.addEventListener('keydown', event => this.onKey(event));
    this._body.addEventListener('focusin', ({ target }) => {
      if (target instanceof HTMLElement && target.classList.contains(ROW)) {
        this.setTabStop(target);
      }
    });
  }

  protected override onAfterAttach(): void {
    this.onAfterShow();
  }

  protected override onAfterShow(): void {
    this.options.refresh();
    this.update();
  }

  protected override onActivateRequest(): void {
    this._query.focus();
    this._query.select();
  }

  protected override onUpdateRequest(): void {
    const { trans } = this.options;
    const query = this._query.value.trim();
    const sections = new Map<TemplateSource, Section>();
    let total = 0;
    for (const { source, entries, error, loading } of this.options.shelves()) {
      const found = search(entries, query);
      const note = error
        ? trans.__('These templates could not be listed: %1', error)
        : (!query && !loading && !entries.length && source.placeholder) || '';
      const section = this._sections.get(source) ?? this.createSection(source);
      sections.set(source, section);
      section.node.hidden = !found.length && !note;
      section.node.setAttribute('aria-busy', String(loading));
      section.note.classList.toggle('slotbook-mod-error', Boolean(error));
      setText(section.note, note);
      setText(section.count, String(found.length));
      setChildren(
        section.rows,
        found.map(entry => this.rowOf(entry))
      );
      total += found.length;
    }
    this._sections = sections;
    setChildren(
      this._body,
      [...sections.values()].map(({ node }) => node)
    );
    setText(this._status, query ? trans._n('%1 template', '%1 templates', total) : '');
    this.keepTabStop();
  }

  private createSection(source: TemplateSource): Section {
    const count = element('span', { class: 'slotbook-TemplateList-count' });
    const note = element('p', { class: 'slotbook-TemplateList-note' });
    const rows = element('ul');
    const summary = element('summary', {}, element('span', {}, source.label), count);
    const node = element('details', { open: '', 'data-source': source.id }, summary, note, rows);
    node.addEventListener('toggle', () => this.keepTabStop());
    return { node, count, note, rows };
  }

  private rowOf(entry: CatalogueEntry): HTMLElement {
    let item = this._rows.get(entry);
    if (!item) {
      const part = (name: string, text?: string) =>
        text ? element('span', { class: `${ROW}-${name}` }, text) : undefined;
      const row = element(
        'button',
        { type: 'button', class: ROW, tabindex: '-1', 'data-id': entry.id },
        part('title', entry.title),
        entry.error ? part('error', entry.error) : part('description', entry.description),
        part('path', entry.path === entry.title ? '' : entry.path)
      );
      row.title = entry.error ?? entry.description;
      row.addEventListener('click', () => this.options.choose(entry));
      this._rows.set(entry, (item = element('li', {}, row, this.reportsButton(entry, row))));
    }
    return item;
  }

  private reportsButton(entry: CatalogueEntry, row: HTMLElement): HTMLElement | undefined {
    const { makeReports, trans } = this.options;
    if (!makeReports || entry.error) {
      return undefined;
    }
    const node = quietButton(trans.__('Make Reports…'), () => makeReports(entry));
    node.tabIndex = -1;
    node.setAttribute('aria-describedby', (row.firstElementChild!.id = uniqueId()));
    return node;
  }

  private reachableRows(): HTMLElement[] {
    return [...this._body.querySelectorAll<HTMLElement>(`details[open] .${ROW}`)];
  }

  private setTabStop(row: HTMLElement | undefined): void {
    const buttonsOf = (each?: HTMLElement) => [...(each?.parentElement?.children ?? [])];
    buttonsOf(this._tabStop).forEach(node => node.setAttribute('tabindex', '-1'));
    this._tabStop = row;
    buttonsOf(row).forEach(node => node.setAttribute('tabindex', '0'));
  }

  private keepTabStop(): void {
    if (!this._tabStop?.isConnected || !this._tabStop.closest('details[open]')) {
      const rows = this.reachableRows();
      this.setTabStop(rows.find(row => row.dataset.id === this._tabStop?.dataset.id) ?? rows[0]);
    }
  }

  private onKey(event: KeyboardEvent): void {
    const searching = event.target === this._query;
    if (searching && ['Enter', 'ArrowDown'].includes(event.key) && !event.isComposing) {
      // The last keystroke may not have been drawn yet.
      this.onUpdateRequest();
      this.reachableRows()[0]?.[event.key === 'Enter' ? 'click' : 'focus']();
      event.preventDefault();
    } else if (event.target === this._tabStop) {
      const rows = this.reachableRows();
      const index = rows.indexOf(this._tabStop);
      const moves: Record<string, HTMLElement | undefined> = {
        ArrowDown: rows[index + 1],
        ArrowRight: rows[index + 1],
        ArrowUp: rows[index - 1] ?? this._query,
        ArrowLeft: rows[index - 1],
        Home: rows[0],
        End: rows.at(-1)
      };
      if (moves[event.key]) {
        moves[event.key]!.focus();
        event.preventDefault();
      }
    }
  }

  private readonly _query: HTMLInputElement;
  private readonly _status = element('p', { class: 'slotbook-TemplateList-note', role: 'status' });
  private readonly _body = element('div', { class: 'slotbook-TemplateList-body' });
  private readonly _rows = new WeakMap<CatalogueEntry, HTMLElement>();
  private _sections = new Map<TemplateSource, Section>();
  private _tabStop?: HTMLElement;
}
