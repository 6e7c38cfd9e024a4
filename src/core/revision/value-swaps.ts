/** Putting new values into lines that the user has edited, so that the edits need not conflict. */
import { joinText } from '../notebook/types.js';
import { contextsOf } from '../template/read/sites.js';
import { applyWritings, replace, type Edit, type Span } from '../text/edits.js';
import { Lines } from '../text/lines.js';
import { followSites, sitesOf, type MarkedCell, type Site } from './sites.js';

/** What stands around a value. Two places with the same `spelling` escape a value alike. */
interface Setting {
  kind: string;
  spelling: string;
  /** The quote of a string in which a backslash can escape one. `spelling` then leaves it out. */
  quote?: string;
}

/** The keys of a context that decide how a value is written in it. */
const RULES = [
  ...['part', 'line', 'crowded', 'position', 'inText', 'inTag'],
  ...['tight', 'prefix', 'enclosure', 'quotes', 'magic', 'reader', 'expandedOnce', 'pasted']
];

function settingOf(text: string, site: Span, isProse: boolean): Setting {
  const { text: source, spans } = applyWritings(text, [replace(site, 'VALUE')]);
  const [context] = contextsOf(source, spans, isProse ? 'markdown' : 'code');
  const escapes =
    context.kind === 'string' &&
    !/r/i.test(context.prefix) &&
    context.enclosure.quotes.length === 0 &&
    !context.enclosure.magic;
  const spelling = JSON.stringify(context, escapes ? RULES : [...RULES, 'quote']);
  return { kind: context.kind, spelling, quote: escapes ? context.quote[0] : undefined };
}

/** A value that changes, where it stands in the text that was written. */
export interface Swap extends Site {
  isProse: boolean;
  kind: string;
  /** The new value as the revision spells it. */
  next: Setting & { text: string };
}

export interface Swaps {
  swaps: Swap[];
  /** Nothing but these differs between the two revisions of the cell. */
  areAll: boolean;
}

/** The new site of each old one, among those of the same slot. */
function pairSites(old: Site[], next: Site[]): (Site | undefined)[] {
  const isUniform = (sites: Site[]) => sites.every(({ text }) => text === sites[0].text);
  return old.map(site => {
    const [was, is] = [old, next].map(sites =>
      sites.filter(({ slot, isLiteral }) => slot === site.slot && isLiteral === site.isLiteral)
    );
    if (was.length === is.length) {
      return is[was.indexOf(site)];
    }
    return isUniform(was) && isUniform(is) ? is[0] : undefined;
  });
}

/** The values that differ between two revisions of a cell, whose texts are `base` and `target`. */
export function findSwaps(
  before: MarkedCell,
  base: string,
  after: MarkedCell,
  target: string
): Swaps {
  const [oldRaw, newRaw] = [before, after].map(({ raw }) => joinText(raw.source));
  const isProse = before.raw.cell_type !== 'code';
  const old = sitesOf(before);
  const next = pairSites(old, sitesOf(after));
  const [inBase, inTarget] = [followSites(oldRaw, old, base), followSites(newRaw, next, target)];
  const changed = [...old.keys()].filter(at => next[at] && next[at].text !== old[at].text);
  const swaps = changed.flatMap((at): Swap | [] => {
    const [site, partner] = [inBase[at], inTarget[at]];
    if (!site || !partner) {
      return [];
    }
    const { kind } = settingOf(base, site, isProse);
    const setting = settingOf(target, partner, isProse);
    return setting.kind === kind
      ? { ...site, isProse, kind, next: { ...setting, text: partner.text } }
      : [];
  });
  const widened = ({ from, to, isLiteral }: Site) =>
    isLiteral ? { from: from - 1, to: to + 1 } : { from, to };
  const writings = changed.map(at => {
    const { from, to } = widened(next[at]!);
    return replace(widened(old[at]), newRaw.slice(from, to));
  });
  const areAll = swaps.length === changed.length && applyWritings(oldRaw, writings).text === newRaw;
  return { swaps, areAll };
}

/** Text that needs no escape anywhere. */
const PLAIN = /^[\p{L}\p{N}](?:[\p{L}\p{N}]|[ _.,/-]+(?=[\p{L}\p{N}]))*$/u;
/** Any code may have these by coincidence. */
const COMMON = /^(?:True|False|None|[^\p{L}]*|.)$/u;

const compact = (code: string) => code.replace(/\s/g, '').replaceAll("'", '"');

/** Whether `found` is the site's value in edited code, and not the same word for another purpose. */
function isSameUse(base: string, site: Swap, text: string, found: Span): boolean {
  const lineStart = (source: string, at: number) => source.lastIndexOf('\n', at - 1) + 1;
  // The word before the value with the signs after it, such as `head(`.
  const [lead = ''] =
    /[\p{L}\p{N}_]+[^\p{L}\p{N}_]*$/u.exec(base.slice(Math.max(0, site.from - 200), site.from)) ??
    [];
  const [sought, above] = [compact(lead), compact(text.slice(0, found.from))];
  if (above.endsWith(sought)) {
    return true;
  }
  const own = compact(text.slice(lineStart(text, found.from), found.from));
  const at = own.lastIndexOf(sought);
  if (site.kind === 'code' && COMMON.test(site.text)) {
    // The lead may itself be reworded, if what follows the value on its line is not.
    const [tail] = /^[^\p{L}\n]*\p{L}[^\n]*/u.exec(base.slice(site.to)) ?? [];
    const isTailed = !!tail && compact(text.slice(found.to)).startsWith(compact(tail));
    return at < 0 ? isTailed : !/[)\],;]/.test(own.slice(at + sought.length));
  }
  // Where the lead has another value on another line, this one is the user's own.
  const count = (code: string) => compact(code).split(sought).length;
  return at >= 0 || count(text) < count(base);
}

/** The edit that writes the new value at `found`, if it stays data there. */
function editAt(text: string, found: Span, { isProse, kind, next }: Swap): Edit | undefined {
  const { from, to } = found;
  const setting = settingOf(text, found, isProse);
  if (setting.kind !== kind) {
    const lines = new Lines(text);
    const isCommentedOut = text[lines.around(from).from + lines.indentAt(from).length] === '#';
    return setting.kind === 'comment' && isCommentedOut && !next.text.includes('\n')
      ? { from, to, insert: next.text }
      : undefined;
  }
  const insert = next.text.replace(/\\[^]|['"]/g, sign =>
    sign === setting.quote ? `\\${sign}` : sign
  );
  return setting.spelling === next.spelling || PLAIN.test(insert)
    ? { from, to, insert }
    : undefined;
}

/** For each swap in `base`, the edit that makes it in the user's `text`, if it can be made. */
export function swapEdits(
  base: string,
  swaps: readonly Swap[],
  text: string
): (Edit | undefined)[] {
  return followSites(base, swaps, text).map((found, at) =>
    found && (found.isProse || isSameUse(base, swaps[at], text, found))
      ? editAt(text, found, swaps[at])
      : undefined
  );
}
