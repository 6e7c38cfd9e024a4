/** One cell with its values written in. */
import { findExpressions } from '../../markdown/expressions.js';
import { without } from '../../notebook/metadata.js';
import { keywordArguments, dialectOfKeywords } from '../../table/answers.js';
import { applyEdits, applyWritings, replace, type Span, type Writing } from '../../text/edits.js';
import type { FilledCell, Mark, TemplateCell } from '../body.js';
import { answerKeywords } from '../inputs/answers.js';
import type { SlotValue } from '../inputs/slot-types.js';
import type { Budget } from '../limits.js';
import { CONTROL_KEYS } from '../read/controls.js';
import type { Site } from '../read/sites.js';
import type { Inputs, Slot } from '../types.js';
import { writeAdded, writeAssigned } from './assignment.js';
import { writeCells } from './nesting.js';
import { writeBlank, writeValue } from './site.js';

/** What a slot comes to. `kept` leaves the template's text, and `open` does so for a problem. */
export type Filling = (SlotValue & { given?: boolean }) | FilledCell[] | 'blank' | 'kept' | 'open';

/** What a cell needs of the fill that it is part of. */
export interface CellScope {
  inputs: Inputs;
  budget: Budget;
  /** The slot that a site belongs to, which for a loop's variable is the list, and its filling. */
  at(site: Site): { slot: Slot; filling: Filling };
  refuse(slot: Slot, error: unknown, site: Span): void;
}

interface Written extends Pick<Mark, 'slot' | 'filled'> {
  writing: Writing;
  /** It takes the place of the template's own code, and of any sites in that. */
  overrides?: boolean;
  /** It is a nested template's text, whose inline expressions are its own. */
  nested?: boolean;
}

/** Whether a site is written at all. A constant keeps its name, unless it is given another. */
function isWritten({ stands }: Site, filling: Filling): boolean {
  const value = typeof filling === 'object' && !Array.isArray(filling) ? filling : undefined;
  switch (stands) {
    case 'name':
      return value?.type === 'identifier';
    case 'constant':
      return value?.type !== 'identifier' && filling !== 'blank';
    case 'added':
      return !!value?.given;
    case 'injected':
      return !!value;
    default:
      return filling !== 'kept';
  }
}

function writeSites(cell: TemplateCell, scope: CellScope): Written[] {
  let added = 0;
  const write = (site: Site, slot: Slot, filling: Exclude<Filling, 'kept' | 'open'>): Writing => {
    if (filling === 'blank') {
      return writeBlank(cell, site);
    }
    if (Array.isArray(filling)) {
      return writeCells(cell, site, filling);
    }
    if (site.stands === 'added' || site.stands === 'injected') {
      return writeAdded(cell, site, slot, filling, added++ === 0);
    }
    const isAssigned = site.stands === 'constant' || site.stands === 'parameter';
    return (isAssigned ? writeAssigned : writeValue)(cell, site, slot, filling);
  };
  return cell.sites.flatMap(site => {
    const { slot, filling } = scope.at(site);
    if (filling === 'kept' || !isWritten(site, filling)) {
      return [];
    }
    if (Array.isArray(filling)) {
      scope.budget.nest(filling);
    }
    let writing: Writing | undefined;
    try {
      writing = filling === 'open' ? undefined : write(site, slot, filling);
    } catch (error) {
      scope.refuse(slot, error, site);
    }
    scope.budget.write(writing?.[0].insert ?? '');
    const own = cell.source.slice(site.from, site.to);
    return {
      writing: writing ?? replace(site, own),
      slot: slot.name,
      filled: !!writing,
      overrides: site.stands === 'constant' ? !!writing && writing[0].insert !== own : undefined,
      nested: Array.isArray(filling)
    };
  });
}

/** The answers to the reader's questions, as keywords of each call that reads that file. */
function writeAnswers({ tables = [] }: TemplateCell, inputs: Inputs): Written[] {
  return tables.flatMap(({ slot, at, keywords }) =>
    answerKeywords(inputs, slot).map(([keyword, text]) => {
      const [argument] = keywordArguments(dialectOfKeywords({ [keyword]: text }));
      const own = keywords.find(each => each.keyword === keyword);
      const writing = own
        ? replace(own, argument.slice(keyword.length + 1))
        : replace({ from: at, to: at }, `, ${argument}`);
      return { writing, slot, filled: true, overrides: !!own || undefined };
    })
  );
}

/** Of a site within another, one is written: the outer if it changes anything, or else the inner. */
function withoutOverlaps(written: Written[]): Written[] {
  const dropped = new Set<Written>();
  written.forEach((outer, index) => {
    for (let next = index + 1; outer.overrides !== undefined && next < written.length; next++) {
      const [inner] = written[next].writing;
      if (inner.from >= outer.writing[0].to) {
        break;
      }
      dropped.add(outer.overrides ? written[next] : outer);
    }
  });
  return written.filter(each => !dropped.has(each));
}

/** Shows nothing, and makes `{python}` and `{eval}` mean nothing. */
const WORD_JOINER = '\u2060';

/** The text with no inline expression but those that `isOwn` accepts by where they end. */
function withoutNewExpressions(
  text: string,
  spans: Span[],
  isOwn: (end: number) => boolean
): string {
  for (;;) {
    const breaks = findExpressions(text)
      .filter(({ to }) => !isOwn(to))
      .map(({ from }) => text.indexOf('{', from) + 1);
    if (breaks.length === 0) {
      return text;
    }
    const joiners = breaks.map(at => ({ from: at, to: at, insert: WORD_JOINER }));
    text = applyEdits(text, joiners);
    for (const span of spans) {
      span.from += breaks.filter(at => at <= span.from).length;
      span.to += breaks.filter(at => at <= span.to).length;
    }
  }
}

export function fillCell(cell: TemplateCell, scope: CellScope): Omit<FilledCell, 'origin'> {
  const { cell_type, attachments, metadata, coda, control } = cell;
  const written = withoutOverlaps(
    [...writeAnswers(cell, scope.inputs), ...writeSites(cell, scope)].sort(
      (a, b) => a.writing[0].from - b.writing[0].from
    )
  );
  scope.budget.write(cell.source);
  // An empty edit before the last backtick of each of the template's expressions follows it.
  const isProse = cell_type === 'markdown' && written.length > 0;
  const tracers = (isProse ? findExpressions(cell.source) : []).map(({ to }) =>
    replace({ from: to - 1, to: to - 1 }, '')
  );
  const { text, spans } = applyWritings(cell.source, [
    ...written.map(each => each.writing),
    ...tracers
  ]);
  const isOwn = (end: number) =>
    spans.some((span, index) =>
      index < written.length
        ? written[index].nested && span.from < end && end <= span.to
        : span.from === end - 1
    );
  const source = isProse ? withoutNewExpressions(text, spans, isOwn) : text;
  return {
    cell_type,
    coda,
    source,
    metadata: structuredClone(control ? without(metadata, CONTROL_KEYS) : metadata),
    attachments,
    marks: written
      .map(({ slot, filled }, index) => ({ ...spans[index], slot, filled }))
      .filter(({ from, to }) => from < to)
  };
}
