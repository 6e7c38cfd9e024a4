import { only, quoted } from '../../errors.js';
import { getOrInsert } from '../../grouping.js';
import { codaEnds } from '../../notebook/coda.js';
import { isNumberLiteral } from '../../python/constants.js';
import { Refusal } from '../../text/edits.js';
import { didYouMean } from '../../text/suggestion.js';
import { placeOf, type FilledCell, type ProblemPlace } from '../body.js';
import { SUGGESTIONS } from '../errors.js';
import { answerFault, isAnswerName } from '../inputs/answers.js';
import { checkMovingBounds } from '../inputs/bounds.js';
import { isFollowing, readSlot } from '../inputs/defaults.js';
import { handedDown, withInherited, type InheritedValues } from '../inputs/inheritance.js';
import { inputProblem, type LocatedProblem } from '../inputs/problem.js';
import { inputText, isBlank } from '../inputs/reading.js';
import { usesOf } from '../inputs/uses.js';
import type { Budget } from '../limits.js';
import type { InputProblem, Inputs, NotebookTemplate, Slot } from '../types.js';
import { fillCell, type Filling } from './cell.js';
import { firstMoved, suspectIn } from './coda-guard.js';
import { expandSections, idleSlots, type Round } from './sections.js';
import { namesInTitles } from './titles.js';

/** What a template and all that it nests have in common. */
export interface Shared {
  budget: Budget;
  /** By their text, since a loop meets a problem once in every round. */
  problems: Map<string, LocatedProblem>;
  today: string;
}

/** Fills the template itself, or one use of a nested one. */
export class Filler {
  private readonly inputs: Inputs;
  private readonly slots: Map<string, Slot>;
  private readonly fillings = new Map<string, Filling>();
  /** The cells of each `template` slot, by its name and the key of a round. */
  private readonly brought = new Map<string, Filling>();
  private readonly refused = new Set<string>();

  constructor(
    private readonly shared: Shared,
    readonly template: NotebookTemplate,
    readonly path: InputProblem['path'],
    own: Inputs,
    private readonly outer: InheritedValues
  ) {
    this.inputs = withInherited(template, own, outer);
    this.slots = new Map(template.slots.map(slot => [slot.name, slot]));
  }

  fill(): FilledCell[] {
    const { template, slots, fillings } = this;
    this.checkNames();
    const values = template.slots.filter(({ type }) => type !== 'template');
    const faults = new Map<Slot, string>();
    values.forEach(slot => fillings.set(slot.name, this.read(slot, faults)));
    const asked = new Set([
      ...values.flatMap(slot => (isFollowing(slot, this.inputs[slot.name]) ? slot.follows! : [])),
      ...(faults.size ? namesInTitles(template) : [])
    ]);
    const places = expandSections({
      cells: template.body.cells,
      budget: this.shared.budget,
      fillingOf: name => asked.add(name) && fillings.get(name)!,
      refuse: (name, refusal) => this.refuse(slots.get(name)!, refusal)
    });
    const idle = idleSlots(template.body.cells, places, asked);
    faults.forEach((reason, slot) => {
      if (!idle.has(slot.name) || !isBlank(slot, this.inputs[slot.name])) {
        this.report(slot, reason);
      }
    });
    values.forEach(slot => this.checkBounds(slot));

    const groups = places.map(({ index, round }) => ({ index, ...this.cellsAt(index, round) }));
    const cells = groups.flatMap(group => group.cells);
    this.guardCoda(groups, cells);
    return cells;
  }

  private checkNames(): void {
    const { template, inputs, slots } = this;
    let hints = SUGGESTIONS;
    for (const name of Object.keys(inputs).filter(each => !slots.has(each))) {
      const text = inputText(inputs[name]);
      if (!isAnswerName(template, name)) {
        const hint = hints-- > 0 ? didYouMean(name, slots.keys()) : '';
        this.report({ name, label: name }, `is not a slot of this template.${hint}`, {});
      } else if (text !== '') {
        const [slot, keyword] = name.split('.');
        const fault = answerFault(template, slots.get(slot)!, keyword, text, this.path.length > 0);
        if (fault) {
          this.report(slots.get(slot)!, `cannot be read with ${keyword} ${quoted(text)}: ${fault}`);
        }
      }
    }
  }

  private read(slot: Slot, faults: Map<Slot, string>): Filling {
    const { body } = this.template;
    const input = Object.hasOwn(this.inputs, slot.name) ? this.inputs[slot.name] : undefined;
    const reading = readSlot(this.template, slot, this.inputs);
    if (reading.state === 'invalid') {
      if (!reading.waits) {
        faults.set(slot, `${reading.reason}.`);
      }
      return 'open';
    }
    if (reading.state === 'blank') {
      return body.inferred || body.preset ? 'kept' : 'blank';
    }
    const isNumber = reading.type === 'number' || reading.type === 'integer';
    const asTyped = isNumber && isNumberLiteral(reading.text);
    return {
      ...reading,
      given: !isBlank(slot, input),
      spelling: asTyped ? reading.text : undefined
    };
  }

