/** A formatter puts a blank after the `#`, and Quarto reads both. */
export const OPTION_MARK = /^# ?\| ?/;

/** A table in a comment starts with a bar too. */
const FIRST_OPTION = /^# ?\| *[\w.-]+ *(?:[:=]|$)/;

/** How many of a code cell's lines its `#|` options take, with any blank ones above them. */
export function optionLineCount(lines: readonly string[]): number {
  const first = lines.findIndex(line => line.trim());
  if (!FIRST_OPTION.test(lines[first] ?? '')) {
    return 0;
  }
  const end = lines.findIndex((line, index) => index > first && !OPTION_MARK.test(line));
  return end < 0 ? lines.length : end;
}
