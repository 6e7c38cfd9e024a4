import { toolButton, piece } from './elements.js';

/** A button that opens a sheet of further controls under it. */
export class Menu {
  readonly node: HTMLElement;
  private readonly opener: HTMLButtonElement;
  private readonly sheet: HTMLElement;

  /** `fill` gives the sheet's controls each time that it opens. */
  constructor(
    label: string,
    private readonly fill: () => HTMLElement[]
  ) {
    this.opener = toolButton(label, () => (this.sheet.hidden ? this.open() : this.close()));
    this.opener.setAttribute('aria-expanded', 'false');
    // With a tabindex, a click on the sheet's own padding does not count as leaving it.
    this.sheet = piece('div', 'sheet', { role: 'group', 'aria-label': label, tabindex: '-1' });
    this.sheet.hidden = true;
    this.node = piece('div', 'menu', {}, this.opener, this.sheet);
    this.node.addEventListener('keydown', event => this.onKey(event));
    this.node.addEventListener('focusout', ({ relatedTarget }) => {
      if (!this.node.contains(relatedTarget as Node | null)) {
        this.show(false);
      }
    });
  }

  /** A button for the sheet, which closes it. */
  item(label: string, action: () => void): HTMLButtonElement {
    return toolButton(label, () => {
      this.close();
      action();
    });
  }

  private open(): void {
    this.sheet.replaceChildren(...this.fill());
    this.show(true);
    const view = this.node.closest('.slotbook-histogram')!.getBoundingClientRect();
    const room = view.right - this.node.getBoundingClientRect().left;
    this.sheet.style.left = `${Math.min(0, room - this.sheet.offsetWidth - 2)}px`;
    this.sheet.focus({ preventScroll: true });
  }

  private close(): void {
    this.opener.focus();
    this.show(false);
  }

  private show(open: boolean): void {
    this.sheet.hidden = !open;
    this.opener.setAttribute('aria-expanded', String(open));
  }

  private onKey(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (this.sheet.hidden || !(step || event.key === 'Escape')) {
      return;
    }
    event.preventDefault();
    if (step) {
      const controls = [...this.sheet.querySelectorAll<HTMLElement>(':enabled')];
      const at = controls.indexOf(event.target as HTMLElement);
      controls.at((Math.max(at, step > 0 ? -1 : 0) + step) % controls.length)?.focus();
    } else {
      this.close();
    }
  }
}
