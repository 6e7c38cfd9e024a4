import type { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import type { TranslationBundle } from '@jupyterlab/translation';
import hljs from 'highlight.js/lib/core';
import python from 'highlight.js/lib/languages/python';
import { isPython } from '../../core/notebook/language.js';
import { joinText } from '../../core/notebook/types.js';
import {
  formatCell,
  LONGEST_STYLED,
  moveMarks,
  type PythonFormatter
} from '../../core/template/fill/formatting.js';
import type { FilledTemplate, Mark } from '../../core/template/index.js';
import { element, setChildren } from '../dom.js';
import { markText } from './marks.js';
import { renderProse } from './prose.js';

hljs.registerLanguage('python', python);

/** Cells out of sight wait for this pause in typing, and are then drawn in slices. Milliseconds. */
const PAUSE = 150;
const SLICE = 8;
/** The cells drawn at once before the browser has said which are in sight. */
const FIRST_SCREEN = 12;
/** A cell that has yet to be drawn needs this much room to count as seen, in pixels. */
const MARGIN = 40;

interface CellView {
  node: HTMLElement;
  origin: string;
  type: string;
  source: string;
  marks: readonly Mark[];
}

export interface PreviewOptions {
  trans: TranslationBundle;
  rendermime: IRenderMimeRegistry;
  /** Called with the slot of a value that was clicked. */
  onPick(slot: string): void;
}

/** The cells that a form would give. A keystroke draws only the changed cells that are in sight. */
export class Preview {
  readonly node: HTMLElement;

  constructor(private readonly options: PreviewOptions) {
    this.node = element('section', {
      class: 'slotbook-Preview',
      'aria-label': options.trans.__('Preview'),
      tabindex: '0'
    });
    this.node.addEventListener('click', ({ target }) => {
      const slot = (target as Element).closest('mark')?.dataset.slot;
      if (slot && document.getSelection()?.isCollapsed) {
        options.onPick(slot);
      }
    });
    this._observer = new IntersectionObserver(entries => this.onSight(entries), {
      root: this.node,
      rootMargin: '200px'
    });
  }

  /** A cell keeps its node by its origin, so `when` and `each` draw only the cells that they add. */
  show({ notebook, marks, origins }: FilledTemplate): void {
    this._python = isPython(notebook.metadata);
    const gone = new Map(this._views.map(view => [view.origin, view]));
    const isFirst = gone.size === 0;
    let added: HTMLElement | undefined;
    const before = this._views;
    const present = new Set(origins);
    this._views = notebook.cells.map((cell, index) => {
      const origin = origins[index];
      const next = {
        origin,
        type: cell.cell_type,
        source: joinText(cell.source),
        marks: marks[index]
      };
      const old = gone.get(origin);
      gone.delete(origin);
      if (old && sameCell(old, next)) {
        return old;
      }
      // The origin of a copy changes as its item is typed, and it then takes its forerunner's node.
      const sameLength = before.length === notebook.cells.length;
      const forerunner = sameLength && !old && !present.has(before[index].origin);
      const kept = old ?? (forerunner ? before[index] : undefined);
      const view = { ...next, node: kept?.node ?? this.createNode(index) };
      gone.delete(kept?.origin ?? origin);
      added ??= kept || isFirst ? undefined : view.node;
      this._stale.set(view.node, view);
      return view;
    });
    for (const { node } of gone.values()) {
      this._observer.unobserve(node);
      this._inSight.delete(node);
      this._stale.delete(node);
    }
    setChildren(
      this.node,
      this._views.map(({ node }) => node)
    );
    this.drawInSight();
    if (added && this._followed) {
      this.reveal(added.getBoundingClientRect());
    }
  }

  setFormatter(format: PythonFormatter | undefined): void {
    if (format !== this._format) {
      this._format = format;
      for (const [index, view] of this._views.entries()) {
        if (view.type === 'code') {
          this._stale.set(view.node, (this._views[index] = { ...view }));
        }
      }
      this.drawInSight();
    }
  }

  /** Makes one slot's values stand out, and scrolls to the first if none is in sight. */
  follow(slot: string | undefined): void {
    this._followed = slot;
    this.emphasise(this.node);
    const using = this._views.filter(view => view.marks.some(mark => mark.slot === slot));
    const frame = this.node.getBoundingClientRect();
    const place = ({ node }: CellView) =>
      (node.querySelector('.slotbook-mod-followed') ?? node).getBoundingClientRect();
    const seen = (view: CellView) =>
      this._inSight.has(view.node) &&
      place(view).top >= frame.top &&
      place(view).bottom <= frame.bottom;
    if (using.length && !using.some(seen)) {
      this.reveal(place(using[0]));
    }
  }

  dispose(): void {
    clearTimeout(this._timer);
    this._observer.disconnect();
    this._stale.clear();
  }

  private reveal({ top, bottom }: DOMRect): void {
    const frame = this.node.getBoundingClientRect();
    if (top < frame.top || Math.max(bottom, top + MARGIN) > frame.bottom) {
      this.node.scrollBy({ top: top - frame.top - frame.height / 3 });
    }
  }

  private createNode(index: number): HTMLElement {
    const node = element('div', { class: 'slotbook-Preview-cell' });
    this._observer.observe(node);
    if (index < FIRST_SCREEN) {
      this._inSight.add(node);
    }
    return node;
  }

  private onSight(entries: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of entries) {
      this._inSight[isIntersecting ? 'add' : 'delete'](target);
    }
    this.drawInSight();
  }

  private drawInSight(): void {
    for (const view of this._stale.values()) {
      if (this._inSight.has(view.node)) {
        void this.draw(view);
      }
    }
    this.drawRestIn(PAUSE);
  }

  private drawRestIn(delay: number): void {
    clearTimeout(this._timer);
    this.node.setAttribute('aria-busy', String(this._stale.size > 0));
    if (this._stale.size) {
      this._timer = window.setTimeout(async () => {
        const timer = this._timer;
        const start = performance.now();
        for (const view of this._stale.values()) {
          await this.draw(view);
          if (performance.now() - start > SLICE) {
            break;
          }
        }
        if (timer === this._timer) {
          this.drawRestIn(0);
        }
      }, delay);
    }
  }

  private async draw(view: CellView): Promise<void> {
    const { node, type, source, marks } = view;
    const { rendermime } = this.options;
    this._stale.delete(node);
    this._drawing.set(node, view);
    const styled = source.length <= LONGEST_STYLED;
    const prose =
      type === 'markdown' && styled ? await renderProse(source, marks, rendermime) : undefined;
    if (this._drawing.get(node) !== view) {
      return;
    }
    const content = prose
      ? element('div', { class: 'jp-RenderedHTMLCommon' }, prose)
      : type === 'code' && styled && this._python
        ? this.renderCode(source, marks)
        : renderText(source, marks);
    this.emphasise(content);
    node.dataset.type = type;
    node.replaceChildren(content);
    if (prose && /\$|\\[([]|\\begin/.test(source)) {
      void rendermime.latexTypesetter?.typeset(content);
    }
  }

  private renderCode(source: string, marks: readonly Mark[]): HTMLElement {
    const code = this._format ? formatCell(source, this._format) : source;
    const node = element('pre');
    // highlight.js escapes the code, but parsing HTML would drop carriage returns and nulls.
    node.innerHTML = hljs.highlight(code, { language: 'python', ignoreIllegals: true }).value;
    if (node.textContent !== code) {
      node.textContent = code;
    }
    markText(node, moveMarks(marks, source, code));
    return node;
  }

  private emphasise(root: HTMLElement): void {
    for (const mark of root.querySelectorAll('mark')) {
      mark.classList.toggle('slotbook-mod-followed', mark.dataset.slot === this._followed);
    }
  }

  private readonly _observer: IntersectionObserver;
  private _views: CellView[] = [];
  private readonly _inSight = new Set<Element>();
  private readonly _stale = new Map<Element, CellView>();
  /** Markdown renders asynchronously, and only the latest version of a cell may land. */
  private readonly _drawing = new WeakMap<Element, CellView>();
  private _format?: PythonFormatter;
  private _followed?: string;
  private _python = true;
  private _timer = 0;
}

function renderText(source: string, marks: readonly Mark[]): HTMLElement {
  const node = element('pre', {}, source);
  markText(node, marks);
  return node;
}

function sameCell(a: CellView, b: Omit<CellView, 'node'>): boolean {
  return (
    a.type === b.type &&
    a.source === b.source &&
    a.marks.length === b.marks.length &&
    a.marks.every((mark, index) => mark.filled === b.marks[index].filled)
  );
}
