import { FileError } from '../../text/file-error.js';
import { section } from '../metadata.js';
import type { Metadata } from '../types.js';
import { isMagic } from './magics.js';
import { QuoteTracker } from './quotes.js';

/** The rules by which one script is read. */
export interface ScriptStyle {
  format: 'light' | 'percent';
  /** Whether magics are commented out. */
  magics: boolean;
  /** No program wrote the file, so nothing has escaped the comments that look like other things. */
  byHand?: boolean;
  /** The light format's own start and end markers, in place of `+` and `-`. */
  folds?: [start: string, end: string];
  /** The kernel's language. */
  language: string;
  /** Further cell magics that are stored as `language="…"`. */
  cellMagics: string[];
}

const FORMATS = ['light', 'nomarker', 'bare', 'percent', 'hydrogen'];
const PERCENT_MARKER = /^#(?: ?%%(?:\s|$)| <codecell>| In\[[\d ]*\])/;

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

function declaredFormat(jupytext: Metadata): string {
  const { extension, format_name } = section(jupytext, 'text_representation');
  const paired = /(?:^|[,./])py:(\w+)/.exec(textOf(jupytext.formats))?.[1];
  const own = textOf(extension).endsWith('.py') ? textOf(format_name) : '';
  return own || paired || ('text_representation' in jupytext ? 'light' : '');
}

function guessFormat(lines: string[], byHand: boolean): { name: string; markers?: string } {
  const quotes = new QuoteTracker();
  const unquoted = lines.filter(line => {
    quotes.take(line);
    return !quotes.isOpen;
  });
  const has = (pattern: RegExp): boolean => unquoted.some(line => pattern.test(line));
  if (has(PERCENT_MARKER)) {
    const isBare = (line: string) => (byHand ? line.trimStart() : line)[0] !== '#';
    return {
      name: unquoted.some(line => isBare(line) && isMagic(line)) ? 'hydrogen' : 'percent'
    };
  }
  if (has(/^#\s*\{\{\{/)) {
    return { name: 'light', markers: '{{{,}}}' };
  }
  return { name: 'light', markers: has(/^#\s*region/) ? 'region,endregion' : undefined };
}

/** The style that the header declares or, failing that, that the lines suggest. */
export function styleOf(
  lines: string[],
  metadata: Metadata,
  fileName: string,
  asJupytext = false
): ScriptStyle {
  const jupytext = section(metadata, 'jupytext');
  const byHand = !asJupytext && !('text_representation' in jupytext);
  const declared = declaredFormat(jupytext);
  const { name, markers = textOf(jupytext.cell_markers) } = declared
    ? { name: declared, markers: undefined }
    : guessFormat(lines, byHand);
  if (!FORMATS.includes(name)) {
    throw new FileError(
      fileName,
      `The header names jupytext's "${name}" format. Slotbook reads light and percent: convert the file with "jupytext --to py:percent".`
    );
  }
  const [start, ...end] = markers.split(',');
  const hasFolds = name === 'light' && start && end.length && markers !== '+,-';
  const language =
    textOf(jupytext.main_language) || textOf(section(metadata, 'kernelspec').language);
  return {
    format: name === 'percent' || name === 'hydrogen' ? 'percent' : 'light',
    magics: Boolean(jupytext.comment_magics ?? name !== 'hydrogen'),
    byHand,
    folds: hasFolds ? [start, end.join(',')] : undefined,
    language: language === 'R' ? language : language.toLowerCase() || 'python',
    cellMagics: [jupytext.custom_cell_magics, jupytext.custom_language_magics].flatMap(names =>
      textOf(names).split(',')
    )
  };
}
