/**
 * The words that open and end a Coda. What finds a Coda and what keeps a value from being one
 * share them.
 */

/** Tags, link targets, anchors, entities and Colab's `#@title`. */
const MARKUP = /<[^<>]*>|\]\([^()]*\)|\]\[[^[\]]*\]|\{#[^{}]*\}|&#?\w+;|@title\b|ℹ/g;

/** Anything but words: signs, digits, `:emoji:`, and numbering such as `B.` or `iv)`. */
const BEFORE = /(?:\P{L}|:[a-z_]{2,}:|(?<![a-z])(?:[ivx]{2,}|[a-z])(?=[.)\d]))*?/u;
/** The end or punctuation, but not as in `Coda's`, `coda.save()` or `coda = 1`. */
const AFTER = /(?!['’.]\p{L}|\s*=\s*[^\s=])[\s*_`\d]*(?:$|[^\p{L}\s*_`\d])/u;

/** What starts as a quotation or with an escape is no title. That keeps a value from being one. */
const UNQUOTED = /^(?![\s#*_`]*(?:> |\\))/;

const TITLE = new RegExp(`${UNQUOTED.source}${BEFORE.source}(?=coda${AFTER.source})`, 'iu');
const END = /^\P{L}*end of (?:the )?(?=coda\P{L}*$)/iu;

/** The text of a Markdown cell that ends a Coda. */
export const CODA_END = '*End of Coda*';

/** The text with its markup blanked, at the same length. An entity leaves an escape or a sign. */
function withoutMarkup(text: string): string {
  return text.replace(MARKUP, found => {
    const sign = /^&#\d\d;/.test(found) ? '\\' : /^&(?!nbsp)/.test(found) ? '-' : ' ';
    return sign.repeat(found.length);
  });
}

/** Where the word stands in a text that is a Coda's title or its end, or else -1. */
export function codaWordAt(text: string): number {
  const words = mentionsCoda(text) ? withoutMarkup(text) : '';
  return (TITLE.exec(words) ?? END.exec(words))?.[0].length ?? -1;
}

export function isCodaTitle(text: string): boolean {
  return mentionsCoda(text) && TITLE.test(withoutMarkup(text));
}

export function isCodaEnd(text: string): boolean {
  return mentionsCoda(text) && END.test(withoutMarkup(text));
}

/** Whether the word stands anywhere in the text, as in `Coda files` but not in `Codacy`. */
export function namesCoda(text: string): boolean {
  return /(?<!\p{L})codas?(?!\p{L})/iu.test(withoutMarkup(text));
}

/** False only where a text has no part in opening a Coda, which saves parsing it. */
export function mentionsCoda(text: string): boolean {
  return /coda/i.test(text);
}
