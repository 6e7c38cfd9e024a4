import { type IRenderMimeRegistry, removeMath, replaceMath } from '@jupyterlab/rendermime';
import type { Mark } from '../../core/template/index.js';
import { element, textNodes } from '../dom.js';
import { markText } from './marks.js';

/** A Unicode noncharacter, which carries the two ends of each mark through the Markdown parser. */
const PIN = '\uFDD0';
const PIN_IN_TAG = /<[^<>]*\uFDD0/;
/** How many marks of a cell are tried one by one, when together they change its meaning. */
const MOST_TRIED = 20;
/** What makes a line a heading, a quotation or a list item, and so must come before a pin. */
const BLOCK_START = /^\s*(?:(?:#{1,6}|[-*+]|\d+[.)])\s+|>\s*)*/;

/**
 * Markdown as the notebook will show it, with its values marked. Undefined where the application
 * has no Markdown parser.
 */
export async function renderProse(
  source: string,
  marks: readonly Mark[],
  { markdownParser, sanitizer }: IRenderMimeRegistry
): Promise<DocumentFragment | undefined> {
  if (!markdownParser) {
    return undefined;
  }
  const render = async (markdown: string) => {
    const { text, math } = removeMath(markdown);
    return replaceMath(await markdownParser.render(text), math);
  };
  const plain = await render(source);
  // A pin can change the meaning, as in a link's address. Such a value goes unmarked.
  const withPins = async (some: readonly Mark[]) => {
    const html = some.length ? await render(pin(source, some)) : plain;
    const faithful = html.replaceAll(PIN, '') === plain && !PIN_IN_TAG.test(html);
    return faithful ? html : undefined;
  };
  let shown = marks;
  let html = await withPins(marks);
  if (html === undefined) {
    const alone = await Promise.all(marks.slice(0, MOST_TRIED).map(mark => withPins([mark])));
    shown = marks.filter((_, index) => alone[index] !== undefined);
    html = await withPins(shown);
  }

  const inert = element('template');
  inert.innerHTML = sanitizer.sanitize(html ?? plain);
  disarm(inert.content);
  const offsets = unpin(inert.content);
  if (offsets.length === 2 * shown.length) {
    markText(
      inert.content,
      shown.map((mark, index) => ({
        ...mark,
        from: offsets[2 * index],
        to: offsets[2 * index + 1]
      }))
    );
  }
  return inert.content;
}

function pin(source: string, marks: readonly Mark[]): string {
  let pinned = '';
  let done = 0;
  for (const { from, to } of marks) {
    const value = source.slice(from, to);
    const startsLine = from === 0 || source[from - 1] === '\n';
    const lead = startsLine ? BLOCK_START.exec(value)![0] : '';
    const body = value.slice(lead.length).trimEnd();
    pinned += source.slice(done, from) + lead + PIN + body + PIN;
    done = from + lead.length + body.length;
  }
  return pinned + source.slice(done);
}

/** Takes the pins out of the text, and gives the offsets at which they stood. */
function unpin(root: Node): number[] {
  const offsets: number[] = [];
  let offset = 0;
  for (const node of textNodes(root)) {
    const pieces = node.data.split(PIN);
    pieces.forEach((piece, index) => {
      if (index > 0) {
        offsets.push(offset);
      }
      offset += piece.length;
    });
    node.data = pieces.join('');
  }
  return offsets;
}

/** Values can come from a link, so a preview fetches nothing and has nothing to click. */
function disarm(root: DocumentFragment): void {
  for (const node of root.querySelectorAll('*')) {
    if (node.matches('img, video, audio')) {
      const name = node.getAttribute('alt') || node.localName;
      const shown = { class: 'slotbook-Preview-media', 'data-name': name };
      node.replaceWith(element('span', shown));
    }
    node.toggleAttribute('inert', node.matches('button, input, select, textarea'));
    for (const name of ['href', 'id', 'name', 'background', 'data-commandlinker-command']) {
      node.removeAttribute(name);
    }
    if (node.getAttribute('style')?.includes('(')) {
      node.removeAttribute('style');
    }
  }
}
