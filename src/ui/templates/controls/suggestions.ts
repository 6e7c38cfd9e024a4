import { element, uniqueId } from '../../dom.js';

const MOST_SHOWN = 200;

/**
 * Makes a text box a combo box, and gives the node that holds both. `suggest` is told whether the
 * user is typing or asked for the whole list. Choosing a text that ends in `/` asks again.
 */
export function withSuggestions(
  box: HTMLInputElement,
  label: string,
  suggest: (typing: boolean) => Promise<readonly string[]>
): HTMLElement {
  const list = element('ul', {
    id: uniqueId(),
    role: 'listbox',
    'aria-label': label,
    tabindex: '-1'
  });
  box.setAttribute('role', 'combobox');
  box.setAttribute('aria-autocomplete', 'list');
  box.setAttribute('aria-controls', list.id);
  let request = 0;
  let active: Element | null = null;

  function activate(option: Element | null): void {
    active?.setAttribute('aria-selected', 'false');
    active = option;
    if (option) {
      option.setAttribute('aria-selected', 'true');
      option.scrollIntoView({ block: 'nearest' });
      box.setAttribute('aria-activedescendant', option.id);
    } else {
      box.removeAttribute('aria-activedescendant');
    }
  }

  function show(texts: readonly string[]): void {
    request++;
    const options = texts
      .slice(0, MOST_SHOWN)
      .map((text, index) => element('li', { id: `${list.id}-${index}`, role: 'option' }, text));
    list.replaceChildren(...options);
    list.hidden = !options.length;
    box.setAttribute('aria-expanded', String(!list.hidden));
    list.scrollIntoView({ block: 'nearest' });
    activate(options.find(option => option.textContent === box.value) ?? null);
  }

  async function open(typing: boolean): Promise<void> {
    const asked = ++request;
    const texts = await suggest(typing).catch(() => []);
    if (asked === request && document.activeElement === box) {
      show(typing && texts.length === 1 && texts[0] === box.value ? [] : texts);
    }
  }

  function choose(option: Element): void {
    box.value = option.textContent ?? '';
    box.dispatchEvent(new Event('input', { bubbles: true }));
    if (!box.value.endsWith('/')) {
      show([]);
    }
  }

  box.addEventListener('input', () => {
    activate(null);
    void open(true);
  });
  box.addEventListener('click', () => (list.hidden ? void open(false) : show([])));
  box.addEventListener('blur', () => show([]));
  box.addEventListener('keydown', event => {
    const moving = event.key === 'ArrowDown' || event.key === 'ArrowUp';
    if (moving && list.hidden) {
      void open(false);
    } else if (event.key === 'ArrowDown') {
      activate(active?.nextElementSibling ?? list.firstElementChild);
    } else if (event.key === 'ArrowUp') {
      activate(active?.previousElementSibling ?? list.lastElementChild);
    } else if (event.key === 'Enter' && !list.hidden && !event.isComposing) {
      choose(active ?? list.firstElementChild!);
    } else if (event.key === 'Escape' && !list.hidden) {
      show([]);
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  });
  list.addEventListener('mousedown', event => event.preventDefault());
  list.addEventListener('click', ({ target }) => {
    if (target instanceof HTMLLIElement) {
      choose(target);
    }
  });
  show([]);
  return element('div', { class: 'slotbook-FormComboBox' }, box, list);
}
