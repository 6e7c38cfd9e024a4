import { LANGUAGES } from './languages.js';

/**
 * Follows triple-quoted strings from line to line, since nothing inside one is a cell marker or a
 * magic. It is as rough as jupytext is, on purpose: a real parser would find other cells.
 */
export class QuoteTracker {
  private triple = '';
  private readonly commentSign: string;

  constructor(private readonly language = 'python') {
    this.commentSign = LANGUAGES.get(language) ?? '';
  }

  /** Whether the next line starts inside a string. */
  get isOpen(): boolean {
    return this.triple !== '';
  }

  /** Takes the next line, and tells whether it started inside a string. */
  take(line: string): boolean {
    const wasOpen = this.isOpen;
    if (this.language !== 'R' && (line.includes('"""') || line.includes("'''"))) {
      this.scan(line);
    }
    return wasOpen;
  }

  private scan(line: string): void {
    let single = '';
    let earliestTriple = 2;
    for (let i = 0; i < line.length; i++) {
      const char = line[i];
      if (!single && !this.triple && this.commentSign && line.startsWith(this.commentSign, i)) {
        return;
      }
      if ((char !== '"' && char !== "'") || line[i - 1] === '\\') {
        continue;
      }
      if (single) {
        single = single === char ? '' : single;
      } else if (i >= earliestTriple && line[i - 1] === char && line[i - 2] === char) {
        if (!this.triple || this.triple === char) {
          this.triple = this.triple ? '' : char;
          earliestTriple = i + 3;
        }
      } else if (!this.triple) {
        single = char;
      }
    }
  }
}
