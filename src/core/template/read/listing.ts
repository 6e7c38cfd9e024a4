/** A template's slots in the order of its form, from its header, its parameters and its words. */
import { groupBy } from '../../grouping.js';
import { bindsUnseenNames } from '../../python/variables.js';
import { optionsPlace, type TemplateCell } from '../body.js';
import type { Slot } from '../types.js';
import { reassignmentOf } from './constants.js';
import type { ControlUse } from './controls.js';
import { declareSlot, referenceFaults } from './declarations.js';
import { headerError, type TemplateContent } from './file.js';
import type { Parameter } from './function.js';
import type { HeaderFault } from './header.js';
import { withPathType, type Readers } from './readers.js';
import { isSlotName, SLOT_NAME_RULE } from './sites.js';
import {
  inferSlot,
  isOnlyMaths,
  parameterSlot,
  usesIn,
  withCollection,
  withUsage
} from './slots.js';

/** A letter or two with a subscript, as in `X_1` or `SS_TOT`. */
const SYMBOL = /^[A-Z]{1,2}[_\d]/;

export interface Findings {
  cells: TemplateCell[];
  /** The names that are declared. Without them, every word in capitals is a slot. */
  names?: string[];
  parameters: Parameter[];
  /** The parameters are papermill's, and take `None`. */
  nullable: boolean;
  readers: Readers;
  controlling: ControlUse[];
}

export function listSlots(source: TemplateContent, findings: Findings): Slot[] {
  const { cells, nullable, readers } = findings;
  const uses = usesIn(cells);
  const controlling = groupBy(findings.controlling, ({ name }) => name);
  const parameters = new Map(findings.parameters.map(each => [each.name, each]));
  const declarations = new Map(Object.entries(source.header.slots ?? {}));
  const mayBeBound =
    !findings.names &&
    cells.some(cell => cell.cell_type === 'code' && bindsUnseenNames(cell.source));

  const used = new Set([...uses.keys(), ...controlling.keys()]);
  const isWord = (name: string) =>
    controlling.has(name) ? isSlotName(name) : !(SYMBOL.test(name) && isOnlyMaths(uses.get(name)!));
  const declared = new Set(findings.names);
  // Jupyter sorts a notebook's keys when it saves, so there the order of use is all that is left.
  const names = !findings.names
    ? [...used].filter(isWord)
    : source.isNotebook
      ? [...new Set([...[...used].filter(name => declared.has(name)), ...declared])]
      : findings.names;

  function undeclared(name: string): Slot {
    const [parameter, own] = [parameters.get(name), uses.get(name) ?? []];
    let slot = parameter ? parameterSlot(parameter, own, nullable) : inferSlot(name, own);
    const reassigned = parameter?.constant ? reassignmentOf(own) : parameter?.reassigned;
    if (!parameter && mayBeBound) {
      slot = { ...slot, required: false };
    }
    if (!findings.names && own.length > 0 && isOnlyMaths(own)) {
      slot = { ...slot, likely: false };
    }
    const [control] = controlling.get(name) ?? [];
    if (control && !own.length) {
      const cell = cells[control.index];
      const { line = 1, cell: number } = optionsPlace(cell);
      slot = { ...slot, line, ...(number && { cell: number }) };
    }
    return {
      ...withUsage(slot, own, controlling.get(name) ?? []),
      ...(reassigned && { reassigned })
    };
  }

  const all = new Map(names.map(name => [name, declarations.get(name) ?? {}]));
  const faults: HeaderFault[] = [];
  const slots = names.map(name => {
    if (!parameters.has(name) && !isSlotName(name)) {
      faults.push({
        path: ['slots', name],
        message: `In the header, "${name}" is not a slot's name, which is ${SLOT_NAME_RULE}.`
      });
    }
    const { slot, faults: own } = declarations.has(name)
      ? declareSlot(undeclared(name), all)
      : { slot: undeclared(name), faults: [] };
    own.forEach(fault => faults.push(fault));
    return withPathType(withCollection(slot, parameters.get(name)?.annotation), readers);
  });
  referenceFaults(slots).forEach(fault => faults.push(fault));
  if (faults.length > 0) {
    throw headerError(source, faults);
  }
  placeUnused(
    source,
    slots.filter(({ name }) => !used.has(name))
  );
  if (!findings.names) {
    const kept = new Set(names);
    cells.forEach(
      cell => (cell.sites = cell.sites.filter(site => site.loop || kept.has(site.name)))
    );
  }
  return slots;
}

/** A slot that no cell uses has the line of its declaration. */
function placeUnused(source: TemplateContent, unused: Slot[]): void {
  const places = source.placesInHeader(unused.map(({ name }) => ['slots', name]));
  unused.forEach((slot, index) => {
    const isDeclared = Object.hasOwn(source.header.slots ?? {}, slot.name);
    slot.line = (isDeclared ? places[index].line : source.definition?.line) ?? 1;
  });
}
