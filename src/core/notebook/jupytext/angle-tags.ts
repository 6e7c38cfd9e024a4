/** The tags of DP Wizard Templates: `# + <name>` opens one, for every cell up to `# - </name>`. */
import { FileError } from '../../text/file-error.js';
import { QuoteTracker } from './quotes.js';

const OPENING = /^#\s*\+\s*(\[markdown\]\s*)?((?:<\w+>\s*)*)$/;
const CLOSING = /^#\s*-\s*((?:<\/\w+>\s*)+)$/;

/** The lines with those markers respelt as jupytext's. */
export function withTagOptions(lines: string[], fileName: string): string[] {
  if (!lines.some(line => /^#\s*[+-].*<\/?\w+>\s*$/.test(line.slice(0, 1000)))) {
    return lines;
  }
  const open = new Set<string>();
  const quotes = new QuoteTracker();
  return lines.map((line, index) => {
    const text = quotes.take(line) || line.length > 1000 ? '' : line;
    const [opening, closing] = [OPENING.exec(text), CLOSING.exec(text)];
    for (const tag of (opening?.[2] ?? closing?.[1])?.match(/\w+/g) ?? []) {
      if (open.has(tag) === !!opening) {
        const reason = `The tag <${tag}> is ${opening ? 'open already' : 'closed here, but is not open'}.`;
        throw new FileError(fileName, reason, { line: index + 1, column: line.indexOf('<') + 1 });
      }
      if (!open.delete(tag)) {
        open.add(tag);
      }
    }
    if (opening && open.size > 0) {
      return `# + ${opening[1] ?? ''} tags=${JSON.stringify([...open])}`;
    }
    return closing ? '# -' : line;
  });
}
