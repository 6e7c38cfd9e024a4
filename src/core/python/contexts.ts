import type { Span } from '../text/edits.js';

/** What surrounds a piece of Python and limits how a string can be spelt in it. */
export interface Enclosure {
  /** The quotes of each enclosing f-string. Before Python 3.12 they and `\` cannot occur. */
  quotes: readonly string[];
  /** On the line of a magic, which splits it at blanks and quotes and joins it again. */
  magic: boolean;
  /** In a Markdown cell's inline expression, which a backtick ends, and in a table a bar. */
  inline?: boolean;
}

export const UNENCLOSED: Enclosure = { quotes: [], magic: false };

/** `label` is a name that is neither read nor bound: a keyword, or a module to import from. */
export type Role = 'read' | 'called' | 'bound' | 'updated' | 'attribute' | 'label';

export interface Item extends Span {
  bracketed: boolean;
  /** It is all of the item, and not the last part of `1 + NAME` or `"key": NAME`. */
  whole: boolean;
}

export interface CodeContext {
  kind: 'code';
  enclosure: Enclosure;
  role: Role;
  /** It is reckoned with as a number, ordered against something that may be one, or tested. */
  usedAs?: 'number' | 'bound' | 'condition';
  /** In the pattern of a `case`, which takes literals but no calls. */
  pattern?: boolean;
  /** What binds to the word more tightly than a minus sign does. */
  tight?: 'power' | 'period';
  /** The word is a whole statement, and perhaps the only one of its block. */
  statement?: 'sole' | 'among';
  /** For an attribute: from its period on, and whether it is then called. */
  attribute?: Span & { called: boolean };
  /** For the end of an item between commas: from its keyword, if any, to its comma, if any. */
  item?: Item;
  /** In `{…}` on a shell line, whose result IPython pastes in unquoted. */
  pasted?: boolean;
  /** In an f-string's field: all the adjacent literals that the outermost one is joined to. */
  within?: Span;
}

export interface StringContext {
  kind: 'string';
  enclosure: Enclosure;
  prefix: string;
  quote: string;
  literal: Span;
  /** The literal with those that it is implicitly joined to, known inside an f-string's field. */
  joined: Span;
  /** All the adjacent literals that the outermost one is joined to. */
  within?: Span;
}

export interface CommentContext {
  kind: 'comment';
  enclosure: Enclosure;
  /** The offset of the comment's `#`. */
  start: number;
}

export interface ArgumentContext {
  kind: 'argument';
  /** Who takes the line apart: a shell, `shlex`, a magic that strips quotes, or nobody. */
  reader: 'shell' | 'shlex' | 'quotes' | 'rest';
  /** The quote that the template has open. */
  quote: '' | "'" | '"';
  /** IPython is sure to expand the line exactly once, so that `{{` arrives as `{`. */
  expandedOnce: boolean;
  /** The word, with the `$` or braces that the template put around it. */
  span: Span;
  /** It was written `{NAME}`, which reads a Python variable. */
  read: boolean;
}

export type PythonContext =
  | CodeContext
  | StringContext
  | CommentContext
  | ArgumentContext
  | { kind: 'spec'; enclosure: Enclosure }
  /** A language whose quoting Slotbook does not know. `where` completes "stands in …". */
  | { kind: 'foreign'; where: string; magic?: string }
  /** Part of an escape such as `\N{DEGREE SIGN}`, and so no word at all. */
  | { kind: 'escape' };