  /** The value is written all the same, since the record's earlier values may have fallen behind. */
  private checkBounds(slot: Slot): void {
    const valueOf = (name: string) => {
      const filling = this.fillings.get(name);
      return typeof filling === 'object' && !Array.isArray(filling)
        ? { label: this.slots.get(name)!.label, value: filling }
        : undefined;
    };
    const own = valueOf(slot.name);
    try {
      if (own) {
        checkMovingBounds(slot, own.value, valueOf, this.shared.today);
      }
    } catch (error) {
      this.refuse(slot, error);
    }
  }

  /** What a cell of the template becomes, and the `template` slot that brought it, if one did. */
  private cellsAt(index: number, round: Round): { cells: FilledCell[]; slot?: Slot } {
    const cell = this.template.body.cells[index];
    const origin = `${index}${round.key}`;
    const at = ({ name, loop }: { name: string; loop?: boolean }) => {
      const looped = loop ? round.items.get(name)! : undefined;
      const slot = this.slots.get(looped?.list ?? name)!;
      const filling = looped?.item ?? this.fillings.get(name) ?? this.bring(slot, round);
      // An item of a list of choices may name what is called, as a choice may.
      return { slot: looped && slot.items ? { ...slot, type: slot.items } : slot, filling };
    };
    const [first] = cell.sites;
    const alone = cell.sites.length === 1 && cell.source.trim() === first.name && at(first);
    if (alone && Array.isArray(alone.filling)) {
      this.shared.budget.nest(alone.filling);
      const cells = alone.filling.map(each => ({
        ...each,
        coda: cell.coda === 'whole' ? cell.coda : each.coda,
        origin: `${origin}/${each.origin}`
      }));
      return { cells, slot: alone.slot };
    }
    const filled = fillCell(cell, {
      inputs: this.inputs,
      budget: this.shared.budget,
      at,
      refuse: (slot, error, site) => {
        if (!this.refused.has(slot.name) || !(error instanceof Refusal)) {
          this.refuse(slot, error, placeOf(cell, site.from));
        }
        this.refused.add(slot.name);
      }
    });
    const emptied = cell.sites.length > 0 && filled.source.trim() === '';
    return { cells: emptied ? [] : [{ ...filled, origin }] };
  }

  /** The cells of all uses of a nested template. Each use ends its own Coda. */
  private bring(slot: Slot, round: Round): Filling {
    const { shared, template, inputs } = this;
    return getOrInsert(this.brought, slot.name + round.key, () => {
      const inheritedValues = new Map(handedDown(template, inputs, this.outer));
      for (const [name, { item }] of round.items) {
        if (item !== 'open') {
          inheritedValues.set(name, { value: item, answers: [] });
        }
      }
      try {
        return usesOf(template, slot, inputs[slot.name]).flatMap((use, index) => {
          shared.budget.nest([], 1);
          const [inner, path] = [template.nested.get(slot.name)!, [...this.path, slot.name, index]];
          const cells = new Filler(shared, inner, path, use, inheritedValues).fill();
          const ends = codaEnds(cells).map((end, at): FilledCell => {
            return { ...end, coda: 'whole', marks: [], origin: `end${at ? at + 1 : ''}` };
          });
          return [...cells, ...ends].map(cell => ({ ...cell, origin: `${index}/${cell.origin}` }));
        });
      } catch (error) {
        this.refuse(slot, error);
        return 'open';
      }
    });
  }

  private guardCoda(
    groups: { index: number; cells: FilledCell[]; slot?: Slot }[],
    cells: FilledCell[]
  ): void {
    const moved = firstMoved(cells);
    if (!moved) {
      return;
    }
    const at = groups.findIndex(group => group.cells.includes(cells[moved.index]));
    const cell = this.template.body.cells[groups[at].index];
    const name = groups[at].slot?.name ?? suspectIn(cells[moved.index]) ?? cell.sites[0]?.name;
    const slot = this.slots.get(name) ?? { name: name ?? 'A value', label: name ?? 'A value' };
    const reason = moved.exposed
      ? 'would end a Coda here, and what follows would be exported.'
      : 'would open or end a Coda here, which only the template can do.';
    this.report(slot, reason, placeOf(cell, 0));
  }

  private refuse(slot: Slot, error: unknown, place?: ProblemPlace): void {
    this.report(slot, `${only(Refusal, error).message}.`, place);
  }

  private report(
    slot: Pick<Slot, 'name' | 'label'> & Partial<Slot>,
    reason: string,
    place: ProblemPlace = { line: slot.line, cell: slot.cell }
  ): void {
    const problem = inputProblem(this, slot, reason, place);
    this.shared.problems.set(problem.located.message, problem);
  }
}
