/** A script keeps magics, shell lines and lookalikes of `# +` behind one more comment sign. */
import { uncomment } from './lines.js';
import { QuoteTracker } from './quotes.js';

const PERCENT = /^%{1,3}[a-zA-Z]/;
const SHELL_OR_HELP = /^\s*[?!]\s*[A-Za-z.~$\\/{}]/;
const ASSIGNMENT = /^\s*[a-zA-Z_][\w$]*\s*=\s*(?:%{1,3}|!)[a-zA-Z]/;
const ALIAS = /^(?:cat|cd|cp|mv|rm|rmdir|mkdir|copy|ddir|echo|ls|ldir|ren)(?:$|\s$|\s[^=,])/;

/** A loop, because a repeated group overflows the regular expression stack on a very long line. */
function afterCommentSigns(line: string): string {
  let at = 0;
  while (line[at] === '#') {
    at += line[at + 1] === ' ' ? 2 : 1;
  }
  return line.slice(at);
}

function endsInQuestion(text: string): boolean {
  let at = 0;
  while (text.startsWith('# ', at)) {
    at += 2;
  }
  return text.endsWith('?') && !/\s/.test(text.slice(at));
}

/** Whether a line starts with a word that IPython runs in the shell, such as `rm`. */
export const isShellWord = (line: string): boolean => ALIAS.test(line);

/** What a person's comment can start with too, as in `# ! Careful`, unless a program follows. */
const EXCLAMATION = /^\s*[?!]\s(?!\s*(?:pip3?|conda|mamba|uv|python3?)\s)/;

/**
 * Whether a line is a magic, commented or not. `name?` counts only in a cell with a marker. In a
 * file that was written `byHand`, a comment is a magic only if no sentence could be written so.
 */
export function isMagic(line: string, marked = false, byHand = false): boolean {
  const flush = afterCommentSigns(line);
  if (!byHand && isShellWord(flush)) {
    return true;
  }
  if (!/[%!?]/.test(line)) {
    return false;
  }
  const body = afterCommentSigns(line.trimStart());
  if (PERCENT.test(body)) {
    return !/#\s*noescape/.test(body) || /#\s*escape/.test(body);
  }
  if (byHand) {
    return (SHELL_OR_HELP.test(body) && !EXCLAMATION.test(body)) || ASSIGNMENT.test(body);
  }
  return (
    SHELL_OR_HELP.test(body) || ASSIGNMENT.test(flush) || (marked && endsInQuestion(line.trim()))
  );
}

function uncommentIndented(line: string): string {
  const text = line.trimStart();
  return line.slice(0, line.length - text.length) + uncomment(text);
}

function looksLikeMarker(line: string): boolean {
  return line[0] === '#' && afterCommentSigns(line)[0] === '+';
}

export interface Escaping {
  /** Text is commented out. A raw cell that runs in the script is `live`, and is not. */
  kind: 'code' | 'text' | 'live';
  /** Whether the file comments its magics at all. */
  magics: boolean;
  /** Whether the cell starts with a marker. */
  marked: boolean;
  byHand?: boolean;
}

/** Turns the lines of one cell, in order, from what the script has into what the notebook has. */
export class LineReader {
  private readonly written = new QuoteTracker();
  private readonly unescaped = new QuoteTracker();
  private continued = false;

  constructor(private readonly escaping: Escaping) {}

  /** Whether the next line would lose a comment sign as a magic. */
  isEscaped(line: string): boolean {
    const { magics, marked, byHand } = this.escaping;
    return magics && !this.written.isOpen && (this.continued || isMagic(line, marked, byHand));
  }

  /** What `take` would give, without moving on. */
  peek(line: string): string {
    return this.finish(this.isEscaped(line) ? uncommentIndented(line) : line);
  }

  take(line: string): string {
    const escaped = this.isEscaped(line);
    const bare = escaped ? uncommentIndented(line) : line;
    const result = this.finish(bare);
    this.continued = escaped ? line.trimEnd().endsWith('\\') : this.continued;
    this.written.take(line);
    this.unescaped.take(bare);
    return result;
  }

  private finish(line: string): string {
    const isProtected =
      this.escaping.kind === 'code' &&
      !this.unescaped.isOpen &&
      line[0] === '#' &&
      looksLikeMarker(uncomment(line));
    return this.escaping.kind === 'text' || isProtected ? uncomment(line) : line;
  }
}
