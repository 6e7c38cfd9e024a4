/** What opens an inline expression: Quarto's inside the backticks, and MyST's role before them. */
export const PREFIX = /^ ?\{python\}\s+/;
export const ROLE = '{eval}';

/** False only where a text has no expression, which saves loading a parser. */
export function mayHoldExpressions(source: string): boolean {
  return source.includes('{python}') || source.includes(ROLE);
}
