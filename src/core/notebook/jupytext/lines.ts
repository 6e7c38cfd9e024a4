/** Splits where Python does. jupytext also splits at form feeds and U+2028, which breaks strings. */
export function splitLines(text: string): string[] {
  const lines = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
  if (lines.at(-1) === '') {
    lines.pop();
  }
  return lines;
}

export function isBlank(line: string): boolean {
  return !/\S/.test(line);
}

export function comment(line: string): string {
  return line ? `# ${line}` : '#';
}

export function uncomment(line: string): string {
  return line[0] === '#' ? line.slice(line[1] === ' ' ? 2 : 1) : line;
}

/** Whether lines `from` to `to` end in the two blank lines that PEP 8 puts around a definition. */
export function endsInTwoBlanks(lines: string[], from: number, to: number): boolean {
  return (
    to - from >= 3 && isBlank(lines[to - 1]) && isBlank(lines[to - 2]) && !isBlank(lines[to - 3])
  );
}

/** For JSON-style strings: escapes what jupytext takes for a line break or its YAML refuses. */
export function escapeUnprintable(text: string): string {
  return text.replace(
    /[\x7f-\x9f\u2028\u2029\ufeff-\uffff]/g,
    char => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
  );
}
