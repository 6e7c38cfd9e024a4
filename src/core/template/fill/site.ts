/** What a form's value, or its absence, writes at one site of a cell. */
import { quoted } from '../../errors.js';
import { containMarkdown } from '../../markdown/escaping.js';
import { isCodaTitle, mentionsCoda } from '../../notebook/coda-title.js';
import { isIdentifier } from '../../python/names.js';
import { Refusal, replace, type Writing } from '../../text/edits.js';
import { LINE_BREAK } from '../../text/lines.js';
import type { TemplateCell } from '../body.js';
import { isVerbatim, type SlotValue } from '../inputs/slot-types.js';
import { isAlone, isAloneInComment, isStatement, type Site } from '../read/sites.js';
import type { Slot } from '../types.js';
import { COMMENT_GUARD, withBlanks, writeBlock, writeDatum } from './datum.js';

export function writeValue(
  cell: TemplateCell,
  site: Site,
  slot: Slot,
  filling: SlotValue
): Writing {
  const { context } = site;
  const { type, value, text, spelling } = filling;
  // The choices are the template's own, so one of them may name what is called.
  const isCallee = slot.type === 'choice' && context.kind === 'code' && context.role === 'called';
  if (
    context.kind === 'code' &&
    (isVerbatim(filling) || (isCallee && text.split('.').every(isIdentifier)))
  ) {
    if (context.enclosure.inline && /[`|\n]/.test(text)) {
      throw new Refusal(
        'stands in an inline expression, which cannot hold a backtick, a bar or a line break'
      );
    }
    if (type === 'code' && cell.lines.opens(site.from)) {
      return writeBlock(cell, site, text);
    }
    if (type === 'code' && text.includes('\n')) {
      throw new Refusal('shares its line with other code, so it cannot hold several lines');
    }
    if (type === 'identifier' && context.role === 'bound' && !isIdentifier(text)) {
      throw new Refusal(
        `is defined here, so it must be a name without periods, not ${quoted(text)}`
      );
    }
    return replace(site, text);
  }
  // In a Coda a heading would end it early, and nothing there is published anyway.
  if (
    type === 'markdown' &&
    context.kind === 'markdown' &&
    context.part === 'prose' &&
    cell.coda === 'none'
  ) {
    const markdown = context.line && /[\r\n|]/.test(text) ? undefined : containMarkdown(text);
    if (markdown !== undefined) {
      return replace(site, markdown);
    }
  }
  const datetime = cell.datetime && cell.datetime.at < site.from ? cell.datetime.name : undefined;
  const shown =
    context.kind === 'comment' && !context.enclosure.magic ? inComment(cell, site, text) : text;
  return writeDatum(cell, site, { value, text: shown, spelling, datetime });
}

/** The text with a guard before each line that would make its comment a Coda's title. */
function inComment({ lines }: TemplateCell, site: Site, text: string): string {
  const opens = lines.opens(site.from, ' \t#');
  const guarded = (line: string, index: number) =>
    isCodaTitle(line) && (index > 0 || opens) ? COMMENT_GUARD + line : line;
  return mentionsCoda(text) ? text.split(LINE_BREAK).map(guarded).join('\n') : text;
}

/** A slot that may be left blank takes its argument, attribute or line with it. */
export function writeBlank(cell: TemplateCell, site: Site): Writing {
  const { context } = site;

  if (context.kind === 'code' && context.statement === 'sole') {
    return replace(site, 'pass');
  }
  if ((isStatement(cell, site) && isAlone(cell, site)) || isAloneInComment(cell, site)) {
    const { from, to } = cell.lines.around(site.from);
    return replace(
      to < cell.source.length ? { from, to: to + 1 } : { from: Math.max(0, from - 1), to },
      ''
    );
  }
  if (context.kind === 'code') {
    if (context.attribute && !context.attribute.called && context.role === 'attribute') {
      return replace(context.attribute, '');
    }
    if (context.item?.bracketed && context.item.whole) {
      const span = withBlanks(cell, context.item, true);
      return replace({ from: context.item.from, to: span.to }, '');
    }
    if (context.role !== 'read') {
      throw new Refusal('stands where Python needs a name, so it cannot be left blank');
    }
    return replace(site, 'None');
  }
  if (context.kind === 'argument' || context.kind === 'foreign') {
    return replace(context.kind === 'argument' ? context.span : site, '');
  }
  return writeDatum(cell, site, { value: '', text: '' });
}
