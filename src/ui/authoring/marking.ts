import { Signal } from '@lumino/signaling';
import {
  markSelection,
  proposeName,
  typesFor,
  wordsInUse
} from '../../core/authoring/proposals.js';
import { nameProblem } from '../../core/authoring/template.js';
import {
  findUses,
  type CellSource,
  type MarkedSlot,
  type ValueUse
} from '../../core/authoring/uses.js';

import type { SlotType } from '../../core/template/types.js';

const keyOf = ({ cell, from, to }: ValueUse) => `${cell} ${from} ${to}`;

/** The values that the user has marked in a notebook, and which of their uses become slots. */
export class Marking {
  /** `slots` when one is added or removed, and `uses` when only a use is taken or left. */
  readonly changed = new Signal<this, 'slots' | 'uses'>(this);
  slots: MarkedSlot[] = [];
  uses: ValueUse[] = [];
  private readonly types = new WeakMap<MarkedSlot, SlotType[]>();
  private readonly left = new Set<string>();
  private readonly words: Set<string>;

  constructor(readonly cells: readonly CellSource[]) {
    this.words = wordsInUse(cells);
  }

  get chosen(): ValueUse[] {
    return this.uses.filter(use => this.isChosen(use));
  }

  /** Marks a value, and gives its slot. There is none if the notebook has no use of it. */
  mark(selection: string): MarkedSlot | undefined {
    const value = markSelection(this.cells, selection);
    const known = this.slots.find(({ text }) => text === value.text);
    if (known || findUses(this.cells, [value]).length === 0) {
      return known;
    }
    const taken = new Set([...this.words, ...this.slots.map(({ name }) => name)]);
    const slot = { ...value, name: proposeName(this.cells, value, taken), keepDefault: true };

    this.setSlots([...this.slots, slot]);
    return slot;
  }

  /** The types that a slot can have, whichever of them it has been given since. */
  typesOf(slot: MarkedSlot): SlotType[] {
    this.types.set(slot, this.types.get(slot) ?? typesFor(slot));
    return this.types.get(slot)!;
  }

  setSlots(slots: MarkedSlot[]): void {
    this.slots = slots;
    this.uses = findUses(this.cells, slots);
    this.changed.emit('slots');
  }

  isChosen(use: ValueUse): boolean {
    return !use.obstacle && !this.left.has(keyOf(use));
  }

  choose(use: ValueUse, chosen: boolean): void {
    this.left[chosen ? 'delete' : 'add'](keyOf(use));
    this.changed.emit('uses');
  }

  problemWith(slot: MarkedSlot): string | undefined {
    const others = this.slots.filter(other => other !== slot).map(({ name }) => name);
    return nameProblem(slot.name, others, this.words);
  }
}
