import { readConstant } from '../../python/constants.js';
import { UNENCLOSED } from '../../python/contexts.js';
import { assignmentsOf } from '../../python/definitions.js';
import { Float, repr } from '../../python/literal.js';
import { replace, type Writing } from '../../text/edits.js';
import { Lines } from '../../text/lines.js';
import type { SourceCell, TemplateCell } from '../body.js';
import { writeValue } from '../fill/site.js';
import { isVerbatim, type SlotValue } from '../inputs/slot-types.js';
import type { Slot } from '../types.js';
import type { Parameter } from './function.js';
import type { Sheet, Site } from './sites.js';

/** A cell tagged `parameters`, whose sites are the values that it assigns. */
export function readParameters({ source }: SourceCell): { sheet: Sheet; parameters: Parameter[] } {
  const lines = new Lines(source);
  // The last assignment to a name is the one that counts.
  const assignments = [...new Map(assignmentsOf(source).map(each => [each.name, each])).values()];
  const sites = assignments
    .map(({ name, value }): Site => ({
      name,
      ...value!,
      lenient: true,
      context: { kind: 'code', enclosure: UNENCLOSED, role: 'read' }
    }))
    .sort((a, b) => a.from - b.from);
  const parameters = assignments.map(({ name, annotation, value }) => ({
    name,
    annotation,
    code: source.slice(value!.from, value!.to),
    description: /^\s*#+(.+)/.exec(source.slice(value!.to, lines.around(value!.to).to))?.[1].trim()
  }));
  return { sheet: { source, lines, sites }, parameters };
}

/** A parameter that was a float stays one, and one that keeps its value keeps its spelling. */
export function writeParameter(
  cell: TemplateCell,
  site: Site,
  slot: Slot,
  filling: SlotValue
): Writing {
  const own = cell.source.slice(site.from, site.to);
  const constant = readConstant(own);
  const whole =
    constant instanceof Float && slot.type === 'number' && typeof filling.value === 'number';
  const value = whole ? new Float(filling.value as number) : filling.value;
  const same =
    !isVerbatim(filling) &&
    !(constant instanceof Map) &&
    constant !== undefined &&
    repr(constant) === repr(value);
  return same ? replace(site, own) : writeValue(cell, site, slot, { ...filling, value });
}
