/** Telling a formatter's work from other differences, where no formatter is at hand. */

/** Code without what a formatter adds, removes or respells. */
export function withoutLayout(code: string): string {
  return code.replace(/[\s\\;,()]/g, '').replaceAll("'", '"');
}

const lineKey = (line: string) =>
  /^\s*/.exec(line)![0] + line.replace(/\s/g, '').replaceAll("'", '"');

/** `text` with each line laid out as `model` has it, among the lines that `may` allows. */
export function laidOutLike(
  text: string,
  model: string,
  may: (line: string) => boolean = () => true
): string {
  const lines = model.split('\n');
  const [own, known] = [new Set(lines), new Map(lines.map(line => [lineKey(line), line]))];
  return text
    .split('\n')
    .map(line => (may(line) && !own.has(line) ? (known.get(lineKey(line)) ?? line) : line))
    .join('\n');
}
