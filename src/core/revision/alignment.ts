/** Which cell of a new revision is which of the one before, through templates and their uses. */
import { joinText, type Cell } from '../notebook/types.js';
import { usesOf } from '../template/inputs/uses.js';
import { inputText } from '../template/inputs/reading.js';
import type { FilledTemplate, Input, Inputs, NotebookTemplate } from '../template/types.js';
import { pairUp, similarity, wordingOf, type Nearness } from './pairing.js';
import type { Version } from './version.js';

type Text = Pick<Cell, 'cell_type' | 'source'>;

/** How alike a reworded cell must be. One that has not moved has its place to speak for it. */
const LEAST_SIMILARITY: Record<Nearness, number> = { moved: 0.55, near: 0.35, 'in place': 0.15 };

const textOf = ({ cell_type, source }: Text) => `${cell_type} ${joinText(source)}`;

function pairCells(before: readonly Text[], after: readonly Text[]): Map<number, number> {
  const [old, next] = [before, after].map(cells => cells.map(c => wordingOf(joinText(c.source))));
  return pairUp(before.map(textOf), after.map(textOf), (from, to, nearness) =>
    before[from].cell_type === after[to].cell_type
      ? similarity(old[from], next[to]) - LEAST_SIMILARITY[nearness]
      : 0
  );
}

/** What a use was given, as `NAME=TEXT` in order of name. A form may add blanks and types. */
function answersOf(inputs: Inputs): string[] {
  const spelt = (input: Input | undefined) =>
    Array.isArray(input) ? input.map(use => `{${answersOf(use)}}`).join('') : inputText(input);
  return Object.entries(inputs)
    .flatMap(([name, input]) => (spelt(input) ? `${name}=${spelt(input)}` : []))
    .sort();
}

/** A use that has changed is known by its place, or by most of what told it from the others. */
function pairUses(before: Inputs[], after: Inputs[]): Map<number, number> {
  const [old, next] = [before.map(answersOf), after.map(answersOf)];
  const counts = new Map<string, number>();
  old.flat().forEach(answer => counts.set(answer, (counts.get(answer) ?? 0) + 1));
  return pairUp(old.map(String), next.map(String), (from, to, nearness) => {
    const telling = old[from].filter(answer => counts.get(answer) === 1);
    const kept = telling.filter(answer => next[to].includes(answer)).length / (telling.length || 1);
    return (kept > 0.5 ? kept : 0) + (nearness === 'in place' ? 0.25 : 0);
  });
}

interface Use {
  template: NotebookTemplate;
  inputs: Inputs;
}

/** Gives the origin that a cell of `after` had in `before`, given the steps of its origin. */
type Tracer = (steps: string[]) => string[] | undefined;

function tracerOf(before: Use, after: Use): Tracer {
  const cells = pairCells(before.template.body.cells, after.template.body.cells);
  const inner = new Map<number, ([number, Tracer] | undefined)[]>();
  const usesAt = ({ template, inputs }: Use, cell: number): Use[] => {
    const name = template.body.cells[cell].source.trim();
    const [slot, nested] = [template.slots.find(s => s.name === name), template.nested.get(name)];
    return slot && nested
      ? usesOf(template, slot, inputs[name]).map(use => ({ template: nested, inputs: use }))
      : [];
  };
  const traceUses = (from: number, to: number) => {
    const [old, next] = [usesAt(before, from), usesAt(after, to)];
    const uses = pairUses(...([old, next].map(all => all.map(u => u.inputs)) as [[], []]));
    return next.map((use, index): [number, Tracer] | undefined =>
      uses.has(index) ? [uses.get(index)!, tracerOf(old[uses.get(index)!], use)] : undefined
    );
  };

  return ([step, use, ...rest]) => {
    // After the cell's number come the items of the loops around it.
    const [, number, items] = /^(\d*)(.*)$/.exec(step)!;
    if (number === '') {
      return [step];
    }
    const [from, to] = [cells.get(Number(number)), Number(number)];
    if (from === undefined || use === undefined) {
      return from === undefined ? undefined : [from + items];
    }
    inner.set(to, inner.get(to) ?? traceUses(from, to));
    const [partner, trace] = inner.get(to)![Number(use)] ?? [];
    const tail = trace?.(rest);
    return tail && [from + items, String(partner), ...tail];
  };
}

/** How deep an origin lies in uses and loops. */
const shapeOf = (origin: string) => origin.replace(/[^/@]/g, '');

/** The key of each cell of `after`, which is revision `number`. A new cell gets a key of its own. */
export function assignKeys(before: Version, after: FilledTemplate, number: number): string[] {
  const { cells } = after.notebook;
  const old = before.cells.map(({ type, written }) => ({ cell_type: type, source: written }));
  let keys: (string | undefined)[];
  if (before.isTraceable) {
    const trace = tracerOf(before.filled!, after);
    const byOrigin = new Map(before.cells.map(({ origin, key }) => [origin, key]));
    keys = after.origins.map(origin => byOrigin.get(trace(origin.split('/'))?.join('/') ?? ''));
    // A template's author may have moved a cell into a nested template or a loop, or out of one.
    const taken = new Set(keys);
    for (const { key, origin, filled } of before.cells.filter(cell => !taken.has(cell.key))) {
      const index = cells.findIndex(
        (cell, at) =>
          !keys[at] &&
          shapeOf(after.origins[at]) !== shapeOf(origin) &&
          textOf(cell) === textOf(filled!)
      );
      keys = keys.map((known, at) => (at === index ? key : known));
    }
  } else {
    const partners = pairCells(old, cells);
    keys = cells.map((_, index) => before.cells[partners.get(index) ?? -1]?.key);
  }
  return keys.map((key, index) => key ?? `${after.origins[index]}~${number}`);
}
