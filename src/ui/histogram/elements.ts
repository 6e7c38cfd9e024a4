/** Builds DOM from properties and text nodes only, since names and labels are untrusted. */
import type { Shape } from '../../core/histogram/chart/drawing.js';
import { button, checkbox, type Child, element, setText } from '../dom.js';

/** An element of the view, whose class is `slotbook-histogram-NAME`. */
export function piece<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  name?: string,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return element(
    tag,
    name ? { class: `slotbook-histogram-${name}`, ...attributes } : attributes,
    ...children
  );
}

/** With a `name`, `words` is a symbol that the name explains. */
export function toolButton(words: string, onClick: () => void, name?: string): HTMLButtonElement {
  const named = name ? { 'aria-label': name, title: name } : undefined;
  return button({ class: 'slotbook-histogram-button', ...named }, onClick, words);
}

/** A label's text would otherwise take in that of a list's options. */
export function field(words: string, control: HTMLElement): HTMLLabelElement {
  control.setAttribute('aria-label', control.getAttribute('aria-label') ?? words);
  return piece('label', 'field', {}, words, control);
}

export function toggle(
  words: string,
  onChange: (checked: boolean) => void
): { node: HTMLLabelElement; input: HTMLInputElement } {
  const input = checkbox(false, onChange);
  return { node: piece('label', 'field', {}, input, words), input };
}

export function select(onChange: (value: string) => void, name?: string): HTMLSelectElement {
  const node = piece('select', 'input', name ? { 'aria-label': name } : {});
  node.addEventListener('change', () => onChange(node.value));
  return node;
}

export type Choice = readonly [value: string | number, label: string];

export function setChoices(node: HTMLSelectElement, choices: Choice[], value: Choice[0]): void {
  const same =
    node.length === choices.length &&
    choices.every(
      ([id, label], i) => node.options[i].value === `${id}` && node.options[i].label === label
    );
  // Replacing the options would close a list that is open.
  if (!same) {
    node.replaceChildren(...choices.map(([id, label]) => new Option(label, `${id}`)));
  }
  if (node.value !== `${value}`) {
    node.value = `${value}`;
  }
}

const shapes = new WeakMap<Element, Shape>();

/** Makes `node` match a shape, keeping the elements and attributes that already do. */
export function patch(node: Element | undefined, wanted: Shape): Element {
  if (node && shapes.get(node) === wanted) {
    return node;
  }
  const { tag, attributes, content } = wanted;
  const target =
    node?.localName === tag ? node : document.createElementNS('http://www.w3.org/2000/svg', tag);
  shapes.set(target, wanted);
  for (const name of target.getAttributeNames()) {
    if (!(name in attributes)) {
      target.removeAttribute(name);
    }
  }
  for (const [name, value] of Object.entries(attributes)) {
    if (target.getAttribute(name) !== String(value)) {
      target.setAttribute(name, String(value));
    }
  }
  if (typeof content === 'string') {
    setText(target, content);
    return target;
  }
  const old = [...target.children];
  content.forEach((shape, i) => {
    const child = patch(old[i], shape);
    if (!old[i]) {
      target.append(child);
    } else if (child !== old[i]) {
      old[i].replaceWith(child);
    }
  });
  old.slice(content.length).forEach(child => child.remove());
  return target;
}
