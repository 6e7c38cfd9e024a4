import type { Metadata, MimeBundle } from '../../notebook/types.js';
import type { Draft } from '../draft.js';

/** One representation of an output. */
export interface Representation {
  type: string;
  value: unknown;
  /** The output's other representations too. */
  bundle: MimeBundle;
  /** The output's metadata, with what it holds for this type on top. */
  metadata: Metadata;
}

export interface Renderer {
  types: RegExp;
  /**
   * Safe HTML. A renderer that cannot show the value throws a `SlotbookError` that says why: the
   * author gets it as a warning, and the reader gets the next representation or a placeholder.
   */
  render(shown: Representation, draft: Draft): string | Promise<string>;
}
