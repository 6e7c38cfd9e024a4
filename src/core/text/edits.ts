import { countWhile } from '../bisection.js';
import { SlotbookError } from '../errors.js';

export interface Span {
  from: number;
  to: number;
}

export interface Edit extends Span {
  insert: string;
}

/** What writes one value: the edit that holds it, then any to the delimiters around it. */
export type Writing = [value: Edit, ...delimiters: Edit[]];

/** A value that cannot be kept as data where it is. The message continues "NAME …". */
export class Refusal extends SlotbookError {
  override name = 'Refusal';
}

export function replace({ from, to }: Span, insert: string): Writing {
  return [{ from, to, insert }];
}

/**
 * Applies writings, and gives the span that each one's value has in the result. Values may share
 * a delimiter, which then takes the longest form that any of them asks for.
 */
export function applyWritings(
  source: string,
  writings: readonly Writing[]
): { text: string; spans: Span[] } {
  const delimiters = new Map<string, Edit>();
  for (const edit of writings.flatMap(writing => writing.slice(1))) {
    const key = `${edit.from}:${edit.to}`;
    if (edit.insert.length >= (delimiters.get(key)?.insert.length ?? 0)) {
      delimiters.set(key, edit);
    }
  }
  const edits = [...writings.map(([value]) => value), ...delimiters.values()]
    .map((edit, index) => ({ edit, index }))
    .sort((a, b) => a.edit.from - b.edit.from || a.edit.to - b.edit.to);
  const spans = new Array<Span>(edits.length);
  let text = '';
  let position = 0;
  for (const { edit, index } of edits) {
    // Neighbouring arguments both take the blanks between them, so edits can overlap.
    text += source.slice(position, Math.max(position, edit.from));
    spans[index] = { from: text.length, to: text.length + edit.insert.length };
    text += edit.insert;
    position = Math.max(position, edit.to);
  }
  return { text: text + source.slice(position), spans: spans.slice(0, writings.length) };
}

/** The text with edits that have no delimiters. One that is undefined changes nothing. */
export function applyEdits(source: string, edits: readonly (Edit | undefined)[]): string {
  const writings = edits.flatMap((edit): Writing[] => (edit ? [[edit]] : []));
  return applyWritings(source, writings).text;
}

/** How many of `spans`, which are in order, start before `offset`. */
export const countBefore = (spans: readonly Span[], offset: number): number =>
  countWhile(spans, ({ from }) => from < offset);

/** Where the run of `characters` that ends at `offset` starts, at `floor` at the earliest. */
export function runStart(text: string, offset: number, characters: string, floor = 0): number {
  while (offset > floor && characters.includes(text[offset - 1])) {
    offset--;
  }
  return offset;
}

/** Where the run of `characters` that starts at `offset` ends. */
export function runEnd(text: string, offset: number, characters: string): number {
  while (offset < text.length && characters.includes(text[offset])) {
    offset++;
  }
  return offset;
}

/** Whether a backslash that is not itself escaped stands before `offset`. */
export function isEscaped(text: string, offset: number): boolean {
  return (offset - runStart(text, offset, '\\')) % 2 === 1;
}
