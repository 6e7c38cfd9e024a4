/** How a front end writes an option: `--force` in a shell is `force=True` in Python. */
export type OptionSpeller = (key: string, value?: string | boolean | string[]) => string;

const asProperty: OptionSpeller = (key, value) =>
  value === undefined ? key : `${key}: ${JSON.stringify(value)}`;

/**
 * A problem with what the user gave, as opposed to a fault in Slotbook. Its message names the
 * file, place and cause, and is shown as it is, with no stack trace.
 */
export class SlotbookError extends Error {
  override name = 'SlotbookError';
  #wording?: (spell: OptionSpeller) => string;

  /** A message that names options is a function of how they are spelled. */
  constructor(message: string | ((spell: OptionSpeller) => string), options?: ErrorOptions) {
    super(typeof message === 'string' ? message : message(asProperty), options);
    this.#wording = typeof message === 'string' ? undefined : message;
  }

  /** @internal The message as a front end shows it. */
  textFor(spell: OptionSpeller): string {
    return this.#wording?.(spell) ?? this.message;
  }

  /** @internal Changes the message, and keeps the error's class and fields. */
  reword(change: (text: string, spell: OptionSpeller) => string): this {
    const [wording, message] = [this.#wording, this.message];
    this.#wording = spell => change(wording?.(spell) ?? message, spell);
    this.message = this.#wording(asProperty);
    return this;
  }
}

/** The request itself is wrong, whatever the files hold. */
export class UsageError extends SlotbookError {
  override name = 'UsageError';
}

/** A caught error, if it is of the kind that the caller can deal with. Any other is thrown again. */
export function only<Kind>(kind: new (...args: never[]) => Kind, error: unknown): Kind {
  if (error instanceof kind) {
    return error;
  }
  throw error;
}

/** What `work` gives, or nothing if it throws an error of that kind. */
export function attempt<T>(kind: new (...args: never[]) => unknown, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    return void only(kind, error);
  }
}

/** The text to show for anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A user's text for a message, cut short if it is long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** A list under a heading, cut short where more would only scroll the start away. */
export function listing(heading: string, items: string[], limit = 50): string {
  const more = items.length > limit ? [`and ${items.length - limit} more`] : [];
  return [heading, ...items.slice(0, limit), ...more]
    .map((item, i) => (i ? item.replace(/^/gm, '  ') : item))
    .join('\n');
}
