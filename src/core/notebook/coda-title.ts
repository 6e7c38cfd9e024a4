/** The words that open a Coda. What finds a Coda and what keeps a value from being one share them. */
const TITLE = /^[\s*_`]*(?=coda[\s*_`]*(?::|$))/i;

/** Where the word stands in a text that is a Coda's title, or else -1. */
export function codaWordAt(text: string): number {
  return TITLE.exec(text)?.[0].length ?? -1;
}

export function isCodaTitle(text: string): boolean {
  return TITLE.test(text);
}

/** False only where a text has no part in opening a Coda, which saves parsing it. */
export function mentionsCoda(text: string): boolean {
  return /coda/i.test(text);
}
