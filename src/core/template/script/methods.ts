/** The fill methods of `Template`: which sites each one takes, and what it writes there. */
import { fenceLeftOpen } from '../../markdown/escaping.js';
import type { Item } from '../../python/contexts.js';
import { isFalse, repr, str } from '../../python/literal.js';
import { Refusal, replace, runEnd, type Span, type Writing } from '../../text/edits.js';
import { commentLines, withBlanks, writeBlock } from '../fill/datum.js';
import { isAlone, isAloneInComment, type Sheet, type Site } from '../read/sites.js';
import type { Guarded, ScriptComments } from './comments.js';

export interface FillTarget extends Sheet {
  comments: ScriptComments;
  datetime?: { name: string; at: number };
}

export interface FillMethod {
  /** Where the slot has to stand, to complete "NAME must …", and the test of that. */
  position?: [description: string, holds: (script: FillTarget, site: Site) => boolean];
  write(script: FillTarget, site: Site, value: unknown): Guarded;
}

function requireText(value: unknown): string {
  if (typeof value !== 'string') {
    throw new Refusal(`takes a string, not ${repr(value)}`);
  }
  return value;
}

function writeData(script: FillTarget, site: Site, value: unknown, text?: string): Guarded {
  const datetime =
    script.datetime && script.datetime.at < site.from ? script.datetime.name : undefined;
  return script.comments.write(site, { value, text, datetime });
}

export const values: FillMethod = { write: writeData };

export const text: FillMethod = {
  write: (script, site, value) => writeData(script, site, str(value), str(value))
};

export const expressions: FillMethod = {
  write: (script, site, value) =>
    typeof value !== 'string' && site.context.kind === 'code'
      ? writeData(script, site, value)
      : { writing: replace(site, str(value)), verbatim: true }
};

function attributeSpan({ source }: Sheet, site: Site): Span | undefined {
  const period = source[site.from - 1] === '.' ? { from: site.from - 1, to: site.to } : undefined;
  return site.context.kind === 'code' ? site.context.attribute : period;
}

const isAttribute = (sheet: Sheet, site: Site): boolean => attributeSpan(sheet, site) !== undefined;

export const attributes: FillMethod = {
  position: ['follow a period', isAttribute],
  write: (script, site, value) => ({
    writing: isFalse(value) ? replace(attributeSpan(script, site)!, '') : replace(site, str(value))
  })
};

function itemOf({ source }: Sheet, site: Site): Item | undefined {
  const item =
    source[site.to] === ','
      ? { from: site.from, to: site.to + 1, bracketed: false, whole: true }
      : undefined;
  return site.context.kind === 'code' ? site.context.item : item;
}

function argumentsOf(fill: FillMethod): FillMethod {
  return {
    position: [
      'be an argument, or stand before a comma',
      (script, site) => itemOf(script, site) !== undefined
    ],
    write(script, site, value) {
      const item = itemOf(script, site)!;
      const span = withBlanks(script, item, item.bracketed);
      if (isFalse(value) && !item.whole) {
        throw new Refusal('is only part of an argument, so an empty value cannot take it away');
      }
      if (isFalse(value)) {
        return { writing: replace(span, '') };
      }
      const filled = fill.write(script, site, value);
      if (site.context.kind !== 'code') {
        return filled;
      }
      // DP Wizard Templates takes the blanks around a filled argument too.
      const blanks = [
        { from: span.from, to: item.from },
        { from: item.to, to: span.to }
      ];
      const removals = blanks
        .filter(({ from, to }) => from < to)
        .map(blank => ({ ...blank, insert: '' }));
      return { writing: [filled.writing[0], ...removals] satisfies Writing };
    }
  };
}

export const argumentValues = argumentsOf(values);
export const argumentExpressions = argumentsOf(expressions);

function isBlockSite(script: FillTarget, site: Site): boolean {
  const { source, lines } = script;
  const commented = site.context.kind === 'code' && source[runEnd(source, site.to, ' \t')] === '#';
  return isAlone(script, site) || (commented && lines.opens(site.from));
}

export const codeBlocks: FillMethod = {
  position: ['stand alone on its line', isBlockSite],
  write: (script, site, value) => ({
    writing: writeBlock(script, site, requireText(value)),
    verbatim: true
  })
};

export const commentBlocks: FillMethod = {
  position: ['stand alone in a comment', isAloneInComment],
  write(script, site, value) {
    const { from } = script.lines.around(site.from);
    const lines = commentLines(requireText(value))
      .map(line => line.trim())
      .filter(line => line !== '');
    const guard = script.comments.guardAt(site);
    // In a Markdown cell, jupytext looks for no cell marker until a code block is closed.
    const closer = guard === 'markdown' && fenceLeftOpen(lines.join('\n'));
    if (closer) {
      lines.push(closer);
    }
    const writing = lines.length
      ? replace(site, lines.join(`\n${script.source.slice(from, site.from)}`))
      : replace({ from, to: site.to }, '');
    return { writing, guard };
  }
};

const isEitherBlockSite = (script: FillTarget, site: Site): boolean =>
  isBlockSite(script, site) || isAloneInComment(script, site);

export const blocks: FillMethod = {
  position: ['stand alone on its line or in a comment', isEitherBlockSite],
  write: (script, site, value) =>
    (site.context.kind === 'comment' ? commentBlocks : codeBlocks).write(script, site, value)
};
