import type { Metadata } from '../notebook/types.js';
import { placeholder } from './markup.js';
import type { ReportOptions } from './options.js';
import { Outline } from './outline.js';
import type { FrameLibrary } from './outputs/libraries.js';
import { Footnotes } from './text/footnotes.js';
import type { SharedSheet } from './text/shared-sheets.js';
import type { Typesetter } from './text/typesetter.js';

/** A script of the page, with the hash by which the page's policy allows it. */
export interface PageScript {
  source: string;
  hash: string;
}

/** For the author alone. The reader sees the same message, and has nothing to switch on. */
const HOW_TO_TRUST = ' For one, use --trust, or "Trust the outputs" in the dialog.';

/** What a page gathers while its cells are rendered, so that it holds only what it uses. */
export class Draft {
  /** The position in the notebook of the cell being rendered, from 1. */
  position = 0;
  readonly outline = new Outline();
  readonly styles = new Set<string>();
  /** The class that scopes each style sheet of an output. Equal sheets are written once. */
  readonly scopes = new Map<string, string>();
  /** Other makers' builds. They run before `scripts`. */
  readonly libraries = new Map<string, PageScript>();
  readonly scripts = new Set<PageScript>();
  /** Elements that hold data for `scripts`. */
  readonly data = new Set<string>();
  /** Linked images as data addresses, by path. */
  readonly images = new Map<string, Promise<string>>();
  typesetter?: Typesetter;
  /** The libraries that outputs loaded for others, which each of their frames needs. */
  frameLibraries: FrameLibrary[] = [];
  sharedSheets: SharedSheet[] = [];
  equationTags = new Map<string, string>();
  footnotes = new Footnotes();
  hasFrames = false;
  usesNetwork = false;

  private readonly warned = new Set<string>();

  constructor(
    readonly options: ReportOptions,
    readonly metadata: Metadata
  ) {}

  warn(message: string): void {
    const key = `${this.position} ${message}`;
    if (!this.warned.has(key)) {
      this.warned.add(key);
      const advice = message.includes('trusted export') ? HOW_TO_TRUST : '';
      this.options.onWarning?.({ cell: this.position, message: message + advice });
    }
  }

  /** Tells both the author and the reader that something is not shown. */
  missing(message: string): string {
    this.warn(message);
    return placeholder(message);
  }

  /** Opens the page's policy to the network, and never without saying so. */
  needNetwork(what: string): void {
    this.usesNetwork = true;
    this.warn(`${what} needs the network whenever the report is opened.`);
  }
}
