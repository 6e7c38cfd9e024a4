/** Which cells `when` and `each` leave in, and how many times. */
import { Float, isFalse, str } from '../../python/literal.js';
import { Refusal } from '../../text/edits.js';
import type { Control, TemplateCell } from '../body.js';
import { isVerbatim, type SlotValue } from '../inputs/slot-types.js';
import type { Budget } from '../limits.js';
import type { Filling } from './cell.js';

/** One round of the loops around a cell. */
export interface Round {
  /** Each variable's item and the list that it is from. A draft has no item for a wrong list. */
  items: ReadonlyMap<string, { list: string; item: SlotValue | 'open' }>;
  /** What it adds to a cell's origin. */
  key: string;
}

export interface Sections {
  cells: readonly TemplateCell[];
  budget: Budget;
  fillingOf(slot: string): Filling;
  refuse(slot: string, refusal: Refusal): void;
}

const NOT_DATA = 'decides which cells there are, so it must be a value and not code';

/** A number equals its spelling as text, since a column of codes may hold either. */
function equals({ value, text }: SlotValue, literal: unknown): boolean {
  const bare = (each: unknown) => (each instanceof Float ? each.value : each);
  return (
    bare(value) === bare(literal) || (value !== null && literal !== null && text === str(literal))
  );
}

/** A draft shows the cells whose condition is not known yet. */
function holds(sections: Sections, when: NonNullable<Control['when']>, round: Round): boolean {
  const filling = round.items.get(when.name)?.item ?? sections.fillingOf(when.name);
  if (filling === 'open' || Array.isArray(filling)) {
    return true;
  }
  if (typeof filling === 'string') {
    return (when.equals?.value === null) !== when.negated;
  }
  if (isVerbatim(filling)) {
    sections.refuse(when.name, new Refusal(NOT_DATA));
  }
  const isTrue = when.equals ? equals(filling, when.equals.value) : !isFalse(filling.value);
  return isTrue !== when.negated;
}

function itemsOf(sections: Sections, list: string): (SlotValue | 'open')[] {
  const filling = sections.fillingOf(list);
  if (typeof filling === 'string' || Array.isArray(filling)) {
    return filling === 'open' ? ['open'] : [];
  }
  if (!filling.items && filling.type !== 'none') {
    sections.refuse(
      list,
      new Refusal(isVerbatim(filling) ? NOT_DATA : 'must be a list for "each"')
    );
    return ['open'];
  }
  return filling.items ?? [];
}

/** A round is known by its item, so that its cells are told apart when the list changes. */
function roundsOf(sections: Sections, each: NonNullable<Control['each']>, outer: Round): Round[] {
  const seen = new Map<string, number>();
  return itemsOf(sections, each.list).map(item => {
    const text = item === 'open' ? '' : encodeURIComponent(item.text.replace(/\p{Cs}/gu, '\ufffd'));
    const count = (seen.get(text) ?? 0) + 1;
    seen.set(text, count);
    return {
      items: new Map(outer.items).set(each.variable, { list: each.list, item }),
      key: `${outer.key}@${text}${count > 1 ? `#${count}` : ''}`
    };
  });
}

/** The index of each cell of the notebook in the template, with the round that it is in. */
export function expandSections(sections: Sections): { index: number; round: Round }[] {
  const { cells, budget } = sections;
  const expanded: { index: number; round: Round }[] = [];

  function expand(from: number, to: number, outer: Round): void {
    for (let index = from; index < to; index = cells[index].control?.end ?? index + 1) {
      const { when, each, end = index + 1 } = cells[index].control ?? {};
      for (const round of each ? roundsOf(sections, each, outer) : [outer]) {
        budget.repeat(round.key ? 1 : 0);
        if (!when || holds(sections, when, round)) {
          expanded.push({ index, round });
          expand(index + 1, end, round);
        }
      }
    }
  }
  expand(0, cells.length, { items: new Map(), key: '' });
  return expanded;
}

/** The slots that stand only in cells which are left out, and that no control has `asked` for. */
export function idleSlots(
  cells: readonly TemplateCell[],
  expanded: readonly { index: number }[],
  asked: ReadonlySet<string>
): Set<string> {
  const present = new Set(expanded.map(({ index }) => index));
  const namesIn = (isPresent: boolean) =>
    cells
      .filter((_, index) => present.has(index) === isPresent)
      .flatMap(({ sites, control }) => [
        ...sites.map(({ name }) => name),
        ...(isPresent ? [] : [control?.when?.name ?? '', control?.each?.list ?? ''])
      ]);
  const idle = new Set(namesIn(false));
  if (idle.size > 0) {
    [...asked, ...namesIn(true)].forEach(name => idle.delete(name));
  }
  return idle;
}
