/** Results go to stdout, and messages to stderr. */
import { codeOf, explained } from '../files/system-error.js';

/** Text from a file must not be able to move the cursor or retitle the window. */
function printable(text: string): string {
  return text.replace(/\r\n/g, '\n').replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function say(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

/** Writes a result exactly. A reader that has had enough, such as `head`, is no failure. */
export function writeResult(text: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, error =>
      error && codeOf(error) !== 'EPIPE' && codeOf(error) !== 'ERR_STREAM_DESTROYED'
        ? reject(explained(error, 'write to stdout'))
        : resolve()
    );
  });
}

export function printLines(lines: string[]): Promise<void> {
  return writeResult(printable(lines.map(line => `${line}\n`).join('')));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A list under a heading, cut short where more would only scroll the start away. */
export function listing(heading: string, items: string[], limit = 50): string {
  const more = items.length > limit ? [`and ${items.length - limit} more`] : [];
  return [heading, ...items.slice(0, limit), ...more]
    .map((item, i) => (i ? item.replace(/^/gm, '  ') : item))
    .join('\n');
}
