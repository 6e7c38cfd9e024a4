/** A page's headings: their ids, the links to them and the table of contents. */
import { decodeEscapes } from '../notebook/traces.js';
import { attributeOf, escapeHtml, textOf, unescapeHtml } from './markup.js';
import { FORMULA_TAG } from './text/formulas.js';

export interface OutlineEntry {
  level: number;
  id: string;
  text: string;
  /** What the contents show: the text as HTML, with its formulas. */
  label: string;
  /** The position of its cell. */
  position: number;
}

const DEPTH = 3;

const OTHER_TAGS = new RegExp(`<(?!/?${FORMULA_TAG}>)[^<>]*>`, 'g');

/** What JupyterLab's and GitHub's ids for a heading have in common. */
function slug(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

export class Outline {
  readonly entries: OutlineEntry[] = [];
  private readonly uses = new Map<string, number>();

  /** Lists the headings of sanitised HTML and links each to itself. `readable` gives its text. */
  add(html: string, position: number, readable: (html: string) => string): string {
    return html.replace(/<h([1-6])([^<>]*)>([^]*?)<\/h\1>/g, (whole, level, attributes, inner) => {
      const text = textOf(readable(inner));
      if (!text) {
        return whole;
      }
      const own = attributeOf(attributes, 'id');
      const id = own ?? this.unusedId(text.replace(/\s/g, '-'));
      const label = inner.replace(OTHER_TAGS, '').trim();
      this.entries.push({ level: Number(level), id, text, label, position });
      const idAttribute = own === undefined ? ` id="${escapeHtml(id)}"` : '';
      const anchor = `<a class="slotbook-anchor" href="#${escapeHtml(id)}" aria-hidden="true" tabindex="-1"></a>`;
      return `<h${level}${idAttribute}${attributes}>${inner}${anchor}</h${level}>`;
    });
  }

  /**
   * Points links that were written for GitHub's ids, such as `#data-sources`, at ours. A link to
   * what the page does not have, such as a heading that was left out, becomes text.
   */
  mendLinks(html: string): string {
    const bySlug = new Map([...this.entries].reverse().map(({ id }) => [slug(id), id]));
    const headings = new Set(this.entries.map(({ id }) => id));
    let others: Set<string> | undefined;
    // Most pages link only to headings, and are not searched for other targets.
    const isTarget = (name: string): boolean =>
      headings.has(name) ||
      (others ??= new Set(
        Array.from(html.matchAll(/ (?:id|name)="([^"<>]*)"/g), ([, id]) => unescapeHtml(id))
      )).has(name);
    return html.replace(/(<a(?: [^<>]*)?) href="#([^"]*)"/g, (whole, start, fragment) => {
      const target = decodeEscapes(unescapeHtml(fragment));
      if (/^(?:top$|view=|$)/.test(target) || isTarget(target)) {
        return whole;
      }
      const id = bySlug.get(slug(target));
      return id === undefined ? start : `${start} href="#${escapeHtml(id)}"`;
    });
  }

  private unusedId(wanted: string): string {
    let id = wanted;
    while (this.uses.has(id)) {
      const count = this.uses.get(wanted)!;
      this.uses.set(wanted, count + 1);
      id = `${wanted}-${count}`;
    }
    this.uses.set(id, 1);
    return id;
  }
}

/** The table of contents, or nothing if there are too few headings to need one. */
export function renderContents(
  entries: readonly OutlineEntry[],
  classesAt: (position: number) => string
): string {
  const levels = [...new Set(entries.map(({ level }) => level))].sort().slice(0, DEPTH);
  const items = entries
    .filter(({ level }) => levels.includes(level))
    .map(
      ({ level, id, label, position }) =>
        `<li class="slotbook-depth-${levels.indexOf(level)}${classesAt(position)}">` +
        `<a href="#${escapeHtml(id)}">${label}</a></li>`
    );
  return items.length < 2
    ? ''
    : '<nav class="slotbook-contents" aria-label="Contents"><details open>' +
        `<summary>Contents</summary><ol>${items.join('')}</ol></details></nav>`;
}
