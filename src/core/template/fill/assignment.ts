/** Values that are written into an assignment: a constant's, or a papermill parameter's. */
import { readConstant } from '../../python/constants.js';
import { Float, repr } from '../../python/literal.js';
import { replace, type Writing } from '../../text/edits.js';
import type { TemplateCell } from '../body.js';
import { isVerbatim, type SlotValue } from '../inputs/slot-types.js';
import type { Site } from '../read/sites.js';
import type { Slot } from '../types.js';
import { writeValue } from './site.js';

/** A value that was a float stays one, and one that does not change keeps its spelling. */
export function writeAssigned(
  cell: TemplateCell,
  site: Site,
  slot: Slot,
  filling: SlotValue
): Writing {
  const own = cell.source.slice(site.from, site.to);
  const constant = readConstant(own);
  const whole =
    constant instanceof Float && slot.type === 'number' && typeof filling.value === 'number';
  const next = whole
    ? { ...filling, value: new Float(filling.value as number), spelling: undefined }
    : filling;
  const same =
    !isVerbatim(filling) &&
    !(constant instanceof Map) &&
    constant !== undefined &&
    repr(constant) === repr(next.value);
  return same ? replace(site, own) : writeValue(cell, site, slot, next);
}

/** A further assignment at the end of the cell, where papermill's own would run. */
export function writeAdded(
  cell: TemplateCell,
  site: Site,
  slot: Slot,
  filling: SlotValue,
  isFirst: boolean
): Writing {
  const [{ insert }] = writeValue(
    { ...cell, source: cell.source.replace(/['"]$/, ' ') },
    site,
    slot,
    filling
  );
  const opensLine = isFirst && /(?:^|\n)$/.test(cell.source);
  return replace(site, `${opensLine ? '' : '\n'}${site.name} = ${insert}`);
}
