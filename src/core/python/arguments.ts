/** Text as one argument of a shell line or a magic, which IPython expands before it is split. */
import { Refusal, replace, type Writing } from '../text/edits.js';
import { LINE_BREAK } from '../text/lines.js';
import type { ArgumentContext } from './contexts.js';

// Braces and `$name` are expanded, and a line break ends the line. A backslash before a quote
// would put IPython's tokenizer out of step with the shell.
const EXPANDED = new RegExp(
  `[{}]|\\$(?=[\\p{L}\\p{N}_.$]|$)|\\\\(?=['"]|$)|${LINE_BREAK.source}`,
  'gu'
);

const BARE = /^[\p{L}\p{N}_@%+:,./-]+$/u;

/** `quoted` asks a shell argument to have quotes even where it needs none. */
export function writeArgument(
  source: string,
  context: ArgumentContext,
  text: string,
  quoted: boolean
): Writing {
  const { reader, quote, span, expandedOnce } = context;
  if (/[\0\p{Cs}]/u.test(text)) {
    throw new Refusal(
      'is an argument of a command, which cannot hold a NUL or half a surrogate pair'
    );
  }
  const expands = text.search(EXPANDED) >= 0;
  // An odd single quote would stop IPython from expanding the template's own `$name`.
  if (!expandedOnce && reader === 'shell' && (expands || text.includes("'"))) {
    return replace(span, quote === '"' ? printed(text) : `${quote}"${printed(text)}"${quote}`);
  }
  if (!expandedOnce && expands) {
    throw new Refusal('shares its line with {…} or $…, so it cannot hold braces, $ or line breaks');
  }
  const bare =
    BARE.test(text) && !(reader === 'shell' && (quoted || /[<>]/.test(source[span.to] ?? '')));
  const protect = (part: string) => part.replace(EXPANDED, spellOut);

  if (reader === 'rest') {
    if (
      text !== text.trim() ||
      text === '' ||
      (text.includes('=') && source[span.from - 1] !== '=')
    ) {
      throw new Refusal('is read by %env, which takes no blank value, outer blanks or second "="');
    }
    return replace(span, protect(text).replace(/\?$/, spellOut));
  }
  if (reader === 'quotes') {
    const mark = quote || (text.includes("'") ? '"' : "'");
    const whole = quote || /^\s\s?$/.test(source[span.from - 1] + (source[span.to] ?? ''));
    if (!bare && (text.includes(mark) || !whole || LINE_BREAK.test(text))) {
      throw new Refusal(
        'is a file name that %%writefile would split: put all of it in quotes that it lacks'
      );
    }
    return replace(span, bare || quote ? protect(text) : mark + protect(text) + mark);
  }
  if (quote === '"') {
    const special = reader === 'shell' ? /["$`\\]/g : /["\\]/g;
    return replace(span, protect(text.replace(special, '\\$&')));
  }
  const inner = protect(text).replaceAll("'", `'"'"'`);
  if (bare || quote === "'") {
    return replace(span, inner);
  }
  return replace(
    span,
    /^[^"$`\\!]*$/.test(text) && text.includes("'") ? `"${protect(text)}"` : `'${inner}'`
  );
}

/** What IPython's expansion turns back into `text`. */
function spellOut(text: string): string {
  return /[{}]/.test(text)
    ? text + text
    : Array.from(text, char => `{chr(${char.charCodeAt(0)})}`).join('');
}

/** A substitution that prints `text`, and is the same whether IPython expands it or not. */
function printed(text: string): string {
  if (text.endsWith('\n')) {
    throw new Refusal('cannot end in a line break on this line, because the shell would drop it');
  }
  const octal = (char: string) =>
    Array.from(
      new TextEncoder().encode(char),
      byte => `\\${byte.toString(8).padStart(3, '0')}`
    ).join('');
  return `$(printf '${text.replace(/^-|[{}$'"\\%]|(?! )[\p{C}\p{Z}]/gu, octal)}')`;
}
