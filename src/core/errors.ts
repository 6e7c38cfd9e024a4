/**
 * A problem with what the user gave, as opposed to a fault in Slotbook. Its message names the
 * file, place and cause, and is shown as it is, with no stack trace.
 */
export class SlotbookError extends Error {
  override name = 'SlotbookError';
}

/** A caught error, if it is of the kind that the caller can deal with. Any other is thrown again. */
export function only<Kind>(kind: new (...args: never[]) => Kind, error: unknown): Kind {
  if (error instanceof kind) {
    return error;
  }
  throw error;
}

/** The text to show for anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A user's text for a message, cut short if it is long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
