import type { TranslationBundle } from '@jupyterlab/translation';
import { element, setText, uniqueId } from '../../dom.js';

export const MOST_SHOWN = 200;
/** A list that takes longer than this says that it is on its way. Milliseconds. */
const SLOW = 250;

/** `detail` is shown beside the text, and is not taken. */
export type Suggestion = string | { text: string; detail: string };

export interface ComboBox extends HTMLElement {
  /** Without its list, the box has all of its own keys. */
  setEnabled(enabled: boolean): void;
}

const textOf = (each: Suggestion) => (typeof each === 'string' ? each : each.text);

/**
 * Makes a text box a combo box, and gives the node that holds both. `suggest` is told whether the
 * user is typing or asked for the whole list. Choosing a folder, whose text ends in `/`, asks again.
 */
export function withSuggestions(
  box: HTMLInputElement,
  label: string,
  suggest: (typing: boolean) => Promise<readonly Suggestion[]>,
  trans: TranslationBundle
): ComboBox {
  const list = element('ul', {
    id: uniqueId(),
    role: 'listbox',
    'aria-label': label,
    tabindex: '-1'
  });
  const note = element('p', { role: 'status' });
  const popup = element('div', { class: 'slotbook-FormComboBox-popup' }, list, note);
  const node = element('div', { class: 'slotbook-FormComboBox' }, box, popup);
  let enabled = true;
  let request = 0;
  let shown: readonly Suggestion[] = [];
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

  function draw(suggestions: readonly Suggestion[], remark: string): void {
    shown = suggestions.slice(0, MOST_SHOWN);
    const options = shown.map((each, index) =>
      element(
        'li',
        { id: `${list.id}-${index}`, role: 'option' },
        textOf(each),
        ...(typeof each === 'string' ? [] : [' ', element('span', {}, each.detail)])
      )
    );
    list.replaceChildren(...options);
    list.hidden = !options.length;
    setText(note, remark);
    popup.hidden = list.hidden && !remark;
    if (enabled) {
      box.setAttribute('aria-expanded', String(!list.hidden));
    }
    popup.scrollIntoView({ block: 'nearest' });
    activate(options[shown.findIndex(each => textOf(each) === box.value)] ?? null);
  }

  function show(suggestions: readonly Suggestion[]): void {
    request++;
    draw(suggestions, suggestions.length > MOST_SHOWN ? trans.__('Type to find others.') : '');
  }

  async function open(typing: boolean): Promise<void> {
    if (!enabled) {
      return;
    }
    const asked = ++request;
    const isWanted = () => asked === request && document.activeElement === box;
    const timer = setTimeout(() => isWanted() && draw([], trans.__('Reading…')), SLOW);
    const found = await suggest(typing).catch(() => []);
    clearTimeout(timer);
    if (isWanted()) {
      show(typing && found.length === 1 && textOf(found[0]) === box.value ? [] : found);
    }
  }

  function choose(option: Element): void {
    const chosen = shown[[...list.children].indexOf(option)];
    box.value = textOf(chosen);
    box.dispatchEvent(new Event('input', { bubbles: true }));
    if (typeof chosen !== 'string' || !chosen.endsWith('/')) {
      show([]);
    }
  }

  function setEnabled(now: boolean): void {
    enabled = now;
    const attributes = {
      role: 'combobox',
      'aria-autocomplete': 'list',
      'aria-controls': list.id,
      'aria-expanded': 'false'
    };
    for (const [name, value] of Object.entries(attributes)) {
      box[enabled ? 'setAttribute' : 'removeAttribute'](name, value);
    }
    show([]);
  }

  box.addEventListener('input', () => {
    activate(null);
    void open(true);
  });
  box.addEventListener('click', () => (list.hidden ? void open(false) : show([])));
  box.addEventListener('blur', () => show([]));
  box.addEventListener('keydown', event => {
    const moving = event.key === 'ArrowDown' || event.key === 'ArrowUp';
    if (!enabled) {
      return;
    } else if (moving && list.hidden) {
      void open(false);
    } else if (event.key === 'ArrowDown') {
      activate(active?.nextElementSibling ?? list.firstElementChild);
    } else if (event.key === 'ArrowUp') {
      activate(active?.previousElementSibling ?? list.lastElementChild);
    } else if (event.key === 'Enter' && !list.hidden && !event.isComposing) {
      choose(active ?? list.firstElementChild!);
    } else if (event.key === 'Escape' && !popup.hidden) {
      show([]);
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  });
  popup.addEventListener('mousedown', event => event.preventDefault());
  list.addEventListener('click', ({ target }) => {
    const option = (target as Element).closest('li');
    if (option) {
      choose(option);
    }
  });
  setEnabled(true);
  return Object.assign(node, { setEnabled });
}
