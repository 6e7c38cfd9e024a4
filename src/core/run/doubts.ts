/** Reasons not to send a report. Any that is not accepted holds it. */

/** `warning` is any warning of a `strict` run. */
export const DOUBT_CODES = ['private', 'blank', 'stale', 'feed', 'author', 'warning'] as const;

export type DoubtCode = (typeof DOUBT_CODES)[number];

/** How JupyterLab's commands describe their `accept`. */
export const ACCEPT_ARGUMENT = {
  type: 'array',
  description: 'The kinds of doubt that hold no report.',
  items: { enum: [...DOUBT_CODES] }
};

export interface Doubt {
  code: DoubtCode;
  /** What is wrong and what to do about it. It never quotes private text, since logs are passed on. */
  message: string;
  /** Such as `cell 3` or `feed/march.csv`. It is empty for the report as a whole. */
  place: string;
  /** An SVG document for the review page. */
  picture?: string;
}

/** The place of a cell, given its position from 1, or 0 for the whole report. */
export const cellPlace = (position: number): string => (position ? `cell ${position}` : '');

export const doubtText = ({ code, place, message }: Doubt): string =>
  [code, place, message].filter(Boolean).join(': ');

export const codesOf = (doubts: readonly Doubt[]): DoubtCode[] =>
  DOUBT_CODES.filter(code => doubts.some(doubt => doubt.code === code));

/** A doubt as JSON and Python have it. */
export const describeDoubt = ({ code, message, place }: Doubt): Doubt => ({ code, message, place });
