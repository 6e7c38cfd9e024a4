/** Putting new values into lines that the user has edited, so that the edits need not conflict. */
import { locateInMarkdown } from '../markdown/contexts.js';
import { joinText } from '../notebook/types.js';
import { locate } from '../python/locate.js';
import { applyWritings, replace, type Edit, type Span } from '../text/edits.js';
import { Lines } from '../text/lines.js';
import { followSites, sitesOf, type MarkedCell, type Site } from './sites.js';

/** What stands around a value. Two places with the same `spelling` escape a value alike. */
interface Setting {
  kind: string;
  spelling: string;
}

function settingOf(text: string, site: Span, isProse: boolean): Setting {
  const { text: source, spans } = applyWritings(text, [replace(site, 'VALUE')]);
  const [context] = isProse ? locateInMarkdown(source, spans) : locate(source, spans);
  const rules = ['part', 'line', 'crowded', 'position', 'inText', 'inTag', 'tight', 'enclosure'];
  const quoting = ['prefix', 'quote', 'quotes', 'magic', 'reader', 'expandedOnce', 'pasted'];
  return { kind: context.kind, spelling: JSON.stringify(context, [...rules, ...quoting]) };
}

/** A value that changes, where it stands in the text that was written. */
export interface Swap extends Site {
  isProse: boolean;
  kind: string;
  /** The new value as the revision spells it, with its quotes if it is a literal. */
  next: Setting & { text: string; quoted?: string };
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
    const quoted = site.isLiteral ? target.slice(partner.from - 1, partner.to + 1) : undefined;
    return setting.kind === kind
      ? { ...site, isProse, kind, next: { ...setting, text: partner.text, quoted } }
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
    return isCommentedOut && !next.text.includes('\n')
      ? { from, to, insert: next.text }
      : undefined;
  }
  if (setting.spelling === next.spelling || PLAIN.test(next.text)) {
    return { from, to, insert: next.text };
  }
  const literal = { from: from - 1, to: to + 1 };
  const isWhole = /^[^\w'"\\]?(['"])\1(?!['"])/.test(
    text.slice(Math.max(0, from - 2), from) + text.slice(to, to + 2)
  );
  const outside = next.quoted && isWhole && settingOf(text, literal, isProse);
  const isBare = outside && outside.kind === 'code' && outside.spelling.includes('"quotes":[],');
  return isBare ? { ...literal, insert: next.quoted! } : undefined;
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

export const withEdits = (text: string, edits: readonly (Edit | undefined)[]): string =>
  applyWritings(
    text,
    edits.flatMap(edit => (edit ? [[edit] as [Edit]] : []))
  ).text;
