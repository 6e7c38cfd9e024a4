/** Writing CSV that a spreadsheet opens without running any of it. */

const FORMULA = /^[=+\-@\t\r]/;
/** Such as `-1,204.5`, `+3%` or a lone dash, which only start like a formula. */
const SIGNED_NUMBER = /^[-+](?:[$£€¥]?[0-9.,]+(?:e[-+]?[0-9]+)?%?)?$/;

export function csvField(value: unknown): string {
  const text = `${value ?? ''}`;
  const isFormula = typeof value === 'string' && FORMULA.test(text) && !SIGNED_NUMBER.test(text);
  const words = isFormula ? `'${text}` : text;
  return /[",\n\r]/.test(words) ? `"${words.replaceAll('"', '""')}"` : words;
}

/** A whole file. Without the mark at its start, Excel reads it in a local code page. */
export function csvText(rows: readonly (readonly unknown[])[]): string {
  return `\ufeff${rows.map(row => `${row.map(csvField).join(',')}\r\n`).join('')}`;
}
