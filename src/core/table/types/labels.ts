/** A column with more different labels than this holds names or remarks, and not groups. */
const MOST_WATCHED = 1000;

/** Watches for two labels that a reader would take for one, such as `Oslo` and `OSLO.`. */
export class Spellings {
  twins?: [string, string];
  /** Whether any label has a capital letter, or is of a script that has none. */
  hasCapitals = false;
  /** Whether any is a short code in capitals, such as `EMEA`. */
  hasCodes = false;
  private readonly cells = new Set<string>();
  private readonly labels = new Map<string, string>();

  get isWatching(): boolean {
    return this.cells.size <= MOST_WATCHED;
  }

  add(cell: string): void {
    if (!this.isWatching || this.cells.has(cell)) {
      return;
    }
    this.cells.add(cell);
    const label = labelOf(cell);
    const folded = label.normalize('NFKC').toLowerCase().replace(/\.$/, '').replace(/\s+/g, ' ');
    const earlier = this.labels.get(folded) ?? label;
    this.labels.set(folded, earlier);
    this.hasCapitals ||= /[\p{Lu}\p{Lo}]/u.test(label);
    this.hasCodes ||= /^[A-Z][A-Z\d]{1,4}$/.test(label);
    this.twins ??= earlier === label ? undefined : [earlier, label];
  }
}

/** Labels that look the same are the same: spaces around them and the form of accents aside. */
export function labelOf(cell: string): string {
  return /[^ -~]/.test(cell) ? cell.trim().replaceAll('\u00a0', ' ').normalize() : cell.trim();
}
