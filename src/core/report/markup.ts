/** Writing text into HTML so that it stays text. */

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const CHARACTERS = Object.fromEntries(Object.entries(ENTITIES).map(([text, name]) => [name, text]));

/** Safe between tags and in a double-quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, character => ENTITIES[character]);
}

/** Undoes `escapeHtml`. The sanitiser writes no other entities. */
export function unescapeHtml(html: string): string {
  return html.replace(/&(amp|lt|gt|quot);/g, entity => CHARACTERS[entity]);
}

/** The text of sanitised HTML. */
export function textOf(html: string): string {
  return unescapeHtml(html.replace(/<[^<>]*>/g, '')).trim();
}

/** An attribute's value in a sanitised tag, where every value is in double quotes. */
export function attributeOf(tag: string, name: string): string | undefined {
  const found = [...tag.matchAll(/ ([^ =>]+)(?:="([^"]*)")?/g)].find(match => match[1] === name);
  return found && unescapeHtml(found[2] ?? '');
}

/** Data for one of the page's scripts. No "<" is left that could end the element. */
export function jsonElement(value: unknown): string {
  const json = JSON.stringify(value).replaceAll('<', '\\u003c');
  return `<script type="application/json">${json}</script>`;
}

/** The visible stand-in for something that the page cannot show. */
export function placeholder(message: string): string {
  return `<span class="slotbook-placeholder" role="note">${escapeHtml(message)}</span>`;
}

/** `String.replace` for a global pattern and a replacer that must wait. */
export async function replaceInTurn(
  text: string,
  pattern: RegExp,
  replacer: (match: RegExpExecArray) => Promise<string>
): Promise<string> {
  let result = '';
  let from = 0;
  for (const match of text.matchAll(pattern)) {
    result += text.slice(from, match.index) + (await replacer(match));
    from = match.index + match[0].length;
  }
  return result + text.slice(from);
}
